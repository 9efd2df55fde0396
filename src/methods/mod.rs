//! One module per paper, behind one stepping interface.

mod cache;
pub mod multiplier;
pub mod patches;
mod stopping;
mod trace;
pub mod two_grid;

use serde::{Deserialize, Serialize};

pub use cache::Cache;
pub use stopping::{Outcome, Stopping};
pub use trace::{Curve, Path, Stretch, Strip};

use crate::Result;
use crate::fem::{field::Field, norms::Norms};
use crate::linalg::Vector;

/// The largest problem that is attempted. Its factors still fit in the memory of a browser tab.
pub const MAX_UNKNOWNS: f64 = 1.2e6;

/// One of the solves that make up an iteration.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stage {
    pub title: &'static str,
    /// A key of `www/equations.json`.
    pub equation: &'static str,
}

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

/// A field that a method can show.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Quantity {
    pub name: &'static str,
    pub label: &'static str,
    pub symbol: &'static str,
    /// Whether its sign matters, so that it needs colours that diverge from zero.
    pub signed: bool,
    /// Whether it changes from one iterate to the next.
    pub iterated: bool,
}

/// What an eigenvalue solve says about convergence.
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
    /// The eigenvalue solve ran out of steps or memory.
    pub unsettled: bool,
}

pub trait Method {
    fn iterate(&mut self) -> Result<Iteration>;

    /// The [`Quantity`] of that name, if the method has one. The name `exact` asks for the exact solution.
    fn field<'a>(&'a self, iterate: &'a Iterate, quantity: &str) -> Result<Option<Box<dyn Field + 'a>>>;

    /// The interfaces, laid end to end.
    fn path(&self) -> Path;

    /// Functions along the [`path`](Self::path), grouped by the axis that they share.
    fn traces(&self, iterate: &Iterate) -> Result<Vec<Strip>>;

    /// `None` where that kind of error does not apply.
    fn errors(&self, iterate: &Iterate, kind: ErrorKind, cache: &Cache) -> Result<Option<Norms>>;

    /// a(u, u), or with `from` the energy of the difference between two iterates.
    fn energy(&self, iterate: &Iterate, from: Option<&Iterate>) -> f64;

    fn spectrum(&self) -> Result<Spectrum>;

    fn unknowns(&self) -> usize;

    /// Sparse systems solved so far.
    fn solves(&self) -> usize;

    /// How the grids lie to each other, where there are two.
    fn overlap(&self) -> Option<&two_grid::Grids> {
        None
    }
}
