//! Sparse linear algebra: factor once and solve often, Krylov methods, extreme eigenvalues.

mod accumulator;
pub mod cg;
pub mod eigen;
mod gcr;
mod grid;
mod kronecker;
mod saddle;
mod sine;
mod solver;
mod sparse;

pub use accumulator::Accumulator;
pub use gcr::ConjugateResidual;
pub use grid::GridSolver;
pub use kronecker::kronecker_sum;
pub use saddle::SaddleSolver;
pub use solver::{Solver, SolverKind};
pub use sparse::{apply, apply_transpose, from_entries, gather, scatter, submatrix};

use crate::words::{say, text};

pub type Vector = nalgebra::DVector<f64>;
pub type Matrix = nalgebra_sparse::CsrMatrix<f64>;
pub type Triplets = nalgebra_sparse::CooMatrix<f64>;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum LinalgError {
    #[error("{}", text("fault.solver.indefinite"))]
    Indefinite,
    #[error("{}", say!("fault.solver.not-converged", steps = .0))]
    NotConverged(usize),
    #[error("{}", text("fault.solver.out-of-memory"))]
    OutOfMemory,
}

impl From<LinalgError> for crate::Error {
    fn from(error: LinalgError) -> Self {
        Self::new(error.to_string())
    }
}
