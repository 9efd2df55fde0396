//! The parts of a scenario's cost.

use super::{Cost, SIDE_RUN};
use crate::iteration::Stopping;

#[derive(Debug, Clone, Copy, Default)]
pub struct Estimate {
    /// All that comes before the first iteration: grids, matrices, factorisations, local problems, optimal parameters.
    pub setup: Cost,
    /// The time of one iteration, and the memory of the iterates that the player keeps of it.
    pub step: Cost,
    /// A generous number of iterations, within the scenario's own limit.
    pub steps: f64,
    /// Measuring the errors of an iterate, without the reference solution.
    pub errors: Cost,
    /// The solve that `reference` errors are measured against.
    pub reference: Cost,
    /// The eigenvalue solves, and the charts that follow a run.
    pub analysis: Cost,
}

impl Estimate {
    /// The cost of the run to its end, without keeping its iterates.
    pub fn run(&self) -> Cost {
        self.setup + self.step.repeated(self.steps)
    }

    /// Adds the longer second run from which the chart of conjugate gradients takes its errors, if that run is affordable.
    pub fn with_errors_of_cg(self) -> Self {
        let longer = Cost::time(1.5 * self.steps * self.step.seconds);
        Self { analysis: self.analysis + longer * f64::from(self.run().is_within(SIDE_RUN)), ..self }
    }
}

/// The decimal digits that an iteration has to gain.
pub fn digits(stopping: Stopping) -> f64 {
    -stopping.tolerance.max(1e-16).log10()
}

/// The number of iterations that a run will take, within its own limit.
pub fn steps(steps_per_digit: f64, stopping: Stopping) -> f64 {
    (steps_per_digit * digits(stopping)).min(stopping.max_iterations as f64)
}
