//! Coefficients, loads and exact solutions.

mod medium;
mod peak;

pub use medium::{Medium, Pattern, Tensor};
pub use peak::Peaks;

use crate::fem::{Jet, quadrature};
use crate::mesh::{Point, Rect, Triangle};

/// −Δu = f with a known solution, which also gives the boundary values.
pub trait Problem: std::fmt::Debug {
    fn solution(&self, p: Point) -> Jet;

    /// f.
    fn load(&self, p: Point) -> f64;

    /// The problem without its local features. Its load is f₁, the part that a coarse grid can resolve.
    fn background(&self) -> Box<dyn Problem>;

    /// The size of triangle on which a rule of degree 8 integrates f and u well within `region`.
    fn resolution(&self, region: &Rect) -> f64;
}

/// How loads are integrated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quadrature {
    /// With triangles subdivided until the load is resolved.
    Accurate,
    /// With three points on each triangle.
    Paper,
}

impl Quadrature {
    pub fn over(self, shape: &Triangle, problem: &dyn Problem, mut visit: impl FnMut(Point, f64)) {
        match self {
            Self::Accurate => quadrature::adaptive(shape, &|region| problem.resolution(region), &mut visit),
            Self::Paper => quadrature::DEGREE_2.on(shape).for_each(|(p, weight)| visit(p, weight)),
        }
    }
}
