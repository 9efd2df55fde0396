//! What the eigenvalues of an iteration's operator say about its rate.

use crate::linalg::eigen::spectral_radius;
use crate::linalg::{Operator, Result, Vector};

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

    /// Of x ← x + B (b − A x) in a space of dimension `len`, by an eigenvalue solve for I − B A.
    pub fn of_richardson(operator: &dyn Operator, preconditioner: &dyn Operator, len: usize) -> Result<Self> {
        let propagator = |error: &Vector| Ok(error - preconditioner.apply(&operator.apply(error)?)?);
        Ok(spectral_radius(&propagator, len)?.map_or(Self::UNSETTLED, Self::stationary))
    }

    /// Of CG, given the least and the greatest eigenvalue of B A.
    pub fn of_cg([least, greatest]: [f64; 2]) -> Self {
        let condition = greatest / least;
        let bound = (condition.sqrt() - 1.0) / (condition.sqrt() + 1.0);
        Self { condition: Some(condition), predicted: Some(bound), ..Self::default() }
    }
}
