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

    /// If the operator is one of several that are best applied together: all of them, and its own number among them.
    fn lane(&self) -> Option<(&dyn Lanes<T>, usize)> {
        None
    }
}

/// Several operators of one size, which take no longer to apply together than one of them alone.
pub trait Lanes<T = f64> {
    /// `vectors` holds one vector after another. Each is replaced by its image under the operator with the number in `lanes`.
    fn apply_in_place(&self, lanes: &[usize], vectors: &mut [T]);
}

/// An address that two operators have in common exactly if they are the same, or lanes of the same pack.
pub fn batch_id<T: Scalar>(operator: &dyn Operator<T>) -> *const () {
    operator.lane().map_or(std::ptr::from_ref(operator).cast(), |(pack, _)| std::ptr::from_ref(pack).cast())
}

/// Applies each operator to its own column. The operators must have the same [`batch_id`].
pub fn apply_batch<T: Scalar>(operators: &[&dyn Operator<T>], mut block: DMatrix<T>) -> Result<DMatrix<T>> {
    let Some((pack, _)) = operators[0].lane() else { return operators[0].apply_many(block) };
    let lanes = Vec::from_iter(operators.iter().filter_map(|operator| Some(operator.lane()?.1)));
    pack.apply_in_place(&lanes, block.as_mut_slice());
    Ok(block)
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

    fn lane(&self) -> Option<(&dyn Lanes<T>, usize)> {
        O::lane(self)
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
