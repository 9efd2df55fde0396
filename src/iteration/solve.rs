//! A driver under the usual stopping rule: the true residual has fallen by the tolerance.

use super::{Driver, Monitor, Step, Stopping};
use crate::linalg::Result;

pub struct Solve {
    pub driver: Box<dyn Driver>,
    monitor: Monitor,
}

impl Solve {
    pub fn new(driver: impl Driver + 'static, stopping: Stopping) -> Self {
        Self { driver: Box::new(driver), monitor: Monitor::new(stopping, 0) }
    }

    /// With another number than 0 for the start.
    pub fn counting_from(self, number: usize) -> Self {
        Self { monitor: self.monitor.counting_from(number), ..self }
    }

    /// Takes a step. The first call takes none, and reports on the start alone.
    pub fn advance(&mut self) -> Result<Step> {
        if !self.monitor.is_empty() {
            self.driver.step()?;
        }
        let residual = self.driver.residual()?.norm();
        let first = self.monitor.ends().map_or(residual, |[first, _]| first);
        // A start that solves the equations has nothing to reduce.
        let reduction = if first == 0.0 { 0.0 } else { residual / first };
        Ok(self.monitor.judge(residual, Some(reduction), self.driver.signs(residual)))
    }
}
