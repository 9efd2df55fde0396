//! What is drawn of the multiplier method and the patch iterators.

use super::field::{Shown, field};
use crate::lab::prelude::*;
use crate::methods::patches::multiplier::Multiplier;
use crate::methods::patches::sweeps::PatchIterator;
use crate::methods::patches::two_grid::{Composite, Grids, Segment, Side, TwoGrid};

/// The quantities of both laboratories, with one paper's symbols for the solution, its error and its two parts.
pub fn quantities<M: TwoGrid>([whole, error, coarse, fine]: [&'static str; 4]) -> Quantities<M> {
    let part = part::<M>;
    let solution = part("solution", whole, |method, u, _| field(method.composite(u), Shown::Whole));
    let exact = part("exact", "u", |method, u, _| field(method.composite(u), Shown::Exact));
    let error = part("error", error, |method, u, _| field(method.composite(u), Shown::Error));
    let coarse = part("coarse", coarse, |method, u, _| field(method.composite(u), Shown::Coarse));
    let fine = part("fine", fine, |method, u, _| field(method.composite(u), Shown::Fine));
    vec![
        solution.alone(Scaling::Steady).beside([exact]),
        error.alone(Scaling::Steady).signed(),
        Quantity::new("coarse-part", [coarse], Scaling::Steady),
        Quantity::new("fine-part", [fine], Scaling::Steady),
        part("indicator", "E_K", |method, _, _| drawn(method.grids().indicator()?)).alone(Scaling::Constant),
    ]
}

pub fn slowest_mode() -> Quantity<Draw<PatchIterator>> {
    fn mode(method: &PatchIterator, shown: Shown) -> Drawn<'_> {
        let mode = method.slow_mode()?.filter(|mode| !mode.parts.is_empty());
        field(method.sum(&mode.ok_or_else(|| Error::new(say!("failure.no-slowest-mode")))?.parts), shown)
    }
    let parts = [
        part("slowest-mode", "e_H + e_h", |method, _, _| mode(method, Shown::Whole)),
        part("coarse-mode", "e_H", |method, _, _| mode(method, Shown::Coarse)),
        part("fine-mode", "e_h", |method, _, _| mode(method, Shown::Fine)),
    ];
    Quantity::new("slowest-mode", parts, Scaling::Constant).signed()
}

/// Until its first fine solve, the multiplier method has no inner flux and no gap.
pub const MULTIPLIER_TRACES: &[Trace<Multiplier>] = &[
    ("jump", |method, u, _| {
        let (inner, outer) = nodal_fluxes(method, u)?;
        Ok(on_gamma(method, [("jump", inner.map(|inner| inner - outer))]))
    }),
    ("fluxes", |method, u, _| {
        let (inner, outer) = nodal_fluxes(method, u)?;
        Ok(on_gamma(method, [("inside", inner), ("outside", Some(outer))]))
    }),
    ("multiplier", |method, u, _| Ok(on_gamma(method, [("multiplier", Some(u.vectors[0].clone()))]))),
    ("gap", |method, u, _| {
        let Composite { grids, coarse, fine, .. } = method.composite(u);
        let gap = |fine, s: &Segment, p| {
            grids.fine.element(s.fine).evaluate(fine, p).value - outside(grids, coarse, s, p)
        };
        let runs = fine.map(|fine| graph(grids, |s| s.ends.map(|p| gap(fine, s, p))));
        Ok(strip(grids, [Curve { id: "gap", runs: runs.unwrap_or_default() }]))
    }),
];

pub const SWEEP_TRACES: &[Trace<PatchIterator>] = &[
    ("jump", |method, u, _| {
        let [mut inner, outer] = flux_curves(method.grids(), u);
        inner.runs.iter_mut().flatten().zip(outer.runs.iter().flatten()).for_each(|(p, q)| p[1] -= q[1]);
        Ok(strip(method.grids(), [Curve { id: "jump", ..inner }]))
    }),
    ("fluxes", |method, u, _| Ok(strip(method.grids(), flux_curves(method.grids(), u)))),
];

/// The inner and the outer flux at the coarse nodes of γ.
fn nodal_fluxes(method: &Multiplier, u: &Iterate) -> Result<(Option<Vector>, Vector)> {
    let Composite { coarse, fine, .. } = method.composite(u);
    Ok((fine.map(|fine| method.operator.inner_flux(fine)).transpose()?, method.operator.outer_flux(coarse)?))
}

/// The value at `p` of a coarse function, on the outer side of a segment.
fn outside(grids: &Grids, values: &Vector, segment: &Segment, p: Point) -> f64 {
    grids.coarse.space.element(segment.outside).evaluate(values, p).value
}

/// A chart of functions that are given by their values at the coarse nodes of γ.
fn on_gamma<const N: usize>(method: &Multiplier, functions: [(&'static str, Option<Vector>); N]) -> Strip {
    let grids = method.grids();
    let runs = |values: Vector| graph(grids, |s| s.ends.map(|p| outside(grids, &values, s, p)));
    let curve = |(id, values): (_, Option<Vector>)| Curve {
        id,
        runs: values.map(|values| runs(method.operator.extend(&values))).unwrap_or_default(),
    };
    strip(grids, functions.map(curve))
}

/// The flux a ∂u/∂n of a sum of coarse and fine functions, just inside γ and just outside it.
fn flux_curves(grids: &Grids, Iterate { vectors, .. }: &Iterate) -> [Curve; 2] {
    let flux = |s: &Segment, is_outside: bool, triangles: &mut dyn Iterator<Item = usize>| {
        let below =
            grids.coarse.space.element(if is_outside { s.outside } else { s.inside }).polynomial(&vectors[0]);
        let u = triangles.fold(below, |sum, t| sum.plus(&grids.fine.element(t).polynomial(&vectors[1])));
        s.ends.map(|p| s.coefficient(grids.problem(), p, is_outside) * u.at(p).gradient.dot(&s.normal))
    };
    let inner = graph(grids, |s| flux(s, false, &mut grids.partition.fine_triangles(&grids.piece(s.piece))));
    let outer = graph(grids, |s| {
        let beside = (s.ends[0] + s.ends[1]) / 2.0 + s.normal * grids.tolerance();
        flux(s, true, &mut grids.nest.triangles_at(beside, grids.nest.patches[s.patch].level))
    });
    [Curve { id: "inside", runs: inner }, Curve { id: "outside", runs: outer }]
}

/// The graph over arc length of a function that is linear on each segment of γ, from its values at their ends.
fn graph(grids: &Grids, values: impl Fn(&Segment) -> [f64; 2]) -> Vec<Vec<[f64; 2]>> {
    let joined = |p: &Segment, q: &Segment| {
        p.patch == q.patch && (p.ends[1] - q.ends[0]).norm() < 100.0 * grids.tolerance()
    };
    let points = |s: &Segment| {
        let [first, last] = values(s);
        [[s.arc[0], first], [s.arc[1], last]]
    };
    let run = |segments: &[Segment]| Vec::from_iter(segments.iter().map(points)).into_flattened();
    grids.interface.segments.chunk_by(joined).map(run).collect()
}

/// A chart along the sides of the patches that make up γ.
fn strip(grids: &Grids, curves: impl Into<Vec<Curve>>) -> Strip {
    let (patches, sides) = (&grids.discretisation.patches, &grids.interface.sides);
    let stretch = |&Side { patch, index, arc }: &Side| {
        let name = text(["side.bottom", "side.right", "side.top", "side.left"][index]);
        // Nested patches have room for one name each, which stands on their second side.
        let named = sides.iter().filter(|side| side.patch == patch).take(2).last();
        let name = match (grids.discretisation.is_nested(), patches.len()) {
            (true, _) if named.is_some_and(|side| side.index == index) => format!("γ{}", patch + 1),
            (true, _) => String::new(),
            (false, 1) => name.to_owned(),
            (false, _) => format!("{name} {}", patch + 1),
        };
        Stretch { name, ends: patches[patch].frame.sides()[index].map(Into::into), arc }
    };
    Strip::new(sides.iter().map(stretch).collect(), curves)
}
