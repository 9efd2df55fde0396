//! A driver under the usual stopping rule: the true residual has fallen by the tolerance.

use super::{Driver, Monitor, Signs, Step, Stopping};
use crate::linalg::Result;

pub struct Solve {
    pub driver: Box<dyn Driver>,
    monitor: Monitor,
}

impl Solve {
    pub fn new(driver: impl Driver + 'static, stopping: Stopping) -> Self {
        Self { driver: Box::new(driver), monitor: Monitor::new(stopping, 0) }
    }

    /// Takes a step. The first call takes none, and reports on the start as step 0.
    pub fn advance(&mut self) -> Result<Step> {
        if !self.monitor.is_empty() {
            self.driver.step()?;
        }
        self.monitor.record(self.driver.residual()?.norm());
        let reduction = self.monitor.reduction();
        let signs = Signs { is_met: self.monitor.meets(reduction), ..self.driver.signs(&self.monitor) };
        Ok(self.monitor.judge(Some(reduction), signs))
    }
}
