//! One grid over all of Ω, and the plain finite element solution on it.

use super::Discretisation;
use super::free_sides::{FreeEdges, add_fluxes};
use crate::Result;
use crate::fem::{Degree, Lagrange, LagrangeElement, Space};
use crate::linalg::{SolverKind, Vector};
use crate::mesh::{CoarseGrid, Domain, Lattice, Locator, Point};

pub struct GlobalGrid {
    pub space: Lagrange,
    pub locator: Locator,
}

impl GlobalGrid {
    pub fn new(grid: &CoarseGrid, degree: Degree) -> Result<Self> {
        let mesh = grid.mesh()?;
        let locator = match grid.clamped_lattice() {
            Some(Lattice { rect, cells: [nx, ny] }) if nx == ny => Locator::of_square(rect, nx),
            _ => Locator::new(&mesh),
        };
        let space = match grid.domain {
            Domain::Square(rect) if degree == Degree::P1 && grid.free.is_empty() => {
                let inside = rect.grown(-rect.round_off());
                let on_boundary = mesh.nodes.iter().map(|&p| !inside.contains(p)).collect();
                Lagrange::with_boundary(mesh, on_boundary)
            }
            _ => Lagrange::with_free_sides(mesh, degree, &grid.free),
        };
        Ok(Self { space, locator })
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
        let (level, problem) = (GlobalGrid::new(grid, degree)?, &*discretisation.problem);
        let direct = Discretisation { solver: SolverKind::Direct, ..discretisation.clone() };
        let operator = direct.whole_operator(&level.space, grid, level.space.mesh.shapes().enumerate())?;
        let mut load = Vector::zeros(level.space.len());
        let free = FreeEdges::of(&level.space.mesh, discretisation);
        for (t, element) in level.space.elements().enumerate() {
            discretisation.add_load(&element.shape, [(&[element], &mut load)]);
            add_fluxes(&mut load, &element, &free.fluxes(discretisation, t, &element.shape));
        }
        let boundary = level.space.boundary_values(|p| problem.solution(p).value);
        problem.check_values()?;
        Ok(Self { values: operator.solve_with(&load, &boundary)?, grid: level })
    }
}
