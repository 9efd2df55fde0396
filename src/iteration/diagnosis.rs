//! What can be found out about a preconditioner B of which nothing is known, by applying it to vectors.

use nalgebra::Complex;

use super::{Krylov, Spectrum, error_propagator, lanczos};
use crate::linalg::eigen::{dominant_vector, noise, ritz_values};
use crate::linalg::{FnOperator, LinalgError, Operator, Result, Scalar, Vector};

/// Arnoldi's basis would take too much time and memory on more unknowns than this.
pub const MAX_ARNOLDI_UNKNOWNS: usize = 70_000;

/// B counts as symmetric if xᵀ B y and yᵀ B x agree to this share, for two random vectors.
const ASYMMETRY: f64 = 1e-6;

/// B counts as singular if B r is orthogonal to r, to this cosine, for some residual r.
const ORTHOGONAL: f64 = 1e-10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nature {
    /// Symmetric and positive definite, as CG needs it.
    Definite,
    /// Symmetric, with an eigenvalue that is zero or negative.
    Indefinite,
    Unsymmetric,
}

pub struct Diagnosis {
    pub nature: Nature,
    /// Estimates of the eigenvalues of B A, of which the outermost have settled. For a definite B they are real and ascend.
    /// `None` if they do not settle, or if that would take too long.
    pub eigenvalues: Option<Vec<Complex<f64>>>,
}

/// The modulus of a complex number.
pub fn modulus(z: Complex<f64>) -> f64 {
    z.re.hypot(z.im)
}

/// Estimates of the eigenvalues of B A by Arnoldi's process, which settle on the spectral radius of I − B A.
pub fn arnoldi<T: Scalar>(
    operator: &dyn Operator<T>,
    preconditioner: &dyn Operator<T>,
) -> Result<Option<Vec<Complex<f64>>>> {
    if operator.size() > MAX_ARNOLDI_UNKNOWNS {
        return Ok(None);
    }
    let values = ritz_values(&error_propagator(operator, preconditioner))?;
    Ok(values.map(|values| values.into_iter().map(|z| 1.0 - z).collect()))
}

impl Diagnosis {
    /// `operator` must be symmetric and positive definite.
    pub fn of(operator: &dyn Operator, preconditioner: &dyn Operator) -> Result<Self> {
        let by_arnoldi = |nature| Ok(Self { nature, eigenvalues: arnoldi(operator, preconditioner)? });
        if !is_symmetric(operator, preconditioner)? {
            return by_arnoldi(Nature::Unsymmetric);
        }
        // Lanczos's process drives the residual to zero, which it cannot do without meeting any direction in which B fails.
        let watched = FnOperator::new(operator.size(), |residual| {
            let image = preconditioner.apply(residual)?;
            let is_positive = residual.dot(&image) > ORTHOGONAL * residual.norm() * image.norm();
            if is_positive { Ok(image) } else { Err(LinalgError::Indefinite) }
        });
        match lanczos(operator, &watched) {
            Err(LinalgError::Indefinite) => by_arnoldi(Nature::Indefinite),
            values => Ok(Self {
                nature: Nature::Definite,
                eigenvalues: values?.map(|values| values.into_iter().map(Complex::from).collect()),
            }),
        }
    }

    /// The eigenvalue of B A that is farthest from 1. It sets the rate of the stationary iteration.
    pub fn worst_eigenvalue(&self) -> Option<Complex<f64>> {
        let values = self.eigenvalues.as_ref()?.iter().copied();
        values.max_by(|&a, &b| modulus(1.0 - a).total_cmp(&modulus(1.0 - b)))
    }

    /// What theory predicts for this iteration. It predicts nothing for GMRES, nor for CG with an unsuitable preconditioner.
    pub fn spectrum(&self, krylov: Krylov) -> Spectrum {
        match (krylov, self.nature, &self.eigenvalues) {
            (Krylov::None, ..) => self
                .worst_eigenvalue()
                .map_or(Spectrum::UNSETTLED, |z| Spectrum::stationary(modulus(1.0 - z))),
            (Krylov::Cg, Nature::Definite, None) => Spectrum::UNSETTLED,
            (Krylov::Cg, Nature::Definite, Some(values)) => {
                Spectrum::of_cg([values[0].re, values[values.len() - 1].re])
            }
            _ => Spectrum::default(),
        }
    }

    /// The error that this iteration reduces most slowly, scaled so that its largest entry is 1. For the stationary iteration
    /// that is the dominant eigenvector of I − B A. A Krylov method chooses its own step lengths, so B A is first scaled to
    /// have no eigenvalue beyond 1.
    pub fn slowest_error(
        &self,
        operator: &dyn Operator,
        preconditioner: &dyn Operator,
        krylov: Krylov,
    ) -> Result<Vector> {
        let largest = self.eigenvalues.iter().flatten().copied().map(modulus).fold(0.0, f64::max);
        let length = if krylov == Krylov::None || largest == 0.0 { 1.0 } else { largest.recip() };
        let damped =
            FnOperator::new(operator.size(), |residual| Ok(preconditioner.apply(residual)? * length));
        dominant_vector(&error_propagator(operator, &damped))
    }
}

/// Compares xᵀ B y with yᵀ B x. Both vectors are images under A, since then the round-off of the solves within B does not grow
/// with the condition number.
fn is_symmetric(operator: &dyn Operator, preconditioner: &dyn Operator) -> Result<bool> {
    let (x, y) = (operator.apply(&noise(operator.size(), 1))?, operator.apply(&noise(operator.size(), 2))?);
    let (of_x, of_y) = (preconditioner.apply(&x)?, preconditioner.apply(&y)?);
    // A sum of terms with random signs is about as large as their Euclidean norm.
    let size = x.component_mul(&of_y).norm() + y.component_mul(&of_x).norm();
    Ok((x.dot(&of_y) - y.dot(&of_x)).abs() <= ASYMMETRY * size)
}
