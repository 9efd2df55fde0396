//! Coefficients, loads and exact solutions.

mod channels;
mod dual;
mod factors;
mod form;
mod formula;
mod formula_problem;
mod jumps;
mod material;
mod medium;
mod peak;
mod survey;
mod table;
mod variation;
pub mod wave;

pub use factors::Factors;
pub use form::ProblemForm;
pub use formula::{Context, Formula, ParseError, vocabulary};
pub use formula_problem::{FormulaProblem, Given, Statement};
pub use jumps::{Jump, find_jump};
pub use material::{Material, Texture};
pub use medium::{Medium, Pattern, Tensor};
pub use peak::Peaks;
pub use table::CellTable;
#[cfg(all(test, not(target_arch = "wasm32")))]
pub use table::TableQuestion;
pub use variation::Variation;

use std::any::Any;

use arrayvec::ArrayVec;

use crate::fem::norms::Comparison;
use crate::fem::quadrature::{self, MAX_POINTS, Rule};
use crate::fem::{Jet, Moments, Quadratic};
use crate::mesh::{Point, Rect, Triangle};

/// −div(a ∇u) + c u = f with given values or a given flux on the boundary.
pub trait Problem: Any + std::fmt::Debug {
    /// Whether both problems have the same data. `==` on problems calls this.
    fn equals(&self, other: &dyn Any) -> bool;

    /// The solution u. Without an [exact solution](Self::has_exact_solution), only its values on the boundary mean anything.
    fn solution(&self, p: Point) -> Jet;

    fn has_exact_solution(&self) -> bool {
        true
    }

    /// Whether u and a are known to be smooth.
    fn is_smooth(&self) -> bool {
        true
    }

    /// Whether a = 1 and c = 0.
    fn is_laplace(&self) -> bool {
        true
    }

    /// The coefficients a and c.
    fn coefficients(&self, _p: Point) -> [f64; 2] {
        [1.0, 0.0]
    }

    /// a and c at several points.
    fn coefficients_at(&self, points: &[Point], values: &mut [[f64; 2]]) {
        values.iter_mut().zip(points).for_each(|(value, &p)| *value = self.coefficients(p));
    }

    /// Fails if a formula has given an invalid value anywhere so far, such as a ≤ 0 or an infinite f.
    fn check_values(&self) -> crate::Result<()> {
        Ok(())
    }

    /// The load f.
    fn load(&self, p: Point) -> f64;

    /// The integrals of f over a triangle, by a rule.
    /// This method, `compare` and `values` are compiled for each problem, which saves a call at each point.
    fn moments(&self, shape: &Triangle, rule: &Rule) -> Moments {
        let (mut sum, mut first) = (0.0, Point::zeros());
        for (p, weight) in rule.on(shape) {
            let share = weight * self.load(p);
            (sum, first) = (sum + share, first + (p - shape.0[0]) * share);
        }
        Moments { sum, first }
    }

    /// Compares a polynomial with u at the points of a rule.
    fn compare(&self, computed: &Quadratic, shape: &Triangle, rule: &Rule, sums: &mut Comparison) {
        for (p, weight) in rule.on(shape) {
            sums.add(weight, computed.at(p), self.solution(p));
        }
    }

    /// u at several points.
    fn values(&self, points: &[Point], values: &mut [f64]) {
        values.iter_mut().zip(points).for_each(|(u, &p)| *u = self.solution(p).value);
    }

    /// f, if it is known to be the same everywhere.
    fn constant_load(&self) -> Option<f64> {
        None
    }

    /// a ∂u/∂n, where it is given on the boundary.
    fn flux(&self, p: Point, normal: Point) -> f64 {
        self.solution(p).gradient.dot(&normal)
    }

    /// The problem without its local features, if it knows them. Its load is f₁, the part that a coarse grid can resolve.
    fn background(&self) -> Option<Box<dyn Problem>>;

    /// The size of triangle on which a rule of degree 8 integrates f and u well within `region`.
    fn resolution(&self, region: &Rect) -> f64;
}

impl PartialEq for dyn Problem {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
}

/// How loads are integrated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quadrature {
    /// Triangles are subdivided until the load is resolved.
    Accurate,
    /// Each triangle has three points.
    Paper,
}

impl Quadrature {
    pub fn over(self, shape: &Triangle, problem: &dyn Problem, mut visit: impl FnMut(Point, f64)) {
        self.by_parts(shape, problem, |part, rule| rule.on(part).for_each(|(p, weight)| visit(p, weight)));
    }

    /// Like [`over`](Self::over), with the problem's a and c at each point.
    pub fn with_coefficients(
        self,
        shape: &Triangle,
        problem: &dyn Problem,
        mut visit: impl FnMut(Point, f64, [f64; 2]),
    ) {
        self.by_parts(shape, problem, |part, rule| {
            let points: ArrayVec<Point, MAX_POINTS> = rule.on(part).map(|(p, _)| p).collect();
            let mut values = [[0.0; 2]; MAX_POINTS];
            problem.coefficients_at(&points, &mut values[..points.len()]);
            rule.on(part).zip(&values).for_each(|((p, weight), &value)| visit(p, weight, value));
        });
    }

    /// The moments of the problem's load over a triangle.
    #[inline]
    pub fn moments(self, shape: &Triangle, problem: &dyn Problem) -> Moments {
        let mut total = Moments { sum: 0.0, first: Point::zeros() };
        self.by_parts(shape, problem, |part, rule| {
            let Moments { sum, first } = problem.moments(part, rule).about(part, shape);
            total.sum += sum;
            total.first += first;
        });
        total
    }

    /// Visits the parts of `shape`, each with its rule.
    #[inline]
    fn by_parts(self, shape: &Triangle, problem: &dyn Problem, mut visit: impl FnMut(&Triangle, &Rule)) {
        match self {
            Self::Accurate => quadrature::resolve(shape, &|region| problem.resolution(region), &mut visit),
            Self::Paper => visit(shape, &quadrature::DEGREE_2),
        }
    }
}
