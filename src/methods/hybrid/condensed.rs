//! The torn problem reduced to the subdomains' outlines.
//!
//! Without reaction, each subdomain's interior is a five-point grid whose Green's function is known, so the
//! Schur complement costs no solve. An iteration then never has to visit the interiors.

use crate::linalg::{
    GridSolver, Matrix, Result, Solver, SolverKind, Triplets, Vector, apply, gather, scatter, submatrix,
};
use crate::mesh::Lattice;

pub struct Condensed {
    /// Each subdomain's inner nodes, and their solver.
    interiors: Vec<(Vec<usize>, GridSolver)>,
    /// The free nodes that are in no interior, ascending.
    skeleton: Vec<usize>,
    schur: Solver,
}

impl Condensed {
    /// `None` if the grids do not suit the fast solver. Nodes are numbered lattice by lattice.
    pub fn new(matrix: &Matrix, free: &[usize], lattices: &[Lattice]) -> Result<Option<Self>> {
        let (mut interiors, mut first) = (Vec::new(), 0);
        // For each node inside a subdomain: the subdomain, and its place there.
        let mut homes = vec![None; matrix.nrows()];
        for (subdomain, &Lattice { cells: [nx, ny], .. }) in lattices.iter().enumerate() {
            let Some(solver) = GridSolver::new([nx - 1, ny - 1], [1.0; 2]) else { return Ok(None) };
            let nodes: Vec<usize> =
                (1..ny).flat_map(|j| (1..nx).map(move |i| first + j * (nx + 1) + i)).collect();
            nodes.iter().enumerate().for_each(|(place, &node)| homes[node] = Some((subdomain, place)));
            interiors.push((nodes, solver));
            first += (nx + 1) * (ny + 1);
        }
        let skeleton: Vec<usize> = free.iter().copied().filter(|&node| homes[node].is_none()).collect();
        let mut links = vec![Vec::new(); lattices.len()];
        for (row, &node) in skeleton.iter().enumerate() {
            let entries = matrix.row(node);
            for (&column, &weight) in
                entries.col_indices().iter().zip(entries.values()).filter(|entry| *entry.1 != 0.0)
            {
                homes[column]
                    .into_iter()
                    .for_each(|(subdomain, place)| links[subdomain].push((row, place, weight)));
            }
        }
        let mut schur = Triplets::from(&submatrix(matrix, &skeleton, &skeleton));
        for (links, (_, solver)) in links.iter().zip(&interiors) {
            let inverse = solver.inverse_between(&links.iter().map(|link| link.1).collect::<Vec<_>>());
            for (a, column) in links.iter().zip(inverse.column_iter()) {
                links
                    .iter()
                    .zip(column.iter())
                    .for_each(|(b, entry)| schur.push(a.0, b.0, -a.2 * b.2 * entry));
            }
        }
        Ok(Some(Self {
            interiors,
            skeleton,
            schur: Solver::new(Matrix::from(&schur), SolverKind::Cholesky)?,
        }))
    }

    /// The values on the skeleton, for a load that lies on it.
    pub fn solve_on_skeleton(&self, load: &Vector) -> Result<Vector> {
        Ok(scatter(&self.schur.solve(gather(load, &self.skeleton))?, &self.skeleton, load.len()))
    }

    pub fn solve(&self, matrix: &Matrix, load: &Vector) -> Result<Vector> {
        let fill_in = |mut u: Vector, load: &Vector| {
            for (nodes, solver) in &self.interiors {
                let mut values = gather(load, nodes);
                solver.solve_in_place(values.as_mut_slice());
                nodes.iter().zip(values.iter()).for_each(|(&node, &value)| u[node] = value);
            }
            u
        };
        let inside = fill_in(Vector::zeros(load.len()), load);
        let on_skeleton = self.solve_on_skeleton(&(load - apply(matrix, &inside)))?;
        let rest = load - apply(matrix, &on_skeleton);
        Ok(fill_in(on_skeleton, &rest))
    }
}
