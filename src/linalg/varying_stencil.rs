//! The P1 matrix of −div(a ∇u) on a rectangle of square cells, kept as one weight for each edge.
//!
//! Each cell is split from its lower left corner to its upper right one. The diagonal lies opposite two right angles, so it
//! has no weight, and a node is coupled to four neighbours. The weight of any other edge is the mean of a on the two
//! triangles beside it, where a triangle outside the rectangle counts as zero.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::{Matrix, Operator, Result, Vector};
use crate::interrupt::checkpoint;

/// The nodes of a rectangular grid that carry unknowns. They are numbered row by row.
#[derive(Debug, Clone, Copy)]
pub struct FreeNodes {
    /// The number of cells along x and along y.
    pub cells: [usize; 2],
    /// Whether the nodes on a side are unknowns: `[[left, right], [bottom, top]]`.
    pub is_side_free: [[bool; 2]; 2],
}

impl FreeNodes {
    /// The indices of the free nodes along an axis.
    pub fn along(&self, axis: usize) -> Range<usize> {
        let [first, last] = self.is_side_free[axis];
        usize::from(!first)..self.cells[axis] + usize::from(last)
    }

    pub fn len(&self) -> usize {
        self.along(0).len() * self.along(1).len()
    }

    /// The indices (i, j) of each unknown's node.
    pub fn places(self) -> impl Iterator<Item = [usize; 2]> {
        self.along(1).flat_map(move |j| self.along(0).map(move |i| [i, j]))
    }

    /// The number of the unknown at a node, if there is one.
    pub fn number(&self, [i, j]: [usize; 2]) -> Option<usize> {
        let (columns, rows) = (self.along(0), self.along(1));
        (columns.contains(&i) && rows.contains(&j))
            .then(|| (j - rows.start) * columns.len() + i - columns.start)
    }

    /// The grid with half as many cells each way.
    pub fn coarsened(self) -> Self {
        Self { cells: self.cells.map(|count| count / 2), ..self }
    }
}

pub struct VaryingStencil {
    pub nodes: FreeNodes,
    /// For each row of unknowns, the weights of the edges to their left, and last that of the edge to the right of the row.
    horizontal: Vec<f64>,
    /// For each row of unknowns, the weights of the edges below them. A last row has those above the top row.
    vertical: Vec<f64>,
    matrix: OnceCell<Rc<Matrix>>,
}

impl VaryingStencil {
    /// `coefficients` has a on each triangle: cell by cell and row by row, with a cell's lower triangle first.
    pub fn new(nodes: FreeNodes, coefficients: &[f64]) -> Self {
        let ([nx, ny], columns, rows) = (nodes.cells, nodes.along(0), nodes.along(1));
        // The index before 0 wraps round, and so lies outside the grid too.
        let before = |index: usize| index.wrapping_sub(1);
        let on = |half: usize, i: usize, j: usize| {
            if i < nx && j < ny { coefficients[2 * (j * nx + i) + half] } else { 0.0 }
        };
        let (lower, upper) = (|i, j| on(0, i, j), |i, j| on(1, i, j));
        let mut horizontal = Vec::with_capacity(nodes.len() + rows.len());
        let mut vertical = Vec::with_capacity(nodes.len() + columns.len());
        for j in rows.clone() {
            let left_of = |i| (lower(before(i), j) + upper(before(i), before(j))) / 2.0;
            horizontal.extend((columns.start..columns.end + 1).map(left_of));
        }
        for j in rows.start..=rows.end {
            vertical
                .extend(columns.clone().map(|i| (upper(i, before(j)) + lower(before(i), before(j))) / 2.0));
        }
        Self { nodes, horizontal, vertical, matrix: OnceCell::new() }
    }

    /// The weights of the edges below, left of, right of and above each unknown of a row.
    fn edges(&self, row: usize) -> [&[f64]; 4] {
        let width = self.nodes.along(0).len();
        let (horizontal, vertical) = (&self.horizontal[row * (width + 1)..], &self.vertical[row * width..]);
        [&vertical[..width], &horizontal[..width], &horizontal[1..][..width], &vertical[width..][..width]]
    }

    pub fn diagonal(&self) -> Vector {
        let mut diagonal = Vec::with_capacity(self.size());
        for [below, left, right, above] in (0..self.nodes.along(1).len()).map(|row| self.edges(row)) {
            diagonal.extend((0..below.len()).map(|i| (left[i] + right[i]) + (below[i] + above[i])));
        }
        Vector::from_vec(diagonal)
    }

    /// The number of entries that are not zero.
    pub fn nnz(&self) -> usize {
        5 * self.size() - 2 * (self.nodes.along(0).len() + self.nodes.along(1).len())
    }

    /// The same matrix with its entries stored. It is made when it is first needed.
    pub fn matrix(&self) -> &Rc<Matrix> {
        self.matrix.get_or_init(|| Rc::new(self.stored()))
    }

    fn stored(&self) -> Matrix {
        let ([width, height], diagonal) = ([0, 1].map(|axis| self.nodes.along(axis).len()), self.diagonal());
        let (mut offsets, mut columns, mut values) =
            (vec![0], Vec::with_capacity(self.nnz()), Vec::with_capacity(self.nnz()));
        for j in 0..height {
            let [below, left, right, above] = self.edges(j);
            for (i, own) in (j * width..(j + 1) * width).enumerate() {
                let entries = [
                    (j > 0).then(|| (own - width, -below[i])),
                    (i > 0).then(|| (own - 1, -left[i])),
                    Some((own, diagonal[own])),
                    (i + 1 < width).then(|| (own + 1, -right[i])),
                    (j + 1 < height).then(|| (own + width, -above[i])),
                ];
                for (column, value) in entries.into_iter().flatten() {
                    columns.push(column);
                    values.push(value);
                }
                offsets.push(columns.len());
            }
        }
        Matrix::try_from_csr_data(self.size(), self.size(), offsets, columns, values)
            .expect("neighbours come in order")
    }
}

impl Operator for VaryingStencil {
    fn size(&self) -> usize {
        self.nodes.len()
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        checkpoint();
        let width = self.nodes.along(0).len();
        let (zeros, mut padded) = (vec![0.0; width], vec![0.0; width + 2]);
        let row = |j: usize| x.as_slice().chunks_exact(width).nth(j).unwrap_or(&zeros);
        let mut product = Vec::with_capacity(x.len());
        for j in 0..self.nodes.along(1).len() {
            padded[1..=width].copy_from_slice(row(j));
            let [below, left, right, above] = self.edges(j);
            // With slices of one known length, the loop needs no checks of bounds and runs in SIMD.
            let (own, west, east) = (&row(j)[..width], &padded[..width], &padded[2..][..width]);
            let (south, north) = (&row(j.wrapping_sub(1))[..width], &row(j + 1)[..width]);
            let (below, left, right, above) =
                (&below[..width], &left[..width], &right[..width], &above[..width]);
            product.extend((0..width).map(|i| {
                (left[i] * (own[i] - west[i]) + right[i] * (own[i] - east[i]))
                    + (below[i] * (own[i] - south[i]) + above[i] * (own[i] - north[i]))
            }));
        }
        Ok(Vector::from_vec(product))
    }
}

/// A stiffness matrix, as a stencil where the grid allows it.
#[derive(Clone)]
pub enum Stiffness {
    Stored(Rc<Matrix>),
    Stencil(Rc<VaryingStencil>),
}

impl Stiffness {
    /// The matrix with its entries stored.
    pub fn matrix(&self) -> &Rc<Matrix> {
        match self {
            Self::Stored(matrix) => matrix,
            Self::Stencil(stencil) => stencil.matrix(),
        }
    }

    pub fn nnz(&self) -> usize {
        match self {
            Self::Stored(matrix) => matrix.nnz(),
            Self::Stencil(stencil) => stencil.nnz(),
        }
    }

    pub fn diagonal(&self) -> Vector {
        match self {
            Self::Stored(matrix) => super::diagonal(matrix),
            Self::Stencil(stencil) => stencil.diagonal(),
        }
    }
}

impl Operator for Stiffness {
    fn size(&self) -> usize {
        match self {
            Self::Stored(matrix) => matrix.nrows(),
            Self::Stencil(stencil) => stencil.size(),
        }
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        match self {
            Self::Stored(matrix) => matrix.apply(x),
            Self::Stencil(stencil) => stencil.apply(x),
        }
    }
}
