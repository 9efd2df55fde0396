//! Scalar products of functions on an interface that vanish at its ends.

use nalgebra::{Cholesky, DMatrix, Dyn};

use crate::fem::quadrature::gauss;
use crate::linalg::{LinalgError, Operator, Result, Vector};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    /// ∫ uv + ∬ (u(x) − u(y)) (v(x) − v(y)) / |x − y|² + ∫ uv / d, where d is the distance to the nearer end.
    Half,
    /// ∫ uv.
    L2,
}

impl Pairing {
    /// The products of the inner hat functions on `cells` equal cells of size `h`.
    pub fn matrix(self, cells: usize, h: f64) -> DMatrix<f64> {
        // Over the whole line, the double integral of two hats k cells apart is the fourth difference of k² ln |k|.
        let potential = |k: f64| if k == 0.0 { 0.0 } else { k * k * k.abs().ln() };
        let whole_line = |k: f64| -> f64 {
            [1.0, -4.0, 6.0, -4.0, 1.0]
                .iter()
                .zip(-2..)
                .map(|(c, shift)| c * potential(k + f64::from(shift)))
                .sum()
        };
        let by_distance: Vec<f64> = (0..cells).map(|k| whole_line(k as f64)).collect();
        let mut matrix = match self {
            Self::Half => DMatrix::from_fn(cells - 1, cells - 1, |i, j| by_distance[i.abs_diff(j)]),
            Self::L2 => DMatrix::zeros(cells - 1, cells - 1),
        };
        // The remaining terms are weighted mass matrices. With lengths in cells, only ∫ uv depends on h.
        let weight = |x: f64| {
            let rest = cells as f64 - x;
            // The last term takes out the pairs of which one point lies beyond the interface.
            if self == Self::Half { h + 1.0 / x.min(rest) - 2.0 * (1.0 / x + 1.0 / rest) } else { h }
        };
        for (cell, (t, share)) in (0..cells).flat_map(|cell| gauss(16).map(move |node| (cell, node))) {
            let hats =
                [(cell, 1.0 - t), (cell + 1, t)].into_iter().filter(|&(node, _)| node > 0 && node < cells);
            for ((i, u), (j, v)) in hats.clone().flat_map(|u| hats.clone().map(move |v| (u, v))) {
                matrix[(i - 1, j - 1)] += share * weight(cell as f64 + t) * u * v;
            }
        }
        matrix
    }
}

/// S: the matrix of a pairing on each of several equal interfaces, whose values follow each other in a vector.
pub struct Product {
    /// The matrix on one interface.
    pub matrix: DMatrix<f64>,
    factor: Cholesky<f64, Dyn>,
    interfaces: usize,
}

impl Product {
    pub fn new(matrix: DMatrix<f64>, interfaces: usize) -> Result<Self> {
        Ok(Self { factor: matrix.clone().cholesky().ok_or(LinalgError::Indefinite)?, matrix, interfaces })
    }

    /// The vector as a matrix with a column for each interface.
    fn columns(&self, x: &Vector) -> DMatrix<f64> {
        DMatrix::from_column_slice(self.matrix.nrows(), self.interfaces, x.as_slice())
    }

    /// S⁻¹ μ.
    pub fn solve(&self, mu: &Vector) -> Vector {
        Vector::from_column_slice(self.factor.solve(&self.columns(mu)).as_slice())
    }
}

impl Operator for Product {
    fn size(&self) -> usize {
        self.interfaces * self.matrix.nrows()
    }

    fn apply(&self, lambda: &Vector) -> Result<Vector> {
        Ok(Vector::from_column_slice((&self.matrix * self.columns(lambda)).as_slice()))
    }
}
