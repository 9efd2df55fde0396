//! The work that does not depend on the data: the basis, the coarse matrix and its factorisation.

use super::basis::Basis;
use super::layout::{Layout, LocalProblem};
use super::local::Neighbourhoods;
use super::stiffness::Stiffness;
use crate::Result;
use crate::linalg::{Matrix, Solver, SolverKind, Vector};
use crate::methods::Preparation;
use crate::methods::rectangle::FineOperator;

pub struct MultiscaleSpace {
    pub basis: Basis,
    /// The local problems. Those with the same neighbourhood follow each other.
    pub(super) problems: Vec<LocalProblem>,
    solved: usize,
    neighbourhoods: Neighbourhoods,
    stiffness: Stiffness,
    solver: Option<Solver>,
}

impl MultiscaleSpace {
    /// The space starts with the hat functions as its basis.
    pub fn new(layout: Layout, solver: SolverKind) -> Self {
        let (basis, stiffness, problems) = (Basis::hats(layout), Stiffness::new(layout), layout.problems());
        Self {
            basis,
            problems,
            solved: 0,
            neighbourhoods: Neighbourhoods::new(layout, solver),
            stiffness,
            solver: None,
        }
    }

    /// Does the next small part of the work, and returns whether there was one.
    pub fn advance(&mut self, fine: &FineOperator) -> Result<bool> {
        if let Some(problem) = self.problems.get(self.solved) {
            let corrections = self.neighbourhoods.of(fine, problem)?.corrections(fine, problem.cells[0])?;
            problem.cells.iter().for_each(|&cell| self.basis.subtract(cell, &corrections));
            self.solved += 1;
            return Ok(true);
        }
        self.neighbourhoods.clear();
        if self.stiffness.add_next_cell(fine, &self.basis) {
            return Ok(true);
        }
        self.solver = Some(Solver::new(self.stiffness().clone(), self.neighbourhoods.solver)?);
        Ok(false)
    }

    /// How many of the different local problems are solved.
    pub fn progress(&self) -> Preparation {
        Preparation { solved: self.solved, total: self.problems.len() }
    }

    pub fn stiffness(&self) -> &Matrix {
        &self.stiffness.matrix
    }

    pub fn solve(&self, load: Vector) -> Result<Vector> {
        Ok(self.solver.as_ref().expect("a run prepares its method first").solve(load)?)
    }
}
