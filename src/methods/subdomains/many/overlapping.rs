//! Schwarz preconditioners on widened subdomains, with Aᵢ = Rᵢ A Rᵢᵀ. Without overlap the Aᵢ are the diagonal blocks of A,
//! and the additive method is block Jacobi.

use std::rc::Rc;

use super::colouring::{coupled_sets, greedy_colours};
use super::shared::Shared;
use super::{Coarse, CoarseSpace, Decomposition};
use crate::Result;
use crate::iteration::{Additive, Multiplicative, Subspace};
use crate::linalg::SolverKind;
use crate::methods::subdomains::Model;

pub struct Overlapping {
    decomposition: Rc<Decomposition>,
    /// Rᵢᵀ Aᵢ⁻¹ Rᵢ.
    pub locals: Vec<Subspace>,
    pub coarse: Coarse,
}

/// The unknowns that each subdomain corrects.
fn unknowns<'a>(model: &'a Model, decomposition: &'a Decomposition) -> impl Iterator<Item = Vec<usize>> + 'a {
    decomposition.subdomains.iter().map(|subdomain| model.unknowns_at(&subdomain.widened, &subdomain.inner))
}

impl Overlapping {
    pub fn new(
        model: &Model,
        decomposition: Rc<Decomposition>,
        coarse: CoarseSpace,
        kind: SolverKind,
    ) -> Result<Self> {
        let mut shared = Shared::default();
        let local = |unknowns: Vec<usize>| {
            Ok(Subspace::new(model.select(&unknowns), shared.solver(model.dirichlet(&unknowns), kind)?))
        };
        let locals = unknowns(model, &decomposition).map(local).collect::<Result<_>>()?;
        Ok(Self { locals, coarse: Coarse::new(model, &decomposition, coarse)?, decomposition })
    }

    /// Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ, where Dᵢ keeps only the subdomain's share of the solution.
    pub fn restricted_local(&self, number: usize) -> Subspace {
        self.locals[number].clone().restricted(self.decomposition.shares(number))
    }

    /// Z (ZᵀAZ)⁻¹ Zᵀ + Σ Rᵢᵀ Aᵢ⁻¹ Rᵢ.
    pub fn additive(&self) -> Additive {
        Additive::of(self.coarse.subspace.iter().chain(&self.locals).cloned())
    }

    /// The coarse correction, and then Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ. Added up, the two would correct smooth errors twice.
    pub fn restricted(&self, model: &Model) -> Multiplicative {
        let locals = (0..self.locals.len()).map(|number| self.restricted_local(number));
        self.after_coarse(model).then(Additive::of(locals))
    }

    /// The coarse correction, and then the subdomains in turn. Those of one colour do not meet, and so are solved together.
    pub fn multiplicative(&self, model: &Model) -> Multiplicative {
        let colours = self.colours(model);
        let of_colour = |colour: usize| {
            Vec::from_iter(
                self.locals
                    .iter()
                    .zip(&colours)
                    .filter(|(_, own)| **own == colour)
                    .map(|(local, _)| local.clone()),
            )
        };
        let groups = (0..=colours.iter().copied().max().unwrap_or(0)).map(of_colour);
        groups
            .filter(|group| !group.is_empty())
            .map(Additive::of)
            .fold(self.after_coarse(model), Multiplicative::then)
    }

    /// For each subdomain, its turn in a sweep. Overlapping boxes on a structured mesh follow a pattern of 2 × 2 colours,
    /// or of 3 × 3 if the overlap is more than half a box.
    pub fn colours(&self, model: &Model) -> Vec<usize> {
        let Decomposition { boxes, overlap, .. } = *self.decomposition;
        if let Some(boxes) = boxes.filter(|_| model.mesh.lattice.is_some() && overlap > 0) {
            let cells_a_box = (boxes.size().min() / model.mesh.spacing + 1e-6) as usize;
            let (period, columns) = (if 2 * overlap <= cells_a_box { 2 } else { 3 }, boxes.counts[0]);
            return (0..self.locals.len())
                .map(|number| number / columns % period * period + number % columns % period)
                .collect();
        }
        let sets = Vec::from_iter(unknowns(model, &self.decomposition));
        let neighbours = coupled_sets(&model.stiffness, &Vec::from_iter(sets.iter().map(Vec::as_slice)));
        greedy_colours(sets.len(), |number| neighbours[number].iter().copied())
    }

    fn after_coarse(&self, model: &Model) -> Multiplicative {
        Multiplicative::of(model.stiffness.clone(), self.coarse.subspace.clone())
    }
}
