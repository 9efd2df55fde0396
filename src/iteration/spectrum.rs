//! What the eigenvalues of an iteration's operator say about its rate.

use crate::linalg::cg::ConjugateGradient;
use crate::linalg::eigen::{noise, spectral_radius};
use crate::linalg::{FnOperator, Operator, Result, Scalar};

/// The most steps of Lanczos's process, and the most steps times unknowns.
const MAX_STEPS: usize = 2000;
const MAX_WORK: usize = 250_000_000;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spectrum {
    /// The asymptotic rate of a stationary iteration.
    pub radius: Option<f64>,
    /// The condition number of the preconditioned operator.
    pub condition: Option<f64>,
    /// The rate that theory predicts: the radius, or a bound for CG.
    pub predicted: Option<f64>,
    /// The eigenvalue solve ran out of steps or memory.
    pub unsettled: bool,
}

impl Spectrum {
    pub const UNSETTLED: Self = Self { radius: None, condition: None, predicted: None, unsettled: true };

    pub fn stationary(radius: f64) -> Self {
        Self { radius: Some(radius), predicted: Some(radius), ..Self::default() }
    }

    /// The spectrum of x ← x + B (b − A x), by an eigenvalue solve for I − B A.
    pub fn of_richardson(operator: &dyn Operator, preconditioner: &dyn Operator) -> Result<Self> {
        let radius = spectral_radius(&error_propagator(operator, preconditioner))?;
        Ok(radius.map_or(Self::UNSETTLED, Self::stationary))
    }

    /// The spectrum of CG, given the least and the greatest eigenvalue of B A.
    pub fn of_cg([least, greatest]: [f64; 2]) -> Self {
        let condition = greatest / least;
        let bound = (condition.sqrt() - 1.0) / (condition.sqrt() + 1.0);
        Self { condition: Some(condition), predicted: Some(bound), ..Self::default() }
    }
}

/// I − B A: what a step of x ← x + B (b − A x) leaves of an error.
pub fn error_propagator<'a, T: Scalar>(
    operator: &'a dyn Operator<T>,
    preconditioner: &'a dyn Operator<T>,
) -> impl Operator<T> + 'a {
    FnOperator::over(operator.size(), |error| Ok(error - preconditioner.apply(&operator.apply(error)?)?))
}

/// The most steps that [`lanczos`] takes on so many unknowns.
pub fn most_lanczos_steps(len: usize) -> usize {
    MAX_STEPS.min(MAX_WORK / len)
}

/// Ascending Ritz values of B A, for definite A and B, or `None` if the outermost do not settle to five digits.
///
/// They come from conjugate gradients on a random load, which needs no basis in memory. The load of a problem would not
/// do: a symmetric one hides the unsymmetric eigenvectors.
pub fn lanczos(operator: &dyn Operator, preconditioner: &dyn Operator) -> Result<Option<Vec<f64>>> {
    let mut cg = ConjugateGradient::new(noise(operator.size(), 0));
    let (first, mut previous, mut next_look) = (cg.residual.norm(), [f64::NAN; 2], 4);
    for steps in 1..=most_lanczos_steps(operator.size()) {
        let preconditioned = preconditioner.apply(&cg.residual)?;
        let image = operator.apply(cg.next_direction(&preconditioned))?;
        cg.step(&image)?;
        let reduction = cg.residual.norm() / first;
        let is_exhausted = reduction < 1e-100;
        if steps == next_look || is_exhausted {
            let ends = [1, steps].map(|rank| cg.ritz_value(rank));
            // While the residual is large, it may hold an eigenvector that no Ritz value has found.
            let has_settled =
                reduction < 1e-6 && (0..2).all(|i| (ends[i] - previous[i]).abs() <= 1e-5 * ends[i]);
            if has_settled || is_exhausted {
                return Ok(Some((1..=steps).map(|rank| cg.ritz_value(rank)).collect()));
            }
            (previous, next_look) = (ends, steps + 4 + steps / 8);
        }
    }
    Ok(None)
}
