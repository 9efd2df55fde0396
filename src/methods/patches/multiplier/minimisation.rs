//! M2: conjugate gradients on the normal equations L* L λ = −L* T 0, whose solution minimises J = ½ ∫_γ δ².

use std::rc::Rc;

use super::jump_map::{JumpMap, Response, norm};
use crate::iteration::has_drifted;
use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{Matrix, Operator, Result, Solver, SolverKind, Vector, apply};

pub struct Minimisation {
    operator: Rc<JumpMap>,
    /// The matrix of the scalar product on γ, and its inverse, which is the preconditioner.
    product: Rc<Matrix>,
    inverse: Solver,
    cg: ConjugateGradient,
    /// Whether the latest step found no direction in which J falls.
    has_broken_down: bool,
    /// ‖∇J‖ at the start, and now.
    initial: f64,
    latest: f64,
}

impl Minimisation {
    /// `start` is the response to λ = 0.
    pub fn new(operator: Rc<JumpMap>, product: Rc<Matrix>, start: &Response) -> Result<Self> {
        let gradient = operator.adjoint(&start.jump)?;
        let inverse = Solver::new(Matrix::clone(&product), SolverKind::Cholesky)?;
        let (cg, initial) = (ConjugateGradient::new(-apply(&product, &gradient)), norm(&product, &gradient));
        Ok(Self { operator, product, inverse, cg, has_broken_down: false, initial, latest: initial })
    }

    /// Takes a step, brings `state` up to date, and returns λ.
    pub fn step(&mut self, state: &mut Response) -> Result<&Vector> {
        let descent = self.descend()?;
        self.has_broken_down = descent.is_none();
        if let Some((alpha, change)) = descent {
            // T is affine, so this saves two solves. It is accurate until round-off comes near.
            state.add(alpha, &change);
            self.latest = self.updated_gradient()?;
            if self.latest < 1e-7 * self.initial {
                *state = self.operator.respond(&self.cg.solution)?;
                self.latest = norm(&self.product, &self.operator.adjoint(&state.jump)?);
            }
        }
        Ok(&self.cg.solution)
    }

    /// One step λ ← λ + α p of CG. Returns α and the linear response to p, or `None` if CG breaks down. That can happen
    /// under the trapezoidal rule, for which the operator is not symmetric.
    fn descend(&mut self) -> Result<Option<(f64, Response)>> {
        let preconditioned = self.inverse.apply(&self.cg.residual)?;
        if self.cg.residual.dot(&preconditioned) <= 0.0 {
            return Ok(None);
        }
        let change = self.operator.respond_linearly(self.cg.next_direction(&preconditioned))?;
        let image = apply(&self.product, &self.operator.adjoint(&change.jump)?);
        Ok(self.cg.step(&image).ok().map(|alpha| (alpha, change)))
    }

    /// ‖∇J‖ according to CG's recurrences.
    fn updated_gradient(&self) -> Result<f64> {
        Ok(norm(&self.product, &self.inverse.apply(&self.cg.residual)?))
    }

    /// What the paper compares with the tolerance: ‖∇J‖² over its first value.
    pub fn criterion(&self) -> f64 {
        (self.latest / self.initial).powi(2)
    }

    /// Whether further steps would not lower J.
    pub fn is_stuck(&self) -> Result<bool> {
        Ok(self.initial == 0.0 || self.has_broken_down || has_drifted(self.updated_gradient()?, self.latest))
    }
}
