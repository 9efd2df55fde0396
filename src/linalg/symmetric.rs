//! A symmetric matrix, whose entries are stored unless it is a lattice's five-point stencil.

use std::rc::Rc;

use super::sparse::{add_product, block_of};
use super::{Matrix, Vector, submatrix};

/// The Laplacian on all nodes of a lattice, row by row. An edge of the outline has half the weight of an inner one.
#[derive(Clone, Copy)]
pub struct FivePoint {
    pub cells: [usize; 2],
    /// The weights of the edges along x and y.
    pub weights: [f64; 2],
}

impl FivePoint {
    pub(super) fn len(&self) -> usize {
        (self.cells[0] + 1) * (self.cells[1] + 1)
    }

    /// The nodes that are not on the outline, ascending.
    pub(super) fn inner_nodes(&self) -> impl Iterator<Item = usize> + use<> {
        let [nx, ny] = self.cells;
        (1..ny).flat_map(move |j| j * (nx + 1) + 1..j * (nx + 1) + nx)
    }

    /// Whether these ascending nodes are exactly the [inner ones](Self::inner_nodes).
    pub(super) fn has_inner_nodes(&self, nodes: &[usize]) -> bool {
        let [nx, ny] = self.cells;
        let is_row =
            |(row, j): (&[usize], usize)| row[0] == j * (nx + 1) + 1 && row[nx - 2] == row[0] + nx - 2;
        nx > 1 && nodes.len() == (nx - 1) * (ny - 1) && nodes.chunks(nx - 1).zip(1..).all(is_row)
    }

    fn row(&self, node: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        let ([nx, ny], [along_x, along_y]) = (self.cells, self.weights);
        let (i, j) = (node % (nx + 1), node / (nx + 1));
        let share = |k: usize, last: usize| if k == 0 || k == last { 0.5 } else { 1.0 };
        let (across, up) = (along_x * share(j, ny), along_y * share(i, nx));
        let entries = [
            (j > 0).then(|| (node - nx - 1, -up)),
            (i > 0).then(|| (node - 1, -across)),
            Some((node, 2.0 * (across * share(i, nx) + up * share(j, ny)))),
            (i < nx).then_some((node + 1, -across)),
            (j < ny).then_some((node + nx + 1, -up)),
        ];
        entries.into_iter().flatten()
    }

    fn add_product(&self, x: &[f64], sum: &mut [f64]) {
        let ([nx, ny], [along_x, along_y]) = (self.cells, self.weights);
        for j in 0..=ny {
            let (first, is_inner) = (j * (nx + 1), 0 < j && j < ny);
            for node in (first..=first + nx).step_by(if is_inner { nx } else { 1 }) {
                sum[node] += self.row(node).map(|(column, entry)| entry * x[column]).sum::<f64>();
            }
            if is_inner {
                let from = |node: usize| &x[node..][..nx - 1];
                let (left, own, right) = (from(first), from(first + 1), from(first + 2));
                let (below, above, sum) =
                    (from(first - nx), from(first + nx + 2), &mut sum[first + 1..][..nx - 1]);
                for i in 0..nx - 1 {
                    sum[i] += along_x * (2.0 * own[i] - left[i] - right[i])
                        + along_y * (2.0 * own[i] - below[i] - above[i]);
                }
            }
        }
    }
}

#[derive(Clone)]
pub enum Symmetric {
    Stored(Rc<Matrix>),
    FivePoint(FivePoint),
}

impl From<Matrix> for Symmetric {
    fn from(matrix: Matrix) -> Self {
        Self::Stored(Rc::new(matrix))
    }
}

impl Symmetric {
    /// The number of rows.
    pub fn len(&self) -> usize {
        match self {
            Self::Stored(matrix) => matrix.nrows(),
            Self::FivePoint(stencil) => stencil.len(),
        }
    }

    /// Adds A x to `sum`.
    pub(super) fn add_product(&self, x: &[f64], sum: &mut [f64]) {
        match self {
            Self::Stored(matrix) => add_product(matrix, x, sum),
            Self::FivePoint(stencil) => stencil.add_product(x, sum),
        }
    }

    /// A x.
    pub fn times(&self, x: &Vector) -> Vector {
        let mut product = Vector::zeros(self.len());
        self.add_product(x.as_slice(), product.as_mut_slice());
        product
    }

    /// The block on these ascending rows and columns.
    pub fn block(&self, nodes: &[usize]) -> Matrix {
        match self {
            Self::Stored(matrix) => submatrix(matrix, nodes, nodes),
            Self::FivePoint(stencil) => {
                block_of(|i| stencil.row(i), self.len(), 5 * nodes.len(), nodes, nodes)
            }
        }
    }

    pub fn entries(&self) -> Rc<Matrix> {
        match self {
            Self::Stored(matrix) => matrix.clone(),
            Self::FivePoint(_) => Rc::new(self.block(&Vec::from_iter(0..self.len()))),
        }
    }
}
