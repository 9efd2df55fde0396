//! Preconditioners that combine the corrections of subspaces.

use std::collections::HashMap;
use std::rc::Rc;

use nalgebra::DVector;

use super::Subspace;
use crate::linalg::{Operator, Result, Scalar};

/// The most subspaces that are solved at once.
const BATCH: usize = 32;

/// Σ Pᵢ Aᵢ⁻¹ Pᵢᵀ: every subspace corrects the same residual.
///
/// With subspaces that are [`restricted`](Subspace::restricted), this is restricted additive Schwarz.
pub struct Additive<T: Scalar = f64> {
    /// The subspaces of a group share their solver, or a pack of solvers.
    groups: Vec<Vec<Subspace<T>>>,
}

impl<T: Scalar> Additive<T> {
    pub fn of(subspaces: impl IntoIterator<Item = Subspace<T>>) -> Self {
        let (mut groups, mut numbers) = (Vec::<Vec<Subspace<T>>>::new(), HashMap::new());
        for subspace in subspaces {
            let number = *numbers.entry(subspace.batch_id()).or_insert(groups.len());
            groups.resize_with(numbers.len(), Vec::new);
            groups[number].push(subspace);
        }
        Self { groups }
    }
}

impl<T: Scalar> Operator<T> for Additive<T> {
    fn size(&self) -> usize {
        self.groups.first().map_or(0, |group| group[0].size())
    }

    fn apply(&self, residual: &DVector<T>) -> Result<DVector<T>> {
        let mut sum = DVector::zeros(residual.len());
        for batch in self.groups.iter().flat_map(|group| group.chunks(BATCH)) {
            Subspace::add_corrections(batch, residual, &mut sum)?;
        }
        Ok(sum)
    }
}

/// The rows of the operator that give the part of the residual which a stage reads, and the stage itself.
type Stage<T> = (Rc<dyn Operator<T>>, Box<dyn Operator<T>>);

/// A sweep: each stage corrects the residual that the stages before it have left.
pub struct Multiplicative<T: Scalar = f64> {
    operator: Rc<dyn Operator<T>>,
    stages: Vec<Stage<T>>,
}

impl<T: Scalar> Multiplicative<T> {
    /// A sweep through these stages. A stage is a subspace, or any other preconditioner.
    pub fn of<S: Operator<T> + 'static>(
        operator: Rc<dyn Operator<T>>,
        stages: impl IntoIterator<Item = S>,
    ) -> Self {
        stages.into_iter().fold(Self { operator, stages: Vec::new() }, Self::then)
    }

    pub fn then(self, stage: impl Operator<T> + 'static) -> Self {
        let all_rows = self.operator.clone();
        self.then_on_rows(all_rows, stage)
    }

    /// Appends a stage that reads only some entries of its residual. `rows` must agree with the operator in those entries.
    pub fn then_on_rows(mut self, rows: Rc<dyn Operator<T>>, stage: impl Operator<T> + 'static) -> Self {
        debug_assert_eq!([rows.size(), stage.size()], [self.size(); 2]);
        self.stages.push((rows, Box::new(stage)));
        self
    }
}

impl<T: Scalar> Operator<T> for Multiplicative<T> {
    fn size(&self) -> usize {
        self.operator.size()
    }

    fn apply(&self, residual: &DVector<T>) -> Result<DVector<T>> {
        let Some(((_, first), later)) = self.stages.split_first() else {
            return Ok(DVector::zeros(residual.len()));
        };
        let mut sum = first.apply(residual)?;
        for (rows, stage) in later {
            sum += stage.apply(&(residual - rows.apply(&sum)?))?;
        }
        Ok(sum)
    }
}
