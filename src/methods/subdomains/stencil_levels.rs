//! The levels of multigrid on a rectangle, without any stored matrix.
//!
//! The spaces are nested and the gradient of a coarse function is constant on each coarse triangle. So the Galerkin matrix
//! Pᵀ K P is the stencil of the coarse grid, with the mean of a over the four children of each triangle.

use std::borrow::Cow;
use std::rc::Rc;

use crate::iteration::Level;
use crate::linalg::{FreeNodes, Matrix, Stiffness, Transfer, VaryingStencil, from_entries};

/// The levels from 0 up to `finest`, which has this stencil and this a on each triangle.
pub fn stencil_levels(mut stencil: Rc<VaryingStencil>, coefficients: &[f64], finest: usize) -> Vec<Level> {
    let (mut levels, mut coefficients) = (Vec::new(), Cow::Borrowed(coefficients));
    for level in (0..=finest).rev() {
        let (nodes, matrix) = (stencil.nodes, Stiffness::Stencil(stencil.clone()));
        let mut is_red = Vec::with_capacity(nodes.len());
        nodes.along(1).for_each(|j| is_red.extend(nodes.along(0).map(|i| (i + j) % 2 == 0)));
        if level == 0 {
            levels.push(Level::new(matrix, Matrix::zeros(nodes.len(), 0), is_red));
            break;
        }
        let interpolation = Interpolation { fine: nodes, coarse: nodes.coarsened() };
        let transfer_entries = interpolation.nnz();
        levels.push(Level { matrix, transfer: Rc::new(interpolation), transfer_entries, is_red });
        coefficients = Cow::Owned(means_of_children(&coefficients, nodes.cells[0]));
        stencil = Rc::new(VaryingStencil::new(nodes.coarsened(), &coefficients));
    }
    levels.reverse();
    levels
}

/// The mean of a on each triangle of the next coarser grid. The fine grid has `width` cells in a row.
fn means_of_children(coefficients: &[f64], width: usize) -> Vec<f64> {
    let mut means = Vec::with_capacity(coefficients.len() / 4);
    for rows in coefficients.chunks(4 * width) {
        let (below, above) = rows.split_at(2 * width);
        // Four numbers are the lower and the upper triangle of one cell, and then those of the cell to its right.
        for (below, above) in below.as_chunks::<4>().0.iter().zip(above.as_chunks::<4>().0) {
            let lower = (below[0] + below[2]) + (below[3] + above[2]);
            let upper = (below[1] + above[0]) + (above[1] + above[3]);
            means.extend([lower / 4.0, upper / 4.0]);
        }
    }
    means
}

/// P1 interpolation to a grid with twice as many cells each way.
///
/// The fine node (i, j) takes the mean of the coarse nodes (⌊i/2⌋, ⌊j/2⌋) and (⌈i/2⌉, ⌈j/2⌉), which may be the same node.
struct Interpolation {
    fine: FreeNodes,
    coarse: FreeNodes,
}

impl Interpolation {
    /// The fine nodes at which a coarse function does not vanish, as offsets from the lower left one, with its values there.
    const HAT: [([usize; 2], f64); 7] = [
        ([0, 0], 0.5),
        ([1, 0], 0.5),
        ([0, 1], 0.5),
        ([1, 1], 1.0),
        ([2, 1], 0.5),
        ([1, 2], 0.5),
        ([2, 2], 0.5),
    ];

    /// The column of P for a coarse node: each fine unknown, with its entry.
    fn column(&self, [i, j]: [usize; 2]) -> impl Iterator<Item = (usize, f64)> + '_ {
        Self::HAT.into_iter().filter_map(move |([right, up], value)| {
            Some((self.fine.number([(2 * i + right).wrapping_sub(1), (2 * j + up).wrapping_sub(1)])?, value))
        })
    }

    /// The number of entries of P. Only a function on a free side has fewer than seven.
    fn nnz(&self) -> usize {
        let [nx, ny] = self.coarse.cells;
        let is_inner = |[i, j]: [usize; 2]| 0 < i && i < nx && 0 < j && j < ny;
        self.coarse.places().map(|node| if is_inner(node) { 7 } else { self.column(node).count() }).sum()
    }
}

impl Transfer for Interpolation {
    fn len(&self) -> usize {
        self.coarse.len()
    }

    fn whole_len(&self) -> usize {
        self.fine.len()
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        let (columns, coarse_columns) = (self.fine.along(0), self.coarse.along(0));
        // Three rows of the fine grid, with a zero for each node that is fixed or lies just outside the grid.
        let mut rows = [(); 3].map(|()| vec![0.0; self.fine.cells[0] + 3]);
        for (j, sums) in self.coarse.along(1).zip(part.chunks_mut(coarse_columns.len())) {
            for (up, row) in rows.iter_mut().enumerate() {
                let row = &mut row[columns.start + 1..=columns.end];
                match self.fine.number([columns.start, (2 * j + up).wrapping_sub(1)]) {
                    Some(first) => row.copy_from_slice(&whole[first..][..columns.len()]),
                    None => row.fill(0.0),
                }
            }
            for (i, sum) in coarse_columns.clone().zip(sums) {
                let near = [0, 1, 2].map(|up| &rows[up][2 * i..][..3]);
                *sum = Self::HAT.iter().map(|&([right, up], value)| value * near[up][right]).sum();
            }
        }
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        let ([width, height], columns) = (self.coarse.cells.map(|count| count + 1), self.coarse.along(0));
        // The values at all nodes of the coarse grid, with zero at the fixed ones.
        let mut values = vec![0.0; width * height];
        for (j, row) in self.coarse.along(1).zip(part.chunks(columns.len())) {
            values[j * width..][columns.clone()].copy_from_slice(row);
        }
        for (j, sums) in self.fine.along(1).zip(whole.chunks_mut(self.fine.along(0).len())) {
            let (below, above) = (&values[j / 2 * width..], &values[j.div_ceil(2) * width..]);
            for (i, sum) in self.fine.along(0).zip(sums) {
                *sum += (below[i / 2] + above[i.div_ceil(2)]) / 2.0;
            }
        }
    }

    fn restriction(&self) -> Matrix {
        let row = |(row, node)| self.column(node).map(move |(column, value)| (row, column, value));
        from_entries(self.len(), self.whole_len(), self.coarse.places().enumerate().flat_map(row))
    }
}
