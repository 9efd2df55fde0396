//! Sparse linear algebra: factor once and solve often, conjugate gradients, extreme eigenvalues.

mod accumulator;
mod blocks;
pub mod cg;
pub mod eigen;
mod error;
mod lanczos;
mod minres;
mod operator;
mod order;
pub mod pencil;
mod probe;
mod scalar;
mod slices;
pub(crate) mod solvers;
mod sparse;
mod symmetric;
mod transfer;
pub(crate) mod tridiagonal;
mod varying_stencil;

pub use accumulator::Accumulator;
pub use blocks::Blocks;
pub use error::{LinalgError, Result};
pub use minres::minres_residuals;
pub use operator::{FnOperator, Identity, Operator, apply_batch, batch_id};
pub use order::sort_by_number;
pub use probe::probe;
pub use scalar::{
    Complex, ComplexMatrix, ComplexVector, Scalar, combination, from_parts, map_entries, parts_of,
};
pub use solvers::{
    DEPENDENCE_SHIFT, GridSolver, Inverse, KnownWork, Lu, SaddleSolver, Singular, Solver, SolverKind,
    SubstructuredSolver, Work, diagonal, dissection, galerkin_work, product_work,
};
pub use sparse::{
    add_transposed_product, apply, apply_transpose, diagonal_matrix, from_entries, galerkin_matrix, gather,
    graph_laplacian, scatter, submatrix,
};
pub use symmetric::{FivePoint, Symmetric};
pub use transfer::{ComplexSelection, LocalBasis, LocalFunction, Selection, Transfer, galerkin};
pub use varying_stencil::{FreeNodes, Stiffness, VaryingStencil};

pub type Vector = nalgebra::DVector<f64>;
pub type Matrix = nalgebra_sparse::CsrMatrix<f64>;
pub type Triplets = nalgebra_sparse::CooMatrix<f64>;
