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

/// a ∇u·∇v + c u v.
#[inline]
pub fn diffusion_reaction([a, c]: [f64; 2]) -> impl Fn(Jet, Jet) -> f64 {
    move |u, v| a * u.gradient.dot(&v.gradient) + c * u.value * v.value
}

/// A ∇u·∇v.
pub fn diffusion(a: Matrix2<f64>) -> impl Fn(Jet, Jet) -> f64 {
    move |u, v| (a * u.gradient).dot(&v.gradient)
}
