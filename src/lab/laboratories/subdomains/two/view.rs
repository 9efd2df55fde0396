//! What is drawn of two subdomains.

use super::settings::Settings;
use crate::lab::laboratories::subdomains::field::{Interfaces, MeshField, graph, stretch};
use crate::lab::prelude::*;
use crate::linalg::Transfer;
use crate::methods::subdomains::Piece;
use crate::methods::subdomains::two::TwoSubdomains;
use crate::words::subscripted;

pub const TRACES: &[Trace<TwoSubdomains>] = &[
    ("staircase", staircase),
    ("jump", |two, Iterate { vectors: u, .. }, _| {
        Ok(on_interfaces(two, "jump", |i| two.pair.sides[i].interface.restricted(&(&u[1 - i] - &u[i]))))
    }),
    ("flux-jump", |two, Iterate { vectors: u, .. }, _| {
        let (sides, square) = (&two.pair.sides, &two.pair.square);
        Ok(on_interfaces(two, "flux-jump", |i| {
            sides[i].flux_jump(&u[i], &u[1 - i], &square.model.load) * square.grid.0 as f64
        }))
    }),
];

pub fn quantities(settings: &Settings) -> Quantities<TwoSubdomains> {
    let part = part::<TwoSubdomains>;
    let single = part("single", "u_h", |two, _, _| field(two, vec![two.pair.square.model.single()?]));
    let left = part("left", "u₁", |two, u, _| field(two, vec![own_iterate(two, u, 0)]));
    let right = part("right", "u₂", |two, u, _| field(two, vec![own_iterate(two, u, 1)]));
    let error = part("error", "u_h − uⁿ", |two, u, _| {
        field(two, two.pair.square.model.errors_of(&two.pieces(u))?)
    });
    let coefficient = part("coefficient", "a", |two, _, _| {
        drawn(MeshField::coefficient(&two.pair.square.model, interfaces(two)))
    });
    vec![
        part("solution", "uⁿ", |two, u, _| field(two, two.pieces(u))).alone(Scaling::Linear).beside([single]),
        Quantity::new("iterates", [left, right], Scaling::Linear).beside([single]),
        error.alone(Scaling::Linear).signed().vanishing(),
        coefficient.alone(Scaling::Positive).only_if(!settings.problem.stated.is_uniform()),
    ]
}

fn interfaces(TwoSubdomains { pair, .. }: &TwoSubdomains) -> Interfaces<'_> {
    let (grid, lines) = (pair.square.grid, [0, 1].map(|side| pair.sides[side].line));
    // The label of a triangle is the number of lines to its left.
    let label = move |t: usize| lines.iter().filter(|&&line| line <= t / 2 % grid.0).count();
    let segments = lines.map(|line| [0, grid.0].map(|row| grid.position([line, row])));
    Interfaces { subdomains: 2, label: Box::new(label), segments: segments.into() }
}

fn field(two: &TwoSubdomains, pieces: Vec<Piece>) -> Drawn<'_> {
    drawn(MeshField::of(&two.pair.square.model.mesh, pieces, interfaces(two)))
}

/// One subdomain's iterate, on all of that subdomain.
fn own_iterate(TwoSubdomains { pair, .. }: &TwoSubdomains, iterate: &Iterate, side: usize) -> Piece {
    pair.square.model.solution(&pair.sides[side].region, &iterate.vectors[side])
}

/// The errors of both subdomains along the row of nodes on which the first error is largest.
fn staircase(two: &TwoSubdomains, iterate: &Iterate, _: Point) -> Result<Strip> {
    let (model, [first, second]) = (&two.pair.square.model, [0, 1].map(|side| two.pair.sides[side].line));
    let (single, n, errors) = (model.single()?, two.pair.square.grid.0, two.first_error()?);
    // Of equal crests, the one nearest the middle wins.
    let height = |&row: &usize| errors[row - 1].abs() * (1.0 - 1e-9 * row.abs_diff(n / 2) as f64);
    let row = (1..n).max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(1);
    let parts = [("Ω₁", [0, second]), (text("name.both"), [second, first]), ("Ω₂", [first, n])];
    let parts = parts.into_iter().filter(|(_, [from, to])| from < to);
    let place = |line: usize| line as f64 / n as f64;
    let path =
        parts.map(|(name, lines)| stretch(&model.mesh, name.into(), place(row), lines.map(place))).collect();
    let curve = |id, side| Curve {
        id,
        runs: graph(&model.mesh, &own_iterate(two, iterate, side).error(&single), place(row)),
    };
    Ok(Strip { path, curves: vec![curve("left", 0), curve("right", 1)], has_trail: true })
}

/// A function that has `values` at the inner nodes of each subdomain's interface. Without overlap the two coincide.
fn on_interfaces(two: &TwoSubdomains, id: &'static str, values: impl Fn(usize) -> Vector) -> Strip {
    let (grid, count) = (two.pair.square.grid, if two.cut.overlap == 0 { 1 } else { 2 });
    let stretch = |i: usize| Stretch {
        name: if count == 1 { "Γ".into() } else { subscripted('Γ', i + 1) },
        ends: [0, grid.0].map(|row| grid.position([two.pair.sides[i].line, row]).into()),
        arc: [i as f64, i as f64 + 1.0],
    };
    let graph = |i: usize| {
        let point = |(row, &value): (usize, &f64)| [i as f64 + (row + 1) as f64 / grid.0 as f64, value];
        values(i).iter().enumerate().map(point).collect()
    };
    Strip::new((0..count).map(stretch).collect(), [Curve { id, runs: (0..count).map(graph).collect() }])
}
