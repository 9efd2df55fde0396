//! Solvers for sparse systems. [`Solver`] chooses among those for positive definite matrices, so that no method has to, and
//! [`Inverse`] takes any matrix.

mod cholesky;
mod dissection;
mod grid;
mod inverse;
mod lu;
pub(crate) mod pack;
mod saddle;
pub(crate) mod sine;
mod solver;
mod ssor;
mod substructured;
mod work;

pub use dissection::dissection;
pub use grid::GridSolver;
pub use inverse::{DEPENDENCE_SHIFT, Inverse, Singular, diagonal};
pub use lu::Lu;
pub use saddle::SaddleSolver;
pub use solver::{Solver, SolverKind};
pub use substructured::SubstructuredSolver;
pub use work::{KnownWork, Work, galerkin_work, product_work};
