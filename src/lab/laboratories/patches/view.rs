//! What is shown and exported of the multiplier method and the patch iterators.

use super::field::Shown;
use crate::lab::exhibit::{Export, View};
use crate::lab::prelude::*;
use crate::lab::view::trace::Path;
use crate::linalg::submatrix;
use crate::methods::patches::multiplier::Multiplier;
use crate::methods::patches::sweeps::{Acceleration, PatchIterator};
use crate::methods::patches::two_grid::{Composite, Grids, Nesting, Segment, Side, TwoGrid};

pub const MATRICES: [&str; 3] = ["coarse-stiffness", "fine-stiffness", "mixed-terms"];

/// Solution, error, coarse part and fine part, given the parts of those names under a paper's symbols.
const fn quantities([solution, error, coarse, fine]: &'static [[Part; 1]; 4]) -> [Quantity; 5] {
    const EXACT: &[Part] = &[part("exact", "u")];
    const INDICATOR: &[Part] = &[part("indicator", "E_K")];
    [
        Quantity::new("solution", solution, Scaling::Steady).beside(EXACT),
        Quantity::new("error", error, Scaling::Steady).signed(),
        Quantity::new("coarse-part", coarse, Scaling::Steady),
        Quantity::new("fine-part", fine, Scaling::Steady),
        Quantity::new("indicator", INDICATOR, Scaling::Constant),
    ]
}

pub const MULTIPLIER_QUANTITIES: [Quantity; 5] = quantities(&[
    [part("solution", "u_h")],
    [part("error", "u_h − u")],
    [part("coarse", "v_H")],
    [part("fine", "w_h")],
]);

pub const MULTIPLIER_TRACES: [&str; 4] = ["jump", "fluxes", "multiplier", "gap"];

pub const SWEEP_QUANTITIES: [Quantity; 6] = {
    const PARTS: [[Part; 1]; 4] = [
        [part("solution", "u_H + u_h")],
        [part("error", "u_H + u_h − u")],
        [part("coarse", "u_H")],
        [part("fine", "u_h")],
    ];
    const MODE: &[Part] =
        &[part("slowest-mode", "e_H + e_h"), part("coarse-mode", "e_H"), part("fine-mode", "e_h")];
    let [solution, error, coarse, fine, indicator] = quantities(&PARTS);
    [
        solution,
        error,
        coarse,
        fine,
        indicator,
        Quantity::new("slowest-mode", MODE, Scaling::Constant).signed(),
    ]
};

pub const SWEEP_TRACES: [&str; 2] = ["jump", "fluxes"];

/// The run's method, whichever of the two kinds it is.
pub fn two_grid(run: &Run) -> Option<&dyn TwoGrid> {
    let multiplier = run.method_as::<Multiplier>().map(|method| method as &dyn TwoGrid);
    multiplier.or(run.method_as::<PatchIterator>().map(|method| method as &dyn TwoGrid))
}

/// The sides of the patches that make up γ.
fn path(grids: &Grids) -> Path {
    let patches = &grids.discretisation.patches;
    let stretch = |&Side { patch, index, arc }: &Side| {
        let name = text(["side.bottom", "side.right", "side.top", "side.left"][index]);
        let name = match (grids.discretisation.is_nested(), patches.len()) {
            // There is room for one name to a patch.
            (true, _)
                if grids
                    .interface
                    .sides
                    .iter()
                    .filter(|side| side.patch == patch)
                    .take(2)
                    .last()
                    .is_some_and(|side| side.index == index) =>
            {
                format!("γ{}", patch + 1)
            }
            (true, _) => String::new(),
            (false, 1) => name.to_owned(),
            (false, _) => format!("{name} {}", patch + 1),
        };
        Stretch { name, ends: patches[patch].frame.sides()[index].map(Into::into), arc }
    };
    grids.interface.sides.iter().map(stretch).collect()
}

/// The graph over arc length of a function that is linear on each segment.
fn curve(grids: &Grids, id: &'static str, function: impl Fn(&Segment, Point) -> f64) -> Curve {
    curve_by_ends(grids, id, |s| s.ends.map(|p| function(s, p)))
}

/// The same from its values at the ends of each segment.
fn curve_by_ends(grids: &Grids, id: &'static str, values: impl Fn(&Segment) -> [f64; 2]) -> Curve {
    let joined = |p: &Segment, q: &Segment| {
        p.patch == q.patch && (p.ends[1] - q.ends[0]).norm() < 100.0 * grids.tolerance()
    };
    let graph = |s: &Segment| {
        let [first, last] = values(s);
        [[s.arc[0], first], [s.arc[1], last]]
    };
    let run = |segments: &[Segment]| Vec::from_iter(segments.iter().map(graph)).into_flattened();
    Curve { id, runs: grids.interface.segments.chunk_by(joined).map(run).collect() }
}

/// One of [`MATRICES`].
fn matrix(grids: &Grids, name: &str) -> Option<Matrix> {
    let fine = grids.fine.interior();
    match name {
        "coarse-stiffness" => Some(grids.on_domain.reduced()),
        "fine-stiffness" => Some(grids.fine_matrix().block(&fine)),
        "mixed-terms" => Some(submatrix(&grids.coupling(|_| true), &grids.on_domain.free, &fine)),
        _ => None,
    }
}

impl View for Multiplier {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        quantity: &str,
        _: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        Shown::named(quantity).map(|shown| self.composite(iterate).field(shown)).transpose()
    }

    fn traces(&self, iterate: &Iterate, _: Point) -> Result<Vec<Strip>> {
        let Composite { grids, coarse, fine, .. } = self.composite(iterate);
        let coarse_at =
            |values: &Vector, s: &Segment, p| grids.coarse.space.element(s.outside).evaluate(values, p).value;
        let on_gamma = |id, values: Option<&Vector>| match values.map(|values| self.operator.extend(values)) {
            Some(values) => curve(grids, id, |s, p| coarse_at(&values, s, p)),
            None => Curve { id, runs: Vec::new() },
        };
        let outer = self.operator.outer_flux(coarse)?;
        let inner = fine.map(|fine| self.operator.inner_flux(fine)).transpose()?;
        let gap = fine.map_or(Curve { id: "gap", runs: Vec::new() }, |fine| {
            curve(grids, "gap", |s, p| {
                grids.fine.element(s.fine).evaluate(fine, p).value - coarse_at(coarse, s, p)
            })
        });
        let strips = vec![
            vec![on_gamma("jump", inner.as_ref().map(|inner| inner - &outer).as_ref())],
            vec![on_gamma("inside", inner.as_ref()), on_gamma("outside", Some(&outer))],
            vec![on_gamma("multiplier", Some(&iterate.vectors[0]))],
            vec![gap],
        ];
        Ok(Strip::along(path(grids), strips))
    }
}

impl Export for Multiplier {
    fn nesting(&self) -> Option<Nesting> {
        Some(self.grids().nesting())
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        matrix(self.grids(), name)
    }
}

impl View for PatchIterator {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        quantity: &str,
        _: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let shown = match quantity {
            "slowest-mode" => Shown::Whole,
            "coarse-mode" => Shown::Coarse,
            "fine-mode" => Shown::Fine,
            _ => return Shown::named(quantity).map(|shown| self.composite(iterate).field(shown)).transpose(),
        };
        let mode = self
            .slow_mode()?
            .filter(|mode| !mode.parts.is_empty())
            .ok_or_else(|| Error::new(say!("failure.no-slowest-mode")))?;
        Ok(Some(self.sum(&mode.parts).field(shown)?))
    }

    fn traces(&self, iterate: &Iterate, _: Point) -> Result<Vec<Strip>> {
        let (grids, [coarse, fine]) = (&self.system.grids, [0, 1].map(|i| &iterate.vectors[i]));
        let flux = |s: &Segment, is_outside: bool, triangles: &mut dyn Iterator<Item = usize>| {
            let below =
                grids.coarse.space.element(if is_outside { s.outside } else { s.inside }).polynomial(coarse);
            let u = triangles.fold(below, |sum, t| sum.plus(&grids.fine.element(t).polynomial(fine)));
            s.ends.map(|p| s.coefficient(grids.problem(), p, is_outside) * u.at(p).gradient.dot(&s.normal))
        };
        let inner = curve_by_ends(grids, "inside", |s| {
            flux(s, false, &mut grids.partition.fine_triangles(&grids.piece(s.piece)))
        });
        let outer = curve_by_ends(grids, "outside", |s| {
            let beside = (s.ends[0] + s.ends[1]) / 2.0 + s.normal * grids.tolerance();
            flux(s, true, &mut grids.nest.triangles_at(beside, grids.nest.patches[s.patch].level))
        });
        let mut jump = Curve { id: "jump", runs: inner.runs.clone() };
        jump.runs.iter_mut().flatten().zip(outer.runs.iter().flatten()).for_each(|(p, q)| p[1] -= q[1]);
        let strips = vec![vec![jump], vec![inner, outer]];
        Ok(Strip::along(path(grids), strips))
    }
}

impl Export for PatchIterator {
    fn facts(&self) -> Result<Vec<Fact>> {
        let Some(mode) = self.slow_mode()? else { return Ok(Vec::new()) };
        let omega = matches!(self.acceleration, Acceleration::Sor(_)).then(|| self.omega()).transpose()?;
        Ok([Fact::GammaSquared(mode.rate)].into_iter().chain(omega.map(Fact::Omega)).collect())
    }

    fn nesting(&self) -> Option<Nesting> {
        Some(self.grids().nesting())
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        matrix(self.grids(), name)
    }
}
