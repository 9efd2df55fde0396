//! A preconditioner on many subdomains, in the driver that suits it.

use std::cell::OnceCell;
use std::rc::Rc;

use nalgebra::Complex;

use super::{Decomposition, Overlapping, Substructures};
use crate::Result;
use crate::fem::norms::Norms;
use crate::iteration::{Cg, Gmres, Krylov, Richardson, Solve, Spectrum, Stopping, arnoldi, lanczos};
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{Operator, Vector, apply};
use crate::methods::subdomains::{Model, Piece};
use crate::methods::{Cache, ErrorKind, Iterate, Iteration, Method, Stage, once};

/// The local problems on the subdomains, in the form that the method needs.
#[derive(Clone, Copy)]
pub enum Parts<'a> {
    Overlapping(&'a Overlapping),
    Touching(&'a Substructures),
}

pub enum Scheme {
    Additive(Rc<Overlapping>),
    Restricted(Rc<Overlapping>, Krylov),
    Multiplicative(Rc<Overlapping>, Krylov),
    Bddc(Rc<Substructures>),
    FetiDp(Rc<Substructures>),
}

impl Scheme {
    /// The choice of iteration, or `None` for the symmetric methods, which use conjugate gradients.
    pub fn krylov(&self) -> Option<Krylov> {
        if let Self::Restricted(_, krylov) | Self::Multiplicative(_, krylov) = self {
            Some(*krylov)
        } else {
            None
        }
    }

    pub fn parts(&self) -> Parts<'_> {
        match self {
            Self::Additive(parts) | Self::Restricted(parts, _) | Self::Multiplicative(parts, _) => {
                Parts::Overlapping(parts)
            }
            Self::Bddc(parts) | Self::FetiDp(parts) => Parts::Touching(parts),
        }
    }

    fn stage(&self, is_start: bool) -> Stage {
        match (self, is_start) {
            (Self::Bddc(_), true) => "bddc-start",
            (Self::Bddc(_), false) => "bddc-step",
            (Self::FetiDp(_), true) => "feti-dp-start",
            (Self::FetiDp(_), false) => "feti-dp-step",
            (_, true) => "zero-start",
            (Self::Additive(_), _) => "additive-step",
            (Self::Restricted(_, Krylov::None), _) => "restricted-step",
            (Self::Restricted(..), _) => "restricted-gmres",
            (Self::Multiplicative(_, Krylov::None), _) => "multiplicative-step",
            (Self::Multiplicative(..), _) => "multiplicative-gmres",
        }
    }
}

/// A method on many subdomains. An iterate's vector is u, which for FETI-DP is torn.
pub struct ManySubdomains {
    pub model: Rc<Model>,
    pub decomposition: Rc<Decomposition>,
    pub scheme: Scheme,
    operator: Rc<dyn Operator>,
    pub preconditioner: Rc<dyn Operator>,
    solve: Solve,
    eigenvalues: OnceCell<Option<Vec<Complex<f64>>>>,
}

impl ManySubdomains {
    pub fn new(
        model: Rc<Model>,
        decomposition: Rc<Decomposition>,
        scheme: Scheme,
        stopping: Stopping,
    ) -> Result<Self> {
        let (operator, preconditioner): (Rc<dyn Operator>, Rc<dyn Operator>) = match &scheme {
            Scheme::Additive(parts) => (model.operator.clone(), Rc::new(parts.additive())),
            Scheme::Restricted(parts, _) => (model.operator.clone(), Rc::new(parts.restricted(&model))),
            Scheme::Multiplicative(parts, _) => {
                (model.operator.clone(), Rc::new(parts.multiplicative(&model)))
            }
            Scheme::Bddc(parts) => (model.operator.clone(), Rc::new(parts.bddc(&model))),
            Scheme::FetiDp(parts) => {
                (Rc::new(parts.flexibility()), Rc::new(parts.dirichlet_preconditioner()))
            }
        };
        let (a, b, load) = (operator.clone(), preconditioner.clone(), model.load.clone());
        let solve = match (&scheme, scheme.krylov()) {
            (Scheme::Bddc(parts), _) => {
                let b = parts.bddc_on_interfaces(&model);
                Solve::new(Cg::new(a, b, load).starting_at(parts.inside(&model.load)?)?, stopping)
            }
            (Scheme::FetiDp(parts), _) => Solve::new(Cg::new(a, b, first_jump(parts, &load)?), stopping),
            (_, None | Some(Krylov::Cg)) => Solve::new(Cg::new(a, b, load), stopping),
            (_, Some(Krylov::None)) => Solve::new(Richardson::new(a, b, load), stopping),
            (_, Some(Krylov::Gmres)) => Solve::new(Gmres::new(a, b, load), stopping),
        };
        Ok(Self {
            model,
            decomposition,
            scheme,
            operator,
            preconditioner,
            solve,
            eigenvalues: OnceCell::new(),
        })
    }

    pub fn pieces(&self, iterate: &Iterate) -> Vec<Piece> {
        let (model, u) = (&self.model, &iterate.vectors[0]);
        match &self.scheme {
            Scheme::FetiDp(parts) => {
                parts.pieces(model, u).into_iter().map(|piece| piece.plus(|node| model.given(node))).collect()
            }
            _ => vec![model.solution(model.mesh.whole(), u)],
        }
    }

    /// Ritz values of the preconditioned operator, from a random start. The outermost have settled on eigenvalues.
    /// `None` if they do not, or if that would take too long.
    pub fn eigenvalues(&self) -> Result<Option<&[Complex<f64>]>> {
        let (operator, preconditioner) = (&self.operator, &self.preconditioner);
        let solve = || {
            // FETI-DP has no forces to find if all nodes of the interfaces are primal, and is then exact.
            Ok(if operator.size() == 0 {
                Some(vec![Complex::from(1.0)])
            } else if self.scheme.krylov().is_none() {
                lanczos(operator, preconditioner)?
                    .map(|values| values.into_iter().map(Complex::from).collect())
            } else {
                arnoldi(operator, preconditioner)?
            })
        };
        Ok(once(&self.eigenvalues, solve)?.as_deref())
    }
}

/// The jump for λ = 0. Mirror images agree from the start, and what round-off leaves of their jump is dropped.
fn first_jump(parts: &Substructures, load: &Vector) -> Result<Vector> {
    let torn = parts.torn_solution(load, &Vector::zeros(parts.jump.nrows()))?;
    let (jump, size) = (apply(&parts.jump, &torn), torn.amax());
    Ok(if jump.iter().all(|x| x.abs() <= 1e-12 * size) { jump * 0.0 } else { jump })
}

impl Method for ManySubdomains {
    fn iterate(&mut self) -> Result<Iteration> {
        let step = self.solve.advance()?;
        let (stage, solution) = (self.scheme.stage(step.number == 0), self.solve.driver.solution());
        Ok(match &self.scheme {
            Scheme::FetiDp(parts) => {
                Iteration::single(step, stage, &parts.torn_solution(&self.model.load, solution)?)
            }
            _ => Iteration::single(step, stage, solution),
        })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        self.model.errors(&self.pieces(iterate), kind)
    }

    fn energy(&self, iterate: &Iterate) -> Result<f64> {
        Ok(self.model.energy(&self.pieces(iterate)))
    }

    fn unknowns(&self) -> usize {
        self.model.len()
    }

    fn spectrum(&self) -> Result<Spectrum> {
        if self.scheme.krylov() == Some(Krylov::Gmres) {
            return Ok(Spectrum::default());
        }
        Ok(match self.eigenvalues()? {
            None => Spectrum::UNSETTLED,
            Some(values) if self.scheme.krylov().is_none() => {
                Spectrum::of_cg([values[0].re, values[values.len() - 1].re])
            }
            Some(values) => {
                Spectrum::stationary(values.iter().map(|z| (1.0 - z.re).hypot(z.im)).fold(0.0, f64::max))
            }
        })
    }

    fn recurrences(&self) -> Option<&ConjugateGradient> {
        self.solve.driver.recurrences()
    }
}
