//! The primal hybrid method of Bernardi, Chacón Rebollo and Chacón Vera.
//!
//! Subdomains that do not overlap are held together by a multiplier λ on their interfaces:
//!
//! ```text
//! (25)  a(u, v) = (f, v) − (λ, [v])    on each subdomain, with f = 1
//! (26)  λ ← λ + ρ [u]                  Uzawa's method
//! ```
//!
//! With (·, ·) the product of H^{1/2}_{00}, the rate is bounded in h if both sides of each interface have an edge on ∂Ω
//! at each of its ends. Where a side is held there by one node alone, the rate creeps up with log(1/h).
//!
//! The code keeps μ = S λ, where S is that product's matrix. FETI-CG solves B R Bᵀ μ = B R F by conjugate gradients with S as the preconditioner.

mod condensed;
mod product;
mod torn;

use std::cell::OnceCell;
use std::rc::Rc;

use nalgebra::{Cholesky, DMatrix, Dyn};

use super::{
    Cache, ErrorKind, Iterate, Iteration, Method, Outcome, Spectrum, Stopping, TINY, has_drifted,
    has_stalled, once,
};
use crate::fem::norms::{Comparison, Norms};
use crate::fem::{Element, Space};
use crate::linalg::cg::{ConjugateGradient, cg_bound};
use crate::linalg::{LinalgError, Vector, apply, eigen};
use crate::words::say;
use crate::{Error, Result};

pub use product::Pairing;
pub use torn::{Layout, Seam, Torn};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Update {
    /// With this ρ, or the optimal one.
    Uzawa(Option<f64>),
    Cg,
}

pub struct Hybrid {
    pub torn: Rc<Torn>,
    /// S, on one seam.
    pub product: DMatrix<f64>,
    pub factored_product: Cholesky<f64, Dyn>,
    update: Update,
    stopping: Stopping,
    mu: Vector,
    /// The jump under `mu`, and without any force.
    jump: Vector,
    first_jump: Vector,
    /// a(u, u) without any force.
    first_energy: f64,
    /// μ at the last solve.
    solved_for: Vector,
    /// The norms of the jump after each solve.
    jumps: Vec<f64>,
    cg: Option<ConjugateGradient>,
    extremes: OnceCell<Option<[f64; 2]>>,
    single: OnceCell<Vector>,
}

impl Hybrid {
    pub fn new(torn: Rc<Torn>, pairing: Pairing, update: Update, stopping: Stopping) -> Result<Self> {
        let ([a, b], cells) = (torn.seams[0].ends, torn.seam_len() + 1);
        let product = pairing.matrix(cells, (b - a).norm() / cells as f64);
        let mu = Vector::zeros(torn.jump.nrows());
        let first = torn.solution(&mu)?;
        Ok(Self {
            first_jump: apply(&torn.jump, &first),
            jump: apply(&torn.jump, &first),
            first_energy: first.dot(&torn.load),
            solved_for: mu.clone(),
            factored_product: product.clone().cholesky().ok_or(LinalgError::Indefinite)?,
            mu,
            jumps: Vec::new(),
            cg: None,
            extremes: OnceCell::new(),
            single: OnceCell::new(),
            torn,
            product,
            update,
            stopping,
        })
    }

    /// Applies an operation on the columns of a matrix to a function on each seam.
    pub fn on_seams(&self, x: &Vector, operation: impl Fn(DMatrix<f64>) -> DMatrix<f64>) -> Vector {
        let columns = DMatrix::from_column_slice(self.torn.seam_len(), self.torn.seams.len(), x.as_slice());
        Vector::from_column_slice(operation(columns).as_slice())
    }

    /// S x.
    fn pair(&self, x: &Vector) -> Vector {
        self.on_seams(x, |columns| &self.product * columns)
    }

    pub fn solution(&self, iterate: &Iterate) -> Result<Vector> {
        Ok(self.torn.solution(&iterate.vectors[0])?)
    }

    /// a(u, u), from the interfaces alone.
    fn energy_under(&self, mu: &Vector, jump: &Vector) -> f64 {
        self.first_energy - mu.dot(&(&self.first_jump + jump))
    }

    /// The least and the greatest eigenvalue of B R B′, the operator of the dual problem (22).
    pub fn extremes(&self) -> Result<Option<[f64; 2]>> {
        let dual = |lambda: &Vector| self.torn.opening(&self.pair(lambda));
        once(&self.extremes, || Ok(eigen::extremes(&dual, &|x: &Vector| Ok(self.pair(x)), self.mu.len())?))
            .copied()
    }

    fn rho(&self, given: Option<f64>) -> Result<f64> {
        let optimal = || Ok(self.extremes()?.map(|[least, greatest]| 2.0 / (least + greatest)));
        let rho: Result<Option<f64>> = given.map_or_else(optimal, |rho| Ok(Some(rho)));
        rho?.ok_or_else(|| Error::at("rho", say!("failure.no-optimal-rho")))
    }

    pub fn single(&self) -> Result<&Vector> {
        once(&self.single, || Ok(self.torn.single_domain_solution()?))
    }

    /// ‖u_h − uᵐ‖_X, the error (28).
    pub fn distance(&self, iterate: &Iterate) -> Result<f64> {
        Ok(self.torn.energy(&(self.solution(iterate)? - self.single()?)).sqrt())
    }

    /// One solve on all subdomains. Returns the energy of the change in u.
    fn solve(&mut self) -> Result<f64> {
        if self.update == Update::Cg {
            let mut cg = self.cg.take().unwrap_or_else(|| ConjugateGradient::new(self.first_jump.clone()));
            let opening = self.torn.opening(cg.turn(&self.pair(&cg.residual)))?;
            cg.step(&opening)?;
            self.mu.copy_from(&cg.solution);
            self.cg = Some(cg);
        }
        let jump = &self.first_jump - self.torn.opening(&self.mu)?;
        let change = (&self.mu - &self.solved_for).dot(&(&self.jump - &jump)).abs();
        self.solved_for.copy_from(&self.mu);
        self.jump = jump;
        Ok(change)
    }

    fn outcome(&self, criterion: Option<f64>) -> Option<Outcome> {
        let (first, last, tolerance) =
            (self.jumps[0], self.jumps[self.jumps.len() - 1], self.stopping.tolerance);
        // A small ρ makes the change small too, so the jump must have closed as well.
        let has_closed = last <= tolerance.sqrt() * first;
        let is_tiny = last <= 1e-13 * self.first_energy.sqrt() * (self.mu.len() as f64).sqrt();
        // In exact arithmetic a ρ that converges shrinks the jump in every step.
        let is_round_off = (is_tiny && last <= tolerance * first)
            || self.cg.as_ref().map_or_else(
                || (is_tiny || last < TINY * first) && has_stalled(&self.jumps, 1),
                |cg| has_drifted(cg.residual.norm(), self.jump.norm()),
            );
        match criterion {
            None if is_tiny => Some(Outcome::Converged),
            Some(change) if is_round_off => Some(self.stopping.at_round_off(change.min(last / first))),
            Some(change) if change <= tolerance => {
                Some(if has_closed { Outcome::Converged } else { Outcome::Stagnated })
            }
            _ => self.stopping.give_up(self.jumps.len(), &self.jumps),
        }
    }
}

impl Method for Hybrid {
    /// An iterate holds the μ that u was solved for, the μ to show, and the jump. u follows from the first.
    fn iterate(&mut self) -> Result<Iteration> {
        let (number, before) = (self.jumps.len() + 1, self.energy_under(&self.solved_for, &self.jump));
        // The stopping rule (27).
        let criterion =
            (number > 1).then(|| self.solve()).transpose()?.map(|change| (change / before).sqrt());
        let paired = self.pair(&self.jump);
        let residual = self.jump.dot(&paired).abs().sqrt();
        self.jumps.push(residual);

        let state = |this: &Self, stage| Iterate {
            stage,
            vectors: vec![this.solved_for.clone(), this.mu.clone(), this.jump.clone()],
        };
        let iterates = match self.update {
            Update::Cg if number > 1 => {
                vec![state(self, "hybrid-cg")]
            }
            Update::Cg => vec![state(self, "hybrid-start")],
            Update::Uzawa(rho) => {
                let solved = state(self, "hybrid-solve");
                self.mu.axpy(self.rho(rho)?, &paired, 1.0);
                vec![solved, state(self, "hybrid-update")]
            }
        };
        Ok(Iteration { number, iterates, residual, criterion, outcome: self.outcome(criterion) })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        if kind != ErrorKind::Reference {
            return Ok(None);
        }
        let (space, single, mut comparison) = (&self.torn.space, self.single()?, Comparison::default());
        let solution = self.solution(iterate)?;
        for element in space.elements() {
            for (p, weight) in element.points().chain(element.shape.0.map(|p| (p, 0.0))) {
                comparison.add(weight, element.evaluate(&solution, p), element.evaluate(single, p));
            }
        }
        Ok(Some(comparison.relative()))
    }

    fn energy(&self, iterate: &Iterate) -> f64 {
        self.energy_under(&iterate.vectors[0], &iterate.vectors[2])
    }

    fn spectrum(&self) -> Result<Spectrum> {
        let Some(extremes @ [least, greatest]) = self.extremes()? else {
            return Ok(Spectrum { unsettled: true, ..Spectrum::default() });
        };
        let rho = if let Update::Uzawa(rho) = self.update { Some(self.rho(rho)?) } else { None };
        let (radius, condition) = (rho.map(|rho| uzawa_radius(extremes, rho)), greatest / least);
        Ok(Spectrum {
            radius,
            predicted: radius.or(Some(cg_bound(condition))),
            rho,
            condition: Some(condition),
            ..Spectrum::default()
        })
    }

    fn descent(&self) -> Option<&ConjugateGradient> {
        self.cg.as_ref()
    }

    fn unknowns(&self) -> usize {
        self.torn.free.len()
    }
}

/// The spectral radius of I − ρ B R B′.
pub fn uzawa_radius([least, greatest]: [f64; 2], rho: f64) -> f64 {
    (1.0 - rho * least).abs().max((1.0 - rho * greatest).abs())
}
