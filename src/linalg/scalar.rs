//! The numbers in vectors and matrices. They are real, except for waves.
//!
//! Code that serves both kinds has a parameter `T: Scalar`, which is `f64` unless it is named.

use nalgebra::{ComplexField, DVector, Dyn, Schur};
use nalgebra_sparse::CsrMatrix;

use super::{Matrix, Vector};

pub type Complex = nalgebra::Complex<f64>;
pub type ComplexVector = DVector<Complex>;
pub type ComplexMatrix = CsrMatrix<Complex>;

pub trait Scalar: ComplexField<RealField = f64> + Copy + Default + std::iter::Sum {
    const IS_COMPLEX: bool;

    /// The eigenvalues of a matrix, from its Schur form. A real form holds each conjugate pair in a 2 × 2 block.
    fn eigenvalues(schur: Schur<Self, Dyn>) -> Vec<Complex>;
}

impl Scalar for f64 {
    const IS_COMPLEX: bool = false;

    fn eigenvalues(schur: Schur<Self, Dyn>) -> Vec<Complex> {
        schur.complex_eigenvalues().as_slice().to_vec()
    }
}

impl Scalar for Complex {
    const IS_COMPLEX: bool = true;

    fn eigenvalues(schur: Schur<Self, Dyn>) -> Vec<Complex> {
        schur.unpack().1.diagonal().as_slice().to_vec()
    }
}

/// The real and the imaginary part of a vector.
pub fn parts_of(vector: &ComplexVector) -> [Vector; 2] {
    [vector.map(|z| z.re), vector.map(|z| z.im)]
}

/// The vector with these real and imaginary parts.
pub fn from_parts(real: &Vector, imaginary: &Vector) -> ComplexVector {
    real.zip_map(imaginary, Complex::new)
}

/// The matrix with the same pattern, and with a function applied to each stored entry.
pub fn map_entries<S: Copy, T>(matrix: &CsrMatrix<S>, function: impl Fn(S) -> T) -> CsrMatrix<T> {
    let values = matrix.values().iter().map(|&entry| function(entry)).collect();
    CsrMatrix::try_from_pattern_and_values(matrix.pattern().clone(), values).expect("each entry has a value")
}

/// The sum of real matrices of one size, each with a complex factor. The pattern of the first must hold all the others.
pub fn combination(terms: &[(Complex, &Matrix)]) -> ComplexMatrix {
    let mut sum = map_entries(terms[0].1, |_| Complex::default());
    for (factor, matrix) in terms {
        for (i, j, &entry) in matrix.triplet_iter() {
            let start = sum.row_offsets()[i];
            let place =
                sum.row(i).col_indices().binary_search(&j).expect("the first pattern holds the others");
            sum.values_mut()[start + place] += factor * entry;
        }
    }
    sum
}
