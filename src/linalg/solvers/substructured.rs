//! A solver for a matrix on several subdomains, whose nodes are numbered subdomain by subdomain.
//!
//! Where each interior is a five-point grid, its Green's function is known, so the Schur complement on the subdomains'
//! outlines costs no solve. An iteration on the interfaces then never has to visit the interiors.

use crate::linalg::{
    FivePoint, GridSolver, Matrix, Result, Solver, SolverKind, Triplets, Vector, apply, gather, scatter,
    submatrix,
};

pub enum SubstructuredSolver {
    /// One solver for all the free nodes, and those nodes.
    Whole(Solver, Vec<usize>),
    Condensed(Condensed),
}

impl SubstructuredSolver {
    /// A solver for the block of `matrix` at the `free` nodes.
    /// `stencils` are the subdomains' own matrices, if all are five-point stencils.
    pub fn new(
        matrix: &Matrix,
        free: &[usize],
        stencils: Option<&[FivePoint]>,
        kind: SolverKind,
    ) -> Result<Self> {
        if let (SolverKind::Direct, Some(stencils)) = (kind, stencils)
            && let Some(condensed) = Condensed::new(matrix, free, stencils)?
        {
            return Ok(Self::Condensed(condensed));
        }
        Ok(Self::Whole(Solver::new(submatrix(matrix, free, free), kind)?, free.to_vec()))
    }

    /// The solution at all nodes, with zero at those that are not free. `matrix` is the one that the solver was made for.
    pub fn solve(&self, matrix: &Matrix, load: &Vector) -> Result<Vector> {
        match self {
            Self::Whole(solver, free) => solve_at(solver, free, load),
            Self::Condensed(condensed) => condensed.solve(matrix, load),
        }
    }

    /// The solution for a load on the subdomains' outlines. Only its values on the outlines are valid.
    pub fn solve_on_outlines(&self, load: &Vector) -> Result<Vector> {
        match self {
            Self::Whole(solver, free) => solve_at(solver, free, load),
            Self::Condensed(condensed) => solve_at(&condensed.schur, &condensed.skeleton, load),
        }
    }
}

/// Solves for the values at these nodes, and leaves the others zero.
fn solve_at(solver: &Solver, nodes: &[usize], load: &Vector) -> Result<Vector> {
    Ok(scatter(&solver.solve(gather(load, nodes))?, nodes, load.len()))
}

/// The system with the interiors eliminated.
pub struct Condensed {
    /// Each subdomain's inner nodes, and their solver.
    interiors: Vec<(Vec<usize>, GridSolver)>,
    /// The free nodes that are in no interior, ascending.
    skeleton: Vec<usize>,
    schur: Solver,
}

impl Condensed {
    /// Eliminates the interiors, or returns `None` if their grids do not suit the sine transform.
    fn new(matrix: &Matrix, free: &[usize], stencils: &[FivePoint]) -> Result<Option<Self>> {
        let (mut interiors, mut first) = (Vec::new(), 0);
        // For each node inside a subdomain: the subdomain, and the node's index in its interior.
        let mut homes = vec![None; matrix.nrows()];
        for (subdomain, stencil) in stencils.iter().enumerate() {
            let Some(solver) = GridSolver::of_stencil(stencil) else { return Ok(None) };
            let nodes = Vec::from_iter(stencil.inner_nodes().map(|node| first + node));
            nodes.iter().enumerate().for_each(|(place, &node)| homes[node] = Some((subdomain, place)));
            interiors.push((nodes, solver));
            first += stencil.len();
        }
        let skeleton: Vec<usize> = free.iter().copied().filter(|&node| homes[node].is_none()).collect();
        let mut links = vec![Vec::new(); stencils.len()];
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

    fn solve(&self, matrix: &Matrix, load: &Vector) -> Result<Vector> {
        let fill_in = |mut u: Vector, load: &Vector| {
            for (nodes, solver) in &self.interiors {
                let mut values = gather(load, nodes);
                solver.solve_in_place(values.as_mut_slice());
                nodes.iter().zip(values.iter()).for_each(|(&node, &value)| u[node] = value);
            }
            u
        };
        let inside = fill_in(Vector::zeros(load.len()), load);
        let on_skeleton = solve_at(&self.schur, &self.skeleton, &(load - apply(matrix, &inside)))?;
        let rest = load - apply(matrix, &on_skeleton);
        Ok(fill_in(on_skeleton, &rest))
    }
}
