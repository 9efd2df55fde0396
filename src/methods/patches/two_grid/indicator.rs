//! Where the coarse grid alone is least accurate: the residual error indicator of its P1 solution,
//!
//! ```text
//! η_K² = h_K² ‖f − c u_H‖²_K / a_K + ½ Σ_e h_e ‖[a ∂u_H/∂n]‖²_e / a_e
//! ```
//!
//! with a replaced by its mean on each triangle, so that a coefficient that varies shows in the jumps. On a free side the
//! given flux stands in for that of a neighbour, and the term counts whole.

use super::free_sides::FreeEdges;
use super::{Discretisation, SingleGridSolution};
use crate::Result;
use crate::fem::quadrature::adaptive;
use crate::fem::{Degree, Space};
use crate::mesh::{CoarseGrid, Mesh, Point, lies_on};

pub struct Indicator {
    pub mesh: Mesh,
    pub spacing: f64,
    /// η_K² for each triangle.
    pub squares: Vec<f64>,
}

impl Indicator {
    /// The indicator on the coarse grid as it is without any patch.
    pub fn new(discretisation: &Discretisation) -> Result<Self> {
        let grid = CoarseGrid {
            outlines: discretisation.coarse.outlines.as_ref().map(|_| Vec::new()),
            ..discretisation.coarse.clone()
        };
        let (SingleGridSolution { grid: level, values }, problem) =
            (SingleGridSolution::new(&grid, Degree::P1, discretisation)?, &*discretisation.problem);
        let (mesh, edges) = (level.space.mesh.clone(), level.space.mesh.edges());
        let free = FreeEdges::of(&mesh, discretisation);
        // For each edge, the sums over its triangles of the outward flux through it and of a.
        let (mut squares, mut across) = (Vec::new(), vec![[0.0; 2]; edges.ends.len()]);
        for (t, element) in level.space.elements().enumerate() {
            let (shape, mut residual, mut mean) = (element.shape, 0.0, 0.0);
            adaptive(&shape, &|region| problem.resolution(region), &mut |p, weight| {
                let [a, c] = problem.coefficients(p);
                residual += weight * (problem.load(p) - c * element.evaluate(&values, p).value).powi(2);
                mean += weight * a / shape.area();
            });
            squares.push(2.0 * shape.area() * residual / mean);
            let flux = element.evaluate(&values, shape.centroid()).gradient * mean;
            for (p, weight, given) in free.fluxes(discretisation, t, &shape) {
                let [a, b] = shape
                    .edges()
                    .into_iter()
                    .find(|&edge| lies_on(edge, p, grid.domain.tolerance()))
                    .unwrap_or(shape.edges()[0]);
                squares[t] +=
                    weight * (given * (b - a).norm() - flux.perp(&(b - a))).powi(2) / (b - a).norm() / mean;
            }
            for (edge, [a, b]) in edges.of_triangle[t].into_iter().zip(shape.edges()) {
                across[edge] = [across[edge][0] + flux.perp(&(b - a)), across[edge][1] + mean];
            }
        }
        for (square, three) in squares.iter_mut().zip(&edges.of_triangle) {
            *square += three
                .iter()
                .filter(|&&edge| !edges.on_boundary[edge])
                .map(|&edge| across[edge][0].powi(2) / across[edge][1])
                .sum::<f64>();
        }
        problem.check_values()?;
        Ok(Self { mesh, spacing: grid.spacing(), squares })
    }

    /// Each triangle's centre and η_K².
    pub fn weights(&self) -> Vec<(Point, f64)> {
        self.squares
            .iter()
            .enumerate()
            .map(|(t, &square)| (self.mesh.triangle(t).centroid(), square))
            .collect()
    }
}
