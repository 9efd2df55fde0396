//! What a sparse Cholesky factorisation costs, without carrying it out.

use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};

use crate::linalg::{LinalgError, Matrix, Result};

/// Counts of multiplications and divisions,, with the ordering that [`Solver`](super::Solver) uses.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Work {
    pub factor: f64,
    /// The work of a solve for one right-hand side.
    pub solve: f64,
}

impl Work {
    pub fn of(matrix: &Matrix) -> Result<Self> {
        let (n, (offsets, indices, _)) = (matrix.nrows(), matrix.csr_data());
        let pattern = SymbolicSparseColMatRef::new_checked(n, n, offsets, None, indices);
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SIMPLICIAL,
            ..Default::default()
        };
        let symbolic =
            factorize_symbolic_cholesky(pattern, faer::Side::Lower, SymmetricOrdering::Amd, params)
                .map_err(|_| LinalgError::OutOfMemory)?;
        let SymbolicCholeskyRaw::Simplicial(factor) = symbolic.raw() else { return Ok(Self::default()) };
        let lengths = || factor.col_ptr().windows(2).map(|ends| (ends[1] - ends[0]) as f64);
        Ok(Self { factor: lengths().map(|c| c * (c + 1.0) / 2.0).sum(), solve: 2.0 * lengths().sum::<f64>() })
    }
}
