//! Relative errors in L², the H¹ seminorm and L∞.

use serde::Serialize;

use super::Jet;

/// The size of an error, relative to that of the function it is measured against.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Norms {
    /// In L².
    pub l2: f64,
    /// In the H¹ seminorm.
    pub h1: f64,
    /// In L∞.
    pub linf: f64,
}

/// Gathers the norms of an error and of the truth, point by point.
#[derive(Default)]
pub struct Comparison {
    error: [f64; 3],
    truth: [f64; 3],
}

impl Comparison {
    /// Adds a quadrature point. A weight of zero samples the maximum only.
    pub fn add(&mut self, weight: f64, computed: Jet, truth: Jet) {
        for (sums, jet) in [(&mut self.error, computed + truth * -1.0), (&mut self.truth, truth)] {
            sums[0] += weight * jet.value * jet.value;
            sums[1] += weight * jet.gradient.norm_squared();
            sums[2] = sums[2].max(jet.value * jet.value);
        }
    }

    /// Where the truth's norm vanishes, as a constant's H¹ seminorm does, the error is absolute.
    pub fn relative(&self) -> Norms {
        let [l2, h1, linf] = [0, 1, 2]
            .map(|i| (self.error[i] / if self.truth[i] > 1e-20 { self.truth[i] } else { 1.0 }).sqrt());
        Norms { l2, h1, linf }
    }
}
