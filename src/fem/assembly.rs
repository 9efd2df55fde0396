//! Matrices of bilinear forms.

use super::quadrature::{DEGREE_1, DEGREE_2};
use super::{Jet, Lagrange, LagrangeElement};
use crate::linalg::{Accumulator, Matrix};
use crate::mesh::{Point, Triangle};

/// Sums a bilinear form over cells. Rows belong to the test space and columns to the trial space.
pub struct Assembler {
    sums: Accumulator,
    /// Whether `sums` holds the transpose. Of two spaces the trial space is the finer, and has the shorter rows.
    is_transposed: bool,
}

impl Assembler {
    pub fn new(test: &Lagrange, trial: &Lagrange) -> Self {
        let is_transposed = !std::ptr::eq(test, trial);
        let [rows, columns] = if is_transposed { [trial, test] } else { [test, trial] }.map(Lagrange::len);
        Self { sums: Accumulator::new(rows, columns), is_transposed }
    }

    #[inline]
    fn push(&mut self, row: usize, column: usize, entry: f64) {
        if self.is_transposed { self.sums.add(column, row, entry) } else { self.sums.add(row, column, entry) }
    }

    /// Adds the integral of `form(u, v)` over quadrature points that lie in both elements.
    pub fn add(
        &mut self,
        test: &LagrangeElement,
        trial: &LagrangeElement,
        points: impl IntoIterator<Item = (Point, f64)>,
        form: impl Fn(&Jet, &Jet) -> f64,
    ) {
        self.add_weighted(test, trial, points, |u, v, weight| weight * form(u, v));
    }

    /// The same for a form that applies each point's weights itself.
    pub fn add_weighted<W: Copy>(
        &mut self,
        test: &LagrangeElement,
        trial: &LagrangeElement,
        points: impl IntoIterator<Item = (Point, W)>,
        form: impl Fn(&Jet, &Jet, W) -> f64,
    ) {
        let (rows, columns) = (test.nodes(), trial.nodes());
        let mut local = [[0.0; 6]; 6];
        for (p, weight) in points {
            let (v, u) = (test.basis(p), trial.basis(p));
            for i in 0..rows.len() {
                for j in 0..columns.len() {
                    local[i][j] += form(&u[j], &v[i], weight);
                }
            }
        }
        for (&row, entries) in rows.iter().zip(local) {
            columns.iter().zip(entries).for_each(|(&column, entry)| self.push(row, column, entry));
        }
    }

    /// Adds ∫ ∇u·∇v over `shape`, exactly.
    pub fn add_laplace(&mut self, test: &LagrangeElement, trial: &LagrangeElement, shape: &Triangle) {
        if let Some((v, u)) = test.constant_gradients().zip(trial.constant_gradients()) {
            let area = shape.area();
            for (&row, v) in test.nodes().iter().zip(v) {
                for (&column, u) in trial.nodes().iter().zip(u) {
                    // Right triangles have exact zeros across their diagonals.
                    Some(area * u.dot(v))
                        .filter(|&entry| entry != 0.0)
                        .into_iter()
                        .for_each(|entry| self.push(row, column, entry));
                }
            }
            return;
        }
        let rule = if test.nodes().len() + trial.nodes().len() < 12 { DEGREE_1 } else { DEGREE_2 };
        self.add(test, trial, rule.on(shape), |u, v| u.gradient.dot(&v.gradient));
    }

    pub fn finish(self) -> Matrix {
        if self.is_transposed { self.sums.finish().transpose() } else { self.sums.finish() }
    }
}

/// ∫ `form(u, v)` over some of the triangles, exact for integrands of degree 2.
pub fn bilinear(
    space: &Lagrange,
    triangles: impl IntoIterator<Item = usize>,
    form: impl Fn(&Jet, &Jet) -> f64,
) -> Matrix {
    let mut assembler = Assembler::new(space, space);
    for element in triangles.into_iter().map(|t| space.element(t)) {
        assembler.add(&element, &element, DEGREE_2.on(&element.shape), &form);
    }
    assembler.finish()
}
