//! What is drawn and exported of DG upscaling.

use super::jumps::Jumps;
use crate::fem::QuadField;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::conductivity;
use crate::linalg::from_entries;
use crate::methods::upscaling::{Discretisation, Sum, Upscaling, exact, flattened};

pub const MATRICES: &[NamedMatrix<Upscaling>] = &[
    ("K_cc", |method| method.system.coarse_block.clone()),
    ("K_cf", |Upscaling { system, .. }| {
        from_entries(system.coarse_load.len(), system.fine_load.len(), system.mixed_entries())
    }),
    ("K_ff", |method| method.system.fine_block(0).into_owned()),
];

/// The upscaled solution, its coarse part, its fine part, and the exact solution.
pub const PARTS: [Part<Draw<Upscaling>>; 4] = [
    part("sum", "ū + û", |method, u, _| bilinear(method.sum(u))),
    part("coarse", "ū", |method, u, _| bilinear(Sum { fine: None, ..method.sum(u) })),
    part("fine", "û", |method, u, _| bilinear(Sum { coarse: None, ..method.sum(u) })),
    part("exact", "u", |method, _, _| exact_solution(method.system.discretisation)),
];

/// In a medium, full DG on the fine grid stands in for the exact solution.
pub fn quantities(has_medium: bool) -> Quantities<Upscaling> {
    let (part, [sum, coarse, fine, exact]) = (part::<Upscaling>, PARTS);
    let truth = if has_medium { part("full", "u_h", |method, _, _| bilinear(method.full()?)) } else { exact };
    let upscaled = part("upscaled", "φ + û(φ)", |method, _, focus| basis_function(method, focus, true));
    let plain = part("plain", "φ", |method, _, focus| basis_function(method, focus, false));
    vec![
        Quantity::new("solution", [sum], Scaling::Linear).beside([truth, coarse]),
        Quantity::new("coarse-part", [coarse], Scaling::Linear),
        Quantity::new("fine-part", [fine], Scaling::Linear).signed(),
        Quantity::new("all-parts", [sum, coarse, fine], Scaling::Linear),
        part("error", "ū + û − u", error).alone(Scaling::Steady).signed().only_if(!has_medium),
        part("difference", "ū + û − u_h", difference).alone(Scaling::Linear).signed().only_if(has_medium),
        part("jumps", "[ū + û]", |method, u, _| drawn(Jumps(method.sum(u)))).alone(Scaling::Linear).signed(),
        Quantity::new("basis", [upscaled], Scaling::Constant).beside([plain]).signed().focused(),
        part("coefficient", "A", coefficient).alone(Scaling::Positive).only_if(has_medium),
    ]
}

fn bilinear(sum: Sum) -> Drawn {
    drawn(QuadField::bilinear(sum.grid(), sum.system.discretisation.ratio, move |cell| sum.corners(cell)))
}

fn exact_solution<'a>(grids @ Discretisation { ratio, k, .. }: Discretisation) -> Drawn<'a> {
    drawn(
        QuadField::new(grids.fine_grid(), ratio, move |_| Some(Box::new(move |p| exact(k, p).value)))
            .curved(0.03 / k),
    )
}

fn error<'a>(method: &'a Upscaling, u: &'a Iterate, _: Point) -> Drawn<'a> {
    let (sum, Discretisation { ratio, k, .. }) = (method.sum(u), method.system.discretisation);
    let field = QuadField::new(sum.grid(), ratio, move |cell| {
        let values = sum.corners(cell);
        Some(Box::new(move |p| sum.grid().evaluate(cell, values, p).value - exact(k, p).value))
    });
    drawn(field.curved(0.03 / k))
}

fn difference<'a>(method: &'a Upscaling, u: &'a Iterate, _: Point) -> Drawn<'a> {
    let (sum, full) = (method.sum(u), method.full()?);
    drawn(QuadField::bilinear(sum.grid(), sum.system.discretisation.ratio, move |cell| {
        let (upscaled, full) = (sum.corners(cell), full.corners(cell));
        std::array::from_fn(|k| upscaled[k] - full[k])
    }))
}

fn coefficient<'a>(method: &'a Upscaling, _: &Iterate, _: Point) -> Drawn<'a> {
    let grids = method.system.discretisation;
    drawn(conductivity(
        grids.material.expect("it is on offer only in a medium"),
        grids.fine_grid(),
        grids.ratio,
    ))
}

/// The coarse basis function at the corner of a cell that is nearest to `focus`, with or without what it induces.
fn basis_function(Upscaling { system, .. }: &Upscaling, focus: Point, is_upscaled: bool) -> Drawn<'_> {
    let Discretisation { coarse: n, ratio: m, .. } = system.discretisation;
    let cell = Quads(n).locate(focus);
    let [a, b] = Quads(2 * n).locate(focus).map(|half| half % 2);
    let mut coarse = Vector::zeros(system.coarse_load.len());
    coarse[system.discretisation.coarse_space().corners(cell)[a + 2 * b]] = 1.0;
    let fine = is_upscaled.then(|| flattened(&system.induced(&coarse)));
    let corners = move |at| Sum { system, coarse: Some(&coarse), fine: fine.as_ref() }.corners(at);
    drawn(QuadField::bilinear(Quads(n * m), m, corners).outlined(Block::of_cell(cell, m)))
}
