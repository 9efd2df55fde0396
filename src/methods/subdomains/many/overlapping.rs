//! Schwarz preconditioners on widened boxes, with Aᵢ = Rᵢ A Rᵢᵀ.

use super::shared::Shared;
use super::{Boxes, Coarse, CoarseSpace};
use crate::Result;
use crate::iteration::{Additive, Multiplicative, Subspace};
use crate::linalg::SolverKind;
use crate::methods::subdomains::Model;

pub struct Overlapping {
    boxes: Boxes,
    locals: Vec<Subspace>,
    pub coarse: Coarse,
}

impl Overlapping {
    pub fn new(model: &Model, boxes: Boxes, coarse: CoarseSpace, kind: SolverKind) -> Result<Self> {
        let mut shared = Shared::default();
        let local = |index| {
            let block = boxes.widened(index);
            Ok(Subspace::new(model.select(block.inner_nodes()), shared.solver(model.dirichlet(block), kind)?))
        };
        let locals = boxes.all().cells().map(local).collect::<Result<_>>()?;
        Ok(Self { boxes, locals, coarse: Coarse::new(model, &boxes, coarse)? })
    }

    /// Rᵢᵀ Aᵢ⁻¹ Rᵢ.
    pub fn local(&self, index: [usize; 2]) -> Subspace {
        self.locals[self.boxes.all().index_of(index)].clone()
    }

    /// Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ, where Dᵢ keeps only the box's share of the solution.
    pub fn restricted_local(&self, index: [usize; 2]) -> Subspace {
        let nodes = self.boxes.widened(index).inner_nodes().cells();
        self.local(index).restricted(nodes.map(|node| self.boxes.share(index, node)).collect())
    }

    /// Z (ZᵀAZ)⁻¹ Zᵀ + Σ Rᵢᵀ Aᵢ⁻¹ Rᵢ.
    pub fn additive(&self) -> Additive {
        Additive::of(self.coarse.subspace.iter().chain(&self.locals).cloned())
    }

    /// The coarse correction, and then Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ. Added up, the two would correct smooth errors twice.
    pub fn restricted(&self, model: &Model) -> Multiplicative {
        let locals = self.boxes.all().cells().map(|index| self.restricted_local(index));
        self.after_coarse(model).then(Additive::of(locals))
    }

    /// The coarse correction, and then the boxes in turn. Those of one colour do not meet, and so are solved together.
    pub fn multiplicative(&self, model: &Model) -> Multiplicative {
        let (period, all) = (self.boxes.reach() + 1, self.boxes.all());
        let of_colour = |colour| {
            Additive::of(
                all.cells()
                    .filter(|index| index.map(|i| i % period) == colour)
                    .map(|index| self.local(index)),
            )
        };
        let colours = all.cells().filter(|index| index.iter().all(|&i| i < period));
        colours.map(of_colour).fold(self.after_coarse(model), Multiplicative::then)
    }

    fn after_coarse(&self, model: &Model) -> Multiplicative {
        Multiplicative::of(model.stiffness.clone(), self.coarse.subspace.clone())
    }
}
