//! A correction from Darcy's law, and then overlapping Stokes solves on what it leaves.

use std::rc::Rc;

use super::cell::CellFlows;
use super::darcy;
use super::grid::{PRESSURE, Place, Staggered};
use super::subdomains::Subdomains;
use crate::fem::quads::Quads;
use crate::linalg::{Matrix, Result, Solver, SolverKind, Vector, apply, apply_transpose};
use crate::mesh::Point;
use crate::methods::schwarz::CoarseSpace;

struct Coarse {
    /// From a Q1 pressure on the periods to a fine velocity and pressure.
    prolongation: Matrix,
    darcy: Solver,
}

pub struct Preconditioner {
    pub cell: Rc<CellFlows>,
    pub subdomains: Rc<Subdomains>,
    coarse: Option<Coarse>,
}

impl Preconditioner {
    pub fn new(cell: Rc<CellFlows>, subdomains: Rc<Subdomains>, space: CoarseSpace) -> Result<Self> {
        let grid = &subdomains.grid;
        let permeability = cell.permeability * (grid.holes.cells as f64).powi(2);
        let response = |place: Place| match space {
            CoarseSpace::Corrector => cell.at(place),
            _ if place.kind == PRESSURE => Point::zeros(),
            _ => permeability.row(place.kind).transpose(),
        };
        let coarse = || {
            let darcy =
                Solver::new(darcy::matrix(Quads(grid.periods()), permeability), SolverKind::Cholesky)?;
            Ok(Coarse { prolongation: prolongation(grid, response), darcy })
        };
        let coarse = (space != CoarseSpace::None).then(coarse).transpose()?;
        Ok(Self { cell, subdomains, coarse })
    }

    /// −Z S₀⁻¹ Zᵀ r. The sign is that of the Schur complement, which Darcy's operator stands in for.
    pub fn coarse_correction(&self, residual: &Vector) -> Result<Vector> {
        let Some(Coarse { prolongation, darcy }) = &self.coarse else {
            return Ok(Vector::zeros(residual.len()));
        };
        Ok(-apply(prolongation, &darcy.solve(apply_transpose(prolongation, residual))?))
    }

    /// The coarse correction, and that of the `chosen` subdomains for the residual that it leaves.
    pub fn corrections(&self, residual: &Vector, chosen: impl Fn([usize; 2]) -> bool) -> Result<[Vector; 2]> {
        let coarse = self.coarse_correction(residual)?;
        let rest = residual - apply(&self.subdomains.matrix, &coarse);
        Ok([coarse, self.subdomains.correction(&rest, chosen)?])
    }
}

/// p_H ↦ (0, p_H) − Σₖ responseₖ ∂p_H/∂xₖ, with the gradient averaged at the coarse nodes and interpolated.
///
/// The gradient itself jumps at the edges of the periods, and so would the velocity. The local solves cannot mend that
/// as ε falls.
fn prolongation(grid: &Staggered, response: impl Fn(Place) -> Point) -> Matrix {
    let (m, last) = (grid.holes.cells as f64, grid.periods());
    // The coarse nodes of a line that count at x, with the weights of their values in the value and in the slope.
    let hats = |x: f64| {
        let cell = ((x / m) as usize).min(last - 1);
        let hat = move |node: usize| (1.0 - (x / m - node as f64).abs()).max(0.0);
        let difference = move |at: usize, node: usize| {
            let (behind, ahead) = (at.saturating_sub(1), last.min(at + 1));
            (f64::from(node == ahead) - f64::from(node == behind)) / (m * (ahead - behind) as f64)
        };
        let slope = move |node| [cell, cell + 1].map(|at| hat(at) * difference(at, node)).iter().sum::<f64>();
        (cell.saturating_sub(1)..=last.min(cell + 2)).map(move |node| (node, hat(node), slope(node)))
    };
    let (mut offsets, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for &place in &grid.places {
        let (p, w, own) = (place.position(), response(place), f64::from(place.kind == PRESSURE));
        for ((j, y, dy), (i, x, dx)) in hats(p.y).flat_map(|row| hats(p.x).map(move |column| (row, column))) {
            if x + y > 0.0 {
                indices.push(j * (last + 1) + i);
                values.push(own * x * y - w.x * dx * y - w.y * x * dy);
            }
        }
        offsets.push(indices.len());
    }
    Matrix::try_from_csr_data(grid.places.len(), (last + 1).pow(2), offsets, indices, values)
        .expect("nodes come in order")
}
