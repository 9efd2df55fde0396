//! A problem with its quadrature, as the assembler takes it.

use super::{Problem, Quadrature};
use crate::fem::{Moments, WeakForm};
use crate::mesh::{Point, Triangle};

#[derive(Clone, Copy)]
pub struct ProblemForm<'a> {
    pub problem: &'a dyn Problem,
    pub quadrature: Quadrature,
}

impl WeakForm for ProblemForm<'_> {
    fn coefficients(&self, p: Point) -> [f64; 2] {
        self.problem.coefficients(p)
    }

    fn load(&self, p: Point) -> f64 {
        self.problem.load(p)
    }

    fn quadrature(&self, shape: &Triangle, visit: impl FnMut(Point, f64)) {
        self.quadrature.over(shape, self.problem, visit);
    }

    fn quadrature_with_coefficients(&self, shape: &Triangle, visit: impl FnMut(Point, f64, [f64; 2])) {
        self.quadrature.with_coefficients(shape, self.problem, visit);
    }

    #[inline]
    fn moments(&self, shape: &Triangle) -> Moments {
        self.quadrature.moments(shape, self.problem)
    }

    fn is_laplace(&self) -> bool {
        self.problem.is_laplace()
    }

    fn constant_load(&self) -> Option<f64> {
        self.problem.constant_load()
    }
}
