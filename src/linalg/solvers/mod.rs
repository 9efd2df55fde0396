//! Solvers for sparse symmetric systems. [`Solver`] chooses among them, so that no method has to.

mod cholesky;
mod dissection;
mod grid;
mod saddle;
pub(crate) mod sine;
mod solver;
mod ssor;
mod substructured;
mod work;

pub use dissection::dissection;
pub use grid::GridSolver;
pub use saddle::SaddleSolver;
pub use solver::{Solver, SolverKind};
pub use substructured::SubstructuredSolver;
pub use work::Work;
