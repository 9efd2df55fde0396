//! The patch iterators of He, Lozinski and Rappaz (C. R. Acad. Sci. Paris I 345, 2007).
//!
//! The solution u = u_H + u_h is sought in V_H + V_h, a sum without a usable basis, by solving on each in turn:
//!
//! ```text
//! a(u_Hⁿ, v) = ⟨f, v⟩ − a(u_hⁿ⁻¹, v)   for v in V_H (Algorithm 1) or V̄_H (Algorithm 2)
//! a(u_hⁿ, v) = ⟨f, v⟩ − a(u_Hⁿ, v)     for v in V_h
//! ```
//!
//! V̄_H holds the coarse functions that are discretely harmonic under the patch. Each sweep shrinks the error
//! by γ̃², the squared cosine of the angle between the two spaces.

mod system;

use std::cell::OnceCell;

pub use system::{CoarseSpace, Pair, System};

use super::two_grid::{Composite, Grids, TwoGrid};
use super::{
    Cache, ErrorKind, Gauge, Iterate, Iteration, Method, Outcome, Spectrum, Stage, Stopping, TINY,
    has_stalled, once,
};
use crate::fem::norms::Norms;
use crate::linalg::{
    Vector,
    cg::{ConjugateGradient, cg_bound},
};
use crate::words::say;
use crate::{Error, Result};
use system::SlowMode;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Acceleration {
    None,
    /// Both solves are over-relaxed by this ω, or by the optimal one.
    Sor(Option<f64>),
    /// The symmetric sweep fine, coarse, fine preconditions CG.
    Cg,
}

pub struct Patches {
    pub system: System,
    acceleration: Acceleration,
    gauge: Gauge,
    stopping: Stopping,
    state: Pair,
    /// |uⁿ − uⁿ⁻¹|₁ for n = 1, 2, ….
    changes: Vec<f64>,
    cg: Option<ConjugateGradient>,
    slow_mode: OnceCell<Option<SlowMode>>,
}

impl Patches {
    pub fn new(system: System, acceleration: Acceleration, gauge: Gauge, stopping: Stopping) -> Self {
        let state = system.zero();
        Self {
            system,
            acceleration,
            gauge,
            stopping,
            state,
            changes: Vec::new(),
            cg: None,
            slow_mode: OnceCell::new(),
        }
    }

    pub fn slow_mode(&self) -> Result<Option<&SlowMode>> {
        Ok(once(&self.slow_mode, || Ok(self.system.slow_mode()?))?.as_ref())
    }

    fn omega(&self) -> Result<f64> {
        match self.acceleration {
            Acceleration::Sor(Some(omega)) => Ok(omega),
            Acceleration::Sor(None) => match self.slow_mode()? {
                Some(mode) => Ok(2.0 / (1.0 + (1.0 - mode.rate).sqrt())),
                None => Err(Error::at("omega", say!("failure.no-optimal-omega"))),
            },
            Acceleration::None | Acceleration::Cg => Ok(1.0),
        }
    }

    /// One sweep of either algorithm, over-relaxed by `omega`.
    fn sweep(&self, omega: f64) -> Result<Pair> {
        let Pair { coarse, fine } = &self.state;
        let coarse = coarse.lerp(&self.system.coarse_solve(fine)?, omega);
        let fine = fine.lerp(&self.system.fine_solve(&coarse)?, omega);
        Ok(Pair { coarse, fine })
    }

    /// One step of preconditioned CG, unless only round-off is left to reduce.
    ///
    /// After a sweep the fine residual is zero, and the preconditioner's last fine solve keeps it so. Its first
    /// fine solve then does nothing, and what remains is CG for u_H alone, at the cost of one sweep per step.
    fn cg_step(&mut self) -> Result<Option<Pair>> {
        let system = &self.system;
        let cg = self.cg.get_or_insert_with(|| ConjugateGradient::new(system.coarse_residual(&self.state)));
        cg.residual = system.restricted(&cg.residual)?;
        let correction = system.grids.on_domain.solve(&cg.residual)?;
        let mut next = self.state.clone();
        // The system is singular where the spaces meet, so CG must not go on to chase round-off.
        if cg.residual.dot(&correction) > 1e-26 * system.energy(&next) {
            let direction = system.completed(cg.turn(&correction).clone())?;
            if let Ok(length) = cg.step(&system.coarse_image(&direction)) {
                next.coarse.axpy(length, &direction.coarse, 1.0);
                next.fine.axpy(length, &direction.fine, 1.0);
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    fn stages(&self, n: usize) -> [Stage; 2] {
        let harmonic = self.system.is_harmonic();
        match self.acceleration {
            Acceleration::Sor(_) if n > 1 => ["patch-sor-coarse", "patch-sor-fine"],
            Acceleration::Cg if n > 1 && harmonic => ["harmonic-cg-coarse", "patch-cg-fine"],
            Acceleration::Cg if n > 1 => ["patch-cg-coarse", "patch-cg-fine"],
            _ if harmonic => ["harmonic-coarse", "patch-fine"],
            _ => ["patch-coarse", "patch-fine"],
        }
    }

    pub fn sum<'a>(&'a self, coarse: &'a Vector, fine: &'a Vector) -> Composite<'a> {
        Composite { grids: &self.system.grids, coarse, fine: Some(fine), additive: true }
    }
}

impl Method for Patches {
    fn iterate(&mut self) -> Result<Iteration> {
        let number = self.changes.len() + 1;
        // The first sweep is always a plain one: it sets the boundary values, and CG starts from it.
        let next = match self.acceleration {
            _ if number == 1 => Some(self.sweep(1.0)?),
            Acceleration::Cg => self.cg_step()?,
            _ => Some(self.sweep(self.omega()?)?),
        };
        // Where CG has ended, a plain sweep shows what is truly left.
        let (is_spent, next) = (next.is_none(), next.map_or_else(|| self.sweep(1.0), Ok)?);
        let step = Pair { coarse: &next.coarse - &self.state.coarse, fine: &next.fine - &self.state.fine };
        let change = self.system.energy(&step).sqrt();
        let [gauged, size] = match self.gauge {
            // Without a's own scale, so that the size can be compared with the values.
            Gauge::Exact => {
                let grids = &self.system.grids;
                let scale = grids.problem().coefficients(grids.coarse.space.nodes[0])[0].sqrt();
                [change / scale, self.system.energy(&next).sqrt() / scale]
            }
            Gauge::Nodal => [&step, &next].map(|u| self.sum(&u.coarse, &u.fine).nodal_seminorm()),
        };
        // A constant solution has no energy, and leaves only round-off to compare with.
        let residual = if gauged > 0.0 { gauged / size.max(1e-3 * next.coarse.amax()) } else { 0.0 };
        self.changes.push(change);
        // In exact arithmetic each sweep changes less than the one before, whatever the relaxation.
        let is_stuck = self.acceleration != Acceleration::Cg
            && number > 2
            && residual < TINY
            && has_stalled(&self.changes[1..], 1);
        let outcome = if residual == 0.0 && number == 1 {
            Some(Outcome::Converged)
        } else if is_spent || residual < 1e-14 || is_stuck {
            Some(self.stopping.at_round_off(residual))
        } else if residual < self.stopping.tolerance {
            Some(Outcome::Converged)
        } else {
            self.stopping.give_up(number, &self.changes)
        };
        let fine_parts = [&self.state.fine, &next.fine];
        let iterates = (self.stages(number).into_iter().zip(fine_parts))
            .map(|(stage, fine)| Iterate { stage, vectors: vec![next.coarse.clone(), fine.clone()] })
            .collect();
        self.state = next;
        Ok(Iteration { number, iterates, residual, criterion: Some(residual), outcome })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        self.composite(iterate).errors(kind)
    }

    fn energy(&self, iterate: &Iterate) -> f64 {
        self.composite(iterate).energy()
    }

    fn spectrum(&self) -> Result<Spectrum> {
        let Some(&SlowMode { rate, .. }) = self.slow_mode()? else {
            return Ok(Spectrum { unsettled: true, ..Spectrum::default() });
        };
        let (radius, omega) = match self.acceleration {
            Acceleration::None => (Some(rate), None),
            Acceleration::Sor(_) => (Some(sor_radius(rate, self.omega()?)), Some(self.omega()?)),
            Acceleration::Cg => (None, None),
        };
        let bound = cg_bound(1.0 / (1.0 - rate));
        Ok(Spectrum {
            radius,
            predicted: radius.or(Some(bound)),
            gamma_squared: Some(rate),
            omega,
            ..Spectrum::default()
        })
    }

    fn descent(&self) -> Option<&ConjugateGradient> {
        self.cg.as_ref()
    }

    fn unknowns(&self) -> usize {
        self.system.grids.unknowns()
    }

    fn two_grid(&self) -> Option<&dyn TwoGrid> {
        Some(self)
    }
}

impl TwoGrid for Patches {
    fn grids(&self) -> &Grids {
        &self.system.grids
    }

    /// An iterate holds u_H and u_h.
    fn composite<'a>(&'a self, iterate: &'a Iterate) -> Composite<'a> {
        self.sum(&iterate.vectors[0], &iterate.vectors[1])
    }

    fn solves(&self) -> usize {
        self.changes.len() * if self.system.is_harmonic() { 3 } else { 2 }
    }
}

/// Young's spectral radius of two-block SOR, given that of Gauss–Seidel.
fn sor_radius(gamma_squared: f64, omega: f64) -> f64 {
    let discriminant = omega * omega * gamma_squared - 4.0 * (omega - 1.0);
    if discriminant <= 1e-14 {
        omega - 1.0
    } else {
        (omega * gamma_squared.sqrt() + discriminant.sqrt()).powi(2) / 4.0
    }
}
