//! Darcy's law, div K (f − ∇p) = 0 with no flow through the walls, in Q1 elements.

use crate::fem::quads::{CORNERS, Quads, basis, gauss_points};
use crate::linalg::{Matrix, Result, Solver, SolverKind, Vector, from_entries};
use crate::mesh::Point;
use crate::problem::Tensor;

/// The numbers of a cell's corners among all nodes, row by row.
pub fn corners(grid: Quads, [i, j]: [usize; 2]) -> [usize; 4] {
    CORNERS.map(|[a, b]| (j + b) * (grid.0 + 1) + i + a)
}

/// (K ∇p, ∇q), with one more term that makes p vanish at the first node if the load adds up to zero.
pub fn matrix(grid: Quads, permeability: Tensor) -> Matrix {
    let mut local = [[0.0; 4]; 4];
    for (p, weight) in gauss_points(1) {
        let phi = basis(p);
        for [a, b] in Quads(4).cells() {
            local[a][b] += weight * phi[a].gradient.dot(&(permeability * phi[b].gradient));
        }
    }
    let entries = grid.cells().map(|cell| corners(grid, cell));
    let entries = entries.flat_map(|at| Quads(4).cells().map(move |[a, b]| (at[a], at[b], local[a][b])));
    let nodes = (grid.0 + 1).pow(2);
    from_entries(nodes, nodes, entries.chain([(0, 0, permeability.m11)]))
}

/// The pressure of mean zero, at the nodes.
pub fn pressure(grid: Quads, permeability: Tensor, force: fn(Point) -> Point) -> Result<Vector> {
    let mut load = Vector::zeros((grid.0 + 1).pow(2));
    for (cell, (p, weight)) in grid.cells().flat_map(|cell| gauss_points(1).map(move |p| (cell, p))) {
        let flux = permeability * force(grid.place(cell, p));
        for (node, phi) in corners(grid, cell).into_iter().zip(basis(p)) {
            load[node] += weight * flux.dot(&phi.gradient) / grid.0 as f64;
        }
    }
    let pressure = Solver::new(matrix(grid, permeability), SolverKind::Cholesky)?.solve(load)?;
    let sum: f64 = grid.cells().flat_map(|cell| corners(grid, cell)).map(|node| pressure[node]).sum();
    Ok(pressure.add_scalar(-sum / (4 * grid.0 * grid.0) as f64))
}
