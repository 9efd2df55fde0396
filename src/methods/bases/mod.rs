//! Galerkin methods with one basis function Φ for each inner node of a coarse grid: the plain method, the multiscale
//! finite element method (MsFEM) and the localised orthogonal decomposition (LOD).
//!
//! −div(A ∇u) = 1 on the unit square. Each Φ is the node's hat function φ, less a correction on a fine grid from each
//! coarse cell T of its support:
//!
//! ```text
//! Φ = φ − Σ_T q_T,        Σ_j a(Φ_j, Φ_i) U_j = (1, Φ_i),        u_H = Σ_j U_j Φ_j
//! ```
//!
//! The plain method has q_T = 0, and `local` defines those of the other two.

mod basis;
mod cost;
mod fine;
mod layout;
mod local;
mod stiffness;

pub use basis::Basis;
pub use cost::Cost;
pub use fine::FineProblem;
pub use layout::{Kind, Layout, LocalWork};

use std::rc::Rc;

use super::{Cache, ErrorKind, Iterate, Iteration, Method, Preparation};
use crate::Result;
use crate::fem::norms::Norms;
use crate::iteration::Monitor;
use crate::linalg::{Matrix, Solver, SolverKind, Transfer, apply};
use layout::LocalProblem;
use local::Neighbourhood;
use stiffness::Stiffness;

pub struct Multiscale {
    pub fine: Rc<FineProblem>,
    pub basis: Basis,
    solver: SolverKind,
    /// The local problems. Those with the same neighbourhood follow each other.
    problems: Vec<LocalProblem>,
    solved: usize,
    /// The factored neighbourhood of the last local problem, with its number.
    neighbourhood: Option<(usize, Neighbourhood)>,
    stiffness: Stiffness,
}

impl Multiscale {
    /// The method starts with the hat functions as its basis, until it is [prepared](Method::prepare).
    pub fn new(fine: Rc<FineProblem>, layout: Layout, solver: SolverKind) -> Self {
        let (basis, stiffness, problems) = (Basis::hats(layout), Stiffness::new(layout), layout.problems());
        Self { fine, basis, solver, problems, solved: 0, neighbourhood: None, stiffness }
    }

    /// The number of different local problems.
    pub fn local_problems(&self) -> usize {
        self.problems.len()
    }

    /// The coarse matrix a(Φ_j, Φ_i).
    pub fn stiffness(&self) -> &Matrix {
        &self.stiffness.matrix
    }

    fn solve_next_problem(&mut self) -> Result<()> {
        let (LocalProblem { neighbourhood: number, cells }, layout) =
            (&self.problems[self.solved], self.basis.layout);
        let neighbourhood = match self.neighbourhood.take().filter(|(known, _)| known == number) {
            Some((_, kept)) => kept,
            None => Neighbourhood::new(&self.fine, layout, cells[0], self.solver)?,
        };
        let corrections = neighbourhood.corrections(&self.fine, cells[0])?;
        cells.iter().for_each(|&cell| self.basis.subtract(cell, &corrections));
        self.solved += 1;
        self.neighbourhood = (self.solved < self.problems.len()).then_some((*number, neighbourhood));
        Ok(())
    }
}

impl Method for Multiscale {
    fn prepare(&mut self) -> Result<Option<Preparation>> {
        if self.solved < self.problems.len() {
            self.solve_next_problem()?;
        } else if !self.stiffness.add_next_cell(&self.fine, &self.basis) {
            return Ok(None);
        }
        Ok(Some(Preparation { solved: self.solved, total: self.problems.len() }))
    }

    /// An iterate holds U, and a function on the fine grid as [`Basis`] keeps them.
    fn iterate(&mut self) -> Result<Iteration> {
        let (layout, unit_load) = (self.basis.layout, self.basis.unit_load());
        let load = self.basis.restricted(&unit_load);
        let weights = Solver::new(self.stiffness().clone(), self.solver)?.solve(load.clone())?;
        let residual = (apply(self.stiffness(), &weights) - &load).norm() / load.norm();
        let sum = |stage, basis: &Basis| Iterate {
            stage,
            vectors: vec![weights.clone(), basis.prolonged(&weights)],
        };
        let hats = Basis::hats(Layout { kind: Kind::Plain, ..layout });
        let stage = match layout.kind {
            Kind::Plain => "bases-plain",
            Kind::Msfem { oversampling: 0 } => "bases-msfem",
            Kind::Msfem { .. } => "bases-oversampled",
            Kind::Lod { .. } => "bases-lod",
        };
        let on_hats = (layout.kind != Kind::Plain).then(|| sum("bases-coarse", &hats));
        let iterates = on_hats.into_iter().chain([sum(stage, &self.basis)]).collect();
        Ok(Iteration { step: Monitor::judge_direct_solve(residual), iterates })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        let computed = |cell| self.basis.corner_values(iterate.vectors[1].as_slice(), cell);
        (kind == ErrorKind::Reference).then(|| self.fine.error(&computed)).transpose()
    }

    fn energy(&self, Iterate { vectors, .. }: &Iterate) -> Result<f64> {
        Ok(vectors[0].dot(&apply(self.stiffness(), &vectors[0])))
    }

    fn unknowns(&self) -> usize {
        self.basis.len()
    }
}
