//! The Laplacian of linear elements on a lattice, which needs no assembly. The diagonals of the cells carry no weight.

use std::rc::Rc;

use super::Dirichlet;
use crate::linalg::{FivePoint, GridSolver, Result, Solver, SolverKind, Symmetric};
use crate::mesh::Lattice;

/// The problem on the lattice's `inner` nodes.
pub fn five_point(lattice: Lattice, inner: Vec<usize>, kind: SolverKind) -> Result<Dirichlet> {
    let ([width, height], shape) = (lattice.spacing(), lattice.cells.map(|cells| cells - 1));
    let weights = [height / width, width / height];
    let (matrix, has_rows) =
        (Symmetric::FivePoint(FivePoint { cells: lattice.cells, weights }), shape.iter().all(|&len| len > 1));
    match (kind == SolverKind::Direct && has_rows).then(|| GridSolver::new(shape, weights)).flatten() {
        Some(solver) => Ok(Dirichlet { matrix, free: inner, solver: Rc::new(Solver::Grid(solver)) }),
        None => Dirichlet::new(matrix, inner, kind),
    }
}
