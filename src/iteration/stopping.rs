//! When an iteration ends, and what to call that end.

use serde::Serialize;

/// A residual that has grown by this factor will not come back.
const BLOW_UP: f64 = 1e6;

/// A residual that only fails to fall counts as round-off below this share of the first.
pub const ROUND_OFF_ONSET: f64 = 1e-9;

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

#[derive(Debug, Clone, Copy)]
pub struct Stopping {
    pub tolerance: f64,
    pub max_iterations: usize,
}

/// What a method or its driver has seen of an end.
#[derive(Debug, Clone, Copy, Default)]
pub struct Signs {
    /// The stopping rule is met, and the residual has fallen as well.
    pub is_met: bool,
    /// Round-off keeps the residual from falling further.
    pub is_round_off: bool,
    /// The iteration makes no progress.
    pub is_stuck: bool,
    /// A rising residual is no sign of divergence.
    pub may_rise: bool,
}

/// How one step of an iteration went.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// Counted as in the method's paper.
    pub number: usize,
    /// The norm of what the method drives to zero.
    pub residual: f64,
    /// What its stopping rule compares with the tolerance, once that is defined.
    pub criterion: Option<f64>,
    /// Why the iteration ends here, if it does.
    pub outcome: Option<Outcome>,
}

/// The residual norms of an iteration so far. It alone decides on an [`Outcome`].
pub struct Monitor {
    pub stopping: Stopping,
    first_number: usize,
    residuals: Vec<f64>,
}

impl Monitor {
    /// Papers count their iterations from 0 or from 1.
    pub fn new(stopping: Stopping, first_number: usize) -> Self {
        Self { stopping, first_number, residuals: Vec::new() }
    }

    pub fn record(&mut self, residual: f64) {
        self.residuals.push(residual);
    }

    /// The number of steps recorded.
    pub fn len(&self) -> usize {
        self.residuals.len()
    }

    pub fn is_empty(&self) -> bool {
        self.residuals.is_empty()
    }

    pub fn first(&self) -> f64 {
        self.residuals[0]
    }

    pub fn latest(&self) -> f64 {
        self.residuals[self.len() - 1]
    }

    /// The residual this many steps before the latest.
    pub fn back(&self, steps: usize) -> Option<f64> {
        self.residuals.iter().rev().nth(steps).copied()
    }

    /// The latest residual over the first.
    pub fn reduction(&self) -> f64 {
        self.latest() / self.first()
    }

    /// Whether a relative quantity is within the tolerance. None is known to be below the machine's precision.
    pub fn meets(&self, criterion: f64) -> bool {
        criterion.max(f64::EPSILON) <= self.stopping.tolerance
    }

    /// Whether none of the latest `patience` residuals is smaller than all before them.
    pub fn has_stalled(&self, patience: usize) -> bool {
        let least = |part: &[f64]| part.iter().copied().fold(f64::INFINITY, f64::min);
        let (earlier, latest) = self.residuals.split_at(self.len().saturating_sub(patience));
        least(latest) >= least(earlier)
    }

    /// The latest step, with its outcome if the iteration ends there.
    pub fn judge(&self, criterion: Option<f64>, signs: Signs) -> Step {
        let (number, first, latest) = (self.first_number + self.len() - 1, self.first(), self.latest());
        let is_last = number >= self.stopping.max_iterations;
        let has_blown_up = !latest.is_finite() || latest > BLOW_UP * first;
        let is_growing = self.len() > 4 && latest > first && latest > self.residuals[self.len() / 2];
        let outcomes = [
            (signs.is_met, Outcome::Converged),
            (signs.is_round_off, Outcome::RoundOff),
            (signs.is_stuck, Outcome::Stagnated),
            (!signs.may_rise && (has_blown_up || (is_last && is_growing)), Outcome::Diverged),
            (is_last, Outcome::Unfinished),
        ];
        let outcome = outcomes.into_iter().find_map(|(applies, outcome)| applies.then_some(outcome));
        Step { number, residual: latest, criterion, outcome }
    }
}

/// Whether the norm of the residual that CG updates has fallen well below that of the true one, which round-off then
/// holds up.
pub fn has_drifted(updated: f64, actual: f64) -> bool {
    updated <= actual / 4.0
}
