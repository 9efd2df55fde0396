//! Eigenvalues of a symmetric tridiagonal matrix, by the QL algorithm with Wilkinson's shift.
//!
//! Lanczos's method tests for convergence with the last entry of each eigenvector. nalgebra computes either all entries or
//! none, and for a matrix of order k all of them cost k times as much as one.

use std::ops::Range;

use nalgebra::DMatrix;

/// The algorithm takes two or three sweeps for each eigenvalue.
const MAX_SWEEPS: usize = 60;

/// The eigenvalues in no particular order, and a matrix whose columns hold these `rows` of the eigenvectors.
/// `beside[i]` is the entry between rows i and i + 1. `None` if an entry is not finite.
pub fn eigenpairs(diagonal: &[f64], beside: &[f64], rows: Range<usize>) -> Option<(Vec<f64>, DMatrix<f64>)> {
    let (len, height) = (diagonal.len(), rows.len());
    let (mut diagonal, mut beside) = (diagonal.to_vec(), [&beside[..len - 1], &[0.0]].concat());
    let mut vectors = DMatrix::from_fn(height, len, |i, j| f64::from(rows.start + i == j));
    let negligible = f64::EPSILON * diagonal.iter().chain(&beside).map(|x| x.abs()).fold(0.0, f64::max);
    for first in 0..len {
        for sweep in 0.. {
            let last =
                (first..len).find(|&i| beside[i].abs() <= negligible).filter(|_| sweep < MAX_SWEEPS)?;
            if last == first {
                break;
            }
            let ratio = (diagonal[first + 1] - diagonal[first]) / (2.0 * beside[first]);
            let shift =
                diagonal[first] - beside[first] / (ratio + (ratio * ratio + 1.0).sqrt().copysign(ratio));
            // Each rotation removes the bulge that the previous one has made, and makes a new one a row further up.
            let (mut pivot, mut bulge) = (diagonal[last] - shift, beside[last - 1]);
            for i in (first..last).rev() {
                let length = (pivot * pivot + bulge * bulge).sqrt();
                let (cos, sin) = if length > 0.0 { (pivot / length, bulge / length) } else { (1.0, 0.0) };
                if i + 1 < last {
                    beside[i + 1] = length;
                }
                let turned = sin * (diagonal[i] - diagonal[i + 1]) + 2.0 * cos * beside[i];
                diagonal[i] -= sin * turned;
                diagonal[i + 1] += sin * turned;
                beside[i] = cos * turned - beside[i];
                if i > first {
                    (pivot, bulge) = (beside[i], sin * beside[i - 1]);
                    beside[i - 1] *= cos;
                }
                let (left, right) = vectors.as_mut_slice()[i * height..][..2 * height].split_at_mut(height);
                for (a, b) in left.iter_mut().zip(right) {
                    (*a, *b) = (cos * *a - sin * *b, sin * *a + cos * *b);
                }
            }
        }
    }
    diagonal.iter().all(|x| x.is_finite()).then_some((diagonal, vectors))
}
