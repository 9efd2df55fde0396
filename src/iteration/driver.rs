//! What the iterations for A x = b have in common.

use super::Diagnostics;
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::eigen::random;
use crate::linalg::{Operator, Result, Vector};

/// An iteration that takes one step at a time, so that every iterate can be shown.
pub trait Driver {
    fn step(&mut self) -> Result<()>;

    fn solution(&self) -> &Vector;

    /// The true residual b − A x, and not one that a recurrence has updated.
    fn residual(&self) -> Result<Vector>;

    /// What the driver has measured in its latest step, given the Euclidean norm of the true residual.
    fn diagnostics(&self, residual: f64) -> Diagnostics;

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
        debug_assert_eq!([operator.size(), preconditioner.size()], [load.len(); 2]);
        Self { operator: Box::new(operator), preconditioner: Box::new(preconditioner), load }
    }

    pub fn residual(&self, x: &Vector) -> Result<Vector> {
        Ok(self.residual_of_image(self.operator.apply(x)?))
    }

    /// b − A x, given A x.
    pub fn residual_of_image(&self, mut image: Vector) -> Vector {
        image.axpy(1.0, &self.load, -1.0);
        image
    }

    /// How the `residual` of x changes when the last digits of x's entries do. This measures the rounding errors of
    /// any operator, also of one that hides solves.
    pub fn rounding_error(&self, x: &Vector, residual: &Vector) -> Result<Vector> {
        let shaken = x.map_with_location(|i, _, entry| entry * (1.0 + 4.0 * f64::EPSILON * random(0, i)));
        Ok(self.residual(&shaken)? - residual)
    }
}

/// Whether a Krylov method's updated residual has fallen well below the true residual,
/// which means that round-off keeps the true one from falling.
pub fn has_drifted(updated: f64, actual: f64) -> bool {
    updated <= actual / 4.0
}
