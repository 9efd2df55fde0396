//! GMRES with the preconditioner on the right, in its flexible form, with the solution at hand after every step.
//! Neither the operator nor the preconditioner need be symmetric, definite or real.
//!
//! Each step minimises the Euclidean norm of the residual over one more direction. Round-off can spoil that minimum
//! when the coefficient has a high contrast, so a new iterate is accepted only if its true residual is smaller.

use nalgebra::DVector;

use super::driver::Equation;
use super::{Diagnostics, Driver, has_drifted};
use crate::linalg::{Operator, Result, Scalar};

/// The most numbers that the basis and the directions may hold together: 128 MB, or twice that if they are complex.
/// Beyond that, GMRES restarts.
pub const GMRES_BUDGET: usize = 16 << 20;

/// A restart is of no use after a cycle that leaves more than this share of the residual.
const USELESS_CYCLE: f64 = 0.99;

/// The steps since the last restart: A Z = V H, with the Hessenberg matrix H reduced to a triangle by Givens rotations.
struct Cycle<T: Scalar> {
    start: DVector<T>,
    start_residual: f64,
    /// V, which is orthonormal.
    basis: Vec<DVector<T>>,
    /// Z = B V.
    directions: Vec<DVector<T>>,
    /// The columns of the triangular matrix.
    triangle: Vec<Vec<T>>,
    /// The cosine and the sine of each rotation.
    rotations: Vec<[T; 2]>,
    /// ‖r₀‖ e₁ after the rotations. The size of its last entry is the least residual in exact arithmetic.
    target: Vec<T>,
}

/// The sine is real, since the entry that a rotation removes is a length.
fn rotate<T: Scalar>(entries: &mut [T], row: usize, [cos, sin]: [T; 2]) {
    let (upper, lower) = (entries[row], entries[row + 1]);
    (entries[row], entries[row + 1]) = (cos.conjugate() * upper + sin * lower, cos * lower - sin * upper);
}

impl<T: Scalar> Cycle<T> {
    fn new(start: &DVector<T>, residual: &DVector<T>) -> Self {
        let norm = residual.norm();
        Self {
            start: start.clone(),
            start_residual: norm,
            basis: vec![residual.unscale(norm)],
            directions: Vec::new(),
            triangle: Vec::new(),
            rotations: Vec::new(),
            target: vec![T::from_real(norm)],
        }
    }

    /// One step of Arnoldi's process, with modified Gram–Schmidt.
    fn extend(&mut self, equation: &Equation<T>) -> Result<()> {
        let last = self.directions.len();
        let direction = equation.preconditioner.apply(&self.basis[last])?;
        let (mut image, mut column) = (equation.operator.apply(&direction)?, Vec::new());
        for vector in &self.basis {
            let component = vector.dotc(&image);
            image.axpy(-component, vector, T::one());
            column.push(component);
        }
        let length = image.norm();
        column.push(T::from_real(length));
        self.rotations.iter().enumerate().for_each(|(row, &rotation)| rotate(&mut column, row, rotation));
        let radius = column[last].modulus().hypot(length);
        let rotation = [column[last], column[last + 1]].map(|entry| entry.unscale(radius));
        self.target.push(T::zero());
        rotate(&mut column, last, rotation);
        rotate(&mut self.target, last, rotation);
        self.basis.push(image.unscale(length));
        self.directions.push(direction);
        self.triangle.push(column);
        self.rotations.push(rotation);
        Ok(())
    }

    /// x₀ + Z y, where y solves the least squares problem by back substitution.
    fn minimiser(&self) -> DVector<T> {
        let (mut solution, mut rest) = (self.start.clone(), self.target.clone());
        for (k, column) in self.triangle.iter().enumerate().rev() {
            let weight = rest[k] / column[k];
            rest.iter_mut().zip(&column[..k]).for_each(|(entry, &above)| *entry -= weight * above);
            solution.axpy(weight, &self.directions[k], T::one());
        }
        solution
    }

    /// Whether the memory is used up, or round-off holds the true residual well above the least one.
    fn needs_restart(&self, true_residual: f64) -> bool {
        let steps = self.directions.len();
        2 * steps * self.start.len() > GMRES_BUDGET
            || !true_residual.is_finite()
            || has_drifted(self.target[steps].modulus(), true_residual)
    }
}

pub struct Gmres<T: Scalar = f64> {
    equation: Equation<T>,
    /// The best iterate so far, and its true residual.
    solution: DVector<T>,
    residual: DVector<T>,
    cycle: Cycle<T>,
    diagnostics: Diagnostics,
}

impl<T: Scalar> Gmres<T> {
    /// Starts from zero.
    pub fn new(
        operator: impl Operator<T> + 'static,
        preconditioner: impl Operator<T> + 'static,
        load: DVector<T>,
    ) -> Self {
        let (solution, residual) = (DVector::zeros(load.len()), load.clone());
        Self {
            equation: Equation::new(operator, preconditioner, load),
            cycle: Cycle::new(&solution, &residual),
            diagnostics: Diagnostics { is_krylov: true, ..Diagnostics::default() },
            solution,
            residual,
        }
    }

    pub fn starting_at(self, solution: DVector<T>) -> Result<Self> {
        let residual = self.equation.residual(&solution)?;
        Ok(Self { cycle: Cycle::new(&solution, &residual), solution, residual, ..self })
    }
}

impl<T: Scalar> Driver<T> for Gmres<T> {
    fn step(&mut self) -> Result<()> {
        self.cycle.extend(&self.equation)?;
        let candidate = self.cycle.minimiser();
        let residual = self.equation.residual(&candidate)?;
        let (is_better, needs_restart) =
            (residual.norm() < self.residual.norm(), self.cycle.needs_restart(residual.norm()));
        if is_better {
            (self.solution, self.residual) = (candidate, residual);
        }
        if needs_restart || !is_better {
            self.diagnostics.noise = self.equation.rounding_error(&self.solution, &self.residual)?.norm();
        }
        if needs_restart {
            self.diagnostics.is_exhausted = self.residual.norm() >= USELESS_CYCLE * self.cycle.start_residual;
            self.cycle = Cycle::new(&self.solution, &self.residual);
        }
        Ok(())
    }

    fn solution(&self) -> &DVector<T> {
        &self.solution
    }

    fn residual(&self) -> Result<DVector<T>> {
        Ok(self.residual.clone())
    }

    fn diagnostics(&self, _: f64) -> Diagnostics {
        self.diagnostics
    }
}
