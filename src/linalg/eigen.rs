//! Extreme eigenvalues of an operator that is known only by its action.
//!
//! faer 0.24's `partial_eigen` takes 4 to 5 times as long in wasm and adds 55 kB more to the gzipped page. It also has no
//! choice of inner product, and finds only the eigenvalues of largest modulus.

use nalgebra::{DMatrix, Schur, SymmetricEigen};

use super::{Identity, Operator, Result, Vector};

/// Numbers that a Krylov basis may hold: 256 MB.
const BASIS_BUDGET: usize = 32 << 20;
const MAX_DIMENSION: usize = 600;

/// Numbers in (−1, 1) without pattern, the same on every platform (SplitMix64).
pub fn noise(len: usize, seed: u64) -> Vector {
    Vector::from_fn(len, |i, _| {
        let mut z = (seed << 32).wrapping_add(i as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    })
}

/// Arnoldi's process in the inner product xᵀ G y. For a self-adjoint operator it is Lanczos's,
/// with full reorthogonalisation.
struct Krylov<'a> {
    operator: &'a dyn Operator,
    gram: &'a dyn Operator,
    basis: Vec<Vector>,
    /// Columns of the Hessenberg matrix, each with its subdiagonal entry last.
    columns: Vec<Vec<f64>>,
    /// Whether the basis spans an invariant subspace, so that the Ritz values are eigenvalues.
    exhausted: bool,
}

impl<'a> Krylov<'a> {
    fn new(operator: &'a dyn Operator, gram: &'a dyn Operator, len: usize) -> Result<Self> {
        let start = noise(len, 0);
        let norm = start.dot(&gram.apply(&start)?).sqrt();
        Ok(Self { operator, gram, basis: vec![start / norm], columns: Vec::new(), exhausted: false })
    }

    /// Enlarges the space by a quarter, or returns false if it cannot grow.
    fn grow(&mut self) -> Result<bool> {
        let (len, before) = (self.basis[0].len(), self.columns.len());
        let target = (before + 8 + before / 4).min(MAX_DIMENSION).min(BASIS_BUDGET / len);
        while self.columns.len() < target && !self.exhausted {
            let mut next = self.operator.apply(&self.basis[self.columns.len()])?;
            let mut column = vec![0.0; self.basis.len()];
            for _ in 0..2 {
                let dual = self.gram.apply(&next)?;
                for (entry, vector) in column.iter_mut().zip(&self.basis) {
                    let component = vector.dot(&dual);
                    next.axpy(-component, vector, 1.0);
                    *entry += component;
                }
            }
            let norm = next.dot(&self.gram.apply(&next)?).max(0.0).sqrt();
            let size = column.iter().fold(1.0, |size: f64, entry| size.max(entry.abs()));
            self.exhausted = norm <= 1e-12 * size || self.basis.len() == len;
            column.push(if self.exhausted { 0.0 } else { norm });
            self.columns.push(column);
            if !self.exhausted {
                self.basis.push(next / norm);
            }
        }
        Ok(self.columns.len() > before)
    }

    fn hessenberg(&self) -> DMatrix<f64> {
        let k = self.columns.len();
        DMatrix::from_fn(k, k, |i, j| self.columns[j].get(i).copied().unwrap_or(0.0))
    }
}

/// The largest modulus of an eigenvalue, or `None` if it does not settle.
pub fn spectral_radius(operator: &dyn Operator, len: usize) -> Result<Option<f64>> {
    if len == 0 {
        return Ok(Some(0.0));
    }
    let mut krylov = Krylov::new(operator, &Identity, len)?;
    let mut previous = f64::NAN;
    while krylov.grow()? {
        let Some(schur) = Schur::try_new(krylov.hessenberg(), 1e-14, 100 * krylov.columns.len()) else {
            continue;
        };
        let radius = schur.complex_eigenvalues().iter().map(|z| z.re.hypot(z.im)).fold(0.0, f64::max);
        if krylov.exhausted || (radius - previous).abs() <= 1e-9 * radius {
            return Ok(Some(radius));
        }
        previous = radius;
    }
    Ok(None)
}

/// The least and the greatest eigenvalue of a positive operator that is self-adjoint in the product xᵀ G y,
/// or `None` if they do not settle to five digits.
pub fn extremes(operator: &dyn Operator, gram: &dyn Operator, len: usize) -> Result<Option<[f64; 2]>> {
    let mut krylov = Krylov::new(operator, gram, len)?;
    let mut previous = [f64::NAN; 2];
    while krylov.grow()? {
        let ritz = krylov.hessenberg().symmetric_eigenvalues();
        let ends = [ritz.min(), ritz.max()];
        if krylov.exhausted || (0..2).all(|i| (ends[i] - previous[i]).abs() <= 1e-5 * ends[i]) {
            return Ok(Some(ends));
        }
        previous = ends;
    }
    Ok(None)
}

pub struct Eigenpair {
    pub value: f64,
    pub vector: Vector,
}

/// The largest eigenvalue below `ceiling` of an operator that is self-adjoint in the product xᵀ G y and
/// has its spectrum in [0, 1], or `None` if it does not settle. If none lies below, the pair is zero.
pub fn largest_below(
    operator: &dyn Operator,
    gram: &dyn Operator,
    len: usize,
    ceiling: f64,
) -> Result<Option<Eigenpair>> {
    let mut pair = Eigenpair { value: 0.0, vector: Vector::zeros(len) };
    if len == 0 {
        return Ok(Some(pair));
    }
    let mut krylov = Krylov::new(operator, gram, len)?;
    while krylov.grow()? {
        let k = krylov.columns.len();
        let ritz = SymmetricEigen::new(krylov.hessenberg());
        let below = (0..k).filter(|&i| ritz.eigenvalues[i] < ceiling);
        let Some(top) = below.max_by(|&i, &j| ritz.eigenvalues[i].total_cmp(&ritz.eigenvalues[j])) else {
            return Ok(Some(pair));
        };
        // An eigenvalue lies within this of the Ritz value. It must not be one above the ceiling.
        let radius = (krylov.columns[k - 1][k] * ritz.eigenvectors[(k - 1, top)]).abs();
        if radius <= 1e-6f64.min((1.0 - ritz.eigenvalues[top]) / 100.0) {
            pair.value = ritz.eigenvalues[top].max(0.0);
            for (vector, &weight) in krylov.basis.iter().zip(ritz.eigenvectors.column(top).iter()) {
                pair.vector.axpy(weight, vector, 1.0);
            }
            return Ok(Some(pair));
        }
    }
    Ok(None)
}
