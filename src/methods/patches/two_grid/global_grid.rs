//! One grid over all of Ω, and the plain finite element solution on it.

use super::Discretisation;
use super::free_sides::add_flux_load;
use crate::Result;
use crate::fem::{Degree, Dirichlet, Lagrange, LagrangeElement};
use crate::linalg::{SolverKind, Vector};
use crate::mesh::{CoarseGrid, Locator, Point};

pub struct GlobalGrid {
    pub space: Lagrange,
    pub locator: Locator,
}

impl GlobalGrid {
    pub fn new(grid: &CoarseGrid, degree: Degree) -> Result<Self> {
        let space = Lagrange::on_domain(grid, degree)?;
        Ok(Self { locator: grid.locator(&space.mesh), space })
    }

    /// The element that holds a point of Ω.
    pub fn element_at(&self, p: Point) -> Option<LagrangeElement> {
        self.locator.locate(&self.space.mesh, p).map(|t| self.space.element(t))
    }
}

/// The solution on one grid. It is no subproblem of a method, and so is always solved directly.
pub struct SingleGridSolution {
    pub grid: GlobalGrid,
    pub values: Vector,
}

impl SingleGridSolution {
    pub fn new(grid: &CoarseGrid, degree: Degree, discretisation: &Discretisation) -> Result<Self> {
        let (grid, form) = (GlobalGrid::new(grid, degree)?, discretisation.form());
        let (space, problem) = (&grid.space, form.problem);
        let operator = Dirichlet::on_space(space, space.stiffness(&form), SolverKind::Direct);
        let mut load = space.load(&form);
        add_flux_load(&mut load, space, |_| true, discretisation);
        let boundary = space.boundary_values(|p| problem.solution(p).value);
        problem.check_values()?;
        Ok(Self { values: operator?.solve_with(&load, &boundary)?, grid })
    }
}
