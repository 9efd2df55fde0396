//! faer's sparse LU factorisation with row pivoting, for a matrix that is unsymmetric, indefinite or complex.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::colamd;
use faer::sparse::linalg::lu::simplicial::{
    SimplicialLu, factorize_simplicial_numeric_lu, factorize_simplicial_numeric_lu_scratch,
    solve_in_place_scratch,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::traits::ComplexField;
use faer::{Conj, MatMut, Par};
use nalgebra::{DMatrix, DVector};
use nalgebra_sparse::CsrMatrix;

use super::Work;
use crate::interrupt::checkpoint;
use crate::linalg::{Operator, Result, Scalar};

/// A permutation and its inverse.
type Order = [Vec<usize>; 2];

pub struct Lu<T = f64> {
    factors: SimplicialLu<usize, T>,
    rows: Order,
    columns: Order,
}

fn permutation([order, places]: &Order) -> PermRef<'_, usize> {
    PermRef::new_checked(order, places, order.len())
}

impl<T: Scalar + ComplexField> Lu<T> {
    /// `None` if a column has no pivot, or if the factors do not fit into memory.
    pub fn new(matrix: &CsrMatrix<T>) -> Option<Self> {
        Self::in_order(matrix, None)
    }

    /// Like [`new`](Self::new). The columns are eliminated in the `given_order`, or else by approximate minimum degree.
    pub fn in_order(matrix: &CsrMatrix<T>, given_order: Option<&[usize]>) -> Option<Self> {
        checkpoint();
        // The rows of the transpose are the columns that faer reads.
        let (n, transpose) = (matrix.nrows(), matrix.transpose());
        let (offsets, indices, entries) = transpose.csr_data();
        let pattern = SymbolicSparseColMatRef::new_checked(n, n, offsets, None, indices);
        let ordering_room = colamd::order_scratch::<usize>(n, n, entries.len());
        let room = ordering_room.or(factorize_simplicial_numeric_lu_scratch::<usize, T>(n, n));
        let mut room = MemBuffer::try_new(room).ok()?;
        let (stack, mut factors) = (MemStack::new(&mut room), SimplicialLu::new());
        let [mut rows, mut columns]: [Order; 2] = [(); 2].map(|()| [vec![0; n], vec![0; n]]);
        let [order, places] = &mut columns;
        match given_order {
            Some(given) => order.copy_from_slice(given),
            None => colamd::order(order, places, pattern, Default::default(), stack).ok()?,
        }
        order.iter().enumerate().for_each(|(place, &column)| places[column] = place);
        let ([order, places], given) = (&mut rows, SparseColMatRef::new(pattern, entries));
        factorize_simplicial_numeric_lu(order, places, &mut factors, given, permutation(&columns), stack)
            .ok()?;
        Some(Self { factors, rows, columns })
    }

    /// Each pivot divides its column of L, which is then multiplied by its row of U. The ones on L's diagonal are not stored.
    pub fn work(&self) -> Work {
        let (lower, upper) = (self.factors.l_factor_unsorted(), self.factors.u_factor_unsorted());
        let below_pivot = |k: usize| (lower.row_idx_of_col(k).len() - 1) as f64;
        let pivots = 0..self.factors.nrows();
        let entries = (lower.compute_nnz() + upper.compute_nnz() - pivots.len()) as f64;
        let factor = pivots.flat_map(|j| upper.symbolic().row_idx_of_col(j)).map(below_pivot).sum();
        Work { factor, solve: entries, entries }
    }

    pub fn solve(&self, mut rhs: DVector<T>) -> DVector<T> {
        self.solve_in_place(rhs.as_mut_slice(), 1);
        rhs
    }

    /// Solves for `count` right-hand sides that follow each other in `sides`.
    fn solve_in_place(&self, sides: &mut [T], count: usize) {
        checkpoint();
        let (len, [rows, columns]) = (self.factors.nrows(), [&self.rows, &self.columns].map(permutation));
        let mut room = MemBuffer::new(solve_in_place_scratch::<usize, T>(len, count, Par::Seq));
        let (sides, stack) =
            (MatMut::from_column_major_slice_mut(sides, len, count), MemStack::new(&mut room));
        self.factors.solve_in_place_with_conj(rows, columns, Conj::No, sides, Par::Seq, stack);
    }
}

/// The inverse of the matrix.
impl<T: Scalar + ComplexField> Operator<T> for Lu<T> {
    fn size(&self) -> usize {
        self.factors.nrows()
    }

    fn apply(&self, rhs: &DVector<T>) -> Result<DVector<T>> {
        Ok(self.solve(rhs.clone()))
    }

    fn apply_many(&self, mut block: DMatrix<T>) -> Result<DMatrix<T>> {
        let count = block.ncols();
        self.solve_in_place(block.as_mut_slice(), count);
        Ok(block)
    }
}
