//! A factored Helmholtz matrix, and the search for a resonance near its wavenumber.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::forms::Forms;
use crate::linalg::eigen::noise;
use crate::linalg::{self, Complex, ComplexVector, Lu, Operator, apply, dissection, map_entries};

/// k² resonates if it is nearer to an eigenvalue than this share of the mean distance between eigenvalues. One mode of
/// the solution is then about 25 times as large as it is midway between two eigenvalues.
const NEAR: f64 = 0.02;

/// If k² agrees with an eigenvalue to this relative precision, a solve has few or no correct digits.
const SINGULAR: f64 = 1e-11;

/// Near a resonance, each step of inverse iteration gains more than a digit.
const INVERSE_STEPS: usize = 6;

/// A wavenumber at which a region without absorbing edges vibrates without any load.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Resonance(pub f64);

pub struct Factored {
    pub inverse: Lu<Complex>,
    /// The resonance that is near k, if there is one.
    pub resonance: Option<Resonance>,
}

impl Factored {
    /// Factors A = K − k² M − ik M_Γ, or returns the resonance that makes A singular.
    pub fn new(forms: &Forms, k: f64) -> Result<Self, Resonance> {
        let order = dissection(&forms.mass, &forms.positions);
        let inverse = Lu::in_order(&forms.matrix(k), Some(&order)).ok_or(Resonance(k))?;
        if !forms.is_closed() || forms.positions.is_empty() {
            return Ok(Self { inverse, resonance: None });
        }
        let (distance, offset) = nearest_eigenvalue(forms, &inverse);
        if distance.is_nan() || distance <= SINGULAR * k * k {
            return Err(Resonance(k));
        }
        let is_near = distance < NEAR * 4.0 * PI / forms.slowness;
        Ok(Self { inverse, resonance: is_near.then(|| Resonance((k * k + offset).max(0.0).sqrt())) })
    }
}

/// For the eigenvalue λ of K x = λ M x that is nearest to k²: an upper bound for |λ − k²|, and an estimate of λ − k².
/// Both come from inverse iteration, x ← A⁻¹ M x.
fn nearest_eigenvalue(forms: &Forms, inverse: &Lu<Complex>) -> (f64, f64) {
    let mass = map_entries(&forms.mass, Complex::from);
    let norm = |x: &ComplexVector| x.dotc(&apply(&mass, x)).re.sqrt();
    let (mut x, mut estimates) = (noise(mass.nrows(), 0).map(Complex::from), (f64::INFINITY, 0.0));
    for _ in 0..INVERSE_STEPS {
        let load = apply(&mass, &x.unscale(norm(&x)));
        x = inverse.solve(load.clone());
        estimates = (norm(&x).recip(), x.dotc(&load).re / norm(&x).powi(2));
    }
    estimates
}

/// The inverse of A.
impl Operator<Complex> for Factored {
    fn size(&self) -> usize {
        self.inverse.size()
    }

    fn apply(&self, load: &ComplexVector) -> linalg::Result<ComplexVector> {
        self.inverse.apply(load)
    }

    fn apply_many(&self, loads: DMatrix<Complex>) -> linalg::Result<DMatrix<Complex>> {
        self.inverse.apply_many(loads)
    }
}
