//! Preconditioned conjugate gradients, for a symmetric positive definite operator and preconditioner.

use super::driver::Equation;
use super::{Driver, Monitor, Signs, has_drifted};
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{Operator, Result, Vector};

pub struct Cg {
    equation: Equation,
    recurrences: ConjugateGradient,
    /// For a semidefinite operator, the rᵀ B r at which the iteration is exhausted.
    floor: Option<f64>,
    is_exhausted: bool,
}

impl Cg {
    /// Starts from zero.
    pub fn new(
        operator: impl Operator + 'static,
        preconditioner: impl Operator + 'static,
        load: Vector,
    ) -> Self {
        let recurrences = ConjugateGradient::new(load.clone());
        Self {
            equation: Equation::new(operator, preconditioner, load),
            recurrences,
            floor: None,
            is_exhausted: false,
        }
    }

    pub fn starting_at(mut self, solution: Vector) -> Result<Self> {
        self.recurrences.residual = self.equation.residual(&solution)?;
        self.recurrences.solution = solution;
        Ok(self)
    }

    /// For an operator that may be singular, on which CG would go on to chase round-off. It stands still instead once
    /// rᵀ B r is at most `floor` or a direction has no energy, which is otherwise an error.
    pub fn semidefinite(self, floor: f64) -> Self {
        Self { floor: Some(floor), ..self }
    }
}

impl Driver for Cg {
    fn step(&mut self) -> Result<()> {
        let Self { equation, recurrences, floor, is_exhausted } = self;
        let preconditioned = equation.preconditioner.apply(&recurrences.residual)?;
        *is_exhausted = floor.is_some_and(|floor| recurrences.residual.dot(&preconditioned) <= floor);
        if !*is_exhausted {
            let image = equation.operator.apply(recurrences.turn(&preconditioned))?;
            match recurrences.step(&image) {
                Err(_) if floor.is_some() => *is_exhausted = true,
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn solution(&self) -> &Vector {
        &self.recurrences.solution
    }

    fn residual(&self) -> Result<Vector> {
        self.equation.residual(self.solution())
    }

    fn signs(&self, residuals: &Monitor) -> Signs {
        let has_drifted = has_drifted(self.recurrences.residual.norm(), residuals.latest());
        Signs {
            is_round_off: has_drifted || self.is_exhausted || residuals.reduction() <= f64::EPSILON,
            // It is the error's energy that falls in every step.
            may_rise: true,
            ..Signs::default()
        }
    }

    fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    fn recurrences(&self) -> Option<&ConjugateGradient> {
        Some(&self.recurrences)
    }
}
