//! The Stokes system, and the overlapping subdomains on which it is solved.

use std::collections::HashMap;

use super::grid::Staggered;
use crate::fem::quads::Quads;
use crate::linalg::{Matrix, Operator, Result, SaddleSolver, Vector, gather, submatrix};
use crate::mesh::point;

/// Subdomains that are solved together.
const BATCH: usize = 16;

/// Round which nodes the subdomains lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subspaces {
    /// 2 × 2 periods round each inner coarse node.
    Periods,
    /// The paper's: 2 × 2 cells round each vertex of the fine grid.
    Vertices,
}

/// Subdomains at the same place in their periods that touch the same walls, and so have the same matrix.
struct Alike {
    solver: SaddleSolver,
    /// A partition of unity: the hat function of the middle node.
    weights: Vec<f64>,
    /// The fine vertex in the middle of each, and its unknowns.
    members: Vec<([usize; 2], Vec<usize>)>,
}

pub struct Subdomains {
    pub grid: Staggered,
    pub matrix: Matrix,
    /// Cells from a subdomain's middle to its edge.
    pub reach: usize,
    groups: Vec<Alike>,
}

impl Subdomains {
    pub fn new(grid: Staggered, subspaces: Subspaces) -> Result<Self> {
        let (matrix, cells, m) = (grid.matrix(), grid.cells, grid.holes.cells);
        let reach = if subspaces == Subspaces::Periods { m } else { 1 };
        let walls = |middle: [usize; 2]| middle.map(|k| [k == reach, k + reach == cells]);
        let (mut groups, mut kinds) = (Vec::<Alike>::new(), HashMap::new());
        for corner in Quads(cells / reach - 1).cells().map(|node| node.map(|k| k * reach)) {
            let middle = corner.map(|k| k + reach);
            let offset = |k: usize| {
                (grid.places[k].position() - point(middle[0] as f64, middle[1] as f64)) / reach as f64
            };
            // The velocities across its edge belong to it, so that fluid can pass and the pressure is unique.
            let unknowns: Vec<usize> = (0..3)
                .flat_map(|kind| {
                    Quads(2 * reach + 1).cells().map(move |step| (kind, step.map(|k| k as isize)))
                })
                .filter_map(|(kind, step)| grid.find(kind, corner, step))
                .filter(|&k| offset(k).amax() <= 1.0 + 1e-9)
                .collect();
            if unknowns.is_empty() {
                continue;
            }
            let kind = *kinds.entry((middle.map(|k| k % m), walls(middle))).or_insert(groups.len());
            if let Some(group) = groups.get_mut(kind) {
                group.members.push((middle, unknowns));
                continue;
            }
            // Towards a wall the weight stays at 1.
            let hat = |t: f64, axis: usize| {
                if walls(middle)[axis][usize::from(t > 0.0)] { 1.0 } else { 1.0 - t.abs() }
            };
            let velocities = unknowns.partition_point(|&k| k < grid.velocities);
            groups.push(Alike {
                solver: SaddleSolver::new(&submatrix(&matrix, &unknowns, &unknowns), velocities)?,
                weights: unknowns.iter().map(|&k| offset(k)).map(|t| hat(t.x, 0) * hat(t.y, 1)).collect(),
                members: vec![(middle, unknowns)],
            });
        }
        Ok(Self { grid, matrix, reach, groups })
    }

    /// The sum of the weighted solutions of the subdomains round the vertices that are `chosen`.
    pub fn correction(&self, residual: &Vector, chosen: impl Fn([usize; 2]) -> bool) -> Result<Vector> {
        let mut sum = Vector::zeros(residual.len());
        for Alike { solver, weights, members } in &self.groups {
            let members: Vec<&[usize]> = members.iter().filter(|m| chosen(m.0)).map(|m| &m.1[..]).collect();
            for batch in members.chunks(BATCH) {
                let loads: Vec<Vector> = batch.iter().map(|unknowns| gather(residual, unknowns)).collect();
                for (unknowns, solution) in batch
                    .iter()
                    .zip(solver.apply_many(nalgebra::DMatrix::from_columns(&loads))?.column_iter())
                {
                    for ((&k, weight), value) in unknowns.iter().zip(weights).zip(&solution) {
                        sum[k] += weight * value;
                    }
                }
            }
        }
        Ok(sum)
    }
}
