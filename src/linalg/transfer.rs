//! Maps between the coordinates of a subspace and those of the whole space.

use std::ops::Range;
use std::rc::Rc;

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;

use super::sparse::{add_product, add_transposed_product};
use super::{Complex, ComplexMatrix, FnOperator, Matrix, Operator, Scalar, from_entries, map_entries};

/// A prolongation P, whose columns are the subspace's basis, and the restriction Pᵀ.
pub trait Transfer<T: Scalar = f64> {
    /// The dimension of the subspace.
    fn len(&self) -> usize;

    /// The dimension of the whole space.
    fn whole_len(&self) -> usize;

    /// Sets `part` to Pᵀ `whole`.
    fn restrict(&self, whole: &[T], part: &mut [T]);

    /// Adds P `part` to `whole`.
    fn prolong(&self, part: &[T], whole: &mut [T]);

    /// Pᵀ as a matrix, with a row for each function of the basis.
    fn restriction(&self) -> CsrMatrix<T>;

    /// Pᵀ `whole`.
    fn restricted(&self, whole: &DVector<T>) -> DVector<T> {
        let mut part = DVector::zeros(self.len());
        self.restrict(whole.as_slice(), part.as_mut_slice());
        part
    }

    /// P `part`.
    fn prolonged(&self, part: &DVector<T>) -> DVector<T> {
        let mut whole = DVector::zeros(self.whole_len());
        self.prolong(part.as_slice(), whole.as_mut_slice());
        whole
    }
}

/// Pᵀ A P, without forming it.
pub fn galerkin<'a>(operator: &'a dyn Operator, basis: &'a dyn Transfer) -> impl Operator + 'a {
    FnOperator::new(basis.len(), |part| Ok(basis.restricted(&operator.apply(&basis.prolonged(part))?)))
}

/// A subset of the unknowns. They are kept as runs of consecutive numbers, which on a grid are few.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Selection {
    runs: Vec<Range<usize>>,
    len: usize,
    whole_len: usize,
}

impl Selection {
    pub fn of_runs(runs: impl IntoIterator<Item = Range<usize>>, whole_len: usize) -> Self {
        let runs: Vec<_> = runs.into_iter().filter(|run| !run.is_empty()).collect();
        Self { len: runs.iter().map(Range::len).sum(), runs, whole_len }
    }

    pub fn of(unknowns: &[usize], whole_len: usize) -> Self {
        Self::of_runs(unknowns.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()), whole_len)
    }

    /// The same unknowns, in a longer vector in which `offset` others come first.
    pub fn shifted(&self, offset: usize, whole_len: usize) -> Self {
        Self::of_runs(self.runs.iter().map(|run| run.start + offset..run.end + offset), whole_len)
    }

    pub fn into_unknowns(self) -> impl Iterator<Item = usize> {
        self.runs.into_iter().flatten()
    }

    /// Each run's numbers in the whole space and in the subspace.
    fn places(&self) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
        self.runs.iter().scan(0, |end, run| {
            *end += run.len();
            Some((run.clone(), *end - run.len()..*end))
        })
    }

    fn copy_out<T: Scalar>(&self, whole: &[T], part: &mut [T]) {
        self.places().for_each(|(outer, inner)| part[inner].copy_from_slice(&whole[outer]));
    }

    fn add_scaled<T: Scalar>(&self, factor: f64, part: &[T], whole: &mut [T]) {
        for (outer, inner) in self.places() {
            whole[outer].iter_mut().zip(&part[inner]).for_each(|(sum, x)| *sum += x.scale(factor));
        }
    }
}

impl Transfer for Selection {
    fn len(&self) -> usize {
        self.len
    }

    fn whole_len(&self) -> usize {
        self.whole_len
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        self.copy_out(whole, part);
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        self.add_scaled(1.0, part, whole);
    }

    fn restriction(&self) -> Matrix {
        let entries = self.clone().into_unknowns().enumerate().map(|(row, column)| (row, column, 1.0));
        from_entries(self.len, self.whole_len, entries)
    }
}

/// A selection from complex vectors.
pub struct ComplexSelection(pub Selection);

impl Transfer<Complex> for ComplexSelection {
    fn len(&self) -> usize {
        self.0.len
    }

    fn whole_len(&self) -> usize {
        self.0.whole_len
    }

    fn restrict(&self, whole: &[Complex], part: &mut [Complex]) {
        self.0.copy_out(whole, part);
    }

    fn prolong(&self, part: &[Complex], whole: &mut [Complex]) {
        self.0.add_scaled(1.0, part, whole);
    }

    fn restriction(&self) -> ComplexMatrix {
        map_entries(&self.0.restriction(), Complex::from)
    }
}

/// A vector that vanishes outside its support.
pub struct LocalFunction {
    pub support: Selection,
    pub values: Rc<[f64]>,
}

/// A basis whose functions each vanish outside a small support.
pub struct LocalBasis {
    pub functions: Vec<LocalFunction>,
    pub whole_len: usize,
}

impl Transfer for LocalBasis {
    fn len(&self) -> usize {
        self.functions.len()
    }

    fn whole_len(&self) -> usize {
        self.whole_len
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        for (product, LocalFunction { support, values }) in part.iter_mut().zip(&self.functions) {
            let dot = |(outer, inner): (Range<usize>, Range<usize>)| {
                whole[outer].iter().zip(&values[inner]).map(|(x, phi)| x * phi).sum::<f64>()
            };
            *product = support.places().map(dot).sum();
        }
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        for (&weight, LocalFunction { support, values }) in part.iter().zip(&self.functions) {
            support.add_scaled(weight, values, whole);
        }
    }

    fn restriction(&self) -> Matrix {
        let entries =
            self.functions.iter().enumerate().flat_map(|(row, LocalFunction { support, values })| {
                support.clone().into_unknowns().zip(values.iter()).map(move |(column, &x)| (row, column, x))
            });
        from_entries(self.len(), self.whole_len, entries.filter(|entry| entry.2 != 0.0))
    }
}

/// A matrix is the transfer that has it as its prolongation P.
impl<T: Scalar> Transfer<T> for CsrMatrix<T> {
    fn len(&self) -> usize {
        self.ncols()
    }

    fn whole_len(&self) -> usize {
        self.nrows()
    }

    fn restrict(&self, whole: &[T], part: &mut [T]) {
        part.fill(T::zero());
        add_transposed_product(self, whole, part);
    }

    fn prolong(&self, part: &[T], whole: &mut [T]) {
        add_product(self, part, whole);
    }

    fn restriction(&self) -> Self {
        self.transpose()
    }
}
