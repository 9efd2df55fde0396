//! The polynomial that a Lagrange function is on one triangle.

use crate::fem::Jet;
use crate::mesh::Point;

/// A polynomial of degree 2 at most, by its Taylor expansion.
#[derive(Clone, Copy)]
pub struct Quadratic {
    pub(super) origin: Point,
    pub(super) jet: Jet,
    pub(super) hessian: Option<nalgebra::Matrix2<f64>>,
}

impl Quadratic {
    #[inline]
    pub fn at(&self, p: Point) -> Jet {
        let offset = p - self.origin;
        let bend = self.hessian.map_or(Point::zeros(), |hessian| hessian * offset);
        Jet {
            value: self.jet.value + (self.jet.gradient + bend / 2.0).dot(&offset),
            gradient: self.jet.gradient + bend,
        }
    }

    /// The sum of two polynomials, expanded about the origin of `self`.
    #[inline]
    pub fn plus(self, other: &Self) -> Self {
        let hessian = self.hessian.into_iter().chain(other.hessian).reduce(|a, b| a + b);
        Self { origin: self.origin, jet: self.jet + other.at(self.origin), hessian }
    }
}
