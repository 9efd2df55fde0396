//! What a sparse Cholesky factorisation and a product of sparse matrices cost, without carrying them out.

use std::collections::HashMap;

use faer::sparse::linalg::cholesky::SymbolicCholeskyRaw;
use nalgebra_sparse::CsrMatrix;

use super::cholesky::analyse_by_columns;
use crate::linalg::{Matrix, Result};

/// Counts of multiplications and divisions, with the unknowns ordered by approximate minimum degree.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Work {
    pub factor: f64,
    /// The work of a solve for one right-hand side.
    pub solve: f64,
    /// The numbers that the factors hold.
    pub entries: f64,
}

impl Work {
    pub fn of<T>(matrix: &CsrMatrix<T>) -> Result<Self> {
        if matrix.nrows() == 0 {
            return Ok(Self::default());
        }
        let symbolic = analyse_by_columns(matrix)?;
        let SymbolicCholeskyRaw::Simplicial(factor) = symbolic.raw() else { return Ok(Self::default()) };
        let lengths = || factor.col_ptr().windows(2).map(|ends| (ends[1] - ends[0]) as f64);
        let entries = lengths().sum();
        Ok(Self { factor: lengths().map(|c| c * (c + 1.0) / 2.0).sum(), solve: 2.0 * entries, entries })
    }

    /// The counts for LU without pivoting, which computes and stores two such factors.
    pub fn as_lu(self) -> Self {
        Self { factor: 2.0 * self.factor, entries: 2.0 * self.entries, ..self }
    }
}

/// Remembers the work of each pattern of entries, since most subdomains of a grid have the same one.
#[derive(Default)]
pub struct KnownWork(HashMap<Vec<u64>, Work>);

impl KnownWork {
    pub fn of(&mut self, matrix: &Matrix) -> Result<Work> {
        let (offsets, indices, _) = matrix.csr_data();
        let pattern = Vec::from_iter(offsets.iter().chain(indices).map(|&index| index as u64));
        let work = self.0.get(&pattern).map_or_else(|| Work::of(matrix), |&work| Ok(work))?;
        self.0.insert(pattern, work);
        Ok(work)
    }
}

fn row(matrix: &Matrix, i: usize) -> &[usize] {
    &matrix.col_indices()[matrix.row_offsets()[i]..matrix.row_offsets()[i + 1]]
}

/// The multiplications that form the product of two sparse matrices.
pub fn product_work(left: &Matrix, right: &Matrix) -> f64 {
    left.col_indices().iter().map(|&k| row(right, k).len() as f64).sum()
}

/// The multiplications that form A P, and from that Pᵀ A P.
pub fn galerkin_work(matrix: &Matrix, prolongation: &Matrix) -> f64 {
    let mut seen_in_row = vec![usize::MAX; prolongation.ncols()];
    let of_row = |i: usize| {
        let columns = row(matrix, i).iter().flat_map(|&k| row(prolongation, k));
        let entries_of_product = columns.filter(|&&j| std::mem::replace(&mut seen_in_row[j], i) != i).count();
        (entries_of_product * row(prolongation, i).len()) as f64
    };
    product_work(matrix, prolongation) + (0..matrix.nrows()).map(of_row).sum::<f64>()
}
