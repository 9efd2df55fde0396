//! The Stokes system, and the overlapping subdomains on which it is solved.

use super::grid::Staggered;
use crate::fem::quads::Quads;
use crate::linalg::{LinalgError, Matrix, SaddleSolver, Vector, gather, submatrix};
use crate::mesh::point;

type Result<T> = std::result::Result<T, LinalgError>;

/// Subdomains that are solved together.
const BATCH: usize = 16;

/// Subdomains that touch the same walls, and so have the same matrix.
struct Alike {
    solver: SaddleSolver,
    /// A partition of unity: the coarse hat function, which stays at 1 towards a wall.
    weights: Vec<f64>,
    /// The coarse node in the middle of each, and its unknowns.
    members: Vec<([usize; 2], Vec<usize>)>,
}

/// The Stokes system on the whole domain, with its subdomains of 2 × 2 periods.
pub struct Subdomains {
    pub grid: Staggered,
    pub matrix: Matrix,
    groups: Vec<Alike>,
}

impl Subdomains {
    pub fn new(grid: Staggered) -> Result<Self> {
        let (matrix, periods, m) = (grid.matrix(), grid.periods(), grid.holes.cells);
        let walls = |node: [usize; 2]| node.map(|k| [k == 1, k + 1 == periods]);
        let mut groups: Vec<Alike> = Vec::new();
        for node in Quads(periods - 1).cells().map(|cell| cell.map(|k| k + 1)) {
            let offset =
                |k: usize| grid.places[k].position() / m as f64 - point(node[0] as f64, node[1] as f64);
            // The velocities across its edge belong to it, so that fluid can pass and the pressure is unique.
            let unknowns: Vec<usize> = (0..3)
                .flat_map(|kind| Quads(2 * m + 1).cells().map(move |step| (kind, step.map(|k| k as isize))))
                .filter_map(|(kind, step)| grid.find(kind, node.map(|k| (k - 1) * m), step))
                .filter(|&k| offset(k).amax() <= 1.0 + 1e-9)
                .collect();
            if let Some(group) = groups.iter_mut().find(|group| walls(group.members[0].0) == walls(node)) {
                group.members.push((node, unknowns));
                continue;
            }
            let hat = |t: f64, axis: usize| {
                if walls(node)[axis][usize::from(t > 0.0)] { 1.0 } else { 1.0 - t.abs() }
            };
            let velocities = unknowns.partition_point(|&k| k < grid.velocities);
            groups.push(Alike {
                solver: SaddleSolver::new(&submatrix(&matrix, &unknowns, &unknowns), velocities)?,
                weights: unknowns.iter().map(|&k| offset(k)).map(|t| hat(t.x, 0) * hat(t.y, 1)).collect(),
                members: vec![(node, unknowns)],
            });
        }
        Ok(Self { grid, matrix, groups })
    }

    /// The sum of the weighted solutions of the subdomains round the coarse nodes that are `chosen`.
    pub fn correction(&self, residual: &Vector, chosen: impl Fn([usize; 2]) -> bool) -> Result<Vector> {
        let mut sum = Vector::zeros(residual.len());
        for Alike { solver, weights, members } in &self.groups {
            let members: Vec<&[usize]> = members.iter().filter(|m| chosen(m.0)).map(|m| &m.1[..]).collect();
            for batch in members.chunks(BATCH) {
                let loads: Vec<Vector> = batch.iter().map(|unknowns| gather(residual, unknowns)).collect();
                for (unknowns, solution) in batch.iter().zip(solver.approximate(&loads)?) {
                    for ((&k, weight), value) in unknowns.iter().zip(weights).zip(&solution) {
                        sum[k] += weight * value;
                    }
                }
            }
        }
        Ok(sum)
    }
}
