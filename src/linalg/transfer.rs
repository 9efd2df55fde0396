//! Maps between the coordinates of a subspace and those of the whole space.

use std::ops::Range;
use std::rc::Rc;

use super::sparse::{add_product, add_transposed_product};
use super::{Matrix, Vector};

/// A prolongation P, whose columns are the subspace's basis, and the restriction Pᵀ.
pub trait Transfer {
    /// The dimension of the subspace.
    fn len(&self) -> usize;

    /// Sets `part` to Pᵀ `whole`.
    fn restrict(&self, whole: &[f64], part: &mut [f64]);

    /// Adds P `part` to `whole`.
    fn prolong(&self, part: &[f64], whole: &mut [f64]);

    /// Pᵀ `whole`.
    fn restricted(&self, whole: &Vector) -> Vector {
        let mut part = Vector::zeros(self.len());
        self.restrict(whole.as_slice(), part.as_mut_slice());
        part
    }

    /// P `part`, in a space of dimension `len`.
    fn prolonged(&self, part: &Vector, len: usize) -> Vector {
        let mut whole = Vector::zeros(len);
        self.prolong(part.as_slice(), whole.as_mut_slice());
        whole
    }
}

/// Some of the unknowns. They are kept as runs of consecutive numbers, which on a grid are few.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Selection {
    runs: Vec<Range<usize>>,
    len: usize,
}

impl Selection {
    pub fn of_runs(runs: impl IntoIterator<Item = Range<usize>>) -> Self {
        let runs: Vec<_> = runs.into_iter().filter(|run| !run.is_empty()).collect();
        Self { len: runs.iter().map(Range::len).sum(), runs }
    }

    pub fn of(unknowns: &[usize]) -> Self {
        Self::of_runs(unknowns.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()))
    }

    /// The same unknowns, in a vector in which `offset` others come first.
    pub fn shifted(&self, offset: usize) -> Self {
        Self::of_runs(self.runs.iter().map(|run| run.start + offset..run.end + offset))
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

    fn add_scaled(&self, factor: f64, part: &[f64], whole: &mut [f64]) {
        for (outer, inner) in self.places() {
            whole[outer].iter_mut().zip(&part[inner]).for_each(|(sum, x)| *sum += factor * x);
        }
    }
}

impl Transfer for Selection {
    fn len(&self) -> usize {
        self.len
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        self.places().for_each(|(outer, inner)| part[inner].copy_from_slice(&whole[outer]));
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        self.add_scaled(1.0, part, whole);
    }
}

/// A vector that vanishes outside its support.
pub struct LocalFunction {
    pub support: Selection,
    pub values: Rc<[f64]>,
}

impl Transfer for Vec<LocalFunction> {
    fn len(&self) -> usize {
        self.as_slice().len()
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        for (product, LocalFunction { support, values }) in part.iter_mut().zip(self) {
            let dot = |(outer, inner): (Range<usize>, Range<usize>)| {
                whole[outer].iter().zip(&values[inner]).map(|(x, phi)| x * phi).sum::<f64>()
            };
            *product = support.places().map(dot).sum();
        }
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        for (&weight, LocalFunction { support, values }) in part.iter().zip(self) {
            support.add_scaled(weight, values, whole);
        }
    }
}

/// P itself.
impl Transfer for Matrix {
    fn len(&self) -> usize {
        self.ncols()
    }

    fn restrict(&self, whole: &[f64], part: &mut [f64]) {
        part.fill(0.0);
        add_transposed_product(self, whole, part);
    }

    fn prolong(&self, part: &[f64], whole: &mut [f64]) {
        add_product(self, part, whole);
    }
}
