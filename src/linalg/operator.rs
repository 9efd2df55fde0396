//! Linear maps, whether they are stored as a matrix, stand for a solve or are a formula.

use std::rc::Rc;

use nalgebra::{DMatrix, DVector};
use nalgebra_sparse::CsrMatrix;

use super::{Result, Scalar, Vector, apply};

/// A linear map of a space into itself.
pub trait Operator<T: Scalar = f64> {
    /// The length of the vectors that it takes and returns.
    fn size(&self) -> usize;

    fn apply(&self, x: &DVector<T>) -> Result<DVector<T>>;

    /// Applies the operator to each column. A factorisation does that faster than one column at a time.
    fn apply_many(&self, block: DMatrix<T>) -> Result<DMatrix<T>> {
        by_columns(self, block)
    }
}

pub(super) fn by_columns<T: Scalar>(
    operator: &(impl Operator<T> + ?Sized),
    mut block: DMatrix<T>,
) -> Result<DMatrix<T>> {
    for mut column in block.column_iter_mut() {
        column.copy_from(&operator.apply(&column.clone_owned())?);
    }
    Ok(block)
}

impl<T: Scalar> Operator<T> for CsrMatrix<T> {
    fn size(&self) -> usize {
        self.nrows()
    }

    fn apply(&self, x: &DVector<T>) -> Result<DVector<T>> {
        Ok(apply(self, x))
    }
}

/// An operator that is given by a function, such as `FnOperator::new(n, |x| Ok(x - b.apply(&a.apply(x)?)?))`.
#[derive(Clone)]
pub struct FnOperator<F> {
    size: usize,
    function: F,
}

impl<F: Fn(&Vector) -> Result<Vector>> FnOperator<F> {
    pub fn new(size: usize, function: F) -> Self {
        Self { size, function }
    }
}

impl<F> FnOperator<F> {
    /// Like [`new`](Self::new), for vectors of any kind of number.
    pub fn over<T: Scalar>(size: usize, function: F) -> Self
    where
        F: Fn(&DVector<T>) -> Result<DVector<T>>,
    {
        Self { size, function }
    }
}

impl<T: Scalar, F: Fn(&DVector<T>) -> Result<DVector<T>>> Operator<T> for FnOperator<F> {
    fn size(&self) -> usize {
        self.size
    }

    fn apply(&self, x: &DVector<T>) -> Result<DVector<T>> {
        (self.function)(x)
    }
}

impl<T: Scalar, O: Operator<T> + ?Sized> Operator<T> for Rc<O> {
    fn size(&self) -> usize {
        O::size(self)
    }

    fn apply(&self, x: &DVector<T>) -> Result<DVector<T>> {
        O::apply(self, x)
    }

    fn apply_many(&self, block: DMatrix<T>) -> Result<DMatrix<T>> {
        O::apply_many(self, block)
    }
}

/// The identity on vectors of this length.
pub struct Identity(pub usize);

impl<T: Scalar> Operator<T> for Identity {
    fn size(&self) -> usize {
        self.0
    }

    fn apply(&self, x: &DVector<T>) -> Result<DVector<T>> {
        Ok(x.clone())
    }
}
