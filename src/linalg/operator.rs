//! Linear maps, whether they are stored as a matrix, stand for a solve or are a formula.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::{Matrix, Result, Vector, apply};

pub trait Operator {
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
    fn apply(&self, x: &Vector) -> Result<Vector> {
        Ok(apply(self, x))
    }
}

impl<F: Fn(&Vector) -> Result<Vector>> Operator for F {
    fn apply(&self, x: &Vector) -> Result<Vector> {
        self(x)
    }
}

impl<T: Operator + ?Sized> Operator for Rc<T> {
    fn apply(&self, x: &Vector) -> Result<Vector> {
        T::apply(self, x)
    }

    fn apply_many(&self, block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        T::apply_many(self, block)
    }
}

pub struct Identity;

impl Operator for Identity {
    fn apply(&self, x: &Vector) -> Result<Vector> {
        Ok(x.clone())
    }
}
