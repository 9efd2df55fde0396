//! The multiplier method of Glowinski, He, Rappaz and Wagner (C. R. Acad. Sci. Paris I 338, 2004).
//!
//! A line source λ on γ corrects a coarse solution until its flux matches that of the fine one:
//!
//! ```text
//! (10)  a(v, φ) = (f₁, φ) + ∫_γ λ φ      on the coarse grid, over Ω
//! (11)  a(w, φ) = (f, φ),  w = R_h v on γ  on the fine grid, over ω
//!       δ = T λ = ∂w/∂n − ∂v⁺/∂n           in Λ_H, by P1 (12), P2 (13) or P3 (14)
//! ```
//!
//! M1 solves T λ = 0 by λ ← λ − δ (15), and M2 minimises J = ½ ∫_γ δ² by conjugate gradients (16).

mod flux;
mod operator;

pub use flux::FluxRule;
pub use operator::{Operator, Response, Split};

use super::two_grid::{Composite, Grids, TwoGrid};
use super::{
    Cache, ErrorKind, Gauge, Iterate, Iteration, Method, Outcome, Spectrum, Stage, Stopping, TINY,
    has_drifted, has_stalled,
};
use crate::Result;
use crate::fem::norms::Norms;
use crate::linalg::{Matrix, Vector, apply, cg::ConjugateGradient, eigen::spectral_radius, from_entries};

/// M1's test must fire this often in a row, with the residual still large, to count as stagnation.
/// Once can be chance, because dₙ need not fall monotonically.
const STAGNANT_STEPS: usize = 3;

/// A tiny jump that has not fallen in this many steps is round-off.
const PATIENCE: usize = 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scheme {
    /// M1.
    FixedPoint,
    /// M2.
    Minimisation,
}

pub struct Multiplier {
    pub operator: Operator,
    scheme: Scheme,
    /// The scalar product on γ of the stopping rule and of CG: the mass matrix, or the trapezoidal rule.
    product: Matrix,
    stopping: Stopping,
    lambda: Vector,
    /// v, w and δ for `lambda`, once the first iteration has run.
    state: Option<Response>,
    /// d₀, d₁, …, the L²(γ) norms of δ.
    jumps: Vec<f64>,
    /// A jump below this is round-off.
    floor: f64,
    descent: Option<Descent>,
}

/// M2's conjugate gradients on the normal equations, with the mass matrix of γ as preconditioner.
struct Descent {
    cg: ConjugateGradient,
    /// −∇J in Λ_H.
    downhill: Vector,
    /// ‖∇J‖² at the start, and now.
    initial: f64,
    latest: f64,
}

fn norm(product: &Matrix, mu: &Vector) -> f64 {
    mu.dot(&apply(product, mu)).abs().sqrt()
}

impl Descent {
    fn has_drifted(&self, product: &Matrix) -> bool {
        has_drifted(norm(product, &self.downhill), self.latest.sqrt())
    }
}

impl Multiplier {
    pub fn new(operator: Operator, scheme: Scheme, gauge: Gauge, stopping: Stopping) -> Self {
        let (mass, len) = (&operator.mass.matrix, operator.len());
        let product = match gauge {
            Gauge::Exact => Matrix::clone(mass),
            Gauge::Nodal => from_entries(len, len, mass.triplet_iter().map(|(i, _, &share)| (i, i, share))),
        };
        let lambda = Vector::zeros(operator.len());
        Self {
            operator,
            scheme,
            product,
            stopping,
            lambda,
            state: None,
            jumps: Vec::new(),
            floor: 0.0,
            descent: None,
        }
    }

    /// λ⁰ = 0.
    fn start(&mut self) -> Result<Response> {
        let state = self.operator.respond(&self.lambda)?;
        self.floor = self.operator.round_off(&state)?;
        if self.scheme == Scheme::Minimisation {
            let downhill = -self.operator.adjoint(&state.jump)?;
            let cg = ConjugateGradient::new(apply(&self.product, &downhill));
            let initial = cg.residual.dot(&downhill);
            self.descent = Some(Descent { initial, latest: initial, cg, downhill });
        }
        Ok(state)
    }

    fn update(&mut self, mut state: Response) -> Result<Response> {
        let Some(Descent { cg, downhill, initial, latest }) = &mut self.descent else {
            self.lambda -= &state.jump;
            return Ok(self.operator.respond(&self.lambda)?);
        };
        let change = self.operator.respond_linearly(cg.turn(downhill))?;
        let curvature = self.operator.adjoint(&change.jump)?;
        // Under the trapezoidal rule the operator is not symmetric, and CG may break down. It then stands still.
        let Ok(length) = cg.step(&apply(&self.product, &curvature)) else {
            downhill.fill(0.0);
            return Ok(state);
        };
        downhill.axpy(-length, &curvature, 1.0);
        self.lambda.copy_from(&cg.solution);
        state.add(length, &change);
        *latest = norm(&self.product, downhill).powi(2);
        // Updates save two solves a step. They are true until round-off comes near.
        if *latest < 1e-14 * *initial {
            state = self.operator.respond(&self.lambda)?;
            *latest = norm(&self.product, &self.operator.adjoint(&state.jump)?).powi(2);
        }
        Ok(state)
    }

    /// What the paper compares with the tolerance at iteration `n`.
    fn criterion(&self, n: usize) -> Option<f64> {
        let d = &self.jumps;
        (n > 0).then(|| match &self.descent {
            None => (d[n] - d[n - 1]).abs() / d[0],
            Some(descent) => descent.latest / descent.initial,
        })
    }

    fn outcome(&self, n: usize) -> Option<Outcome> {
        let (d, tolerance) = (&self.jumps, self.stopping.tolerance);
        let fires = |n| self.criterion(n).is_some_and(|value| value < tolerance);
        // M2's test is on a square, so its tolerance stands for a smaller reduction of the jump.
        let fallen = if self.descent.is_some() { tolerance.sqrt().sqrt() } else { tolerance.sqrt() };
        let stuck = match &self.descent {
            None => n >= STAGNANT_STEPS && (0..STAGNANT_STEPS).all(|back| fires(n - back)),
            Some(descent) => descent.initial == 0.0 || fires(n) || descent.has_drifted(&self.product),
        };
        let is_tiny = d[n] <= (TINY * d[0]).max(1e3 * self.floor);
        let patience = if d[n] <= self.floor { 1 } else { PATIENCE };
        let reduction = || (d[n] / d[0]).max(f64::EPSILON).powi(if self.descent.is_some() { 2 } else { 1 });
        if (d[n] <= self.floor && (n == 0 || reduction() <= tolerance)) || (fires(n) && d[n] <= fallen * d[0])
        {
            Some(Outcome::Converged)
        } else if is_tiny && (stuck || d[n] == 0.0 || has_stalled(d, patience)) {
            Some(if reduction() <= tolerance { Outcome::Converged } else { Outcome::RoundOff })
        } else if stuck {
            Some(Outcome::Stagnated)
        } else {
            self.stopping.give_up(n, d)
        }
    }

    fn stages(&self, n: usize) -> [Stage; 2] {
        let coarse = match self.scheme {
            _ if n == 0 => "multiplier-start",
            Scheme::FixedPoint => "multiplier-m1",
            Scheme::Minimisation => "multiplier-m2",
        };
        let fine = match self.operator.rule {
            FluxRule::Elementwise => "multiplier-p1",
            FluxRule::Projected | FluxRule::Lumped => "multiplier-p2",
            FluxRule::Variational => "multiplier-p3",
        };
        [coarse, fine]
    }
}

impl Method for Multiplier {
    fn iterate(&mut self) -> Result<Iteration> {
        let number = self.jumps.len();
        let earlier_fine = self.state.as_ref().map(|state| state.fine.clone());
        let state = match self.state.take() {
            None => self.start()?,
            Some(state) => self.update(state)?,
        };
        self.jumps.push(norm(&self.product, &state.jump));
        let iterates = self.stages(number).into_iter().zip([earlier_fine, Some(state.fine.clone())]);
        let iterates = iterates
            .map(|(stage, fine)| {
                let vectors = [self.lambda.clone(), state.coarse.clone()].into_iter().chain(fine).collect();
                Iterate { stage, vectors }
            })
            .collect();
        self.state = Some(state);
        let (residual, criterion, outcome) =
            (self.jumps[number], self.criterion(number), self.outcome(number));
        Ok(Iteration { number, iterates, residual, criterion, outcome })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        self.composite(iterate).errors(kind)
    }

    fn energy(&self, iterate: &Iterate) -> f64 {
        self.composite(iterate).energy()
    }

    fn spectrum(&self) -> Result<Spectrum> {
        if self.scheme == Scheme::Minimisation {
            return Ok(Spectrum::default());
        }
        let sweep = |lambda: &Vector| Ok(lambda - self.operator.respond_linearly(lambda)?.jump);
        let radius = spectral_radius(&sweep, self.operator.len())?;
        Ok(Spectrum { radius, predicted: radius, unsettled: radius.is_none(), ..Spectrum::default() })
    }

    fn unknowns(&self) -> usize {
        self.operator.grids.unknowns()
    }

    fn two_grid(&self) -> Option<&dyn TwoGrid> {
        Some(self)
    }
}

impl TwoGrid for Multiplier {
    fn grids(&self) -> &Grids {
        &self.operator.grids
    }

    /// An iterate holds λ, v and, after the first fine solve, w.
    fn composite<'a>(&'a self, iterate: &'a Iterate) -> Composite<'a> {
        let vectors = &iterate.vectors;
        Composite { grids: &self.operator.grids, coarse: &vectors[1], fine: vectors.get(2), additive: false }
    }

    fn solves(&self) -> usize {
        // M2 solves the adjoint problem on both grids as well.
        self.jumps.len() * if self.scheme == Scheme::Minimisation { 4 } else { 2 }
    }
}
