//! A subspace, as the correction P A⁻¹ Pᵀ that it makes for a residual.

use std::rc::Rc;

use nalgebra::{DMatrix, DVector};
use nalgebra_sparse::CsrMatrix;

use crate::linalg::{Operator, Result, Scalar, Transfer, apply_batch, batch_id};

#[derive(Clone)]
pub struct Subspace<T: Scalar = f64> {
    /// The prolongation P and the restriction Pᵀ.
    transfer: Rc<dyn Transfer<T>>,
    /// A⁻¹: the inverse of the operator on the subspace, or something near it.
    solver: Rc<dyn Operator<T>>,
    weights: Option<Rc<[f64]>>,
    relaxation: f64,
}

impl<T: Scalar> Subspace<T> {
    /// Subspaces with equal matrices should share one solver, which then solves for several of them at once.
    pub fn new(transfer: impl Transfer<T> + 'static, solver: Rc<dyn Operator<T>>) -> Self {
        debug_assert_eq!(transfer.len(), solver.size());
        Self { transfer: Rc::new(transfer), solver, weights: None, relaxation: 1.0 }
    }

    /// The subspace with the correction P D A⁻¹ Pᵀ of restricted Schwarz, where D holds its share of a partition of unity.
    pub fn restricted(self, weights: Rc<[f64]>) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// The subspace with its correction multiplied by ω.
    pub fn relaxed(self, omega: f64) -> Self {
        Self { relaxation: omega, ..self }
    }

    /// The dimension of the subspace. Its [size](Operator::size) as an operator is that of the whole space.
    pub fn len(&self) -> usize {
        self.transfer.len()
    }

    pub fn restrict(&self, whole: &DVector<T>) -> DVector<T> {
        self.transfer.restricted(whole)
    }

    pub fn prolong(&self, part: &DVector<T>) -> DVector<T> {
        self.transfer.prolonged(part)
    }

    /// Pᵀ as a matrix.
    pub fn restriction(&self) -> CsrMatrix<T> {
        self.transfer.restriction()
    }

    /// The diagonal of D, if the subspace is [restricted](Self::restricted).
    pub fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    /// An address that two subspaces have in common if their solvers are best applied together.
    pub(super) fn batch_id(&self) -> *const () {
        batch_id(&*self.solver)
    }

    /// Adds the corrections of subspaces with the same [`batch_id`](Self::batch_id) to `sum`.
    pub(super) fn add_corrections(batch: &[Self], residual: &DVector<T>, sum: &mut DVector<T>) -> Result<()> {
        let Some(first) = batch.first().filter(|first| first.len() > 0) else { return Ok(()) };
        let mut block = DMatrix::zeros(first.len(), batch.len());
        for (subspace, load) in batch.iter().zip(block.as_mut_slice().chunks_mut(first.len())) {
            subspace.transfer.restrict(residual.as_slice(), load);
        }
        let mut block = apply_batch(&Vec::from_iter(batch.iter().map(|subspace| &*subspace.solver)), block)?;
        for (subspace, solution) in batch.iter().zip(block.as_mut_slice().chunks_mut(first.len())) {
            if let Some(weights) = &subspace.weights {
                solution.iter_mut().zip(weights.iter()).for_each(|(x, &weight)| *x = x.scale(weight));
            }
            if subspace.relaxation != 1.0 {
                solution.iter_mut().for_each(|x| *x = x.scale(subspace.relaxation));
            }
            subspace.transfer.prolong(solution, sum.as_mut_slice());
        }
        Ok(())
    }
}

impl<T: Scalar> Operator<T> for Subspace<T> {
    fn size(&self) -> usize {
        self.transfer.whole_len()
    }

    fn apply(&self, residual: &DVector<T>) -> Result<DVector<T>> {
        let mut correction = DVector::zeros(residual.len());
        Self::add_corrections(std::slice::from_ref(self), residual, &mut correction)?;
        Ok(correction)
    }
}
