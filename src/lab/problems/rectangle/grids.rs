//! Which grids of squares fit a rectangle and resolve its coefficient. A grid is named by its density, the number of its
//! cells per unit of length.

use crate::fem::QuadGrid;
use crate::lab::prelude::*;
use crate::lab::problems::stated::StatedProblem;

/// The least number of cells of a fine grid that is chosen for the user.
pub const FAIR_CELLS: f64 = 64.0 * 64.0;

/// The densities of the coarse grids that fit Ω and have at least `least` cells along each side, ascending up to `most`.
pub fn coarse_densities(bounds: Rect, least: usize, most: usize) -> impl Iterator<Item = usize> {
    let grids = (1..=most).filter_map(move |density| QuadGrid::fitting(bounds, density));
    grids.filter(move |grid| grid.size[0].min(grid.size[1]) >= least).map(|grid| grid.density)
}

/// Of these densities, the one whose cells are nearest to `size`.
pub fn nearest_density(densities: impl IntoIterator<Item = usize>, size: f64) -> Option<usize> {
    let distance = |density: &usize| (*density as f64 * size).ln().abs();
    densities.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// Refuses a rectangle that no coarse grid of a density up to `most` fits.
pub fn check_width(bounds: Rect, least: usize, most: usize) -> Result<()> {
    let nearest = number::format_fraction((8.0 * bounds.width()).round().max(1.0) / 8.0);
    require!(coarse_densities(bounds, least, most).next().is_some(), "width", "refusal.odd-width", nearest);
    Ok(())
}

/// Refuses a fine grid with more cells than `side` × `side`.
pub fn check_fine_cells(key: &str, grid: QuadGrid, side: usize) -> Result<()> {
    let [columns, rows] = grid.size;
    let cause = if columns == rows {
        say!("refusal.large-fine-grid", cells = rows, most = side)
    } else {
        say!("refusal.large-fine-rectangle", columns, rows, most = grouped((side * side) as f64))
    };
    if grid.count() <= (side * side) as f64 { Ok(()) } else { Err(Error::at(key, cause)) }
}

impl StatedProblem {
    /// Whether a grid of this density follows the jumps of the medium and of the table.
    pub fn is_resolved_by(&self, density: usize) -> bool {
        self.follows_medium(1.0 / density as f64) && self.follows_table(1.0 / density as f64)
    }
}
