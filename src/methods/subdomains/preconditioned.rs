//! The model problem, solved with any preconditioner in any iteration.
//!
//! The player walks through the preconditioner's first application. Those substeps keep no vectors, since there may be
//! thousands of them: each is computed again from the first residual when it is shown.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use serde::Serialize;

use super::{Model, Piece};
use crate::fem::norms::Norms;
use crate::iteration::{Diagnosis, Krylov, Solve, Spectrum, Stopping, Tally};
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::eigen::noise;
use crate::linalg::{Operator, Vector, apply};
use crate::methods::{Cache, ErrorKind, Iterate, Iteration, Method, Stage, once};
use crate::words::say;
use crate::{Error, Result};

/// A preconditioner M whose application can be shown in parts.
pub trait Preconditioner: Operator + 'static {
    /// The stage of each part. There are none if the application is a single piece of work.
    fn substeps(&self) -> Vec<Stage>;

    /// What M has made of a residual when the substep with this index is done.
    fn correction_after(&self, substep: usize, residual: &Vector) -> Result<Vector>;

    /// The multiplications and divisions of one application.
    fn multiplications(&self) -> Result<f64>;

    /// The set-up, one application, and all that is stored but A.
    fn tally(&self) -> Result<Tally>;

    /// The unknowns of the largest matrix that is factored.
    fn largest_factor(&self) -> usize;
}

/// What one application of a preconditioner costs.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct CostReport {
    /// The multiplications and divisions. A solve counts as two substitutions with sparse factors.
    pub multiplications: f64,
    /// The same count, in units of one product of A with a vector.
    pub products: f64,
    /// The unknowns of the largest matrix that is factored. Diagonal and triangular matrices need no factors.
    pub largest_factor: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Zero,
    /// Seeded random values between −1 and 1, whose error holds every frequency.
    Random,
}

pub struct Preconditioned<P> {
    pub model: Rc<Model>,
    pub preconditioner: Rc<P>,
    pub krylov: Krylov,
    pub start: Start,
    solve: Solve,
    diagnosis: OnceCell<Diagnosis>,
    slowest_error: OnceCell<Vector>,
}

impl Start {
    pub fn vector(self, len: usize) -> Vector {
        match self {
            Self::Zero => Vector::zeros(len),
            Self::Random => noise(len, 3),
        }
    }
}

impl<P: Preconditioner> Preconditioned<P> {
    pub fn new(
        model: Rc<Model>,
        preconditioner: Rc<P>,
        krylov: Krylov,
        start: Start,
        stopping: Stopping,
    ) -> Result<Self> {
        let operators: [Rc<dyn Operator>; 2] = [model.operator.clone(), preconditioner.clone()];
        let solve = krylov.solve(operators, model.load.clone(), start.vector(model.len()), stopping)?;
        let (diagnosis, slowest_error) = Default::default();
        Ok(Self { model, preconditioner, krylov, start, solve, diagnosis, slowest_error })
    }

    pub fn first_iterate(&self) -> Vector {
        self.start.vector(self.model.len())
    }

    pub fn residual(&self, u: &Vector) -> Vector {
        &self.model.load - apply(self.model.stiffness(), u)
    }

    /// An iterate's unknowns. Within the first iteration they are the start plus the correction so far.
    pub fn unknowns_of<'a>(&self, iterate: &'a Iterate) -> Result<Cow<'a, Vector>> {
        let Some(substep) = iterate.substep else { return Ok(Cow::Borrowed(&iterate.vectors[0])) };
        let start = self.first_iterate();
        Ok(Cow::Owned(self.preconditioner.correction_after(substep, &self.residual(&start))? + start))
    }

    pub fn solution(&self, iterate: &Iterate) -> Result<Piece> {
        Ok(self.model.solution(self.model.mesh.whole(), &*self.unknowns_of(iterate)?))
    }

    /// The single-domain solution less an iterate, at the unknowns.
    pub fn error(&self, iterate: &Iterate) -> Result<Vector> {
        Ok(self.model.direct()? - &*self.unknowns_of(iterate)?)
    }

    pub fn diagnosis(&self) -> Result<&Diagnosis> {
        once(&self.diagnosis, || Ok(Diagnosis::of(&self.model.operator, &self.preconditioner)?))
    }

    pub fn slowest_error(&self) -> Result<&Vector> {
        once(&self.slowest_error, || {
            Ok(self.diagnosis()?.slowest_error(&self.model.operator, &self.preconditioner, self.krylov)?)
        })
    }

    pub fn tally(&self, iterations: usize) -> Result<Tally> {
        Ok(self.krylov.tally(self.model.len(), iterations, self.model.tally() + self.preconditioner.tally()?))
    }

    pub fn cost(&self) -> Result<CostReport> {
        let multiplications = self.preconditioner.multiplications()?;
        let products = multiplications / self.model.operator.nnz() as f64;
        Ok(CostReport { multiplications, products, largest_factor: self.preconditioner.largest_factor() })
    }
}

impl<P: Preconditioner> Method for Preconditioned<P> {
    fn iterate(&mut self) -> Result<Iteration> {
        let step = self.solve.advance()?;
        if !step.residual.is_finite() {
            return Err(Error::at("preconditioner", say!("failure.overflow", step = step.number)));
        }
        let stage = match (step.number, self.start, self.krylov) {
            (0, Start::Zero, _) => "zero-start",
            (0, Start::Random, _) => "random-start",
            (.., Krylov::None) => "plain-step",
            (.., Krylov::Cg) => "preconditioned-cg",
            (.., Krylov::Gmres) => "preconditioned-gmres",
        };
        let mut iteration = Iteration::single(step, stage, self.solve.driver.solution());
        if step.number == 1 {
            let substep = |(index, stage)| Iterate { stage, vectors: Vec::new(), substep: Some(index) };
            iteration
                .iterates
                .splice(..0, self.preconditioner.substeps().into_iter().enumerate().map(substep));
        }
        Ok(iteration)
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        self.model.errors(&[self.solution(iterate)?], kind)
    }

    fn energy(&self, iterate: &Iterate) -> Result<f64> {
        Ok(self.model.energy_of_unknowns(&*self.unknowns_of(iterate)?))
    }

    fn unknowns(&self) -> usize {
        self.model.len()
    }

    fn spectrum(&self) -> Result<Spectrum> {
        Ok(self.diagnosis()?.spectrum(self.krylov))
    }

    fn recurrences(&self) -> Option<&ConjugateGradient> {
        self.solve.driver.recurrences()
    }
}
