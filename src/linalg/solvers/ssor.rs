//! Conjugate gradients with an SSOR preconditioner, in Eisenstat's form.
//!
//! With A = L + D + Lᵀ and K = D/ω, CG runs on Â = (K + L)⁻¹ A (K + Lᵀ)⁻¹, preconditioned by K. Since
//! A = (K + L) + (K + Lᵀ) − (2 − ω) K, a step needs the two sweeps and no product with A.

use crate::linalg::cg::ConjugateGradient;
use crate::linalg::{LinalgError, Matrix, Result, Vector};

/// Residual reduction of a solve: small enough that outer iterations cannot tell it from a direct one.
const TOLERANCE: f64 = 1e-14;
/// Any ω in (0, 2) keeps the preconditioner positive definite.
const RELAXATION: f64 = 1.6;

pub struct SsorCg {
    /// K⁻¹ L and K⁻¹ Lᵀ.
    triangles: [Matrix; 2],
    /// K.
    diagonal: Vector,
}

impl SsorCg {
    pub fn new(matrix: &Matrix) -> Result<Self> {
        let diagonal =
            Vector::from_fn(matrix.nrows(), |i, _| matrix.index_entry(i, i).into_value() / RELAXATION);
        if !diagonal.iter().all(|&d| d > 0.0) {
            return Err(LinalgError::Indefinite);
        }
        let triangles = [true, false].map(|is_lower| {
            let mut triangle = matrix.filter(|i, j, _| i != j && (j < i) == is_lower);
            triangle.triplet_iter_mut().for_each(|(i, _, entry)| *entry /= diagonal[i]);
            triangle
        });
        Ok(Self { triangles, diagonal })
    }

    pub fn size(&self) -> usize {
        self.diagonal.len()
    }

    /// (K + L)⁻¹ b, given K⁻¹ b.
    fn forward(&self, x: Vector) -> Vector {
        substitute(&self.triangles[0], 0..x.len(), x)
    }

    /// (K + Lᵀ)⁻¹ b, given K⁻¹ b.
    fn backward(&self, x: Vector) -> Vector {
        substitute(&self.triangles[1], (0..x.len()).rev(), x)
    }

    pub fn solve(&self, rhs: &Vector) -> Result<Vector> {
        let (k, limit) = (&self.diagonal, 2 * rhs.len() + 100);
        let (mut cg, mut first) = (ConjugateGradient::new(self.forward(rhs.component_div(k))), None);
        for _ in 0..limit {
            let preconditioned = cg.residual.component_mul(k);
            let size = cg.residual.dot(&preconditioned).sqrt();
            if size <= TOLERANCE * *first.get_or_insert(size) {
                return Ok(self.backward(cg.solution.component_div(k)));
            }
            let mut scaled = cg.next_direction(&preconditioned).component_div(k);
            let swept = self.backward(scaled.clone());
            scaled.axpy(RELAXATION - 2.0, &swept, 1.0);
            cg.step(&(self.forward(scaled) + swept))?;
        }
        Err(LinalgError::NotConverged(limit))
    }
}

/// Solves with the identity plus a strict triangle, whose rows come in this order.
fn substitute(triangle: &Matrix, order: impl Iterator<Item = usize>, mut vector: Vector) -> Vector {
    let ((offsets, columns, values), x) = (triangle.csr_data(), vector.as_mut_slice());
    for i in order {
        let row = offsets[i]..offsets[i + 1];
        x[i] = columns[row.clone()].iter().zip(&values[row]).fold(x[i], |rest, (&j, a)| rest - a * x[j]);
    }
    vector
}
