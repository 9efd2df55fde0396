//! The finding on a method that converges to the solution of a direct solve: the solver's error beside the grid's.

use super::Adviser;
use super::wording::{HUGE, NEGLIGIBLE, paragraph, percent, quality};
use crate::Result;
use crate::lab::cost::Cost;
use crate::lab::expense::skips_direct_solve;
use crate::lab::run::Run;
use crate::methods::Cache;
use crate::words::say;

/// What is known of the error that the grid itself makes.
#[derive(Debug, Clone, Copy)]
pub enum GridError {
    /// The error against the exact solution.
    Known(f64),
    /// An estimate, with the id of the sentence that says how it was made.
    Estimated(&'static str, f64),
    /// The finer grid that an estimate needs does not resolve the coefficient either.
    Unresolved,
    TooCostly,
}

impl GridError {
    /// An estimate, or `TooCostly` if the budget has not allowed for one.
    pub fn estimated(id: &'static str, error: Option<f64>) -> Self {
        error.map_or(Self::TooCostly, |error| Self::Estimated(id, error))
    }

    fn size(self) -> Option<f64> {
        if let Self::Known(error) | Self::Estimated(_, error) = self { Some(error) } else { None }
    }

    fn sentence(self) -> String {
        match self {
            Self::Known(error) => say!("verdict.grid-error", change = percent(error)),
            Self::Estimated(id, change) if (NEGLIGIBLE..HUGE).contains(&change) => {
                say!(id, change = percent(change))
            }
            // "At least" and "about" cannot stand before "less than" or "more than".
            Self::Estimated(_, change) => say!("verdict.grid-change", change = percent(change)),
            Self::Unresolved => say!("verdict.unresolved"),
            Self::TooCostly => say!("verdict.grid-unknown"),
        }
    }
}

impl Adviser<'_> {
    /// Estimates the grid's error from two runs, after the edits `own` on the scenario's grid and `finer` with half its cell size.
    /// By Galerkin orthogonality their energies give the distance between the two solutions, which the true error exceeds.
    pub fn grid_error_by_energy(&self, own: &str, finer: &str) -> GridError {
        let measure =
            |run: &Run, _: &Cache| run.method.energy(run.last()).ok().filter(|_| run.has_converged());
        let energy = |edits| self.trials.measure(&self.scenario.with(edits).ok()?, Cost::default(), measure);
        let change = energy(finer).and_then(|finer| Some((1.0 - energy(own)? / finer).max(0.0).sqrt()));
        GridError::estimated("verdict.halved-h", change)
    }

    /// Writes the finding. Returns whether the grid is to blame for an error that matters, so that refining it is advice.
    pub fn explain_error(&mut self, grid: GridError) -> Result<bool> {
        let solver = if skips_direct_solve(self.scenario) { None } else { self.run.solver_error()? };
        let Some(solver) = solver else {
            self.finding = say!("verdict.too-large");
            return Ok(false);
        };
        self.finding = paragraph([
            grid.size().map(|grid| say!("verdict.quality", quality = quality(solver.max(grid)))),
            Some(say!("verdict.solver", error = percent(solver))),
            Some(grid.sentence()),
        ]);
        let is_to_blame = matches!(grid, GridError::Unresolved) || grid.size() > Some(solver.max(NEGLIGIBLE));
        Ok(is_to_blame && self.run.has_converged())
    }
}
