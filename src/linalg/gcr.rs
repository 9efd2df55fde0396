//! Generalised conjugate residuals: the iterates of GMRES, with the solution at hand after every step.

use super::{Matrix, Vector, apply};

/// Numbers that the directions may take up: 128 MB. Beyond them the method restarts.
const BUDGET: usize = 16 << 20;

pub struct ConjugateResidual {
    pub solution: Vector,
    /// Recomputed at each step, so that it cannot fall below what the solution attains.
    pub residual: Vector,
    load: Vector,
    /// With their images, which are orthonormal.
    directions: Vec<(Vector, Vector)>,
}

impl ConjugateResidual {
    /// Starts from zero.
    pub fn new(load: Vector) -> Self {
        Self { solution: Vector::zeros(load.len()), residual: load.clone(), load, directions: Vec::new() }
    }

    /// Minimises the residual's Euclidean norm over this direction and the earlier ones.
    pub fn step(&mut self, matrix: &Matrix, mut direction: Vector) {
        if 2 * self.directions.len() * direction.len() > BUDGET {
            self.directions.clear();
        }
        let mut image = apply(matrix, &direction);
        for (earlier, its_image) in &self.directions {
            let share = image.dot(its_image);
            direction.axpy(-share, earlier, 1.0);
            image.axpy(-share, its_image, 1.0);
        }
        let length = image.norm();
        if length > 0.0 {
            let (direction, image) = (direction / length, image / length);
            self.solution.axpy(image.dot(&self.residual), &direction, 1.0);
            self.residual = &self.load - apply(matrix, &self.solution);
            self.directions.push((direction, image));
        }
    }
}
