//! Schwarz preconditioners on widened subdomains, with Aᵢ = Rᵢ A Rᵢᵀ. Without overlap the Aᵢ are the diagonal blocks of A,
//! and the additive method is block Jacobi.

use std::rc::Rc;

use super::shared::solvers;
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

impl Overlapping {
    pub fn new(
        model: &Model,
        decomposition: Rc<Decomposition>,
        coarse: CoarseSpace,
        kind: SolverKind,
    ) -> Result<Self> {
        let unknowns = Vec::from_iter(decomposition.unknowns(model));
        let solvers = solvers(&mut unknowns.iter().map(|unknowns| model.dirichlet(unknowns)), kind)?;
        let locals = unknowns
            .iter()
            .zip(solvers)
            .map(|(unknowns, solver)| Subspace::new(model.select(unknowns), solver));
        let locals = locals.collect();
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
        let colours = self.decomposition.colours(model);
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

    fn after_coarse(&self, model: &Model) -> Multiplicative {
        Multiplicative::of(model.operator.clone(), self.coarse.subspace.clone())
    }
}
