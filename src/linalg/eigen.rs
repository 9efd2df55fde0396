//! Extreme eigenvalues of an operator that is known only by its action.
//!
//! faer 0.24's `partial_eigen` takes 4 to 5 times as long in wasm and adds 55 kB more to the gzipped page. It also has no
//! choice of inner product, and finds only the eigenvalues of largest modulus.

use nalgebra::{Complex, DMatrix, DVector, Schur, SymmetricEigen};

use super::{FnOperator, Identity, Operator, Result, Scalar, Vector};
use crate::interrupt::checkpoint;

/// The most numbers that a Krylov basis may hold: 256 MB.
const BASIS_BUDGET: usize = 32 << 20;
const MAX_DIMENSION: usize = 600;

/// The most vectors of this length in a Krylov basis.
pub fn most_dimensions(len: usize) -> usize {
    MAX_DIMENSION.min(BASIS_BUDGET / len)
}

/// A pseudorandom number in (−1, 1), the same on every platform (SplitMix64).
pub fn random(seed: u64, index: usize) -> f64 {
    let mut z = (seed << 32).wrapping_add(index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 52) as f64 - 1.0
}

pub fn noise(len: usize, seed: u64) -> Vector {
    Vector::from_fn(len, |i, _| random(seed, i))
}

/// Arnoldi's process in the inner product xᵀ G y. For a self-adjoint operator it is Lanczos's,
/// with full reorthogonalisation.
struct Krylov<'a, T: Scalar> {
    operator: &'a dyn Operator<T>,
    gram: &'a dyn Operator<T>,
    basis: Vec<DVector<T>>,
    /// Columns of the Hessenberg matrix, each with its subdiagonal entry last.
    columns: Vec<Vec<T>>,
    /// Whether the basis spans an invariant subspace, so that the Ritz values are eigenvalues.
    exhausted: bool,
}

impl<'a, T: Scalar> Krylov<'a, T> {
    fn new(operator: &'a dyn Operator<T>, gram: &'a dyn Operator<T>) -> Result<Self> {
        Self::starting_at(operator, gram, noise(operator.size(), 0).map(T::from_real))
    }

    fn starting_at(
        operator: &'a dyn Operator<T>,
        gram: &'a dyn Operator<T>,
        start: DVector<T>,
    ) -> Result<Self> {
        let norm = start.dotc(&gram.apply(&start)?).real().sqrt();
        Ok(Self { operator, gram, basis: vec![start.unscale(norm)], columns: Vec::new(), exhausted: false })
    }

    /// Enlarges the space by a quarter, or returns false if it cannot grow.
    fn grow(&mut self) -> Result<bool> {
        checkpoint();
        let (len, before) = (self.basis[0].len(), self.columns.len());
        let target = (before + 8 + before / 4).min(most_dimensions(len));
        while self.columns.len() < target && !self.exhausted {
            let mut next = self.operator.apply(&self.basis[self.columns.len()])?;
            let mut column = vec![T::zero(); self.basis.len()];
            let norm = self.orthogonalise(&mut next, &mut column)?;
            let size = column.iter().fold(1.0, |size: f64, entry| size.max(entry.modulus()));
            self.exhausted = norm <= 1e-12 * size || self.basis.len() == len;
            column.push(T::from_real(if self.exhausted { 0.0 } else { norm }));
            self.columns.push(column);
            if !self.exhausted {
                self.basis.push(next.unscale(norm));
            }
        }
        Ok(self.columns.len() > before)
    }

    /// Makes `next` orthogonal to the basis, adds its components to `column`, and returns the norm of what is left.
    fn orthogonalise(&self, next: &mut DVector<T>, column: &mut [T]) -> Result<f64> {
        for _ in 0..2 {
            let dual = self.gram.apply(next)?;
            for (entry, vector) in column.iter_mut().zip(&self.basis) {
                let component = vector.dotc(&dual);
                next.axpy(-component, vector, T::one());
                *entry += component;
            }
        }
        Ok(next.dotc(&self.gram.apply(next)?).real().max(0.0).sqrt())
    }

    /// The vector with these coordinates in the basis.
    fn combination<'w>(&self, weights: impl IntoIterator<Item = &'w T>) -> DVector<T> {
        let terms = self.basis.iter().zip(weights);
        terms.fold(DVector::zeros(self.basis[0].len()), |sum, (vector, &weight)| sum + vector * weight)
    }

    fn hessenberg(&self) -> DMatrix<T> {
        let k = self.columns.len();
        DMatrix::from_fn(k, k, |i, j| self.columns[j].get(i).copied().unwrap_or_default())
    }
}

/// The largest modulus of an eigenvalue, or `None` if it does not settle.
pub fn spectral_radius(operator: &dyn Operator) -> Result<Option<f64>> {
    Ok(ritz_values(operator)?.as_deref().map(largest_modulus))
}

/// [`radius_below_one`] first tries the operator itself with about so many vectors.
pub const PLAIN_DIMENSIONS: usize = 64;

/// [`radius_below_one`] then turns to this power of the operator, with about so many vectors.
/// The fourth power needs half the vectors for the same accuracy,
/// and the work of orthogonalising them and of the dense eigenvalue problems falls by 4 and by 8.
pub const POWER: i32 = 4;
pub const POWER_DIMENSIONS: usize = 259;

/// The spectral radius without the eigenvalue 1, which a sweep has for the vectors that represent the zero function.
pub fn radius_below_one(operator: &dyn Operator, start: Vector) -> Result<Option<f64>> {
    if start.iter().all(|&x| x == 0.0) {
        return Ok(Some(0.0));
    }
    match radius_from_power(operator, start.clone(), 1, PLAIN_DIMENSIONS)? {
        None => radius_from_power(operator, start, POWER, POWER_DIMENSIONS),
        radius => Ok(radius),
    }
}

fn radius_from_power(operator: &dyn Operator, start: Vector, power: i32, most: usize) -> Result<Option<f64>> {
    let identity = Identity(operator.size());
    let repeated = FnOperator::new(operator.size(), |x| {
        (1..power).try_fold(operator.apply(x)?, |x, _| operator.apply(&x))
    });
    let (mut krylov, mut previous) = (Krylov::starting_at(&repeated, &identity, start)?, f64::NAN);
    while krylov.columns.len() < most && krylov.grow()? {
        let Some(mut values) = eigenvalues(&krylov.hessenberg()) else { continue };
        values.retain(|z| (z.re - 1.0).hypot(z.im) > 1e-8 * f64::from(power));
        let radius = libm::pow(largest_modulus(&values), 1.0 / f64::from(power));
        if radius < 1.0
            && (krylov.exhausted || (radius - previous).abs() <= 1e-4f64.min((1.0 - radius) / 200.0))
        {
            return Ok(Some(radius));
        }
        previous = radius;
    }
    Ok(None)
}

fn largest_modulus(values: &[Complex<f64>]) -> f64 {
    values.iter().map(|z| z.re.hypot(z.im)).fold(0.0, f64::max)
}

/// All eigenvalues of a dense matrix. The QR iteration can stall on eigenvalues that agree almost to the last digit,
/// and is then tried again with a looser test for deflation.
fn eigenvalues<T: Scalar>(matrix: &DMatrix<T>) -> Option<Vec<Complex<f64>>> {
    if !matrix.sum().is_finite() {
        return None;
    }
    let attempt = |tolerance| Schur::try_new(matrix.clone(), tolerance, 100 * matrix.nrows());
    [1e-14, 1e-11, 1e-8].into_iter().find_map(attempt).map(T::eigenvalues)
}

/// Estimates of the eigenvalues, once the largest modulus among them has settled, or `None` if it does not.
pub fn ritz_values<T: Scalar>(operator: &dyn Operator<T>) -> Result<Option<Vec<Complex<f64>>>> {
    if operator.size() == 0 {
        return Ok(Some(Vec::new()));
    }
    let identity = Identity(operator.size());
    let mut krylov = Krylov::new(operator, &identity)?;
    let mut previous = f64::NAN;
    while krylov.grow()? {
        let Some(values) = eigenvalues(&krylov.hessenberg()) else { continue };
        let radius = largest_modulus(&values);
        if krylov.exhausted || (radius - previous).abs() <= 1e-9 * radius {
            return Ok(Some(values));
        }
        previous = radius;
    }
    Ok(None)
}

/// What many applications of the operator leave of a random vector, scaled so that its largest entry is 1. That is the
/// eigenvector of the largest modulus, or a mixture of those that share this modulus.
pub fn dominant_vector(operator: &dyn Operator) -> Result<Vector> {
    const MOST_VECTORS: usize = 200;
    let identity = Identity(operator.size());
    let (mut krylov, mut previous) = (Krylov::new(operator, &identity)?, f64::NAN);
    while krylov.columns.len() < MOST_VECTORS && krylov.grow()? {
        let radius = eigenvalues(&krylov.hessenberg()).as_deref().map_or(f64::NAN, largest_modulus);
        if (radius - std::mem::replace(&mut previous, radius)).abs() <= 1e-8 * radius {
            break;
        }
    }
    // Squaring the projected operator 16 times stands for 65,536 applications.
    let normalised = |matrix: DMatrix<f64>| Some(&matrix / matrix.amax()).filter(|m| m.sum().is_finite());
    let powers = std::iter::successors(normalised(krylov.hessenberg()), |power| normalised(power * power));
    let vector = powers.take(17).last().map(|power| krylov.combination(power.column(0)));
    let vector = vector.filter(|vector| vector.amax() > 0.0).unwrap_or_else(|| krylov.basis[0].clone());
    Ok(&vector / vector[vector.iamax()])
}

/// The least and the greatest eigenvalue of a positive operator that is self-adjoint in the product xᵀ G y,
/// or `None` if they do not settle to five digits.
pub fn extremes(operator: &dyn Operator, gram: &dyn Operator) -> Result<Option<[f64; 2]>> {
    let mut krylov = Krylov::new(operator, gram)?;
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
    ceiling: f64,
) -> Result<Option<Eigenpair>> {
    let mut pair = Eigenpair { value: 0.0, vector: Vector::zeros(operator.size()) };
    if operator.size() == 0 {
        return Ok(Some(pair));
    }
    let mut krylov = Krylov::new(operator, gram)?;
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
            pair.vector = krylov.combination(ritz.eigenvectors.column(top));
            return Ok(Some(pair));
        }
    }
    Ok(None)
}
