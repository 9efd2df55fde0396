//! Relative errors in L², the H¹ seminorm and L∞.

use serde::Serialize;

use super::Jet;
use crate::mesh::{Point, ordered};

/// The size of an error, relative to that of the function it is measured against.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Norms {
    /// The relative error in L².
    pub l2: f64,
    /// The relative error in the H¹ seminorm.
    pub h1: f64,
    /// The relative error in L∞.
    pub linf: f64,
}

/// Gathers the norms of an error and of the true function, point by point.
#[derive(Default)]
pub struct Comparison {
    error: [f64; 3],
    truth: [f64; 3],
    area: f64,
    /// The square of a value of the true function at a point that is not compared. See [`note`](Self::note).
    elsewhere: f64,
}

impl Comparison {
    /// Adds a quadrature point.
    #[inline]
    pub fn add(&mut self, weight: f64, computed: Jet, truth: Jet) {
        self.area += weight;
        self.error[0] += weight * (computed.value - truth.value).powi(2);
        self.error[1] += weight * (computed.gradient - truth.gradient).norm_squared();
        self.truth[0] += weight * truth.value.powi(2);
        self.truth[1] += weight * truth.gradient.norm_squared();
        self.sample(computed.value, truth.value);
    }

    /// Adds a quadrature point of complex functions, each given by its real and its imaginary part.
    pub fn add_complex(&mut self, weight: f64, computed: [Jet; 2], truth: [Jet; 2]) {
        (0..2).for_each(|part| self.add(weight, computed[part], truth[part]));
        let [real, imaginary] = [0, 1].map(|part| computed[part].value - truth[part].value);
        self.error[2] = self.error[2].max(real * real + imaginary * imaginary);
        self.truth[2] = self.truth[2].max(truth[0].value.powi(2) + truth[1].value.powi(2));
    }

    /// Adds a triangle on which both functions are linear. Each is given by its corner values and its gradient.
    #[inline]
    pub fn add_linear(
        &mut self,
        area: f64,
        (u, slope): ([f64; 3], Point),
        (v, true_slope): ([f64; 3], Point),
    ) {
        let squared = |[a, b, c]: [f64; 3]| area / 12.0 * (a * a + b * b + c * c + (a + b + c).powi(2));
        self.area += area;
        self.error[0] += squared([u[0] - v[0], u[1] - v[1], u[2] - v[2]]);
        self.error[1] += area * (slope - true_slope).norm_squared();
        self.truth[0] += squared(v);
        self.truth[1] += area * true_slope.norm_squared();
        (0..3).for_each(|i| self.sample(u[i], v[i]));
    }

    /// Adds a point that counts for the maximum only.
    #[inline]
    pub fn sample(&mut self, computed: f64, truth: f64) {
        self.error[2] = ordered(self.error[2], (computed - truth).powi(2))[1];
        self.truth[2] = ordered(self.truth[2], truth * truth)[1];
    }

    /// Notes a value of the true function at a point that is not compared, in case all compared points are its zeros.
    pub fn note(&mut self, value: f64) {
        self.elsewhere = self.elsewhere.max(value * value);
    }

    /// The relative errors.
    /// Where the true function's norm is only round-off, as a constant's H¹ seminorm is, the error is absolute.
    pub fn relative(&self) -> Norms {
        let round_off = 1e-20 * self.truth[2].max(self.error[2]).max(self.elsewhere);
        let least = [round_off * self.area, round_off, round_off];
        let [l2, h1, linf] = [0, 1, 2]
            .map(|i| (self.error[i] / if self.truth[i] > least[i] { self.truth[i] } else { 1.0 }).sqrt());
        Norms { l2, h1, linf }
    }
}
