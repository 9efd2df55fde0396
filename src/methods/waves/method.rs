//! Restricted Schwarz for waves, as a stationary iteration or in GMRES.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Excitation, Helmholtz, PlaneWave, RestrictedSchwarz};
use crate::Result;
use crate::fem::norms::Norms;
use crate::iteration::{Gmres, Krylov, Richardson, Solve, Spectrum, Stopping, Tally, modulus};
use crate::linalg::{Complex, ComplexVector, from_parts, parts_of};
use crate::methods::{Cache, ErrorKind, Iterate, Iteration, Method, once};

/// An iterate's two vectors are the real and the imaginary part of u.
pub struct WaveSchwarz {
    pub schwarz: Rc<RestrictedSchwarz>,
    pub excitation: Excitation,
    pub load: ComplexVector,
    /// The exact solution, if it is known.
    pub exact: Option<PlaneWave>,
    pub krylov: Krylov,
    solve: Solve<Complex>,
    direct: OnceCell<ComplexVector>,
}

impl WaveSchwarz {
    /// `is_exact` says that the plane wave of the `excitation` solves the problem.
    pub fn new(
        schwarz: Rc<RestrictedSchwarz>,
        excitation: Excitation,
        is_exact: bool,
        krylov: Krylov,
        stopping: Stopping,
    ) -> Self {
        let helmholtz = &schwarz.helmholtz;
        let (matrix, load) = (helmholtz.matrix.clone(), excitation.load(helmholtz));
        let solve = match krylov {
            Krylov::None => {
                Solve::new(Richardson::new(matrix, schwarz.preconditioner(), load.clone()), stopping)
            }
            _ => Solve::new(Gmres::new(matrix, schwarz.preconditioner(), load.clone()), stopping),
        };
        let exact = match excitation {
            Excitation::PlaneWave(direction) if is_exact => Some(PlaneWave::new(helmholtz, direction)),
            _ => None,
        };
        Self { schwarz, excitation, load, exact, krylov, solve, direct: OnceCell::new() }
    }

    pub fn helmholtz(&self) -> &Helmholtz {
        &self.schwarz.helmholtz
    }

    pub fn wave(iterate: &Iterate) -> ComplexVector {
        from_parts(&iterate.vectors[0], &iterate.vectors[1])
    }

    /// The single-domain solution.
    pub fn direct(&self) -> Result<&ComplexVector> {
        once(&self.direct, || self.helmholtz().solve(&self.load))
    }

    /// Im ∫ f u, the power that the load puts into the wave.
    pub fn supplied_power(&self, u: &ComplexVector) -> f64 {
        self.load.dotc(u).im
    }

    pub fn tally(&self, iterations: usize) -> Result<Tally> {
        let step = Tally::matrix(self.helmholtz().matrix.nnz() as f64) + self.schwarz.tally()?;
        Ok(self.krylov.tally(self.load.len(), iterations, step).in_complex_numbers())
    }
}

impl Method for WaveSchwarz {
    fn iterate(&mut self) -> Result<Iteration> {
        let step = self.solve.advance()?;
        let stage = match (step.number, self.krylov) {
            (0, _) => "zero-start",
            (_, Krylov::None) => "restricted-step",
            _ => "restricted-gmres",
        };
        Ok(Iteration {
            step,
            iterates: vec![Iterate::new(stage, parts_of(self.solve.driver.solution()).into())],
        })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        let (helmholtz, u) = (self.helmholtz(), Self::wave(iterate));
        Ok(match kind {
            ErrorKind::Reference => Some(helmholtz.distance(&u, self.direct()?)),
            ErrorKind::Exact => self.exact.map(|exact| helmholtz.errors_against(&u, exact)),
            ErrorKind::Nodal => None,
        })
    }

    fn energy(&self, iterate: &Iterate) -> Result<f64> {
        Ok(self.helmholtz().energy(&Self::wave(iterate)))
    }

    fn unknowns(&self) -> usize {
        self.load.len()
    }

    fn spectrum(&self) -> Result<Spectrum> {
        if self.krylov != Krylov::None {
            return Ok(Spectrum::default());
        }
        let radius = |values: &[Complex]| values.iter().map(|&z| modulus(1.0 - z)).fold(0.0, f64::max);
        Ok(self
            .schwarz
            .eigenvalues()?
            .map_or(Spectrum::UNSETTLED, |values| Spectrum::stationary(radius(values))))
    }
}
