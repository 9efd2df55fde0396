//! One module per kind of method, behind one stepping interface.

mod cache;
pub mod hybrid;
pub mod multiplier;
pub mod patches;
pub mod schwarz;
pub mod stokes;
mod stopping;
pub mod two_grid;
pub mod upscaling;

use std::any::Any;

use serde::{Deserialize, Serialize};

pub use cache::{Cache, once};
pub use stopping::{Gauge, Outcome, Stopping};
use stopping::{TINY, has_drifted, has_stalled};

use crate::Result;
use crate::fem::norms::Norms;
use crate::linalg::{Vector, cg::ConjugateGradient};

/// The largest problem that is attempted. Its factors still fit in the memory of a browser tab.
pub const MAX_UNKNOWNS: f64 = 1.2e6;

/// The id of one of the solves that make up an iteration: a key of `www/equations.json`, and `stage.<id>` in the
/// catalogue of words.
pub type Stage = &'static str;

/// The state after one stage. What its vectors mean is the method's own business.
#[derive(Debug, Clone)]
pub struct Iterate {
    pub stage: Stage,
    pub vectors: Vec<Vector>,
}

pub struct Iteration {
    /// Counted as in the method's paper.
    pub number: usize,
    /// One for each stage, so never empty.
    pub iterates: Vec<Iterate>,
    /// What the method drives to zero.
    pub residual: f64,
    /// What its stopping rule compares with the tolerance, once that is defined.
    pub criterion: Option<f64>,
    /// Why the iteration stops here, if it does.
    pub outcome: Option<Outcome>,
}

/// What an error is measured against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ErrorKind {
    Exact,
    Nodal,
    Reference,
}

/// What is known of a method's operators, mostly from an eigenvalue solve.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spectrum {
    /// The asymptotic rate of a stationary iteration.
    pub radius: Option<f64>,
    /// The rate that theory predicts: the radius, or a bound for CG.
    pub predicted: Option<f64>,
    /// γ̃², the squared cosine of the angle between the coarse and the fine space.
    pub gamma_squared: Option<f64>,
    /// The relaxation in use.
    pub omega: Option<f64>,
    /// Uzawa's step in use.
    pub rho: Option<f64>,
    /// The condition number of the preconditioned operator.
    pub condition: Option<f64>,
    /// The effective tensor, as rows.
    pub homogenized: Option<[[f64; 2]; 2]>,
    /// Its exact value, where a formula is known, and a lower bound for that.
    pub homogenized_exact: Option<[[f64; 2]; 2]>,
    pub homogenized_lower: Option<[[f64; 2]; 2]>,
    /// Of the unit cell, as rows.
    pub permeability: Option<[[f64; 2]; 2]>,
    /// The largest net flow out of a cell, over the largest flow through a side.
    pub divergence: Option<f64>,
    /// The eigenvalue solve ran out of steps or memory.
    pub unsettled: bool,
}

pub trait Method: Any {
    fn iterate(&mut self) -> Result<Iteration>;

    /// `None` where that kind of error does not apply.
    fn errors(&self, iterate: &Iterate, kind: ErrorKind, cache: &Cache) -> Result<Option<Norms>>;

    /// a(u, u).
    fn energy(&self, iterate: &Iterate) -> f64;

    fn spectrum(&self) -> Result<Spectrum>;

    /// The conjugate gradients, if the method minimises the error's energy by them. They start at its first iteration.
    fn descent(&self) -> Option<&ConjugateGradient> {
        None
    }

    fn unknowns(&self) -> usize;

    fn two_grid(&self) -> Option<&dyn two_grid::TwoGrid> {
        None
    }
}
