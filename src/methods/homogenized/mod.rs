//! The multiscale preconditioner of Neuss (Multiscale preconditioning, an extended abstract).
//!
//! −div(A(x/ε) ∇u) = 1 on the unit square is solved with Q1 elements by conjugate gradients, preconditioned by
//!
//! ```text
//! B = Z S₀⁻¹ Zᵀ + Σᵢ Rᵢᵀ Sᵢ⁻¹ Rᵢ
//! ```
//!
//! The Sᵢ belong to overlapping subdomains of 2 × 2 periods (9). S₀ is the homogenised operator on the grid of
//! periods, and Z adds the first-order corrector to a coarse function (11).

mod preconditioner;

use std::cell::OnceCell;

pub use preconditioner::Decomposition;

use super::periodic::{SMOOTH, UnitCell, solve_directly, unit_load};
use super::{Cache, ErrorKind, Iterate, Iteration, Method, once};
use crate::Result;
use crate::fem::norms::Norms;
use crate::fem::quads::{Quads, at_corners};
use crate::fem::{Bilinear, Space};
use crate::iteration::{Cg, Solve, Spectrum, Stopping, Subspace, lanczos};
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{Operator, SolverKind, Vector};
use crate::mesh::{Point, point};

pub struct Schwarz {
    pub decomposition: Decomposition,
    pub coarse: Option<Subspace>,
    solve: Solve,
    direct: OnceCell<Vector>,
    extremes: OnceCell<Option<[f64; 2]>>,
}

impl Schwarz {
    pub fn new(decomposition: Decomposition, coarse: Option<Subspace>, stopping: Stopping) -> Self {
        let Decomposition { space, stiffness, .. } = &decomposition;
        let cg = Cg::new(stiffness.clone(), decomposition.preconditioner(coarse.clone()), unit_load(space));
        Self {
            solve: Solve::new(cg, stopping),
            decomposition,
            coarse,
            direct: OnceCell::new(),
            extremes: OnceCell::new(),
        }
    }

    pub fn cell(&self) -> &UnitCell {
        &self.decomposition.cell
    }

    pub fn residual(&self, u: &Vector) -> Result<Vector> {
        Ok(unit_load(&self.decomposition.space) - self.decomposition.stiffness.apply(u)?)
    }

    /// The least and the greatest eigenvalue of B S, unless they do not settle.
    fn extremes(&self) -> Result<Option<[f64; 2]>> {
        let solve = || {
            let Decomposition { stiffness, .. } = &self.decomposition;
            let values = lanczos(stiffness, &self.decomposition.preconditioner(self.coarse.clone()))?;
            Ok(values.map(|values| [values[0], values[values.len() - 1]]))
        };
        once(&self.extremes, solve).copied()
    }

    /// A lower bound on the factor by which some coarse correction is too large. The subdomains add at most 4 to the
    /// greatest eigenvalue of B S, so the coarse space accounts for the rest.
    pub fn overshoot(&self) -> Option<f64> {
        // The run's own steps give a lower bound too, where the eigenvalue solve has failed.
        let extremes = self.extremes().ok().flatten().or_else(|| self.recurrences()?.extremes());
        extremes.map(|[_, greatest]| greatest - 4.0)
    }

    pub fn direct(&self) -> Result<&Vector> {
        once(&self.direct, || {
            solve_directly(&self.decomposition.space, self.decomposition.stiffness.matrix())
        })
    }

    /// The homogenised solution u⁰ at the fine nodes, or if `corrected` the first-order approximation (6).
    pub fn homogenised(&self, corrected: bool) -> Result<impl Fn([usize; 2]) -> f64> {
        let smooth = self.cell().homogenised()?;
        Ok(move |node: [usize; 2]| {
            let p = self.decomposition.space.grid.position(node);
            // Differences over two cells give a gradient without jumps.
            let slope = |axis: usize| {
                let [behind, ahead] = [-1.0, 1.0]
                    .map(|sign| (p + Point::ith(axis, sign / SMOOTH.0 as f64)).map(|x| x.clamp(0.0, 1.0)));
                (smooth(ahead) - smooth(behind)) / (ahead - behind)[axis]
            };
            let correction = || point(slope(0), slope(1)).dot(&self.cell().corrector(node));
            smooth(p) + if corrected { correction() / self.decomposition.coarse_grid.0 as f64 } else { 0.0 }
        })
    }

    /// How far u⁰ and the first-order approximation are from this iterate.
    pub fn homogenisation_errors(&self, iterate: &Iterate) -> Result<[Norms; 2]> {
        let (space, u) = (self.decomposition.space, iterate.vectors[0].as_slice());
        Ok([self.homogenised(false)?, self.homogenised(true)?]
            .map(|nodal| space.compare(|cell| at_corners(cell, &nodal), u)))
    }

    /// How far the direct solution is from that with twice as many cells per period, relatively and in H¹.
    pub fn change_on_refining(&self) -> Result<f64> {
        let (Decomposition { cell, space, coarse_grid, .. }, u) =
            (&self.decomposition, self.direct()?.as_slice());
        let finer = Bilinear::continuous(Quads(2 * space.grid.0)).clamped();
        let stencil = UnitCell::new(cell.medium, 2 * cell.grid.0, SolverKind::Direct)?.stencil;
        let refined = solve_directly(&finer, stencil.repeated(coarse_grid.0).matrix())?;
        let nodal = |node| space.evaluate(u, finer.grid.position(node)).value;
        Ok(finer.compare(|cell| at_corners(cell, nodal), refined.as_slice()).h1)
    }
}

impl Method for Schwarz {
    fn iterate(&mut self) -> Result<Iteration> {
        let step = self.solve.advance()?;
        let stage = if step.number == 0 { "schwarz-cell" } else { "schwarz-step" };
        Ok(Iteration::single(step, stage, self.solve.driver.solution()))
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        let space = &self.decomposition.space;
        let computed = |cell| space.corner_values(iterate.vectors[0].as_slice(), cell);
        (kind == ErrorKind::Reference)
            .then(|| Ok(space.compare(computed, self.direct()?.as_slice())))
            .transpose()
    }

    fn energy(&self, iterate: &Iterate) -> Result<f64> {
        Ok(iterate.vectors[0].dot(&self.decomposition.stiffness.apply(&iterate.vectors[0])?))
    }

    fn unknowns(&self) -> usize {
        self.decomposition.space.len()
    }

    fn spectrum(&self) -> Result<Spectrum> {
        Ok(self.extremes()?.map_or(Spectrum::UNSETTLED, Spectrum::of_cg))
    }

    fn recurrences(&self) -> Option<&ConjugateGradient> {
        self.solve.driver.recurrences()
    }
}
