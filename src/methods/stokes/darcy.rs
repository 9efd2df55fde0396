//! Darcy's law, div K (f − ∇p) = 0 with no flow through the walls, in Q1 elements.

use crate::fem::forms::diffusion;
use crate::fem::quads::Quads;
use crate::fem::{Bilinear, Space};
use crate::linalg::{Matrix, Result, Solver, SolverKind, Vector};
use crate::mesh::Point;
use crate::problem::Tensor;

/// (K ∇p, ∇q), with one more term that makes p vanish at the first node if the load adds up to zero.
pub fn matrix(grid: Quads, permeability: Tensor) -> Matrix {
    let mut matrix = Bilinear::continuous(grid).matrix(|_| diffusion(permeability));
    matrix.values_mut()[0] += permeability.m11;
    matrix
}

/// The pressure of mean zero, at the nodes.
pub fn pressure(grid: Quads, permeability: Tensor, force: fn(Point) -> Point) -> Result<Vector> {
    let space = Bilinear::continuous(grid);
    let load = space.vector(|x| move |q| (permeability * force(x)).dot(&q.gradient));
    let pressure = Solver::new(matrix(grid, permeability), SolverKind::Cholesky)?.solve(load)?;
    Ok(pressure.add_scalar(-pressure.dot(&space.vector(|_| |q| q.value))))
}
