//! The stationary iteration x ← x + B (b − A x).

use super::driver::Equation;
use super::{Driver, Monitor, ROUND_OFF_ONSET, Signs};
use crate::linalg::{Operator, Result, Vector};

/// A tiny residual that has not fallen in this many steps is round-off.
const PATIENCE: usize = 10;

pub struct Richardson {
    equation: Equation,
    solution: Vector,
    residual: Vector,
}

impl Richardson {
    /// Starts from zero.
    pub fn new(
        operator: impl Operator + 'static,
        preconditioner: impl Operator + 'static,
        load: Vector,
    ) -> Self {
        let (solution, residual) = (Vector::zeros(load.len()), load.clone());
        Self { equation: Equation::new(operator, preconditioner, load), solution, residual }
    }

    pub fn starting_at(self, solution: Vector) -> Result<Self> {
        Ok(Self { residual: self.equation.residual(&solution)?, solution, ..self })
    }
}

impl Driver for Richardson {
    fn step(&mut self) -> Result<()> {
        self.solution += self.equation.preconditioner.apply(&self.residual)?;
        self.residual = self.equation.residual(&self.solution)?;
        Ok(())
    }

    fn solution(&self) -> &Vector {
        &self.solution
    }

    fn residual(&self) -> Result<Vector> {
        Ok(self.residual.clone())
    }

    fn signs(&self, residuals: &Monitor) -> Signs {
        let is_round_off = residuals.reduction() < ROUND_OFF_ONSET && residuals.has_stalled(PATIENCE);
        Signs { is_round_off, ..Signs::default() }
    }
}
