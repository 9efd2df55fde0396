//! The Q1 matrix of a form with periodic coefficients, kept as the nine-point stencils of one period.
//!
//! In the plane a stiffness matrix does not depend on the size of the cells, so one period serves the unit cell,
//! every subdomain and the whole domain.

use std::rc::Rc;

use super::quads::{Block, Quads};
use crate::linalg::{Matrix, Operator, Result, Vector, from_entries};

/// A node's entries for its neighbours, by row and column from the lower left one.
type Weights = [[f64; 3]; 3];

/// The stencils of one period. As an operator, they are the matrix on the inner nodes of the grid.
#[derive(Clone)]
pub struct Stencil {
    /// The number of cells along a side of a period.
    period: usize,
    weights: Rc<[Weights]>,
    grid: Quads,
}

impl Stencil {
    /// Reads the stencils from the matrix on all the nodes of one period.
    pub fn of_period(matrix: &Matrix) -> Self {
        let period = matrix.nrows().isqrt() - 1;
        let node = |number: usize| [number % (period + 1), number / (period + 1)];
        let mut weights = vec![Weights::default(); period * period];
        for (row, column, entry) in matrix.triplet_iter() {
            let ([i, j], [k, l]) = (node(row), node(column));
            weights[j % period * period + i % period][1 + l - j][1 + k - i] += entry;
        }
        Self { period, weights: weights.into(), grid: Quads(period) }
    }

    /// The operator on a square of `periods` × `periods` periods.
    pub fn repeated(&self, periods: usize) -> Self {
        Self { grid: Quads(periods * self.period), ..self.clone() }
    }

    /// The neighbours of a node that is on neither the left nor the lower side, with its entries for them.
    fn row(&self, [i, j]: [usize; 2]) -> impl Iterator<Item = ([usize; 2], f64)> {
        let weights = &self.weights[j % self.period * self.period + i % self.period];
        let neighbours = Block { start: [i - 1, j - 1], end: [i + 2, j + 2] };
        neighbours.cells().zip(weights.as_flattened().iter().copied())
    }

    /// The matrix on one period with periodic conditions.
    pub fn periodic(&self) -> Matrix {
        let n = self.period;
        let number = |[i, j]: [usize; 2]| j % n * n + i % n;
        let row =
            |node| self.row(node).map(move |(neighbour, entry)| (number(node), number(neighbour), entry));
        from_entries(n * n, n * n, Quads(n + 1).inner_nodes().flat_map(row))
    }

    /// The operator as a matrix.
    pub fn matrix(&self) -> Matrix {
        let n = self.grid.0 - 1;
        let (mut offsets, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for node in self.grid.inner_nodes() {
            for ([i, j], entry) in self.row(node).filter(|(node, _)| node.iter().all(|i| (1..=n).contains(i)))
            {
                indices.push((j - 1) * n + i - 1);
                values.push(entry);
            }
            offsets.push(indices.len());
        }
        Matrix::try_from_csr_data(n * n, n * n, offsets, indices, values).expect("neighbours come in order")
    }
}

impl Operator for Stencil {
    fn size(&self) -> usize {
        (self.grid.0 - 1).pow(2)
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        let n = self.grid.0 - 1;
        let mut product = vec![0.0; n * n];
        for (j, row) in product.chunks_mut(n).enumerate() {
            let stencils = &self.weights[(j + 1) % self.period * self.period..][..self.period];
            // The rows of nodes below, at and above this one, unless they are on the boundary.
            for level in (0..3).filter(|level| (1..=n).contains(&(j + level))) {
                let line = &x.as_slice()[(j + level - 1) * n..][..n];
                for ((i, sum), weights) in row.iter_mut().enumerate().zip(stencils.iter().cycle().skip(1)) {
                    let [left, middle, right] = weights[level];
                    let beside = |k: usize| line.get(k).unwrap_or(&0.0);
                    *sum += left * beside(i.wrapping_sub(1)) + middle * line[i] + right * beside(i + 1);
                }
            }
        }
        Ok(Vector::from_vec(product))
    }
}
