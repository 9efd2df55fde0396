//! What is drawn of many subdomains.

use std::cell::LazyCell;

use super::settings::{Settings, Variant};
use super::swatches::swatches;
use crate::lab::laboratories::subdomains::field::{
    Crossing, Interfaces, MeshField, crossings, graph, stretch,
};
use crate::lab::prelude::*;
use crate::methods::subdomains::many::{CoarseSpace, Decomposition, ManySubdomains};
use crate::methods::subdomains::{LinkedMesh, Model, Piece};
use crate::words::subscripted;

/// Along a line, a subdomain gets its number if its stretch is more than one such part of the line.
const MAX_NUMBERED: f64 = 9.0;

pub const TRACES: &[Trace<ManySubdomains>] = &[
    ("error", |many, u, focus| Ok(along_row(many, "error", &many.model.errors_of(&many.pieces(u))?, focus))),
    ("iterate", |many, u, focus| Ok(along_row(many, "iterate", &many.pieces(u), focus))),
];

pub fn quantities(settings: &Settings) -> Quantities<ManySubdomains> {
    let (part, has_coarse) = (part::<ManySubdomains>, settings.coarse != Some(CoarseSpace::None));
    let single = part("single", "u_h", |many, _, _| field(many, vec![many.model.single()?]));
    let error =
        part("error", "u_h − uⁿ", |many, u, _| field(many, many.model.errors_of(&many.pieces(u))?));
    let reach = part("reach", "", |many, u, _| {
        drawn(MeshField::support(&many.model.mesh, &many.pieces(u), interfaces(many)))
    });
    let coefficient =
        part("coefficient", "a", |many, _, _| drawn(MeshField::coefficient(&many.model, interfaces(many))));
    let weights =
        part("weights", "χ_i", |many, _, focus| field(many, vec![many.weights(many.subdomain_at(focus))]));
    let local = part("correction", "z_i", |many, u, focus| {
        field(many, many.correction(u, Some(many.subdomain_at(focus)))?)
    });
    let coarse = part("coarse-correction", "z_0", |many, u, _| field(many, many.correction(u, None)?));
    let function = part("coarse-function", "φ", coarse_function::<0>);
    let mode = |id, draw| {
        part(id, "φ", draw).alone(Scaling::Constant).signed().focused().only_if(settings.is_geneo())
    };
    let stages = [
        part("torn", "w", bddc_stage::<0>),
        part("average", "v", bddc_stage::<1>),
        part("harmonic", "z", bddc_stage::<2>),
    ];
    let of_bddc = |id, parts: &[_]| {
        Quantity::new(id, parts, Scaling::EachStep).only_if(settings.variant == Variant::Bddc)
    };
    vec![
        part("solution", "uⁿ", |many, u, _| field(many, many.pieces(u)))
            .alone(Scaling::Linear)
            .beside([single]),
        error.alone(Scaling::Linear).signed().vanishing(),
        of_bddc("stages", &stages),
        of_bddc("torn", &stages[..1]),
        of_bddc("average", &stages[1..2]),
        of_bddc("harmonic", &stages[2..]),
        reach.alone(Scaling::Linear),
        part("subdomains", "i", |many, _, _| partition(&many.model, &many.decomposition))
            .alone(Scaling::Labels),
        coefficient.alone(Scaling::Positive),
        weights.alone(Scaling::Constant).focused(),
        local.alone(Scaling::EachStep).signed().focused(),
        coarse.alone(Scaling::EachStep).signed().only_if(has_coarse),
        function.alone(Scaling::Constant).focused().only_if(has_coarse && !settings.is_geneo()),
        part("modes", "", mode_counts).alone(Scaling::Constant).only_if(settings.is_geneo()),
        mode("mode-1", coarse_function::<0>),
        mode("mode-2", coarse_function::<1>),
        mode("mode-3", coarse_function::<2>),
        mode("mode-4", coarse_function::<3>),
        mode("mode-5", coarse_function::<4>),
        mode("mode-6", coarse_function::<5>),
    ]
}

fn interfaces(many: &ManySubdomains) -> Interfaces<'_> {
    Interfaces::of(&many.decomposition)
}

fn field(many: &ManySubdomains, pieces: Vec<Piece>) -> Drawn<'_> {
    drawn(MeshField::of(&many.model.mesh, pieces, interfaces(many)))
}

/// The number of each triangle's subdomain, from 1.
pub fn partition<'a>(model: &'a Model, decomposition: &'a Decomposition) -> Drawn<'a> {
    // Reading off a value needs no colours.
    let swatches = LazyCell::new(move || swatches(model, decomposition));
    let number = |t: usize| Some((decomposition.parts[t] + 1) as f64);
    drawn(
        MeshField::stepwise(&model.mesh, number, Interfaces::of(decomposition))
            .coloured(move |t| swatches[t]),
    )
}

/// The stage with this index, from 0, of BDDC's preconditioner.
fn bddc_stage<'a, const INDEX: usize>(many: &'a ManySubdomains, iterate: &Iterate, _: Point) -> Drawn<'a> {
    field(many, std::mem::take(&mut many.bddc_stages(iterate)?[INDEX]))
}

/// Function number `RANK`, from 0, of those that the coarse space has at the marker.
fn coarse_function<'a, const RANK: usize>(many: &'a ManySubdomains, _: &Iterate, focus: Point) -> Drawn<'a> {
    field(many, many.coarse_function(focus, RANK))
}

/// On each subdomain, the number of its eigenfunctions that GenEO takes.
fn mode_counts<'a>(many: &'a ManySubdomains, _: &Iterate, _: Point) -> Drawn<'a> {
    let count = |t: usize| Some(many.modes().get(many.decomposition.parts[t])?.count() as f64);
    drawn(MeshField::stepwise(&many.model.mesh, count, interfaces(many)))
}

fn along_row(many: &ManySubdomains, id: &'static str, pieces: &[Piece], focus: Point) -> Strip {
    along_line(&many.model.mesh, &many.decomposition, id, pieces, focus)
}

/// The pieces along the horizontal line through `focus`. On a structured mesh that line is the nearest row of inner nodes.
pub fn along_line(
    mesh: &LinkedMesh,
    Decomposition { parts, .. }: &Decomposition,
    id: &'static str,
    pieces: &[Piece],
    focus: Point,
) -> Strip {
    let y = match mesh.lattice {
        Some(lattice) => {
            let row = ((focus.y - mesh.bounds.y0) / mesh.spacing).round() as usize;
            lattice.node(0, row.clamp(1, lattice.cells[1] - 1)).y
        }
        None => focus.y.clamp(mesh.bounds.y0, mesh.bounds.y1 - 1e-3 * mesh.bounds.height()),
    };
    let in_one_subdomain = |left: &Crossing, right: &Crossing| {
        parts[left.triangle] == parts[right.triangle]
            && right.ends[0][0] - left.ends[1][0] < 1e-3 * mesh.spacing
    };
    // Where all stretches are short, some still get their numbers.
    let mut numbered_until = 0.0;
    let subdomain = |run: &[Crossing]| {
        let arc = [run[0].ends[0][0], run[run.len() - 1].ends[1][0]];
        let least = mesh.bounds.width() / MAX_NUMBERED;
        let has_room = arc[1] - arc[0] > least || arc[1] - numbered_until > 2.0 * least;
        if has_room {
            numbered_until = arc[1];
        }
        stretch(
            mesh,
            if has_room { subscripted('Ω', parts[run[0].triangle] + 1) } else { String::new() },
            y,
            arc,
        )
    };
    let line = crossings(mesh, &Piece::new(mesh.whole(), |_| 0.0), y);
    let runs = pieces.iter().flat_map(|piece| graph(mesh, piece, y)).collect();
    Strip::new(line.chunk_by(in_one_subdomain).map(subdomain).collect(), [Curve { id, runs }])
}
