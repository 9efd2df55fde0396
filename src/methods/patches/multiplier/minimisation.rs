//! M2: conjugate gradients on the normal equations L* L λ = −L* T 0, whose solution minimises J = ½ ∫_γ δ².

use std::cell::RefCell;
use std::rc::Rc;

use super::jump_map::{JumpMap, Response, norm};
use crate::iteration::{Cg, Driver, has_drifted};
use crate::linalg::{FnOperator, Matrix, Result, Solver, SolverKind, Vector, apply};

pub struct Minimisation {
    operator: Rc<JumpMap>,
    /// The matrix of the scalar product on γ, and its inverse, which is the preconditioner.
    product: Rc<Matrix>,
    inverse: Rc<Solver>,
    cg: Cg,
    /// The response to CG's latest direction. Updating v, w and δ with it saves two solves a step.
    change: Rc<RefCell<Response>>,
    /// ‖∇J‖ at the start, and now.
    initial: f64,
    latest: f64,
}

impl Minimisation {
    /// `start` is the response to λ = 0.
    pub fn new(operator: Rc<JumpMap>, product: Rc<Matrix>, start: &Response) -> Result<Self> {
        let (gradient, change) = (operator.adjoint(&start.jump)?, Rc::new(RefCell::new(start.clone())));
        let normal = {
            let (operator, product, change) = (operator.clone(), product.clone(), change.clone());
            FnOperator::new(operator.len(), move |direction| {
                change.replace(operator.respond_linearly(direction)?);
                Ok(apply(&product, &operator.adjoint(&change.borrow().jump)?))
            })
        };
        let inverse = Rc::new(Solver::new(Matrix::clone(&product), SolverKind::Cholesky)?);
        // Under the trapezoidal rule the operator is not symmetric, and CG may break down.
        let cg = Cg::new(normal, inverse.clone(), -apply(&product, &gradient)).semidefinite(0.0);
        let initial = norm(&product, &gradient);
        Ok(Self { operator, product, inverse, cg, change, initial, latest: initial })
    }

    /// Takes a step, brings `state` up to date, and returns λ.
    pub fn step(&mut self, state: &mut Response) -> Result<&Vector> {
        self.cg.step()?;
        if let Some(recurrences) = self.cg.recurrences().filter(|_| !self.cg.stood_still()) {
            state.add(recurrences.step_length(), &self.change.borrow());
            self.latest = self.updated_gradient()?;
            // The updates are true until round-off comes near.
            if self.latest < 1e-7 * self.initial {
                *state = self.operator.respond(self.cg.solution())?;
                self.latest = norm(&self.product, &self.operator.adjoint(&state.jump)?);
            }
        }
        Ok(self.cg.solution())
    }

    /// ‖∇J‖ as CG's recurrences have it.
    fn updated_gradient(&self) -> Result<f64> {
        let Some(recurrences) = self.cg.recurrences() else { return Ok(0.0) };
        Ok(norm(&self.product, &self.inverse.solve(recurrences.residual.clone())?))
    }

    /// What the paper compares with the tolerance: ‖∇J‖² over its first value.
    pub fn criterion(&self) -> f64 {
        (self.latest / self.initial).powi(2)
    }

    /// Whether further steps would not lower J.
    pub fn is_stuck(&self) -> Result<bool> {
        Ok(self.initial == 0.0 || self.cg.stood_still() || has_drifted(self.updated_gradient()?, self.latest))
    }
}
