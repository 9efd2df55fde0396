//! Sparse linear algebra: factor once and solve often, conjugate gradients, extreme eigenvalues.

mod accumulator;
mod blocks;
pub mod cg;
mod cholesky;
mod dissection;
pub mod eigen;
mod error;
mod grid;
mod operator;
mod order;
mod probe;
mod saddle;
pub(crate) mod sine;
mod solver;
mod sparse;
mod ssor;
mod symmetric;
mod transfer;
mod work;

pub use accumulator::Accumulator;
pub use blocks::Blocks;
pub use dissection::dissection;
pub use error::{LinalgError, Result};
pub use grid::GridSolver;
pub use operator::{FnOperator, Identity, Operator};
pub use order::sort_by_number;
pub use probe::probe;
pub use saddle::SaddleSolver;
pub use solver::{Solver, SolverKind};
pub use sparse::{apply, apply_transpose, from_entries, gather, graph_laplacian, scatter, submatrix};
pub use symmetric::{FivePoint, Symmetric};
pub use transfer::{LocalBasis, LocalFunction, Selection, Transfer, galerkin};
pub use work::Work;

pub type Vector = nalgebra::DVector<f64>;
pub type Matrix = nalgebra_sparse::CsrMatrix<f64>;
pub type Triplets = nalgebra_sparse::CooMatrix<f64>;
