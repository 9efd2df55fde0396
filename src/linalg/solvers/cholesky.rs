//! faer's sparse Cholesky factorisation, in an order that may be given.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CsrMatrix;

use crate::linalg::{LinalgError, Matrix, Result};

/// Matrices with at most this many rows share the analysis of their pattern. They are the matrices of subdomains.
const MAX_SHARED_ROWS: usize = 20_000;

/// How many of the latest patterns a new matrix is compared with. Boxes in a row have up to three patterns, and a method
/// factors up to three kinds of matrix on each.
const REMEMBERED_PATTERNS: usize = 32;

/// The order of elimination and the places of a factor's entries, which depend only on the places of the matrix's entries.
struct Analysis {
    factor: SymbolicCholesky<usize>,
    /// The matrix's row offsets and column indices, if other matrices may share the analysis.
    pattern: [Vec<usize>; 2],
}

thread_local! {
    /// An analysis lives only as long as some factor uses it.
    static LATEST: RefCell<VecDeque<Weak<Analysis>>> = RefCell::default();
}

impl Analysis {
    /// Subdomains of one shape have one pattern, whatever their coefficients. Finding the order of elimination takes as
    /// long as the factorisation itself, so the first of them does that for all.
    fn of(given: SymbolicSparseColMatRef<usize>, order: Option<&[usize]>) -> Result<Rc<Self>> {
        if order.is_some() || given.nrows() > MAX_SHARED_ROWS {
            return Ok(Rc::new(Self {
                factor: analyse(given, order, SupernodalThreshold::AUTO)?,
                pattern: Default::default(),
            }));
        }
        let pattern = [given.col_ptr(), given.row_idx()];
        let fits = |known: &Rc<Self>| known.pattern == pattern;
        if let Some(known) = LATEST.with_borrow(|latest| latest.iter().filter_map(Weak::upgrade).find(fits)) {
            return Ok(known);
        }
        let analysis = Rc::new(Self {
            factor: analyse(given, None, SupernodalThreshold::AUTO)?,
            pattern: pattern.map(<[_]>::to_vec),
        });
        LATEST.with_borrow_mut(|latest| {
            latest.truncate(REMEMBERED_PATTERNS - 1);
            latest.push_front(Rc::downgrade(&analysis));
        });
        Ok(analysis)
    }
}

fn analyse(
    given: SymbolicSparseColMatRef<usize>,
    order: Option<&[usize]>,
    threshold: SupernodalThreshold,
) -> Result<SymbolicCholesky<usize>> {
    let mut places = vec![0; order.map_or(0, <[_]>::len)];
    order.into_iter().flatten().enumerate().for_each(|(place, &unknown)| places[unknown] = place);
    let ordering = order.map_or(SymmetricOrdering::Amd, |order| {
        SymmetricOrdering::Custom(PermRef::new_checked(order, &places, given.nrows()))
    });
    let params = CholeskySymbolicParams { supernodal_flop_ratio_threshold: threshold, ..Default::default() };
    factorize_symbolic_cholesky(given, Side::Lower, ordering, params).or(Err(LinalgError::OutOfMemory))
}

/// The rows of a symmetric matrix are its columns.
fn pattern_of<T>(matrix: &CsrMatrix<T>) -> SymbolicSparseColMatRef<'_, usize> {
    let len = matrix.nrows();
    SymbolicSparseColMatRef::new_checked(len, len, matrix.row_offsets(), None, matrix.col_indices())
}

/// The analysis for the order of approximate minimum degree, with the factor stored column by column and not in blocks.
pub(super) fn analyse_by_columns<T>(matrix: &CsrMatrix<T>) -> Result<SymbolicCholesky<usize>> {
    analyse(pattern_of(matrix), None, SupernodalThreshold::FORCE_SIMPLICIAL)
}

pub struct Cholesky {
    analysis: Rc<Analysis>,
    values: Vec<f64>,
}

impl Cholesky {
    /// Factors the matrix. The unknowns are eliminated in `order`, or else by approximate minimum degree.
    pub fn new(matrix: &Matrix, order: Option<&[usize]>) -> Result<Self> {
        let (given, entries) = (pattern_of(matrix), matrix.values());
        let analysis = Analysis::of(given, order)?;
        let pattern = &analysis.factor;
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
        Ok(Self { analysis, values })
    }

    pub fn size(&self) -> usize {
        self.analysis.factor.nrows()
    }

    /// Solves for one right-hand side, or for several that follow each other in `sides`.
    pub fn solve_in_place(&self, sides: &mut [f64]) {
        let (rows, columns) = (self.analysis.factor.nrows(), sides.len() / self.analysis.factor.nrows());
        let mut room = MemBuffer::new(self.analysis.factor.solve_in_place_scratch::<f64>(columns, Par::Seq));
        let sides = MatMut::from_column_major_slice_mut(sides, rows, columns);
        LltRef::new(&self.analysis.factor, &self.values).solve_in_place_with_conj(
            Conj::No,
            sides,
            Par::Seq,
            MemStack::new(&mut room),
        );
    }
}
