//! faer's sparse Cholesky factorisation, in an order that may be given.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::cholesky::{
    LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use crate::linalg::{LinalgError, Matrix, Result};

pub struct Cholesky {
    pattern: SymbolicCholesky<usize>,
    values: Vec<f64>,
}

impl Cholesky {
    /// Factors the matrix. The unknowns are eliminated in `order`, or else by approximate minimum degree.
    pub fn new(matrix: &Matrix, order: Option<&[usize]>) -> Result<Self> {
        // The rows of a symmetric matrix are its columns.
        let (n, (offsets, indices, entries)) = (matrix.nrows(), matrix.csr_data());
        let given = SymbolicSparseColMatRef::new_checked(n, n, offsets, None, indices);
        let mut places = vec![0; order.map_or(0, <[_]>::len)];
        order.into_iter().flatten().enumerate().for_each(|(place, &unknown)| places[unknown] = place);
        let ordering = order.map_or(SymmetricOrdering::Amd, |order| {
            SymmetricOrdering::Custom(PermRef::new_checked(order, &places, n))
        });
        let pattern = factorize_symbolic_cholesky(given, Side::Lower, ordering, Default::default())
            .or(Err(LinalgError::OutOfMemory))?;
        let mut values = Vec::new();
        values.try_reserve_exact(pattern.len_val()).or(Err(LinalgError::OutOfMemory))?;
        values.resize(pattern.len_val(), 0.0);
        let mut room =
            MemBuffer::try_new(pattern.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()))
                .or(Err(LinalgError::OutOfMemory))?;
        let (matrix, stack) = (SparseColMatRef::new(given, entries), MemStack::new(&mut room));
        pattern
            .factorize_numeric_llt(
                &mut values,
                matrix,
                Side::Lower,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .or(Err(LinalgError::Indefinite))?;
        Ok(Self { pattern, values })
    }

    pub fn size(&self) -> usize {
        self.pattern.nrows()
    }

    /// Solves for one right-hand side, or for several that follow each other in `sides`.
    pub fn solve_in_place(&self, sides: &mut [f64]) {
        let (rows, columns) = (self.pattern.nrows(), sides.len() / self.pattern.nrows());
        let mut room = MemBuffer::new(self.pattern.solve_in_place_scratch::<f64>(columns, Par::Seq));
        let sides = MatMut::from_column_major_slice_mut(sides, rows, columns);
        LltRef::new(&self.pattern, &self.values).solve_in_place_with_conj(
            Conj::No,
            sides,
            Par::Seq,
            MemStack::new(&mut room),
        );
    }
}
