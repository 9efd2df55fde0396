//! What all finite element spaces have in common.

use super::assembly::{Assembler, add_load};
use super::{Element, Jet};
use crate::linalg::{Matrix, Vector};
use crate::mesh::Point;

/// A finite element space. [`assembly`](super::assembly) says how forms are written.
pub trait Space {
    type Element: Element<Value = Jet>;

    /// The dimension.
    fn len(&self) -> usize;

    fn elements(&self) -> impl Iterator<Item = Self::Element>;

    /// The matrix of ∫ form(x)(u, v) dx.
    fn matrix<F: Fn(Jet, Jet) -> f64>(&self, form: impl Fn(Point) -> F) -> Matrix {
        let mut assembler = Assembler::square(self.len());
        self.elements().for_each(|element| assembler.add(&element, &element, element.points(), &form));
        assembler.finish()
    }

    /// The vector of ∫ form(x)(v) dx.
    fn vector<F: Fn(Jet) -> f64>(&self, form: impl Fn(Point) -> F) -> Vector {
        let mut load = Vector::zeros(self.len());
        self.elements().for_each(|element| add_load(&mut load, &element, element.points(), &form));
        load
    }
}
