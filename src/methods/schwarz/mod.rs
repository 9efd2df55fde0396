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

mod cell;
mod preconditioner;

use std::cell::OnceCell;

use super::{Cache, ErrorKind, Iterate, Iteration, Method, Outcome, Spectrum, Stopping, has_drifted, once};
use crate::Result;
use crate::fem::forms::diffusion;
use crate::fem::norms::Norms;
use crate::fem::quads::{CORNERS, Quads};
use crate::fem::{Bilinear, Space};
use crate::linalg::cg::{ConjugateGradient, cg_bound};
use crate::linalg::{Matrix, Operator, Solver, SolverKind, Vector};
use crate::mesh::{Point, point};

pub use cell::UnitCell;
pub use preconditioner::{CoarseSpace, Preconditioner};

/// Cells along a side of the grid on which u⁰ is shown. The preconditioner's own is too coarse to show its gradient.
const SMOOTH: usize = 64;

pub struct Schwarz {
    pub preconditioner: Preconditioner,
    stopping: Stopping,
    cg: ConjugateGradient,
    /// Their Euclidean norms, from n = 0.
    residuals: Vec<f64>,
    direct: OnceCell<Vector>,
    homogenised: OnceCell<Vector>,
}

/// (1, φ) for the inner nodes of a grid.
pub fn unit_load(cells: usize) -> Vector {
    Vector::from_element((cells - 1) * (cells - 1), 1.0 / (cells * cells) as f64)
}

fn solve_directly(matrix: Matrix, cells: usize) -> Result<Vector> {
    Ok(Solver::new(matrix, SolverKind::Direct)?.solve(unit_load(cells))?)
}

pub fn corner_values(inner: &Vector, cells: usize, cell: [usize; 2]) -> [f64; 4] {
    Bilinear::continuous(Quads(cells)).clamped().corner_values(inner.as_slice(), cell)
}

impl Schwarz {
    pub fn new(preconditioner: Preconditioner, stopping: Stopping) -> Self {
        let cg = ConjugateGradient::new(unit_load(preconditioner.cells()));
        Self {
            preconditioner,
            stopping,
            cg,
            residuals: Vec::new(),
            direct: OnceCell::new(),
            homogenised: OnceCell::new(),
        }
    }

    pub fn cell(&self) -> &UnitCell {
        &self.preconditioner.cell
    }

    /// At least how many times too large some coarse correction is. The local ones account for a factor of up to 4.
    pub fn overshoot(&self) -> Option<f64> {
        self.cg.extremes().map(|[_, greatest]| greatest - 4.0)
    }

    pub fn apply(&self, x: &Vector) -> Vector {
        self.cell().stencil.repeated(self.preconditioner.periods).apply(x).unwrap_or_default()
    }

    pub fn direct(&self) -> Result<&Vector> {
        once(&self.direct, || {
            solve_directly(
                self.cell().stencil.repeated(self.preconditioner.periods).matrix(),
                self.preconditioner.cells(),
            )
        })
    }

    /// At the fine nodes: u⁰, or if `corrected` the first-order approximation (6).
    pub fn homogenised(&self, corrected: bool) -> Result<impl Fn([usize; 2]) -> f64> {
        let values = once(&self.homogenised, || {
            solve_directly(
                Bilinear::continuous(Quads(SMOOTH)).clamped().matrix(|_| diffusion(self.cell().tensor)),
                SMOOTH,
            )
        })?;
        let smooth = move |p: Point| {
            let cell = Quads(SMOOTH).locate(p);
            Quads(SMOOTH).evaluate(cell, corner_values(values, SMOOTH, cell), p).value
        };
        Ok(move |node: [usize; 2]| {
            let p = Quads(self.preconditioner.cells()).position(node);
            // Differences over two cells give a gradient without jumps.
            let slope = |axis: usize| {
                let [behind, ahead] = [-1.0, 1.0]
                    .map(|sign| (p + Point::ith(axis, sign / SMOOTH as f64)).map(|x| x.clamp(0.0, 1.0)));
                (smooth(ahead) - smooth(behind)) / (ahead - behind)[axis]
            };
            let wiggle = || point(slope(0), slope(1)).dot(&self.cell().corrector(node));
            smooth(p) + if corrected { wiggle() / self.preconditioner.periods as f64 } else { 0.0 }
        })
    }

    /// How far u⁰ and the first-order approximation are from this iterate.
    pub fn homogenisation_errors(&self, iterate: &Iterate) -> Result<[Norms; 2]> {
        let against_iterate = |nodal| self.compare(|cell| at_corners(cell, &nodal), &iterate.vectors[0]);
        Ok([self.homogenised(false)?, self.homogenised(true)?].map(against_iterate))
    }

    /// How far the direct solution is from that with twice as many cells per period, relatively and in H¹.
    pub fn change_on_refining(&self) -> Result<f64> {
        let (cell, grid, solution) = (self.cell(), Quads(self.preconditioner.cells()), self.direct()?);
        let (finer, stencil) =
            (Quads(2 * grid.0), UnitCell::new(cell.medium, 2 * cell.grid.0, SolverKind::Direct)?.stencil);
        let refined = solve_directly(stencil.repeated(self.preconditioner.periods).matrix(), finer.0)?;
        let on_finer = |at: [usize; 2]| {
            let parent = at.map(|i| i / 2);
            at_corners(at, &|node| {
                grid.evaluate(parent, corner_values(solution, grid.0, parent), finer.position(node)).value
            })
        };
        Ok(finer
            .compare(1, on_finer, |at, p| finer.evaluate(at, corner_values(&refined, finer.0, at), p))
            .relative()
            .h1)
    }

    fn compare(&self, computed: impl Fn([usize; 2]) -> [f64; 4], truth: &Vector) -> Norms {
        let grid = Quads(self.preconditioner.cells());
        grid.compare(1, computed, |cell, p| grid.evaluate(cell, corner_values(truth, grid.0, cell), p))
            .relative()
    }
}

pub fn at_corners([i, j]: [usize; 2], nodal: &impl Fn([usize; 2]) -> f64) -> [f64; 4] {
    CORNERS.map(|[a, b]| nodal([i + a, j + b]))
}

impl Method for Schwarz {
    fn iterate(&mut self) -> Result<Iteration> {
        let number = self.residuals.len();
        let stage = if number == 0 {
            "schwarz-cell"
        } else {
            let preconditioned = self.preconditioner.apply(&self.cg.residual)?;
            let image = self
                .preconditioner
                .cell
                .stencil
                .repeated(self.preconditioner.periods)
                .apply(self.cg.turn(&preconditioned))?;
            self.cg.step(&image)?;
            "schwarz-step"
        };
        let residual = (unit_load(self.preconditioner.cells()) - self.apply(&self.cg.solution)).norm();
        self.residuals.push(residual);
        let reduction = residual / self.residuals[0];
        // CG minimises the error's energy. Its residual may rise for a while, and that is no divergence.
        let outcome = match number {
            _ if reduction <= f64::EPSILON || has_drifted(self.cg.residual.norm(), residual) => {
                Some(self.stopping.at_round_off(reduction))
            }
            _ if reduction <= self.stopping.tolerance => Some(Outcome::Converged),
            n if n >= self.stopping.max_iterations => Some(Outcome::Unfinished),
            _ => None,
        };
        let iterates = vec![Iterate { stage, vectors: vec![self.cg.solution.clone()] }];
        Ok(Iteration { number, iterates, residual, criterion: Some(reduction), outcome })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        let computed = |cell| corner_values(&iterate.vectors[0], self.preconditioner.cells(), cell);
        (kind == ErrorKind::Reference).then(|| Ok(self.compare(computed, self.direct()?))).transpose()
    }

    fn energy(&self, iterate: &Iterate) -> f64 {
        iterate.vectors[0].dot(&self.apply(&iterate.vectors[0]))
    }

    fn spectrum(&self) -> Result<Spectrum> {
        let condition = self.cg.condition_number();
        Ok(Spectrum {
            condition,
            predicted: condition.map(cg_bound),
            homogenized: Some(self.cell().tensor.transpose().into()),
            homogenized_exact: self.cell().medium.exact_tensor().map(Into::into),
            homogenized_lower: Some(self.cell().lower()?.into()),
            ..Spectrum::default()
        })
    }

    fn descent(&self) -> Option<&ConjugateGradient> {
        Some(&self.cg)
    }

    fn unknowns(&self) -> usize {
        self.cg.solution.len()
    }
}
