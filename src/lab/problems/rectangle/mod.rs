//! A stated problem as the multiscale methods take it: on a rectangle with grids of squares.

mod grids;
mod view;

pub use grids::{FAIR_CELLS, check_fine_cells, check_width, coarse_densities, nearest_density};
pub use view::{conductivity, flow_facts, with_remarks};

use super::domain::{DOMAIN, DomainKind, FREE_SIDES, WIDTH};
use super::stated::{BOUNDARY_VALUES, COEFFICIENT, FLUX, PAINT, StatedProblem, TABLE};
use crate::fem::{QuadGrid, Sides};
use crate::lab::prelude::*;
use crate::lab::scenario::Pairs;
use crate::methods::rectangle::{Coefficient, Data, Diffusion};

/// The keys of the problem, but for f and the medium, whose defaults differ from method to method.
pub const KEYS: &[Key] = &[BOUNDARY_VALUES, COEFFICIENT, DOMAIN, WIDTH, FREE_SIDES, FLUX, PAINT, TABLE];

pub const TAKES: &[Feature] = &[
    Feature::UnitSquare,
    Feature::Square,
    Feature::Rectangle,
    Feature::Load,
    Feature::BoundaryValues,
    Feature::Coefficient,
    Feature::FreeSides,
    Feature::GivenFlux,
    Feature::PeriodicMedium,
    Feature::AnisotropicMedium,
    Feature::RandomMedium,
    Feature::Paint,
    Feature::Table,
];

impl StatedProblem {
    pub fn bounds(&self) -> Rect {
        self.factors.bounds
    }

    /// The sides of the rectangle on which u is given.
    pub fn fixed_sides(&self) -> Sides {
        let is_fixed = |side: &str| !self.domain.neumann.iter().any(|name| name.eq_ignore_ascii_case(side));
        [["left", "right"], ["bottom", "top"]].map(|ends| ends.map(is_fixed))
    }

    pub fn conductivity(&self) -> Coefficient {
        Coefficient { formula: self.coefficient.clone(), factors: self.factors.clone() }
    }

    pub fn diffusion(&self, grid: QuadGrid) -> Diffusion {
        Diffusion { grid, fixed: self.fixed_sides(), coefficient: self.conductivity() }
    }

    pub fn data(&self) -> Data {
        let (load, boundary, flux) = (self.load.clone(), self.boundary.clone(), self.flux.clone());
        Data { load, boundary, flux, pressure_drop: self.pressure_drop() }
    }

    /// Whether Ω is the unit square, f = 1, and u = 0 on all sides.
    pub fn has_usual_data(&self) -> bool {
        self.domain.kind == DomainKind::UnitSquare
            && self.domain.neumann.is_empty()
            && self.load.is_constant(1.0)
            && self.boundary.is_constant(0.0)
    }

    /// The edits that give this problem to another method on rectangles. It keeps the other keys of the problem by itself.
    pub fn edits_for(&self, method: &str, grids: &str) -> Pairs {
        let medium = self.medium.map_or("medium=none".into(), |medium| {
            format!("medium={}&eps=1/{}", medium.name.name(), medium.material.periods)
        });
        let mut edits = pairs(&format!("method={method}&{medium}&{grids}"));
        edits.push(("f".into(), self.load.text.clone()));
        edits
    }

    /// The story of the medium if the problem has nothing else, and otherwise that of the whole problem.
    pub fn story_of_medium(&self, idea: &str) -> Story {
        match self.medium.filter(|_| self.has_usual_data() && self.conductivity().sole_medium().is_some()) {
            Some(medium) => {
                Story { terms: Terms { coefficient: true, ..Terms::default() }, ..medium.story(idea) }
            }
            None => self.story(None, idea, false),
        }
    }
}
