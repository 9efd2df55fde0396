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

/// Sums P1 matrices over the triangles of a lattice whose nodes are numbered row by row. A node has at most six
/// neighbours, and each has a fixed slot in the node's row, so no entry has to be searched for.
pub struct LatticeAssembler {
    /// The column and the value in each slot. The slots are those of the neighbours to the south-west, the south and the
    /// west, of the node itself, and of the neighbours to the east, the north and the north-east.
    rows: Vec<([usize; 7], [f64; 7])>,
}

impl LatticeAssembler {
    /// For a cell's lower and upper triangle, the slot that corner j has in the row of corner i.
    const SLOTS: [[[usize; 3]; 3]; 2] =
        [[[3, 4, 6], [2, 3, 5], [0, 1, 3]], [[3, 6, 5], [0, 3, 2], [1, 4, 3]]];

    pub fn new(len: usize) -> Self {
        Self { rows: vec![([ABSENT; 7], [0.0; 7]); len] }
    }

    /// Adds the matrix of a cell's lower (0) or upper (1) triangle, whose corners run anticlockwise from the lower left.
    #[inline]
    pub fn add_triangle(&mut self, half: usize, corners: [usize; 3], local: &[[f64; 3]; 3]) {
        for ((&row, slots), entries) in corners.iter().zip(&Self::SLOTS[half]).zip(local) {
            let Some((columns, values)) = self.rows.get_mut(row) else { continue };
            for j in 0..3 {
                columns[slots[j]] = corners[j];
                values[slots[j]] += entries[j];
            }
        }
    }

    /// The matrix, without its zeros.
    pub fn finish(self) -> Matrix {
        let len = self.rows.len();
        let (mut offsets, mut indices, mut entries) =
            (vec![0], Vec::with_capacity(5 * len), Vec::with_capacity(5 * len));
        for (columns, values) in &self.rows {
            for slot in (0..7).filter(|&slot| columns[slot] != ABSENT && values[slot] != 0.0) {
                indices.push(columns[slot]);
                entries.push(values[slot]);
            }
            offsets.push(indices.len());
        }
        Matrix::try_from_csr_data(len, len, offsets, indices, entries)
            .expect("the slots are in the order of the nodes")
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
