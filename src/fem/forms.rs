//! Integrands that several methods use.

use nalgebra::Matrix2;

use super::Jet;

/// u v.
pub fn mass(u: Jet, v: Jet) -> f64 {
    u.value * v.value
}

/// Its mean over a triangle, for the linear basis functions of two of its corners.
pub fn linear_mass(row: usize, column: usize) -> f64 {
    if row == column { 1.0 / 6.0 } else { 1.0 / 12.0 }
}

/// ∇u·∇v.
pub fn laplace(u: Jet, v: Jet) -> f64 {
    u.gradient.dot(&v.gradient)
}

/// A ∇u·∇v.
pub fn diffusion(a: Matrix2<f64>) -> impl Fn(Jet, Jet) -> f64 {
    move |u, v| (a * u.gradient).dot(&v.gradient)
}
