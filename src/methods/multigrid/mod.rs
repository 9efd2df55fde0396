//! Geometric multigrid for the model problem, with the error on each level and by frequency.
//!
//! The cycle itself is `iteration::Multigrid`.

mod frequencies;

use std::cell::OnceCell;
use std::rc::Rc;

pub use frequencies::{amplitudes, jacobi_smoothing_factor, measured_smoothing_factor};

use super::subdomains::{LinkedMesh, Model, NestedGrids, Piece, Preconditioned, Preconditioner};
use super::{Iterate, Stage, once};
use crate::Result;
use crate::iteration::{Action, CycleKind, CycleStep, LevelState, Multigrid, Tally};
use crate::linalg::{Matrix, Operator, Solver, SolverKind, Vector};
use crate::mesh::Domain;

/// A cycle on the structured grids of a built-in domain.
pub struct GeometricCycle {
    pub multigrid: Multigrid,
    grids: Rc<NestedGrids>,
    domain: Domain,
    /// For each level, made when it is first shown: its triangles, and an exact solver.
    meshes: Vec<OnceCell<LinkedMesh>>,
    solvers: Vec<OnceCell<Solver>>,
}

pub type MultigridMethod = Preconditioned<GeometricCycle>;

impl GeometricCycle {
    pub fn new(multigrid: Multigrid, grids: Rc<NestedGrids>, domain: Domain) -> Self {
        let meshes = multigrid.levels.iter().map(|_| OnceCell::new()).collect();
        let solvers = multigrid.levels.iter().map(|_| OnceCell::new()).collect();
        Self { multigrid, grids, domain, meshes, solvers }
    }

    /// The step of the cycle that has led to an iterate, if that iterate lies within the first cycle.
    pub fn step_of(&self, iterate: &Iterate) -> Option<CycleStep> {
        iterate.substep.map(|index| self.multigrid.steps[index])
    }

    /// The cells of a level's grid, across the bounding box of Ω and up it.
    pub fn cells(&self, level: usize) -> [usize; 2] {
        self.grids.sides.map(|side| side >> (self.grids.finest - level))
    }

    pub fn mesh<'a>(&'a self, model: &'a Model, level: usize) -> &'a LinkedMesh {
        if level == self.grids.finest {
            return &model.mesh;
        }
        self.meshes[level].get_or_init(|| LinkedMesh::structured(&self.domain, self.cells(level)))
    }
}

impl Operator for GeometricCycle {
    fn size(&self) -> usize {
        self.multigrid.size()
    }

    fn apply(&self, residual: &Vector) -> crate::linalg::Result<Vector> {
        self.multigrid.apply(residual)
    }
}

impl Preconditioner for GeometricCycle {
    fn substeps(&self) -> Vec<Stage> {
        let stage = |(action, _): &CycleStep| match action {
            Action::SmoothBefore | Action::SmoothAfter => "smooth",
            Action::Restrict => "restrict",
            Action::Solve => "solve-coarsest",
            Action::Correct => "interpolate",
        };
        self.multigrid
            .steps
            .iter()
            .filter(|_| self.multigrid.cycle.kind != CycleKind::None)
            .map(stage)
            .collect()
    }

    fn correction_after(&self, substep: usize, residual: &Vector) -> Result<Vector> {
        Ok(self.multigrid.states_after(substep + 1, residual)?.swap_remove(self.grids.finest).x)
    }

    fn multiplications(&self) -> Result<f64> {
        Ok(self.multigrid.effort()?.multiplications)
    }

    fn tally(&self) -> Result<Tally> {
        Ok(self.multigrid.tally()?)
    }

    fn largest_factor(&self) -> usize {
        let Multigrid { levels, cycle, coarsest, .. } = &self.multigrid;
        if cycle.kind == CycleKind::None { 0 } else { levels[*coarsest].len() }
    }
}

impl MultigridMethod {
    /// The level on which the cycle stands at an iterate, and the error there: the exact solution of that level's equation,
    /// less the level's approximation. On the finest level this is the error of the iterate.
    pub fn level_error(&self, iterate: &Iterate) -> Result<(usize, Piece)> {
        let (model, cycle @ GeometricCycle { multigrid, grids, .. }) = (&self.model, &*self.preconditioner);
        let within =
            iterate.substep.zip(cycle.step_of(iterate)).filter(|(_, (_, level))| *level < grids.finest);
        let Some((substep, (_, level))) = within else {
            return Ok((grids.finest, model.piece(model.mesh.whole(), &self.error(iterate)?)));
        };
        let residual = self.residual(&self.first_iterate());
        let LevelState { rhs, x } = multigrid.states_after(substep + 1, &residual)?.swap_remove(level);
        let factor =
            || Ok(Solver::new(Matrix::clone(multigrid.levels[level].matrix.matrix()), SolverKind::Direct)?);
        let error = once(&cycle.solvers[level], factor)?.solve(rhs)? - x;
        // A level's own mesh numbers its nodes in the same order as the finest mesh does.
        let mut unknowns = error.iter().copied();
        let value = |node| model.unknown(node).and_then(|_| unknowns.next()).unwrap_or(0.0);
        let values = grids.nodes(level).into_iter().map(value).collect();
        Ok((level, Piece { region: cycle.mesh(model, level).whole().clone(), values }))
    }
}
