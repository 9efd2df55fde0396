//! The cost of a problem that is typed as formulas.

use super::Cost;
use crate::mesh::{Point, Rect, point};
use crate::problem::{Formula, Problem};

/// The quadrature points on a triangle that needs no subdividing, at the most.
const POINTS: f64 = 16.0;

/// The parts into which triangles are subdivided along the jumps of a formula, and the cells that are probed to find those.
const PARTS_AT_JUMPS: f64 = 2e4;

/// Evaluating some formulas, with their derivatives.
#[derive(Debug, Clone, Copy)]
pub struct Formulas {
    at_a_point: Cost,
    may_jump: bool,
}

impl Formulas {
    pub fn new<'a>(formulas: impl IntoIterator<Item = &'a Formula>) -> Self {
        let varying = Vec::from_iter(formulas.into_iter().filter(|formula| formula.varies()));
        let nanoseconds: f64 = varying.iter().map(|formula| 40.0 + 5.0 * formula.text.len() as f64).sum();
        Self { at_a_point: Cost::each(20.0 + nanoseconds, 0.0), may_jump: !varying.is_empty() }
    }

    /// One pass of accurate quadrature over so many triangles.
    pub fn integral(&self, triangles: f64) -> Cost {
        let parts = triangles / 2.0 + if self.may_jump { PARTS_AT_JUMPS / 4.0 } else { 0.0 };
        self.at_a_point * (POINTS * parts)
    }

    /// Finding where they vary quickly, which is done once.
    pub fn survey(&self) -> Cost {
        self.at_a_point * (POINTS * if self.may_jump { PARTS_AT_JUMPS } else { 3e3 })
    }
}

/// The greatest value of a over the least, on a coarse sample of the points that lie in Ω.
pub fn sampled_contrast(problem: &dyn Problem, bounds: Rect, is_inside: impl Fn(Point) -> bool) -> f64 {
    const SIDE: u32 = 15;
    let along = |i: u32| (f64::from(i) + 0.5) / f64::from(SIDE);
    let place = |k: u32| {
        point(bounds.x0 + along(k % SIDE) * bounds.width(), bounds.y0 + along(k / SIDE) * bounds.height())
    };
    let values = (0..SIDE * SIDE).map(place).filter(|&p| is_inside(p)).map(|p| problem.coefficients(p)[0]);
    let [least, greatest] =
        values.fold([f64::MAX, 0.0], |[least, greatest], a| [least.min(a), a.max(greatest)]);
    (greatest / least).max(1.0)
}
