//! A problem with the choice of its grids, elements, quadrature and solver.

use std::rc::Rc;

use crate::fem::Degree;
use crate::linalg::SolverKind;
use crate::mesh::{CoarseGrid, Patch};
use crate::problem::{Problem, ProblemForm, Quadrature};

#[derive(Debug, Clone)]
pub struct Discretisation {
    pub problem: Rc<dyn Problem>,
    pub coarse: CoarseGrid,
    /// The patches, which lie inside the domain and are apart unless one holds the other.
    pub patches: Vec<Patch>,
    /// H/h, which sizes the reference grid where there is no patch.
    pub ratio: f64,
    /// The elements' degrees on the coarse grid and on the fine one.
    pub degrees: [Degree; 2],
    pub quadrature: Quadrature,
    pub solver: SolverKind,
}

impl Discretisation {
    /// The shortest side of a cell.
    pub fn finest(&self) -> f64 {
        self.patches.iter().flat_map(Patch::spacing).fold(self.coarse.spacing(), f64::min)
    }

    /// Whether some patch lies in another.
    pub fn is_nested(&self) -> bool {
        self.patches.iter().any(|patch| patch.parent.is_some())
    }

    /// Whether both grids have P1 elements.
    pub fn is_linear(&self) -> bool {
        self.degrees == [Degree::P1; 2]
    }

    /// A uniform grid with cells of the patches' finest size over all of Ω.
    pub fn uniform_grid(&self) -> CoarseGrid {
        let finest = |axis: usize| self.patches.iter().map(|patch| patch.spacing()[axis]).reduce(f64::min);
        let spacing = [0, 1].map(|axis| finest(axis).unwrap_or(self.coarse.spacing() / self.ratio));
        CoarseGrid {
            free: self.coarse.free.clone(),
            ..CoarseGrid::plain(self.coarse.domain.clone(), spacing)
        }
    }

    /// a(·, ·) and ⟨f, ·⟩, for the assembler.
    pub fn form(&self) -> ProblemForm<'_> {
        ProblemForm { problem: &*self.problem, quadrature: self.quadrature }
    }
}
