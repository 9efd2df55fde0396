//! A driver under the usual stopping rule: the true residual has fallen by the tolerance.

use super::{Driver, Monitor, Step, Stopping};
use crate::linalg::{Result, Scalar};

pub struct Solve<T: Scalar = f64> {
    pub driver: Box<dyn Driver<T>>,
    monitor: Monitor,
}

impl<T: Scalar> Solve<T> {
    pub fn new(driver: impl Driver<T> + 'static, stopping: Stopping) -> Self {
        Self { driver: Box::new(driver), monitor: Monitor::new(stopping, 0) }
    }

    /// Takes a step. The first call takes none, and reports on the start alone.
    pub fn advance(&mut self) -> Result<Step> {
        if !self.monitor.is_empty() {
            self.driver.step()?;
        }
        self.monitor.judge_driver(&*self.driver)
    }
}

impl Monitor {
    /// Records a driver's present iterate, whose criterion is the reduction of the true residual.
    pub fn judge_driver<T: Scalar>(&mut self, driver: &dyn Driver<T>) -> Result<Step> {
        let residual = driver.residual()?.norm();
        let first = self.ends().map_or(residual, |[first, _]| first);
        // A start that solves the equations has nothing to reduce.
        let reduction = if first == 0.0 { 0.0 } else { residual / first };
        Ok(self.judge(residual, Some(reduction), driver.diagnostics(residual)))
    }
}
