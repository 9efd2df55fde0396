//! How the medium and the grids give way to the keys that a user has set.

use super::settings::{MAX_DENSITY, MAX_FINE_CELLS, Settings, settings};
use crate::fem::QuadGrid;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{ChosenMedium, MEDIUM};
use crate::lab::problems::rectangle::FAIR_CELLS;
use crate::lab::problems::stated::StatedProblem;

/// A fine grid is made larger than this only to resolve a table.
const AFFORDABLE_CELLS: f64 = 256.0 * 256.0;

pub fn adapt(values: &mut Values, given: &[&str]) {
    let has_table = settings(values).problem.factors.table.is_some();
    if !given.contains(&"medium") && (has_table || given.contains(&"a")) {
        values.set_text("medium", "none");
    }
    StatedProblem::adapt(values, given);
    if !given.contains(&"h") && !given.contains(&"ratio") {
        fit_fine_size(values, given);
    }
    fit_coarse_size(values, given);
}

pub fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
    let was_edited = |key: &str| edited.contains(&key);
    let [has_table, had_table] =
        [&*values, previous].map(|values| settings(values).problem.factors.table.is_some());
    if has_table
        && !had_table
        && !was_edited("medium")
        && values.value("medium") == Some(&MEDIUM.default_value())
    {
        values.set_text("medium", "none");
    }
    StatedProblem::follow_edit(values, edited);
    ChosenMedium::follow_edit(values, edited);
    let now = settings(values);
    let is_outgrown = was_edited("eps") && now.fine_size.is_some_and(|h| !now.problem.follows_medium(h));
    let is_new_problem = ["table", "domain", "width", "medium"].into_iter().any(was_edited);
    if was_edited("ratio") && !was_edited("h") {
        values.reset("h");
    } else if !was_edited("h") && (is_new_problem || is_outgrown || now.coarse_grids().is_empty()) {
        fit_fine_size(values, edited);
    }
    fit_coarse_size(values, edited);
}

/// Leaves h to ε and ε/h where those give a grid that suits the problem, and otherwise chooses it.
fn fit_fine_size(values: &mut Values, given: &[&str]) {
    values.reset("h");
    let now = settings(values);
    let has_period =
        now.problem.factors.table.is_none() && (now.problem.medium.is_some() || given.contains(&"eps"));
    let is_usable = !now.coarse_grids().is_empty() && now.fine_grid().count() <= AFFORDABLE_CELLS;
    if has_period && (is_usable || now.problem.bounds() == UNIT_SQUARE) {
        return;
    }
    if let Some(density) = best_density(&now, given.contains(&"H")) {
        values.set_number("h", 1.0 / density as f64);
    }
}

fn fit_coarse_size(values: &mut Values, given: &[&str]) {
    let now = settings(values);
    let is_too_large = now.fine_grid().count() > (MAX_FINE_CELLS as f64).powi(2);
    if !given.contains(&"H") && !now.grids_fit() && !is_too_large {
        now.nearest_size().into_iter().for_each(|size| values.set_number("H", size));
    }
}

/// The least 1/h that resolves the coefficient and has coarse grids over it, or else the greatest that is affordable.
pub fn best_density(
    settings @ Settings { problem, .. }: &Settings,
    keeps_coarse_size: bool,
) -> Option<usize> {
    let step = if keeps_coarse_size { settings.coarse_cells() } else { 1 };
    let grids =
        (step..=MAX_DENSITY).step_by(step).filter_map(|density| QuadGrid::fitting(problem.bounds(), density));
    let grids = Vec::from_iter(grids.take_while(|grid| grid.count() <= (MAX_FINE_CELLS as f64).powi(2)));
    let has_coarse_grid = |grid: &QuadGrid, least_ratio: usize, counts: std::ops::RangeInclusive<usize>| {
        let usable = if keeps_coarse_size { vec![step] } else { settings.coarse_grids_under(grid.density) };
        let suits = |count: usize| {
            count * least_ratio <= grid.density && (keeps_coarse_size || counts.contains(&count))
        };
        usable.into_iter().any(suits)
    };
    let least = problem
        .factors
        .material
        .map_or(0, |medium| if medium.period().is_some() { 8 * medium.periods } else { 0 });
    let resolving = grids.iter().filter(|grid| problem.is_resolved_by(grid.density));
    let fair = resolving
        .clone()
        .filter(|grid| (FAIR_CELLS..=AFFORDABLE_CELLS).contains(&grid.count()) && grid.density >= least);
    let affordable = grids.iter().rev().filter(|grid| grid.count() <= AFFORDABLE_CELLS);
    let best = (fair.clone().find(|grid| has_coarse_grid(grid, 4, 6..=12)))
        .or_else(|| fair.clone().find(|grid| has_coarse_grid(grid, 4, 1..=MAX_DENSITY)))
        .or_else(|| resolving.clone().find(|grid| has_coarse_grid(grid, 2, 1..=MAX_DENSITY)))
        .or_else(|| affordable.clone().find(|grid| has_coarse_grid(grid, 4, 6..=12)))
        .or_else(|| affordable.clone().chain(&grids).find(|grid| has_coarse_grid(grid, 1, 1..=MAX_DENSITY)));
    best.map(|grid| grid.density)
}
