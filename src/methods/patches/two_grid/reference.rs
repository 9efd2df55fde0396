//! Which solution on one uniform grid the `reference` errors are measured against.

use super::Discretisation;
use crate::Result;
use crate::fem::Degree;
use crate::mesh::CoarseGrid;
use crate::methods::MAX_UNKNOWNS;
use crate::problem::{Problem, Quadrature, Variation};

/// A better reference with more unknowns than this takes too long. Reported errors depend on this number.
const AFFORDABLE: f64 = 3e5;

pub struct Reference {
    pub grid: CoarseGrid,
    pub degree: Degree,
    /// Whether the reference is no more accurate than the patch, because a better one would be too large.
    pub falls_short: bool,
}

impl Reference {
    /// Chooses the reference.
    /// With linear elements and an exact solution it is the papers': linear, on the patches' cells. Otherwise it
    /// stands in for the exact solution or judges quadratic elements, and so must be better than either grid.
    pub fn of(discretisation: &Discretisation) -> Self {
        let (grid, [coarse, fine]) = (discretisation.uniform_grid(), discretisation.degrees);
        if discretisation.is_linear() && discretisation.problem.has_exact_solution() {
            return Self { grid, degree: Degree::P1, falls_short: false };
        }
        // With `cells`, a patch can be coarser than the coarse grid.
        let cells = [0, 1].map(|axis| grid.cells[axis].max(discretisation.coarse.cells[axis]));
        let grid = CoarseGrid { cells, ..grid };
        let is_matched = fine == Degree::P2
            || (coarse == Degree::P2 && 1.999 * grid.spacing() > discretisation.coarse.spacing());
        let cells = grid.cells.map(|cells| cells << usize::from(is_matched));
        let better =
            Self { grid: CoarseGrid { cells, ..grid.clone() }, degree: Degree::P2, falls_short: false };
        if better.is_affordable() || !(is_matched || discretisation.is_linear()) {
            return better;
        }
        Self { grid, degree: if is_matched { Degree::P2 } else { Degree::P1 }, falls_short: true }
    }

    /// Whether the reference is small enough to be solved without being asked for.
    pub fn is_affordable(&self) -> bool {
        self.unknowns() <= AFFORDABLE
    }

    /// Whether the reference is within the limit on unknowns.
    pub fn is_possible(&self) -> bool {
        self.unknowns() <= MAX_UNKNOWNS
    }

    /// Whether the reference's grid resolves the coefficient. If it does not, errors against it mean little.
    pub fn resolves(&self, problem: &dyn Problem) -> Result<bool> {
        let (mut variation, mut samples) = (Variation::default(), Vec::new());
        for shape in self.grid.mesh()?.shapes() {
            // Quadratic elements have the nodes of a grid with half the cell size.
            let parts = if self.degree == Degree::P2 { shape.quarters().to_vec() } else { vec![shape] };
            for part in &parts {
                Quadrature::Accurate
                    .over(part, problem, |p, weight| samples.push((problem.coefficients(p)[0], weight)));
                variation.add_triangle(samples.drain(..));
            }
        }
        Ok(variation.is_resolved())
    }

    /// An estimate of the number of unknowns, without making the grid.
    pub fn unknowns(&self) -> f64 {
        self.grid.nodes() * if self.degree == Degree::P2 { 4.0 } else { 1.0 }
    }
}
