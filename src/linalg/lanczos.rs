//! Lanczos's method with full reorthogonalisation, for the largest eigenvalues of G⁻¹ M.
//!
//! M is symmetric and semidefinite, and G is symmetric and definite, so G⁻¹ M is self-adjoint in the product xᵀ G y.
//! The caller does the solves with G, and so can do those of several problems at once.

use super::eigen::{Eigenpair, most_dimensions, noise};
use super::slices::{add_multiple, dot};
use super::{Matrix, Vector, apply, sort_by_number, tridiagonal};

/// A Ritz pair has converged when its residual is this small, relative to its value if that is more than 1.
const TOLERANCE: f64 = 1e-6;

/// One run from a random start. It works orthogonally to the eigenvectors that earlier runs have found.
pub(super) struct Lanczos {
    /// Orthonormal vectors: first the known eigenvectors, and then the Krylov basis, with one vector more than `diagonal`.
    vectors: Vec<Vector>,
    known: usize,
    /// The operator in the Krylov basis is tridiagonal. The last entry beside the diagonal leads out of the basis.
    diagonal: Vec<f64>,
    beside: Vec<f64>,
}

impl Lanczos {
    pub fn new(gram: &Matrix, known: &[Eigenpair]) -> Self {
        let vectors = Vec::from_iter(known.iter().map(|pair| pair.vector.clone()));
        let mut run = Self { vectors, known: known.len(), diagonal: Vec::new(), beside: Vec::new() };
        let mut start = noise(gram.nrows(), known.len() as u64);
        let norm = run.orthogonalise(gram, &mut start);
        run.vectors.push(start / norm);
        run
    }

    pub fn steps(&self) -> usize {
        self.diagonal.len()
    }

    /// Whether the Krylov space is invariant, so that the Ritz values are eigenvalues.
    pub fn is_exhausted(&self) -> bool {
        self.beside.last() == Some(&0.0)
    }

    pub fn is_full(&self) -> bool {
        self.steps() >= most_dimensions(self.latest().len())
    }

    /// The vector v to which the operator is applied next.
    pub fn latest(&self) -> &Vector {
        &self.vectors[self.vectors.len() - 1]
    }

    /// Takes a step, given M v as `load` and G⁻¹ M v as `next`.
    pub fn step(&mut self, gram: &Matrix, load: &[f64], mut next: Vector) {
        let own = dot(self.latest().as_slice(), load);
        // In exact arithmetic, `next` has components only along the latest two vectors.
        for (vector, component) in self.vectors.iter().rev().zip([own].iter().chain(self.beside.last())) {
            add_multiple(next.as_mut_slice(), -component, vector.as_slice());
        }
        let norm = self.orthogonalise(gram, &mut next);
        let is_exhausted = norm <= 1e-12 * own.max(1.0) || self.vectors.len() == next.len();
        self.diagonal.push(own);
        self.beside.push(if is_exhausted { 0.0 } else { norm });
        if !is_exhausted {
            self.vectors.push(next * norm.recip());
        }
    }

    /// Makes `next` orthogonal to all vectors, and returns the norm of what is left.
    fn orthogonalise(&self, gram: &Matrix, next: &mut Vector) -> f64 {
        let mut left = 0.0;
        for _ in 0..3 {
            let (dual, next, mut removed) = (apply(gram, next), next.as_mut_slice(), 0.0);
            let square = dot(next, dual.as_slice());
            for vector in self.vectors.iter().map(Vector::as_slice) {
                let component = dot(vector, dual.as_slice());
                // A component at the level of round-off does no harm, and most are.
                if component * component > 1e-24 * square {
                    add_multiple(next, -component, vector);
                    removed += component * component;
                }
            }
            left = square - removed;
            // A pass that removes much also leaves round-off behind, and is repeated.
            if removed <= 1e-8 * square {
                break;
            }
        }
        left.max(0.0).sqrt()
    }

    /// The Ritz pairs above `floor` and the next Ritz value, if all of these have converged.
    pub fn converged_above(&self, floor: f64) -> Option<(Vec<Eigenpair>, f64)> {
        let steps = self.steps();
        let (values, last_row) = tridiagonal::eigenpairs(&self.diagonal, &self.beside, steps - 1..steps)?;
        let mut order = Vec::from_iter(0..steps);
        sort_by_number(&mut order, |&i| -values[i]);
        let (above, below) = order.split_at(order.partition_point(|&i| values[i] > floor));
        let has_converged =
            |&i: &usize| (self.beside[steps - 1] * last_row[i]).abs() <= TOLERANCE * values[i].max(1.0);
        if !above.iter().chain(below.first()).all(has_converged) {
            return None;
        }
        let (_, coordinates) = tridiagonal::eigenpairs(&self.diagonal, &self.beside, 0..steps)?;
        let pair = |&i: &usize| {
            let mut vector = Vector::zeros(self.latest().len());
            for (&weight, term) in coordinates.column(i).iter().zip(&self.vectors[self.known..]) {
                add_multiple(vector.as_mut_slice(), weight, term.as_slice());
            }
            Eigenpair { value: values[i], vector }
        };
        Some((above.iter().map(pair).collect(), below.first().map_or(0.0, |&i| values[i])))
    }
}
