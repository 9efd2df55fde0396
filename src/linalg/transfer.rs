//! Maps between the coordinates of a subspace and those of the whole space.

use std::ops::Range;
use std::rc::Rc;

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;

use super::slices::{add_multiple, dot};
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

    fn add_multiple(&self, factor: f64, part: &[f64], whole: &mut [f64]) {
        self.places().for_each(|(outer, inner)| add_multiple(&mut whole[outer], factor, &part[inner]));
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
        self.add_multiple(1.0, part, whole);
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
        for (outer, inner) in self.0.places() {
            whole[outer].iter_mut().zip(&part[inner]).for_each(|(sum, x)| *sum += x);
        }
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

impl LocalBasis {
    /// The runs of functions that have the same support, as those of one subdomain do.
    fn groups(&self) -> impl Iterator<Item = &[LocalFunction]> {
        self.functions.chunk_by(|first, second| first.support == second.support)
    }
}

impl Transfer for LocalBasis {
    fn len(&self) -> usize {
        self.functions.len()
    }

    fn whole_len(&self) -> usize {
        self.whole_len
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        let (mut products, mut gathered) = (part.iter_mut(), Vec::new());
        for group in self.groups() {
            let support = &group[0].support;
            gathered.resize(support.len, 0.0);
            support.copy_out(whole, &mut gathered);
            group
                .iter()
                .zip(&mut products)
                .for_each(|(function, product)| *product = dot(&gathered, &function.values));
        }
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        let (mut weights, mut sum) = (part.iter(), Vec::new());
        for group in self.groups() {
            let terms = Vec::from_iter(group.iter().zip(&mut weights).filter(|(_, weight)| **weight != 0.0));
            match terms[..] {
                [] => {}
                [(only, &weight)] => only.support.add_multiple(weight, &only.values, whole),
                _ => {
                    sum.clear();
                    sum.resize(group[0].support.len, 0.0);
                    terms
                        .iter()
                        .for_each(|(function, weight)| add_multiple(&mut sum, **weight, &function.values));
                    group[0].support.add_multiple(1.0, &sum, whole);
                }
            }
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
