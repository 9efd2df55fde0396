//! Preconditioned conjugate gradients, driven from outside so that a method can show every step.

use super::{LinalgError, Vector};

/// CG on A x = b from x = 0. Each iteration is a [`turn`](Self::turn) and then a [`step`](Self::step).
pub struct ConjugateGradient {
    pub solution: Vector,
    pub residual: Vector,
    direction: Vector,
    /// rᵀ M⁻¹ r at the last turn.
    product: f64,
}

impl ConjugateGradient {
    pub fn new(rhs: Vector) -> Self {
        let zero = Vector::zeros(rhs.len());
        Self { solution: zero.clone(), residual: rhs, direction: zero, product: 0.0 }
    }

    /// The next search direction p, given M⁻¹ r.
    pub fn turn(&mut self, preconditioned: &Vector) -> &Vector {
        let product = self.residual.dot(preconditioned);
        let beta = if self.product > 0.0 { product / self.product } else { 0.0 };
        self.direction.axpy(1.0, preconditioned, beta);
        self.product = product;
        &self.direction
    }

    /// Moves along p, given A p, and returns the step length.
    pub fn step(&mut self, image: &Vector) -> Result<f64, LinalgError> {
        let curvature = self.direction.dot(image);
        if curvature.is_nan() || curvature <= 0.0 {
            return Err(LinalgError::Indefinite);
        }
        let alpha = self.product / curvature;
        self.solution.axpy(alpha, &self.direction, 1.0);
        self.residual.axpy(-alpha, image, 1.0);
        Ok(alpha)
    }
}
