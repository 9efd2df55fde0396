//! A symmetric matrix that is kept as its blocks, so that those can be shared.

use std::ops::Range;

use super::sparse::{add_product, add_transposed_product};
use super::{Matrix, Operator, Result, Symmetric, Vector};

pub struct Blocks {
    pub diagonal: Vec<Symmetric>,
    /// The blocks above the diagonal, by row and column.
    pub upper: Vec<([usize; 2], Matrix)>,
}

impl Blocks {
    /// Where a block's unknowns begin.
    pub fn offset(&self, block: usize) -> usize {
        self.diagonal[..block].iter().map(Symmetric::len).sum()
    }

    fn span(&self, block: usize) -> Range<usize> {
        self.offset(block)..self.offset(block + 1)
    }

    /// A vector's part for each block.
    pub fn split(&self, x: &Vector) -> Vec<Vector> {
        (0..self.diagonal.len())
            .map(|block| Vector::from_vec(x.as_slice()[self.span(block)].to_vec()))
            .collect()
    }

    pub fn join(parts: &[Vector]) -> Vector {
        Vector::from_vec(parts.iter().map(Vector::as_slice).collect::<Vec<_>>().concat())
    }
}

impl Operator for Blocks {
    fn size(&self) -> usize {
        self.offset(self.diagonal.len())
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        let (part, mut product) = (|block: usize| &x.as_slice()[self.span(block)], vec![0.0; x.len()]);
        // A correction from one block is zero on the others, whose products are then saved.
        let counts = |block: usize| part(block).iter().any(|&x| x != 0.0);
        for (i, matrix) in self.diagonal.iter().enumerate().filter(|&(i, _)| counts(i)) {
            matrix.add_product(part(i), &mut product[self.span(i)]);
        }
        for &([i, j], ref matrix) in &self.upper {
            if counts(j) {
                add_product(matrix, part(j), &mut product[self.span(i)]);
            }
            if counts(i) {
                add_transposed_product(matrix, part(i), &mut product[self.span(j)]);
            }
        }
        Ok(Vector::from_vec(product))
    }
}
