//! What the page shows and says of a problem on a rectangle.

use crate::fem::{QuadField, QuadGrid};
use crate::lab::prelude::*;
use crate::lab::problems::stated::StatedProblem;
use crate::methods::rectangle::Diffusion;

/// The brush has about this many cells up Ω.
const BRUSH_ROWS: usize = 32;

/// The coefficient A, averaged over directions, with `ratio` cells from one coarse line to the next.
pub fn conductivity(&Diffusion { grid, ref coefficient, .. }: &Diffusion, ratio: usize) -> QuadField<'_> {
    let field = QuadField::new(grid, ratio, move |cell| {
        let a = coefficient.on_cell(grid, cell);
        // Kept inside its own cell, so that a jump of the coefficient stays sharp.
        let inside = move |p| grid.place(cell, grid.local(cell, p).map(|t| t.clamp(1e-9, 1.0 - 1e-9)));
        Some(Box::new(move |p| a(inside(p)).trace() / 2.0))
    });
    match coefficient.factors.material {
        Some(material) => field.curved(0.02 / material.periods as f64),
        None => field,
    }
}

/// The flows of a solution and of the fine solution, from their `energies`, if the data drive a flow.
pub fn flow_facts(
    drop: Option<f64>,
    energies: impl FnOnce() -> Result<Option<[f64; 2]>>,
) -> Result<Vec<Fact>> {
    let Some(drop) = drop else { return Ok(Vec::new()) };
    Ok(energies()?
        .map_or(Vec::new(), |[own, fine]| vec![Fact::Flow(own / drop), Fact::FineFlow(fine / drop)]))
}

/// A verdict's finding, after a sentence on the flows among these facts, and before one on a basis that was reused.
pub fn with_remarks(finding: String, flows: &[Fact], is_reused: bool) -> String {
    let flow = match *flows {
        [Fact::Flow(own), Fact::FineFlow(fine)] => {
            Some(say!("verdict.flow", own = decimal(own, 4), fine = decimal(fine, 4)))
        }
        _ => None,
    };
    paragraph([flow, Some(finding), is_reused.then(|| say!("verdict.reused"))])
}

impl StatedProblem {
    /// The point of Ω at these shares of its width and its height.
    pub fn point_at(&self, [across, up]: [f64; 2]) -> Point {
        let bounds = self.bounds();
        point(bounds.x0 + across * bounds.width(), bounds.y0 + up * bounds.height())
    }

    /// The switches of the sides, and a brush whose cells are whole numbers of those of the `fine` grid.
    pub fn handles(&self, fine: QuadGrid) -> impl Iterator<Item = Handle> {
        let densities = (1..=fine.density).filter(|&density| fine.density.is_multiple_of(density));
        let grids = densities.filter_map(|density| QuadGrid::fitting(self.bounds(), density));
        let grid = grids.min_by_key(|grid| grid.size[1].abs_diff(BRUSH_ROWS)).unwrap_or(fine);
        self.brush(grid.size).into_iter().chain([self.domain.side_switches()])
    }

    /// These landmarks, followed by one period of the medium, a fine cell, and those of the domain.
    pub fn landmarks_with(
        &self,
        mut marks: Vec<Landmark>,
        fine: QuadGrid,
        names_period: bool,
    ) -> Vec<Landmark> {
        let corner_cell = |term, grid: QuadGrid| Landmark::rect(term, grid.rect(Block::of_cell([0, 0], 1)));
        if let Some(material) = self.factors.material {
            let period = corner_cell("period", QuadGrid::over(self.bounds(), material.periods));
            let name = text(if material.period().is_some() { "name.period" } else { "name.tile" });
            marks.push(if names_period { period.named(name, Side::Right).drawn() } else { period });
        }
        marks.push(corner_cell("fine-size", fine));
        marks.extend(self.factors.bars.iter().map(|&bar| Landmark::rect("paint", bar).drawn()));
        marks.extend(self.domain.landmarks(|_| true));
        marks
    }
}
