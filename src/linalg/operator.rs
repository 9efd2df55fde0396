//! Linear maps, whether they are stored as a matrix, stand for a solve or are a formula.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::{Matrix, Result, Vector, apply};

/// A linear map of a space into itself.
pub trait Operator {
    /// The length of the vectors that it takes and returns.
    fn size(&self) -> usize;

    fn apply(&self, x: &Vector) -> Result<Vector>;

    /// Applies the operator to each column. A factorisation does that faster than one column at a time.
    fn apply_many(&self, block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        by_columns(self, block)
    }
}

pub(super) fn by_columns(
    operator: &(impl Operator + ?Sized),
    mut block: DMatrix<f64>,
) -> Result<DMatrix<f64>> {
    for mut column in block.column_iter_mut() {
        column.copy_from(&operator.apply(&column.clone_owned())?);
    }
    Ok(block)
}

impl Operator for Matrix {
    fn size(&self) -> usize {
        self.nrows()
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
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

impl<F: Fn(&Vector) -> Result<Vector>> Operator for FnOperator<F> {
    fn size(&self) -> usize {
        self.size
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        (self.function)(x)
    }
}

impl<T: Operator + ?Sized> Operator for Rc<T> {
    fn size(&self) -> usize {
        T::size(self)
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        T::apply(self, x)
    }

    fn apply_many(&self, block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        T::apply_many(self, block)
    }
}

/// The identity on vectors of this length.
pub struct Identity(pub usize);

impl Operator for Identity {
    fn size(&self) -> usize {
        self.0
    }

    fn apply(&self, x: &Vector) -> Result<Vector> {
        Ok(x.clone())
    }
}
