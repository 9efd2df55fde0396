//! The stationary iteration x ← x + B (b − A x).

use nalgebra::DVector;

use super::driver::Equation;
use super::{Diagnostics, Driver};
use crate::linalg::{Operator, Result, Scalar};

/// Measuring the noise costs about two steps, so it is done at most once in this many.
const NOISE_INTERVAL: usize = 16;

pub struct Richardson<T: Scalar = f64> {
    equation: Equation<T>,
    solution: DVector<T>,
    residual: DVector<T>,
    diagnostics: Diagnostics,
    /// Whether the latest step failed to reduce the residual, for which round-off may be the reason.
    has_risen: bool,
    steps_until_noise_is_due: usize,
}

impl<T: Scalar> Richardson<T> {
    /// Starts from zero.
    pub fn new(
        operator: impl Operator<T> + 'static,
        preconditioner: impl Operator<T> + 'static,
        load: DVector<T>,
    ) -> Self {
        let (solution, residual) = (DVector::zeros(load.len()), load.clone());
        Self {
            equation: Equation::new(operator, preconditioner, load),
            solution,
            residual,
            diagnostics: Diagnostics::default(),
            has_risen: false,
            steps_until_noise_is_due: 0,
        }
    }

    pub fn starting_at(self, solution: DVector<T>) -> Result<Self> {
        let image = self.equation.operator.apply(&solution)?;
        Ok(self.starting_with_image(solution, image))
    }

    /// Starts at x, for a caller that already has A x.
    pub fn starting_with_image(self, solution: DVector<T>, image: DVector<T>) -> Self {
        Self { residual: self.equation.residual_of_image(image), solution, ..self }
    }

    /// Takes a step in which `evaluate` applies the operator to the new x. It returns A x and whatever else it has found on
    /// the way, such as the solutions on subdomains, which this step hands on.
    pub fn step_with<Found>(
        &mut self,
        evaluate: impl FnOnce(&DVector<T>) -> Result<(DVector<T>, Found)>,
    ) -> Result<Found> {
        self.correct()?;
        let (image, found) = evaluate(&self.solution)?;
        self.update_residual(image);
        Ok(found)
    }

    /// x ← x + B r.
    fn correct(&mut self) -> Result<()> {
        if self.has_risen && self.steps_until_noise_is_due == 0 {
            (self.diagnostics.noise, self.steps_until_noise_is_due) = (self.noise()?, NOISE_INTERVAL);
        }
        self.steps_until_noise_is_due = self.steps_until_noise_is_due.saturating_sub(1);
        let step = self.equation.preconditioner.apply(&self.residual)?;
        self.diagnostics.step_length = Some(step.norm());
        self.solution += step;
        Ok(())
    }

    /// r ← b − A x, given A x.
    fn update_residual(&mut self, image: DVector<T>) {
        let before = self.residual.norm();
        self.residual = self.equation.residual_of_image(image);
        self.has_risen = self.residual.norm() >= before;
    }

    /// The rounding error of the residual, or what one step makes of that error if a step amplifies it.
    fn noise(&self) -> Result<f64> {
        let Equation { operator, preconditioner, .. } = &self.equation;
        let error = self.equation.rounding_error(&self.solution, &self.residual)?;
        Ok(error.norm().max((operator.apply(&preconditioner.apply(&error)?)? - &error).norm()))
    }
}

impl<T: Scalar> Driver<T> for Richardson<T> {
    fn step(&mut self) -> Result<()> {
        self.correct()?;
        self.update_residual(self.equation.operator.apply(&self.solution)?);
        Ok(())
    }

    fn solution(&self) -> &DVector<T> {
        &self.solution
    }

    fn residual(&self) -> Result<DVector<T>> {
        Ok(self.residual.clone())
    }

    fn diagnostics(&self, _: f64) -> Diagnostics {
        self.diagnostics
    }
}
