//! Preconditioned conjugate gradients, for a symmetric positive definite operator and preconditioner.

use super::driver::Equation;
use super::{Diagnostics, Driver, has_drifted};
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{Operator, Result, Vector};

pub struct Cg {
    equation: Equation,
    recurrences: ConjugateGradient,
    first_residual: f64,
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
            first_residual: load.norm(),
            equation: Equation::new(operator, preconditioner, load),
            recurrences,
            floor: None,
            is_exhausted: false,
        }
    }

    pub fn starting_at(mut self, solution: Vector) -> Result<Self> {
        self.recurrences.residual = self.equation.residual(&solution)?;
        self.first_residual = self.recurrences.residual.norm();
        self.recurrences.solution = solution;
        Ok(self)
    }

    /// Allows a singular operator, on which CG would go on to chase round-off. CG stands still instead once
    /// rᵀ B r is at most `floor` or a direction has no energy, which is otherwise an error.
    pub fn semidefinite(self, floor: f64) -> Self {
        Self { floor: Some(floor), ..self }
    }

    /// Whether the latest step on a [semidefinite](Self::semidefinite) operator stood still.
    pub fn stood_still(&self) -> bool {
        self.is_exhausted
    }
}

impl Driver for Cg {
    fn step(&mut self) -> Result<()> {
        let Self { equation, recurrences, floor, is_exhausted, .. } = self;
        let preconditioned = equation.preconditioner.apply(&recurrences.residual)?;
        *is_exhausted = floor.is_some_and(|floor| recurrences.residual.dot(&preconditioned) <= floor);
        if !*is_exhausted {
            let image = equation.operator.apply(recurrences.next_direction(&preconditioned))?;
            match recurrences.step(&image) {
                Err(_) if floor.is_some() => *is_exhausted = true,
                outcome => outcome.map(drop)?,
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

    fn diagnostics(&self, residual: f64) -> Diagnostics {
        // The true residual differs from the updated one, or from zero, by rounding errors alone.
        let is_noise = has_drifted(self.recurrences.residual.norm(), residual)
            || residual <= f64::EPSILON * self.first_residual;
        Diagnostics {
            noise: if is_noise { residual } else { 0.0 },
            step_length: None,
            is_exhausted: is_noise || self.is_exhausted,
            is_krylov: true,
        }
    }

    fn recurrences(&self) -> Option<&ConjugateGradient> {
        Some(&self.recurrences)
    }
}
