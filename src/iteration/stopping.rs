//! The limits of an iteration, and the ways in which it can end.

use serde::Serialize;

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
    /// The residual and the steps grew.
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

#[derive(Debug, Clone, Copy)]
pub struct Stopping {
    pub tolerance: f64,
    pub max_iterations: usize,
}

/// How one step of an iteration went.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// The iteration's number, counted as in the method's paper.
    pub number: usize,
    /// The norm of what the method drives to zero.
    pub residual: f64,
    /// What the stopping rule compares with the tolerance, once that is defined.
    pub criterion: Option<f64>,
    /// Why the iteration ends here, if it does.
    pub outcome: Option<Outcome>,
}
