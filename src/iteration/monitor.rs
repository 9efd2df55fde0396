//! The one rule that decides when an iteration ends, and with which [`Outcome`].
//!
//! Methods and drivers only report what they measure. The first of these that holds is the outcome:
//!
//! 1. converged: the stopping test passes, and the residual has fallen too;
//! 2. round-off: the residual has stopped falling, at a size that rounding errors explain;
//! 3. stagnated: the residual has stopped changing, at a larger size;
//! 4. diverged: the residual and the steps have both grown;
//! 5. unfinished: the limit on iterations is reached.

use super::{Outcome, Step, Stopping};

/// A residual that has grown by this factor will not come back.
const BLOW_UP: f64 = 1e6;

/// At the limit on iterations, a residual counts as grown if it is this many times the first one.
const GROWTH: f64 = 1.1;

/// A residual is near round-off below this share of the first one, or below so many times the noise.
pub const ROUND_OFF_ONSET: f64 = 1e-9;
const NOISE_MARGIN: f64 = 1e3;

/// The number of steps for which a residual near round-off may fail to fall. At the noise itself it is allowed one.
const PATIENCE: usize = 20;

/// The noise is measured from one random sample, so a residual within this factor of it is given only a few steps.
const NOISE_SCATTER: f64 = 4.0;
const SHORT_PATIENCE: usize = 3;

/// A residual that repeats itself to this relative precision for [`PATIENCE`] steps has stagnated.
const UNCHANGED: f64 = 1e-9;

/// While a step leaves less than this share of the residual, a stopping test that passes early is no stagnation.
const FLAT: f64 = 0.99;

/// A direct solve has succeeded if it leaves less than this share of the load as its residual.
const DIRECT_TOLERANCE: f64 = 1e-6;

/// What a method or its driver has measured besides the residual.
#[derive(Debug, Clone, Copy, Default)]
pub struct Diagnostics {
    /// The size of residual that rounding errors alone produce. Zero while that is not known.
    pub noise: f64,
    /// The norm of the latest change of the unknowns, where that may differ much from the residual's.
    pub step_length: Option<f64>,
    /// Whether the driver has found that it cannot make another useful step.
    pub is_exhausted: bool,
    /// Whether the driver is CG or GMRES. These cannot diverge, and their residuals may pause for long on the way down.
    pub is_krylov: bool,
}

/// The extra condition on a paper's stopping test that also passes when the iteration stagnates: the residual's
/// reduction must be at most the square root of the tolerance.
#[derive(Debug, Clone, Copy)]
pub struct Guard {
    /// 2 for a test on a squared norm, and otherwise 1. The reduction is raised to this power first.
    pub power: i32,
    /// How often in a row the test must pass without that reduction to count as stagnation.
    pub repeats: usize,
}

pub struct Monitor {
    stopping: Stopping,
    first_number: usize,
    guard: Option<Guard>,
    residuals: Vec<f64>,
    step_lengths: Vec<f64>,
    /// The least residual so far, and the number of steps that have come after it.
    least: f64,
    steps_since_least: usize,
    /// How often in a row the stopping test has passed while the residual stayed flat.
    idle_passes: usize,
    has_been_near_noise: bool,
}

impl Monitor {
    /// `first_number` is 0 or 1, as the method's paper counts its iterations.
    pub fn new(stopping: Stopping, first_number: usize) -> Self {
        Self {
            stopping,
            first_number,
            guard: None,
            residuals: Vec::new(),
            step_lengths: Vec::new(),
            least: f64::INFINITY,
            steps_since_least: 0,
            idle_passes: 0,
            has_been_near_noise: false,
        }
    }

    pub fn guarded(self, guard: Guard) -> Self {
        Self { guard: Some(guard), ..self }
    }

    /// Judges the only step of a direct method, which has left this residual relative to the load.
    pub fn judge_direct_solve(residual: f64) -> Step {
        let mut monitor = Self::new(Stopping { tolerance: DIRECT_TOLERANCE, max_iterations: 1 }, 0);
        monitor.judge(1.0, None, Diagnostics::default());
        let diagnostics = Diagnostics { is_exhausted: true, ..Diagnostics::default() };
        Step { criterion: None, ..monitor.judge(residual, Some(residual), diagnostics) }
    }

    /// The number of steps judged.
    pub fn len(&self) -> usize {
        self.residuals.len()
    }

    pub fn is_empty(&self) -> bool {
        self.residuals.is_empty()
    }

    /// The first residual and the latest one, once there are any.
    pub fn ends(&self) -> Option<[f64; 2]> {
        Some([*self.residuals.first()?, *self.residuals.last()?])
    }

    /// Records one more step. `criterion` is what the method's stopping test compares with the tolerance.
    pub fn judge(&mut self, residual: f64, criterion: Option<f64>, diagnostics: Diagnostics) -> Step {
        self.record(residual, criterion, diagnostics);
        let number = self.first_number + self.len() - 1;
        let is_last = number >= self.stopping.max_iterations;
        let has_grown = !diagnostics.is_krylov && (self.has_blown_up() || (is_last && self.is_growing()));
        let is_at_round_off = self.is_at_round_off(criterion, diagnostics, is_last || has_grown);
        let outcomes = [
            (
                self.has_converged(criterion, is_at_round_off || residual <= diagnostics.noise),
                Outcome::Converged,
            ),
            (is_at_round_off, Outcome::RoundOff),
            (self.has_stagnated(diagnostics), Outcome::Stagnated),
            (has_grown, Outcome::Diverged),
            (is_last, Outcome::Unfinished),
        ];
        let outcome = outcomes.into_iter().find_map(|(applies, outcome)| applies.then_some(outcome));
        Step { number, residual, criterion, outcome }
    }

    fn record(&mut self, residual: f64, criterion: Option<f64>, diagnostics: Diagnostics) {
        let is_flat = self.residuals.last().is_some_and(|previous| residual > FLAT * previous);
        self.idle_passes = if is_flat && self.passes(criterion) { self.idle_passes + 1 } else { 0 };
        self.residuals.push(residual);
        self.step_lengths.extend(diagnostics.step_length);
        self.steps_since_least = if residual < self.least { 0 } else { self.steps_since_least + 1 };
        self.least = self.least.min(residual);
        self.has_been_near_noise |=
            residual <= (ROUND_OFF_ONSET * self.residuals[0]).max(NOISE_MARGIN * diagnostics.noise);
    }

    fn latest(&self) -> f64 {
        self.residuals[self.len() - 1]
    }

    fn power(&self) -> i32 {
        self.guard.map_or(1, |guard| guard.power)
    }

    /// Whether the stopping test passes. No relative quantity is known below the machine's precision, so none passes a
    /// smaller tolerance.
    fn passes(&self, criterion: Option<f64>) -> bool {
        let tolerance = self.stopping.tolerance;
        criterion.is_some_and(|value| value <= tolerance) && f64::EPSILON.powi(self.power()) <= tolerance
    }

    fn has_converged(&self, criterion: Option<f64>, is_noise: bool) -> bool {
        if self.len() == 1 && is_noise {
            // The start already solves the equations.
            return true;
        }
        if self.guard.is_none() {
            return self.passes(criterion);
        }
        let reduction =
            (self.latest() / self.residuals[0]).clamp(f64::EPSILON, f64::INFINITY).powi(self.power());
        // Among rounding errors the test's own quantity means nothing, and the reduction takes its place.
        (self.passes(criterion) && reduction <= self.stopping.tolerance.sqrt())
            || (is_noise && self.passes(Some(reduction)))
    }

    /// Whether the residual has stalled at round-off. If the run `must_end` anyway, it gets no further steps to fall again.
    fn is_at_round_off(&self, criterion: Option<f64>, diagnostics: Diagnostics, must_end: bool) -> bool {
        let is_noise = self.latest() <= diagnostics.noise;
        let patience =
            if self.latest() <= NOISE_SCATTER * diagnostics.noise { SHORT_PATIENCE } else { PATIENCE };
        let has_stopped_falling = match self.steps_since_least {
            0 => false,
            _ if is_noise => true,
            steps => !diagnostics.is_krylov && (must_end || steps >= patience),
        };
        let cannot_go_on = diagnostics.is_exhausted || self.latest() == 0.0 || self.passes(criterion);
        self.has_been_near_noise && (has_stopped_falling || cannot_go_on)
    }

    fn has_stagnated(&self, diagnostics: Diagnostics) -> bool {
        // Where two subdomains swap their errors, the residual alternates between two values.
        let repeats = |three: &[f64]| (three[2] - three[0]).abs() <= UNCHANGED * three[0];
        let repetitions = self.residuals.windows(3).rev().take_while(|three| repeats(three)).count();
        diagnostics.is_exhausted
            || self.guard.is_some_and(|guard| self.idle_passes >= guard.repeats)
            || (!diagnostics.is_krylov && repetitions >= PATIENCE)
    }

    /// Whether the iteration has diverged. At a high contrast the residual alone can leap by that contrast while the error
    /// falls, so the steps must grow too.
    fn has_blown_up(&self) -> bool {
        let have_steps_grown = match self.step_lengths[..] {
            [] => true,
            [_] => false,
            [first, .., latest] => latest > BLOW_UP.sqrt() * first,
        };
        !self.latest().is_finite() || (self.latest() > BLOW_UP * self.residuals[0] && have_steps_grown)
    }

    fn is_growing(&self) -> bool {
        let grows = |sizes: &[f64]| {
            sizes.last().is_none_or(|&latest| latest > GROWTH * sizes[0] && latest > sizes[sizes.len() / 2])
        };
        self.len() > 4 && grows(&self.residuals) && grows(&self.step_lengths)
    }
}
