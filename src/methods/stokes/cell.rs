//! The cell problems −Δwₖ + ∇πₖ = eₖ, div wₖ = 0, and the permeability K eₖ = ∫ wₖ.

use super::grid::{Holes, Place, Staggered};
use crate::linalg::{Matrix, Result, SaddleSolver, Vector};
use crate::mesh::{Point, point};
use crate::problem::Tensor;

pub struct CellFlows {
    pub grid: Staggered,
    pub matrix: Matrix,
    /// (wₖ, πₖ) in the grid's units, with πₖ of mean zero.
    pub flows: [Vector; 2],
    /// The permeability K of the unit cell.
    pub permeability: Tensor,
}

impl CellFlows {
    pub fn new(holes: Holes) -> Result<Self> {
        let grid = Staggered::periodic(holes);
        let matrix = grid.matrix();
        let solver = SaddleSolver::new(&matrix, grid.velocities)?;
        let push =
            |k: usize| Vector::from_vec(grid.places.iter().map(|at| f64::from(at.kind == k)).collect());
        let flow = |k| solver.solve(&matrix, &push(k)).map(|flow| centred(&grid, flow));
        let flows = [flow(0)?, flow(1)?];
        let permeability = Tensor::from_fn(|i, k| push(i).dot(&flows[k])) / (holes.cells as f64).powi(4);
        Ok(Self { grid, matrix, flows, permeability })
    }

    /// Both flows at a place of any period.
    pub fn at(&self, place: Place) -> Point {
        let number = self.grid.find(place.kind, place.cell, [0, 0]);
        number.map_or(Point::zeros(), |k| point(self.flows[0][k], self.flows[1][k]))
    }
}

/// The same flow, with a pressure of mean zero.
pub fn centred(grid: &Staggered, mut flow: Vector) -> Vector {
    let mut pressure = flow.rows_range_mut(grid.velocities..);
    pressure.add_scalar_mut(-pressure.mean());
    flow
}
