//! The scalar problem that the assembler takes for Lagrange elements.

use super::Moments;
use crate::mesh::{Point, Triangle};

/// a(u, v) = ∫ a ∇u·∇v + c u v and ⟨f, v⟩ = ∫ f v, with the quadrature for their data.
///
/// A method states the form, and the assembler chooses how to integrate it from what the form knows of itself.
pub trait WeakForm {
    /// The coefficients a and c.
    fn coefficients(&self, p: Point) -> [f64; 2];

    /// The load f.
    fn load(&self, p: Point) -> f64;

    /// Visits the quadrature points on a triangle, with their weights.
    fn quadrature(&self, shape: &Triangle, visit: impl FnMut(Point, f64));

    /// Visits the same points, with their weights and with a and c there.
    fn quadrature_with_coefficients(&self, shape: &Triangle, visit: impl FnMut(Point, f64, [f64; 2]));

    /// The moments of f over a triangle, from the same quadrature points.
    fn moments(&self, shape: &Triangle) -> Moments;

    /// Whether a = 1 and c = 0.
    fn is_laplace(&self) -> bool;

    /// f, if it is known to be the same everywhere.
    fn constant_load(&self) -> Option<f64>;
}
