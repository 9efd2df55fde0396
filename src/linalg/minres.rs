//! How fast MINRES converges. It is the Krylov method with short recurrences for a symmetric indefinite matrix.

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;

use super::{Scalar, apply};

/// The norms of the residuals of MINRES on A x = b, from x = 0 on. The iterates themselves are not formed.
///
/// Lanczos's recurrence makes A tridiagonal, and one Givens rotation a step solves the least-squares problem with that
/// matrix. Each step multiplies the residual's norm by the sine of its rotation.
pub fn minres_residuals<'a, T: Scalar>(
    matrix: &'a CsrMatrix<T>,
    load: &DVector<T>,
) -> impl Iterator<Item = f64> + use<'a, T> {
    let (mut previous, mut current) = (DVector::zeros(load.len()), load.normalize());
    let (mut beta, mut sine, mut cosine, mut earlier_cosine) = (0.0, 0.0, 1.0, 1.0);
    std::iter::successors(Some(load.norm()), move |&residual| {
        if residual == 0.0 {
            return None;
        }
        let mut next = apply(matrix, &current);
        next.axpy(T::from_real(-beta), &previous, T::one());
        let alpha = current.dotc(&next).real();
        next.axpy(T::from_real(-alpha), &current, T::one());
        let diagonal = cosine * alpha - earlier_cosine * sine * beta;
        beta = next.norm();
        let length = f64::hypot(diagonal, beta);
        (earlier_cosine, cosine, sine) = (cosine, diagonal / length, beta / length);
        previous = std::mem::replace(&mut current, next.unscale(beta));
        Some(residual * sine)
    })
}
