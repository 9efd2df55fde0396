//! Integrands that several methods use.

use nalgebra::Matrix2;

use super::Jet;

/// u v.
pub fn mass(u: Jet, v: Jet) -> f64 {
    u.value * v.value
}

/// ∇u·∇v.
pub fn laplace(u: Jet, v: Jet) -> f64 {
    u.gradient.dot(&v.gradient)
}

/// A ∇u·∇v.
pub fn diffusion(a: Matrix2<f64>) -> impl Fn(Jet, Jet) -> f64 {
    move |u, v| (a * u.gradient).dot(&v.gradient)
}
