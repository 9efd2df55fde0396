//! A symmetric positive definite system, prepared once and solved for many right-hand sides.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::{LltError, solvers::Llt};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use nalgebra::DMatrix;

use super::operator::by_columns;
use super::ssor::SsorCg;
use super::{GridSolver, LinalgError, Matrix, Operator, Result, Vector};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SolverKind {
    /// A fast sine transform where the matrix allows it, and otherwise Cholesky.
    Direct,
    /// Sparse Cholesky with an approximate minimum degree ordering.
    Cholesky,
    /// Conjugate gradients with an SSOR preconditioner.
    Cg,
}

pub enum Solver {
    Empty,
    Grid(GridSolver),
    Direct(Llt<usize, f64>),
    Cg(SsorCg),
}

impl Solver {
    pub fn new(matrix: Matrix, kind: SolverKind) -> Result<Self> {
        let n = matrix.nrows();
        if n == 0 {
            return Ok(Self::Empty);
        }
        if let Some(solver) = (kind == SolverKind::Direct).then(|| GridSolver::recognise(&matrix)).flatten() {
            return Ok(Self::Grid(solver));
        }
        match kind {
            SolverKind::Direct | SolverKind::Cholesky => {
                // The rows of a symmetric matrix are its columns.
                let (offsets, indices, values) = matrix.csr_data();
                let pattern = SymbolicSparseColMatRef::new_checked(n, n, offsets, None, indices);
                match SparseColMatRef::new(pattern, values).sp_cholesky(faer::Side::Lower) {
                    Ok(factor) => Ok(Self::Direct(factor)),
                    Err(LltError::Numeric(_)) => Err(LinalgError::Indefinite),
                    Err(LltError::Generic(_)) => Err(LinalgError::OutOfMemory),
                }
            }
            SolverKind::Cg => SsorCg::new(&matrix).map(Self::Cg),
        }
    }

    pub fn solve(&self, mut rhs: Vector) -> Result<Vector> {
        let n = rhs.len();
        match self {
            Self::Empty => Ok(rhs),
            Self::Grid(solver) => {
                solver.solve_in_place(rhs.as_mut_slice());
                Ok(rhs)
            }
            Self::Direct(factor) => {
                factor.solve_in_place(faer::MatMut::from_column_major_slice_mut(rhs.as_mut_slice(), n, 1));
                Ok(rhs)
            }
            Self::Cg(solver) => solver.solve(&rhs),
        }
    }
}

/// The inverse of the matrix.
impl Operator for Solver {
    fn apply(&self, rhs: &Vector) -> Result<Vector> {
        self.solve(rhs.clone())
    }

    fn apply_many(&self, mut block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        let Self::Direct(factor) = self else { return by_columns(self, block) };
        let (rows, columns) = block.shape();
        factor.solve_in_place(faer::MatMut::from_column_major_slice_mut(block.as_mut_slice(), rows, columns));
        Ok(block)
    }
}
