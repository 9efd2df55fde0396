//! Matrices and vectors of weak forms.
//!
//! A form is a function of the point x that returns the integrand there, so that a coefficient is evaluated once for
//! all the basis functions. ∫ a ∇u·∇v + u v is
//!
//! ```text
//! |x| { let a = a(x); move |u, v| a * u.gradient.dot(&v.gradient) + u.value * v.value }
//! ```

use super::element::{ABSENT, Element, MAX_NODES};
use crate::linalg::{Accumulator, Matrix, Vector};
use crate::mesh::Point;

/// Sums a bilinear form over elements. Rows belong to the test space and columns to the trial space.
pub struct Assembler {
    sums: Accumulator,
    is_transposed: bool,
}

impl Assembler {
    /// An assembler for test and trial functions from one space of dimension `len`.
    pub fn square(len: usize) -> Self {
        Self { sums: Accumulator::new(len, len), is_transposed: false }
    }

    /// An assembler for a test space and a finer trial space of these dimensions.
    pub fn mixed(test: usize, trial: usize) -> Self {
        // An accumulator needs short rows, and a coarse function meets many fine ones.
        Self { sums: Accumulator::new(trial, test), is_transposed: true }
    }

    /// Adds one entry unless it is zero. Right triangles and the edges of DG give exact zeros, which would only add fill
    /// to a factorisation.
    #[inline]
    pub fn add_entry(&mut self, row: usize, column: usize, entry: f64) {
        if entry != 0.0 {
            let (row, column) = if self.is_transposed { (column, row) } else { (row, column) };
            self.sums.add(row, column, entry);
        }
    }

    /// Adds the integral of the form over quadrature points that lie in both elements.
    pub fn add<E: Element, F: Fn(E::Value, E::Value) -> f64>(
        &mut self,
        test: &E,
        trial: &E,
        points: impl IntoIterator<Item = (Point, f64)>,
        form: impl Fn(Point) -> F,
    ) {
        let (rows, columns) = (test.nodes(), trial.nodes());
        let mut local = [[0.0; MAX_NODES]; MAX_NODES];
        for (x, weight) in points {
            let (integrand, tests, trials) = (form(x), test.basis(x), trial.basis(x));
            for (entries, &v) in local.iter_mut().zip(&tests.as_ref()[..rows.len()]) {
                for (entry, &u) in entries.iter_mut().zip(&trials.as_ref()[..columns.len()]) {
                    *entry += weight * integrand(u, v);
                }
            }
        }
        for (&row, entries) in rows.iter().zip(&local).filter(|(row, _)| **row != ABSENT) {
            for (&column, &entry) in columns.iter().zip(entries).filter(|(column, _)| **column != ABSENT) {
                self.add_entry(row, column, entry);
            }
        }
    }

    /// Adds a local matrix that is already integrated, with its rows and columns at these nodes.
    #[inline]
    pub fn add_local<const N: usize>(
        &mut self,
        rows: [usize; N],
        columns: [usize; N],
        entry: impl Fn(usize, usize) -> f64,
    ) {
        for i in (0..N).filter(|&i| rows[i] != ABSENT) {
            for j in (0..N).filter(|&j| columns[j] != ABSENT) {
                self.add_entry(rows[i], columns[j], entry(i, j));
            }
        }
    }

    pub fn finish(self) -> Matrix {
        if self.is_transposed { self.sums.finish().transpose() } else { self.sums.finish() }
    }
}

/// Adds the integral of a linear form over quadrature points in one element to `load`.
#[inline]
pub fn add_load<E: Element, F: Fn(E::Value) -> f64>(
    load: &mut Vector,
    test: &E,
    points: impl IntoIterator<Item = (Point, f64)>,
    form: impl Fn(Point) -> F,
) {
    for (x, weight) in points {
        let (integrand, basis) = (form(x), test.basis(x));
        for (&node, &v) in test.nodes().iter().zip(basis.as_ref()).filter(|(node, _)| **node != ABSENT) {
            load[node] += weight * integrand(v);
        }
    }
}
