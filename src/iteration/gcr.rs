//! Generalised conjugate residuals: the iterates of right-preconditioned GMRES, with the solution at hand after every
//! step. Neither the operator nor the preconditioner need be symmetric or definite.

use super::driver::Equation;
use super::{Driver, Monitor, Signs};
use crate::linalg::{Operator, Result, Vector};

/// Numbers that the directions may take up: 128 MB. Beyond them the method restarts.
const BUDGET: usize = 16 << 20;

/// The residual has stagnated if it falls by less than a hundredth in this many steps.
const PATIENCE: usize = 10;

pub struct Gcr {
    equation: Equation,
    solution: Vector,
    residual: Vector,
    /// With their images, which are orthonormal.
    directions: Vec<(Vector, Vector)>,
}

impl Gcr {
    /// Starts from zero. Round-off is told from stagnation for an operator whose entries are of order one.
    pub fn new(
        operator: impl Operator + 'static,
        preconditioner: impl Operator + 'static,
        load: Vector,
    ) -> Self {
        let (solution, residual) = (Vector::zeros(load.len()), load.clone());
        Self {
            equation: Equation::new(operator, preconditioner, load),
            solution,
            residual,
            directions: Vec::new(),
        }
    }
}

impl Driver for Gcr {
    /// Minimises the residual's Euclidean norm over a new direction and the earlier ones.
    fn step(&mut self) -> Result<()> {
        let mut direction = self.equation.preconditioner.apply(&self.residual)?;
        if 2 * self.directions.len() * direction.len() > BUDGET {
            self.directions.clear();
        }
        let mut image = self.equation.operator.apply(&direction)?;
        for (earlier, its_image) in &self.directions {
            let share = image.dot(its_image);
            direction.axpy(-share, earlier, 1.0);
            image.axpy(-share, its_image, 1.0);
        }
        let length = image.norm();
        if length > 0.0 {
            let (direction, image) = (direction / length, image / length);
            self.solution.axpy(image.dot(&self.residual), &direction, 1.0);
            self.residual = self.equation.residual(&self.solution)?;
            self.directions.push((direction, image));
        }
        Ok(())
    }

    fn solution(&self) -> &Vector {
        &self.solution
    }

    fn residual(&self) -> Result<Vector> {
        Ok(self.residual.clone())
    }

    fn signs(&self, residuals: &Monitor) -> Signs {
        let is_flat =
            |steps| residuals.back(steps).is_some_and(|earlier| residuals.latest() > 0.99 * earlier);
        let is_tiny = residuals.latest() <= 1e-13 * self.solution.norm();
        Signs { is_round_off: is_tiny && is_flat(2), is_stuck: is_flat(PATIENCE), ..Signs::default() }
    }
}
