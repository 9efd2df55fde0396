//! A driver under the usual stopping rule: the true residual has fallen by the tolerance.

use super::{Driver, Monitor, Signs, Step, Stopping};
use crate::linalg::{Matrix, Result, Vector};

pub struct Solve {
    pub driver: Box<dyn Driver>,
    monitor: Monitor,
    /// Of the operator, if round-off is judged by it.
    diagonal: Option<Vector>,
}

impl Solve {
    pub fn new(driver: impl Driver + 'static, stopping: Stopping) -> Self {
        Self { driver: Box::new(driver), monitor: Monitor::new(stopping, 0), diagonal: None }
    }

    /// With another number than 0 for the start.
    pub fn counting_from(self, number: usize) -> Self {
        Self { monitor: Monitor::new(self.monitor.stopping, number), ..self }
    }

    /// For a matrix whose entries may be of any size. The run ends at round-off only when the residual stalls at the error
    /// of forming it, and a long plateau above that is no reason to give up.
    pub fn for_matrix(self, matrix: &Matrix) -> Self {
        Self { diagonal: Some(Vector::from_row_slice(matrix.diagonal_as_csr().values())), ..self }
    }

    fn signs(&self) -> Signs {
        let Some(diagonal) = &self.diagonal else { return self.driver.signs(&self.monitor) };
        let noise = 20.0 * f64::EPSILON * diagonal.component_mul(self.driver.solution()).norm();
        Signs {
            is_round_off: self.monitor.latest() <= noise && self.monitor.has_stalled(5),
            ..Signs::default()
        }
    }

    /// Takes a step. The first call takes none, and reports on the start alone.
    pub fn advance(&mut self) -> Result<Step> {
        if !self.monitor.is_empty() {
            self.driver.step()?;
        }
        self.monitor.record(self.driver.residual()?.norm());
        // A start that solves the equations has nothing to reduce.
        let is_solved = self.monitor.first() == 0.0;
        let reduction = if is_solved { 0.0 } else { self.monitor.reduction() };
        let signs = Signs { is_met: is_solved || self.monitor.meets(reduction), ..self.signs() };
        Ok(self.monitor.judge(Some(reduction), signs))
    }
}
