//! The Q1 stiffness matrix of a periodic coefficient, kept as the nine-point stencils of one period.
//!
//! In the plane it does not depend on the size of the cells, so one set of stencils serves the unit cell,
//! every subdomain and the whole domain.

use super::quads::{CORNERS, Quads, basis, gauss_points};
use crate::linalg::{Matrix, Vector, from_entries};
use crate::mesh::Point;

/// By row and column, from the lower left neighbour.
type Weights = [[f64; 3]; 3];

pub struct Stencil {
    period: usize,
    weights: Vec<Weights>,
}

impl Stencil {
    /// For `period` cells along each side of the unit cell, each integrated in `parts` × `parts` squares.
    pub fn new(period: usize, parts: usize, coefficient: impl Fn(Point) -> nalgebra::Matrix2<f64>) -> Self {
        let (grid, mut weights) = (Quads(period), vec![Weights::default(); period * period]);
        for (cell @ [i, j], (local, weight)) in
            grid.cells().flat_map(|cell| gauss_points(parts).map(move |p| (cell, p)))
        {
            let (tensor, phi) = (coefficient(grid.place(cell, local)), basis(local));
            for (v, [a, b]) in phi.iter().zip(CORNERS) {
                let node = &mut weights[(j + b) % period * period + (i + a) % period];
                for (u, [c, d]) in phi.iter().zip(CORNERS) {
                    node[1 + d - b][1 + c - a] += weight * v.gradient.dot(&(tensor * u.gradient));
                }
            }
        }
        Self { period, weights }
    }

    /// The neighbours of a node, each shifted up and right by one so that none is negative, with their weights.
    fn row(&self, [i, j]: [usize; 2]) -> impl Iterator<Item = ([usize; 2], f64)> {
        let weights = &self.weights[j % self.period * self.period + i % self.period];
        (0..9).map(move |k| ([i + k % 3, j + k / 3], weights[k / 3][k % 3]))
    }

    /// The matrix on one period with periodic conditions.
    pub fn periodic(&self) -> Matrix {
        let n = self.period;
        let entries = Quads(n).cells().flat_map(|node @ [i, j]| {
            self.row(node)
                .map(move |([k, l], weight)| (j * n + i, (l + n - 1) % n * n + (k + n - 1) % n, weight))
        });
        from_entries(n * n, n * n, entries)
    }

    /// The matrix on the inner nodes of a square of `cells` × `cells`.
    pub fn dirichlet(&self, cells: usize) -> Matrix {
        let n = cells - 1;
        let (mut offsets, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
        for [i, j] in Quads(n).cells() {
            for ([k, l], weight) in
                self.row([i + 1, j + 1]).filter(|(node, _)| node.iter().all(|k| (2..=cells).contains(k)))
            {
                indices.push((l - 2) * n + k - 2);
                values.push(weight);
            }
            offsets.push(indices.len());
        }
        Matrix::try_from_csr_data(n * n, n * n, offsets, indices, values).expect("neighbours come in order")
    }

    /// The product with [`dirichlet`](Self::dirichlet), without forming it.
    pub fn apply(&self, cells: usize, x: &Vector) -> Vector {
        let n = cells - 1;
        let mut product = vec![0.0; n * n];
        for (j, row) in product.chunks_mut(n).enumerate() {
            let stencils = &self.weights[(j + 1) % self.period * self.period..][..self.period];
            for level in (0..3).filter(|level| (1..=n).contains(&(j + level))) {
                let line = &x.as_slice()[(j + level - 1) * n..][..n];
                for ((i, sum), weights) in row.iter_mut().enumerate().zip(stencils.iter().cycle().skip(1)) {
                    let [left, middle, right] = weights[level];
                    let beside = |k: usize| line.get(k).unwrap_or(&0.0);
                    *sum += left * beside(i.wrapping_sub(1)) + middle * line[i] + right * beside(i + 1);
                }
            }
        }
        Vector::from_vec(product)
    }
}

/// The value at any node of a function given at the inner nodes of `cells` × `cells`.
pub fn nodal_value(inner: &Vector, cells: usize, [i, j]: [usize; 2]) -> f64 {
    if (1..cells).contains(&i) && (1..cells).contains(&j) {
        inner[(j - 1) * (cells - 1) + i - 1]
    } else {
        0.0
    }
}

/// Its values at the corners of a cell.
pub fn corner_values(inner: &Vector, cells: usize, [i, j]: [usize; 2]) -> [f64; 4] {
    CORNERS.map(|[a, b]| nodal_value(inner, cells, [i + a, j + b]))
}
