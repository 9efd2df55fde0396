//! What the builder has made for a formula, from which its set-up and its memory are counted when they are asked for.

use std::rc::Rc;

use super::ingredients::Ingredients;
use super::language::given::Given;
use super::linear_map::LinearMap;
use super::sparse::Sparse;
use crate::Result;
use crate::iteration::Tally;
use crate::linalg::{Inverse, Matrix};

#[derive(Default)]
pub struct Receipt {
    /// The multiplications in products of sparse matrices.
    pub products: f64,
    /// An inverse for each subdomain that needs one, also where subdomains share it.
    pub inverses: Vec<Rc<Inverse>>,
    /// The maps whose dense matrices were formed, each with the number of its columns.
    pub dense: Vec<(Rc<LinearMap>, usize)>,
    /// The matrices that are kept to be applied. One that is also applied as its transpose comes twice.
    applied: Vec<Rc<Matrix>>,
    /// The coarsest level whose Galerkin matrix is used.
    coarsest: Option<usize>,
    uses_basis: bool,
}

impl Receipt {
    pub fn note_given(&mut self, given: Given, member: usize) {
        match given {
            Given::LevelMatrix => {
                self.coarsest = Some(self.coarsest.map_or(member, |level| level.min(member)))
            }
            Given::CoarseBasis => self.uses_basis = true,
            _ => {}
        }
    }

    pub fn note_applied(&mut self, matrix: &Sparse) {
        if let Sparse::Matrix(matrix) | Sparse::Transposed(matrix) = matrix {
            self.applied.push(matrix.clone());
        }
    }

    /// The set-up, and all that is stored but A.
    pub fn tally(&self, ingredients: &Ingredients) -> Result<Tally> {
        let mut seen = std::collections::HashSet::from([Rc::as_ptr(ingredients.model.stiffness())]);
        let stored: usize = self
            .applied
            .iter()
            .filter(|matrix| seen.insert(Rc::as_ptr(matrix)))
            .map(|matrix| matrix.nnz())
            .sum();
        let dense: f64 =
            self.dense.iter().map(|(map, columns)| map.multiplications() * *columns as f64).sum();
        let levels = self.coarsest.map_or(0.0, |level| ingredients.coarsening_work(level));
        let basis = if self.uses_basis { ingredients.basis_work()? } else { 0.0 };
        let factors: Tally = self.inverses.iter().map(|inverse| Tally::factored(inverse.work())).sum();
        Ok(factors.repeated(0.0) + Tally::of(self.products + dense + levels + basis, 0.0, stored as f64))
    }
}
