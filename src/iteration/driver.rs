//! What the iterations for A x = b have in common.

use super::{Monitor, Signs};
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{Operator, Result, Vector};

/// An iteration that takes one step at a time, so that every iterate can be shown.
pub trait Driver {
    fn step(&mut self) -> Result<()>;

    fn solution(&self) -> &Vector;

    /// The true residual b − A x, and not one that a recurrence has updated.
    fn residual(&self) -> Result<Vector>;

    /// What the Euclidean norms of the true residuals so far say about round-off and stagnation.
    fn signs(&self, residuals: &Monitor) -> Signs;

    /// Whether the latest step found nothing left to do, and stood still.
    fn is_exhausted(&self) -> bool {
        false
    }

    /// The recurrences, if these are conjugate gradients.
    fn recurrences(&self) -> Option<&ConjugateGradient> {
        None
    }
}

/// A x = b, with a preconditioner B ≈ A⁻¹.
pub(super) struct Equation {
    pub operator: Box<dyn Operator>,
    pub preconditioner: Box<dyn Operator>,
    pub load: Vector,
}

impl Equation {
    pub fn new(
        operator: impl Operator + 'static,
        preconditioner: impl Operator + 'static,
        load: Vector,
    ) -> Self {
        Self { operator: Box::new(operator), preconditioner: Box::new(preconditioner), load }
    }

    pub fn residual(&self, x: &Vector) -> Result<Vector> {
        let mut residual = self.operator.apply(x)?;
        residual.axpy(1.0, &self.load, -1.0);
        Ok(residual)
    }
}
