//! Stokes flow through a perforated square, preconditioned by Darcy's law: the last experiment of Neuss.
//!
//! ```text
//! −ε² Δu + ∇p = f,   div u = 0,   u = 0 on the discs and the walls
//! ```
//!
//! With the viscosity ε², the flow has a limit as ε falls. A vector holds (ε/h)² u and then p/h, which makes every
//! entry of the matrix a pure number.

mod cell;
pub mod darcy;
mod grid;
mod preconditioner;
mod subdomains;

use std::cell::OnceCell;

pub use cell::{CellFlows, centred};
pub use grid::{Holes, PRESSURE, Staggered};
pub use preconditioner::Preconditioner;
pub use subdomains::{Subdomains, Subspaces};

use super::{Cache, ErrorKind, Iterate, Iteration, Method, Outcome, Spectrum, Stopping, once};
use crate::Result;
use crate::fem::norms::Norms;
use crate::linalg::{ConjugateResidual, SaddleSolver, Vector, apply};
use crate::mesh::{Point, point};

/// The residual has stagnated if it falls by less than a hundredth in this many steps.
const PATIENCE: usize = 10;

/// A push to the right that grows with the height. It is no gradient, so it stirs the fluid.
pub fn force(p: Point) -> Point {
    point(p.y, 0.0)
}

pub struct Stokes {
    pub preconditioner: Preconditioner,
    stopping: Stopping,
    krylov: ConjugateResidual,
    /// Their Euclidean norms, from n = 0.
    residuals: Vec<f64>,
    direct: OnceCell<Vector>,
    pub darcy: OnceCell<Vector>,
}

pub fn load(grid: &Staggered) -> Vector {
    let component = |at: &grid::Place| force(at.position() / grid.cells as f64).get(at.kind).copied();
    Vector::from_vec(grid.places.iter().map(|at| component(at).unwrap_or(0.0)).collect())
}

impl Stokes {
    pub fn new(preconditioner: Preconditioner, stopping: Stopping) -> Self {
        let krylov = ConjugateResidual::new(load(&preconditioner.subdomains.grid));
        let (residuals, direct, darcy) = Default::default();
        Self { preconditioner, stopping, krylov, residuals, direct, darcy }
    }

    pub fn cell(&self) -> &CellFlows {
        &self.preconditioner.cell
    }

    pub fn direct(&self) -> Result<&Vector> {
        let Subdomains { grid, matrix, .. } = &*self.preconditioner.subdomains;
        once(&self.direct, || Ok(SaddleSolver::new(matrix, grid.velocities)?.solve(matrix, &load(grid))?))
    }

    /// The vector without its pressure, and the image of that: −Δu and then −div u.
    fn velocity(&self, flow: &Vector) -> [Vector; 2] {
        let Subdomains { grid, matrix, .. } = &*self.preconditioner.subdomains;
        let mut velocity = flow.clone();
        velocity.rows_range_mut(grid.velocities..).fill(0.0);
        let image = apply(matrix, &velocity);
        [velocity, image]
    }
}

impl Method for Stokes {
    fn iterate(&mut self) -> Result<Iteration> {
        let number = self.residuals.len();
        let stage = if number == 0 {
            "stokes-cell"
        } else {
            let [coarse, local] = self.preconditioner.corrections(&self.krylov.residual, |_| true)?;
            self.krylov.step(&self.preconditioner.subdomains.matrix, coarse + local);
            "stokes-step"
        };
        let residual = self.krylov.residual.norm();
        self.residuals.push(residual);
        let reduction = residual / self.residuals[0];
        let is_stuck = |steps| number >= steps && residual > 0.99 * self.residuals[number - steps];
        // The matrix's entries are of order one.
        let outcome = match residual <= 1e-13 * self.krylov.solution.norm() {
            _ if reduction <= self.stopping.tolerance => Some(Outcome::Converged),
            true if is_stuck(2) => Some(Outcome::RoundOff),
            _ if is_stuck(PATIENCE) => Some(Outcome::Stagnated),
            _ => self.stopping.give_up(number, &self.residuals),
        };
        let iterates = vec![Iterate { stage, vectors: vec![self.krylov.solution.clone()] }];
        Ok(Iteration { number, iterates, residual, criterion: Some(reduction), outcome })
    }

    /// Of the velocity, in the grid's own norms.
    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        if kind != ErrorKind::Reference {
            return Ok(None);
        }
        let [error, error_image] = self.velocity(&(&iterate.vectors[0] - self.direct()?));
        let [truth, image] = self.velocity(self.direct()?);
        let h1 = (error.dot(&error_image) / truth.dot(&image)).sqrt();
        Ok(Some(Norms { l2: error.norm() / truth.norm(), h1, linf: error.amax() / truth.amax() }))
    }

    /// ε² ∫ |∇u|².
    fn energy(&self, iterate: &Iterate) -> f64 {
        let (grid, [velocity, image]) =
            (&self.preconditioner.subdomains.grid, self.velocity(&iterate.vectors[0]));
        velocity.dot(&image) / (grid.cells as f64 * grid.holes.cells as f64).powi(2)
    }

    fn spectrum(&self) -> Result<Spectrum> {
        let [velocity, image] = self.velocity(&self.krylov.solution);
        let leak =
            image.rows_range(self.preconditioner.subdomains.grid.velocities..).amax() / velocity.amax();
        Ok(Spectrum {
            permeability: Some(self.cell().permeability.transpose().into()),
            divergence: leak.is_finite().then_some(leak),
            ..Spectrum::default()
        })
    }

    fn unknowns(&self) -> usize {
        self.krylov.solution.len()
    }
}
