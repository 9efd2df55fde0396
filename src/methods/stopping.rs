//! When an iteration ends, and what to call that end.

use serde::Serialize;

/// A residual that has grown by this factor will not come back.
const BLOW_UP: f64 = 1e6;

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// The stopping rule was met and the residual had fallen.
    Converged,
    /// The residual stopped changing while it was still large.
    Stagnated,
    /// The residual grew.
    Diverged,
    /// The limit on iterations came first.
    Unfinished,
}

#[derive(Debug, Clone, Copy)]
pub struct Stopping {
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Stopping {
    /// The end, if any, of an iteration whose own rule has not stopped it. `residuals` holds all so far.
    pub fn give_up(&self, number: usize, residuals: &[f64]) -> Option<Outcome> {
        let (&first, &last) = (residuals.first()?, residuals.last()?);
        if !last.is_finite() || last > BLOW_UP * first {
            Some(Outcome::Diverged)
        } else if number >= self.max_iterations {
            let growing = residuals.len() > 4 && last > first && last > residuals[residuals.len() / 2];
            Some(if growing { Outcome::Diverged } else { Outcome::Unfinished })
        } else {
            None
        }
    }
}
