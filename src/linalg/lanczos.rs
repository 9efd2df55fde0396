//! One step of Lanczos's process with full reorthogonalisation, for an operator that is self-adjoint in the product xᵀ G y.

use nalgebra::DVector;

use super::{Operator, Result, Scalar};

/// G times the latest two vectors of a Krylov basis, the older one first.
///
/// In exact arithmetic the image of the latest vector is orthogonal to all but these two. With their duals at hand, a step
/// takes one product with G and one pass over the basis, where Arnoldi's process takes three and two.
pub(super) struct LatestDuals<T: Scalar>(pub Vec<DVector<T>>);

impl<T: Scalar> LatestDuals<T> {
    /// Makes `next` orthogonal to the basis, adds its components to `column`, and returns the norm of what is left.
    pub fn orthogonalise(
        &mut self,
        gram: &dyn Operator<T>,
        basis: &[DVector<T>],
        next: &mut DVector<T>,
        column: &mut [T],
    ) -> Result<f64> {
        for (i, dual) in (basis.len() - self.0.len()..).zip(&self.0) {
            column[i] = dual.dotc(next);
            next.axpy(-column[i], &basis[i], T::one());
        }
        let mut passes = 0;
        loop {
            let (dual, mut removed) = (gram.apply(next)?, 0.0);
            let square = next.dotc(&dual).real();
            for (entry, vector) in column.iter_mut().zip(basis) {
                let component = vector.dotc(&dual);
                next.axpy(-component, vector, T::one());
                *entry += component;
                removed += component.modulus_squared();
            }
            passes += 1;
            // As a rule the pass removes only round-off, and `dual` still belongs to `next`. Otherwise it is repeated.
            if removed <= 1e-8 * square || passes == 3 {
                let norm = (square - removed).max(0.0).sqrt();
                self.0.drain(..self.0.len() - 1);
                self.0.push(dual.unscale(norm));
                return Ok(norm);
            }
        }
    }
}
