//! The Laplacian of linear elements on a lattice, written down without assembly. The diagonals of the cells carry no weight.

use std::rc::Rc;

use super::Dirichlet;
use crate::linalg::{GridSolver, Matrix, Result, Solver, SolverKind};
use crate::mesh::Lattice;

fn matrix([nx, ny]: [usize; 2], [along_x, along_y]: [f64; 2]) -> Matrix {
    let len = (nx + 1) * (ny + 1);
    let (mut offsets, mut columns, mut values) =
        (Vec::with_capacity(len + 1), Vec::with_capacity(5 * len), Vec::with_capacity(5 * len));
    // An edge of the outline has a triangle on one side only.
    let share = |k: usize, last: usize| if k == 0 || k == last { 0.5 } else { 1.0 };
    for j in 0..=ny {
        for i in 0..=nx {
            let (node, across, up) = (offsets.len(), along_x * share(j, ny), along_y * share(i, nx));
            let diagonal = 2.0 * (across * share(i, nx) + up * share(j, ny));
            offsets.push(columns.len());
            let mut add = |exists: bool, step: isize, value: f64| {
                if exists {
                    columns.push(node.wrapping_add_signed(step));
                    values.push(value);
                }
            };
            add(j > 0, -1 - nx as isize, -up);
            add(i > 0, -1, -across);
            add(true, 0, diagonal);
            add(i < nx, 1, -across);
            add(j < ny, 1 + nx as isize, -up);
        }
    }
    offsets.push(columns.len());
    Matrix::try_from_csr_data(len, len, offsets, columns, values).expect("rows are sorted")
}

/// The problem on the lattice's `inner` nodes.
pub fn five_point(lattice: Lattice, inner: Vec<usize>, kind: SolverKind) -> Result<Dirichlet> {
    let ([width, height], shape) = (lattice.spacing(), lattice.cells.map(|cells| cells - 1));
    let weights = [height / width, width / height];
    let (matrix, has_rows) = (matrix(lattice.cells, weights), shape.iter().all(|&len| len > 1));
    match (kind == SolverKind::Direct && has_rows).then(|| GridSolver::new(shape, weights)).flatten() {
        Some(solver) => {
            Ok(Dirichlet { matrix: Rc::new(matrix), free: inner, solver: Rc::new(Solver::Grid(solver)) })
        }
        None => Dirichlet::new(matrix, inner, kind),
    }
}
