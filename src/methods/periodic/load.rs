//! The load f = 1 on a grid of squares.

use crate::Result;
use crate::fem::{Bilinear, Space};
use crate::linalg::{Matrix, Solver, SolverKind, Vector};

/// (1, φ) = h² for each basis function of a clamped space.
pub fn unit_load(space: &Bilinear) -> Vector {
    Vector::repeat(space.len(), (space.grid.0 as f64).powi(-2))
}

/// The solution for f = 1 and this stiffness matrix, by a direct solver.
pub fn solve_directly(space: &Bilinear, matrix: Matrix) -> Result<Vector> {
    Ok(Solver::new(matrix, SolverKind::Direct)?.solve(unit_load(space))?)
}
