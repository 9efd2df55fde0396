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
    /// The iteration is at its limit, but the tolerance asks for more digits than the arithmetic has.
    #[serde(rename = "round-off")]
    RoundOff,
}

impl Outcome {
    /// Whether the iteration has reached its limit, to the tolerance or to round-off.
    pub(crate) fn has_converged(self) -> bool {
        matches!(self, Self::Converged | Self::RoundOff)
    }
}

/// A residual that only fails to fall counts as round-off below this share of the first.
pub const TINY: f64 = 1e-9;

/// Whether none of the latest `patience` residuals is smaller than all before them.
pub fn has_stalled(residuals: &[f64], patience: usize) -> bool {
    let least = |part: &[f64]| part.iter().copied().fold(f64::INFINITY, f64::min);
    let (earlier, latest) = residuals.split_at(residuals.len().saturating_sub(patience));
    least(latest) >= least(earlier)
}

/// CG updates its residual, which goes on falling when round-off holds up the true one.
pub fn has_drifted(updated: f64, actual: f64) -> bool {
    updated <= actual / 4.0
}

/// How a stopping rule measures a function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gauge {
    Exact,
    /// By its values at the nodes, as the counts of both papers on patches imply.
    Nodal,
}

#[derive(Debug, Clone, Copy)]
pub struct Stopping {
    pub tolerance: f64,
    pub max_iterations: usize,
}

impl Stopping {
    /// The end of an iteration that round-off holds at this value of what is compared with the tolerance.
    pub fn at_round_off(&self, criterion: f64) -> Outcome {
        if criterion.max(f64::EPSILON) <= self.tolerance { Outcome::Converged } else { Outcome::RoundOff }
    }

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
