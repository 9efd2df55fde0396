//! A symmetric positive definite system, prepared once and solved for many right-hand sides.

use nalgebra::{DMatrix, Vector2};

use super::cholesky::Cholesky;
use super::ssor::SsorCg;
use crate::linalg::operator::by_columns;
use crate::linalg::{GridSolver, Matrix, Operator, Result, Vector, dissection};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SolverKind {
    /// A fast sine transform where the matrix allows it, and otherwise Cholesky.
    Direct,
    /// Sparse Cholesky.
    Cholesky,
    /// Conjugate gradients with an SSOR preconditioner.
    Cg,
}

pub enum Solver {
    Empty,
    Grid(GridSolver),
    Direct(Cholesky),
    Cg(SsorCg),
}

impl Solver {
    pub fn new(matrix: Matrix, kind: SolverKind) -> Result<Self> {
        Self::placed(matrix, kind, None)
    }

    /// The same, and sooner if the unknowns are known to lie at these places on an even grid.
    pub fn placed(matrix: Matrix, kind: SolverKind, places: Option<&[Vector2<f64>]>) -> Result<Self> {
        if matrix.nrows() == 0 {
            return Ok(Self::Empty);
        }
        if let Some(solver) = (kind == SolverKind::Direct).then(|| GridSolver::recognise(&matrix)).flatten() {
            return Ok(Self::Grid(solver));
        }
        match kind {
            SolverKind::Direct | SolverKind::Cholesky => {
                let order = places.map(|places| dissection(&matrix, places));
                Cholesky::new(&matrix, order.as_deref()).map(Self::Direct)
            }
            SolverKind::Cg => SsorCg::new(&matrix).map(Self::Cg),
        }
    }

    pub fn solve(&self, mut rhs: Vector) -> Result<Vector> {
        match self {
            Self::Empty => Ok(rhs),
            Self::Grid(solver) => {
                solver.solve_in_place(rhs.as_mut_slice());
                Ok(rhs)
            }
            Self::Direct(factor) => {
                factor.solve_in_place(rhs.as_mut_slice());
                Ok(rhs)
            }
            Self::Cg(solver) => solver.solve(&rhs),
        }
    }
}

/// The inverse of the matrix.
impl Operator for Solver {
    fn size(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::Grid(solver) => solver.size(),
            Self::Direct(factor) => factor.size(),
            Self::Cg(solver) => solver.size(),
        }
    }

    fn apply(&self, rhs: &Vector) -> Result<Vector> {
        self.solve(rhs.clone())
    }

    fn apply_many(&self, mut block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        let Self::Direct(factor) = self else { return by_columns(self, block) };
        factor.solve_in_place(block.as_mut_slice());
        Ok(block)
    }
}
