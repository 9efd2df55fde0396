//! What is drawn of many subdomains.

use super::settings::Settings;
use crate::lab::laboratories::subdomains::field::{GridField, graph, stretch};
use crate::lab::prelude::*;
use crate::methods::subdomains::Piece;
use crate::methods::subdomains::many::{CoarseSpace, ManySubdomains};

pub const TRACES: &[Trace<ManySubdomains>] = &[
    ("error", |many, u, focus| Ok(along_row(many, "error", &many.model.errors_of(&many.pieces(u))?, focus))),
    ("iterate", |many, u, focus| Ok(along_row(many, "iterate", &many.pieces(u), focus))),
];

pub fn quantities(settings: &Settings) -> Quantities<ManySubdomains> {
    let (part, has_coarse) = (part::<ManySubdomains>, settings.coarse != Some(CoarseSpace::None));
    let single = part("single", "u_h", |many, _, _| field(many, vec![many.model.single()?]));
    let error =
        part("error", "u_h − uⁿ", |many, u, _| field(many, many.model.errors_of(&many.pieces(u))?));
    let reach =
        part("reach", "", |many, u, _| in_boxes(many, GridField::support(many.model.grid, &many.pieces(u))));
    let coefficient = part("coefficient", "a", |many, _, _| {
        in_boxes(
            many,
            GridField::stepwise(many.model.grid, |cell, half| Some(many.model.coefficients(cell)[half][0])),
        )
    });
    let weights =
        part("weights", "χ_i", |many, _, focus| field(many, vec![many.weights(many.boxes.at(focus))]));
    let local = part("correction", "z_i", |many, u, focus| {
        field(many, many.correction(u, Some(many.boxes.at(focus)))?)
    });
    let coarse = part("coarse-correction", "z_0", |many, u, _| field(many, many.correction(u, None)?));
    let function = part("coarse-function", "φ", coarse_function::<0>);
    let mode = |id, draw| {
        part(id, "φ", draw).alone(Scaling::Constant).signed().focused().only_if(settings.is_geneo())
    };
    vec![
        part("solution", "uⁿ", |many, u, _| field(many, many.pieces(u)))
            .alone(Scaling::Linear)
            .beside([single]),
        error.alone(Scaling::Linear).signed().vanishing(),
        reach.alone(Scaling::Linear),
        coefficient.alone(Scaling::Constant),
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

/// The field with the lines between the boxes drawn on it.
fn in_boxes<'a>(ManySubdomains { boxes, .. }: &ManySubdomains, field: GridField<'a>) -> Drawn<'a> {
    let lines = |axis: usize| (1..boxes.counts[axis]).map(|i| i * boxes.size()[axis]).collect();
    drawn(field.cut_at([0, 1].map(lines)))
}

fn field(many: &ManySubdomains, pieces: Vec<Piece>) -> Drawn<'_> {
    in_boxes(many, GridField::of(many.model.grid, pieces))
}

/// Function number `RANK`, from 0, of those that the coarse space has at the marker.
fn coarse_function<'a, const RANK: usize>(many: &'a ManySubdomains, _: &Iterate, focus: Point) -> Drawn<'a> {
    field(many, many.coarse_function(focus, RANK))
}

/// On each box, the number of its eigenfunctions that GenEO takes.
fn mode_counts<'a>(
    many @ ManySubdomains { boxes, model, .. }: &'a ManySubdomains,
    _: &Iterate,
    _: Point,
) -> Drawn<'a> {
    let index = |cell: [usize; 2]| boxes.all().index_of([0, 1].map(|axis| cell[axis] / boxes.size()[axis]));
    in_boxes(
        many,
        GridField::stepwise(model.grid, move |cell, _| Some(many.modes().get(index(cell))?.count() as f64)),
    )
}

/// The pieces along the row of nodes through `focus`. On a line between boxes, those of the upper boxes count.
fn along_row(many: &ManySubdomains, id: &'static str, pieces: &[Piece], focus: Point) -> Strip {
    let (grid, [width, _]) = (many.model.grid, many.boxes.size());
    let row = ((focus.y * grid.0 as f64).round() as usize).clamp(1, grid.0 - 1);
    let column = |i: usize| stretch(grid, (i + 1).to_string(), row, [i * width, (i + 1) * width]);
    let on_row = pieces.iter().filter(|piece| (piece.block.start[1]..piece.block.end[1]).contains(&row));
    let runs = on_row.map(|piece| graph(piece, row)).collect();
    Strip::new((0..many.boxes.counts[0]).map(column).collect(), [Curve { id, runs }])
}
