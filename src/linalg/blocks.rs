//! A symmetric matrix that is kept as its blocks, so that those can be shared.

use std::rc::Rc;

use super::{Matrix, Operator, Result, Vector, apply, apply_transpose};

pub struct Blocks {
    pub diagonal: Vec<Rc<Matrix>>,
    /// The blocks above the diagonal, by row and column.
    pub upper: Vec<([usize; 2], Matrix)>,
}

impl Blocks {
    /// Where a block's unknowns begin.
    pub fn offset(&self, block: usize) -> usize {
        self.diagonal[..block].iter().map(|matrix| matrix.nrows()).sum()
    }

    /// A vector's part for each block.
    pub fn split(&self, x: &Vector) -> Vec<Vector> {
        let part = |(block, matrix): (usize, &Rc<Matrix>)| x.rows(self.offset(block), matrix.nrows()).into();
        self.diagonal.iter().enumerate().map(part).collect()
    }

    pub fn join(parts: &[Vector]) -> Vector {
        Vector::from_vec(parts.iter().map(Vector::as_slice).collect::<Vec<_>>().concat())
    }
}

impl Operator for Blocks {
    fn apply(&self, x: &Vector) -> Result<Vector> {
        let parts = self.split(x);
        // A correction from one block is zero on the others, whose products are then saved.
        let is_zero = |block: usize| parts[block].iter().all(|&x| x == 0.0);
        let product = |(i, matrix): (usize, &Rc<Matrix>)| {
            if is_zero(i) { parts[i].clone() } else { apply(matrix, &parts[i]) }
        };
        let mut products: Vec<Vector> = self.diagonal.iter().enumerate().map(product).collect();
        for &([i, j], ref matrix) in &self.upper {
            if !is_zero(j) {
                products[i] += apply(matrix, &parts[j]);
            }
            if !is_zero(i) {
                products[j] += apply_transpose(matrix, &parts[i]);
            }
        }
        Ok(Self::join(&products))
    }
}
