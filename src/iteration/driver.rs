//! What the iterations for A x = b have in common.

use nalgebra::DVector;

use super::Diagnostics;
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::eigen::random;
use crate::linalg::{Operator, Result, Scalar};

/// An iteration that takes one step at a time, so that every iterate can be shown.
pub trait Driver<T: Scalar = f64> {
    fn step(&mut self) -> Result<()>;

    fn solution(&self) -> &DVector<T>;

    /// The true residual b − A x, and not one that a recurrence has updated.
    fn residual(&self) -> Result<DVector<T>>;

    /// What the driver has measured in its latest step, given the Euclidean norm of the true residual.
    fn diagnostics(&self, residual: f64) -> Diagnostics;

    /// The recurrences, if these are conjugate gradients.
    fn recurrences(&self) -> Option<&ConjugateGradient> {
        None
    }
}

/// A x = b, with a preconditioner B ≈ A⁻¹.
pub(super) struct Equation<T: Scalar = f64> {
    pub operator: Box<dyn Operator<T>>,
    pub preconditioner: Box<dyn Operator<T>>,
    pub load: DVector<T>,
}

impl<T: Scalar> Equation<T> {
    pub fn new(
        operator: impl Operator<T> + 'static,
        preconditioner: impl Operator<T> + 'static,
        load: DVector<T>,
    ) -> Self {
        debug_assert_eq!([operator.size(), preconditioner.size()], [load.len(); 2]);
        Self { operator: Box::new(operator), preconditioner: Box::new(preconditioner), load }
    }

    pub fn residual(&self, x: &DVector<T>) -> Result<DVector<T>> {
        Ok(self.residual_of_image(self.operator.apply(x)?))
    }

    /// b − A x, given A x.
    pub fn residual_of_image(&self, mut image: DVector<T>) -> DVector<T> {
        image.axpy(T::one(), &self.load, -T::one());
        image
    }

    /// How the `residual` of x changes when the last digits of x's entries do. This measures the rounding errors of
    /// any operator, also of one that hides solves.
    pub fn rounding_error(&self, x: &DVector<T>, residual: &DVector<T>) -> Result<DVector<T>> {
        let shaken = x.map_with_location(|i, _, entry| entry.scale(1.0 + 4.0 * f64::EPSILON * random(0, i)));
        Ok(self.residual(&shaken)? - residual)
    }
}

/// Whether a Krylov method's updated residual has fallen well below the true residual,
/// which means that round-off keeps the true one from falling.
pub fn has_drifted(updated: f64, actual: f64) -> bool {
    updated <= actual / 4.0
}
