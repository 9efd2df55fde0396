//! How the medium and the grids give way to the keys that a user has set.

use super::settings::{MAX_COARSE_DENSITY, MAX_FINE_CELLS, MAX_RATIO, Settings, settings};
use crate::fem::QuadGrid;
use crate::lab::prelude::*;
use crate::lab::problems::rectangle::{FAIR_CELLS, coarse_densities, nearest_density};
use crate::lab::problems::stated::StatedProblem;
use crate::problem::Material;

/// Cells per period that resolve a medium fairly.
const RESOLVED: usize = 8;

/// Whether the lines of a grid with so many cells per unit of length follow the jumps of the medium.
pub fn follows_jumps(density: usize, material: Material) -> bool {
    density.is_multiple_of(material.periods * material.grain())
}

/// Whether the coefficient has a scale for the fine grid to resolve.
fn has_fine_scale(problem: &StatedProblem) -> bool {
    problem.coefficient.varies() || problem.medium.is_some() || problem.factors.table.is_some()
}

pub fn adapt(values: &mut Values, given: &[&str]) {
    let is_given = |key: &str| given.contains(&key);
    let factors = settings(values).problem.factors;
    let has_other_coefficient = factors.table.is_some() || is_given("a");
    let is_meant = is_given("eps") || (is_given("contrast") && factors.bars.is_empty());
    if !is_given("medium") && !has_other_coefficient && is_meant {
        values.set_text("medium", "paper");
    }
    StatedProblem::adapt(values, given);
    fit_grids(values, given);
}

pub fn follow_edit(values: &mut Values, previous: &Values, edited: &[&str]) {
    StatedProblem::follow_edit(values, edited);
    let was_edited = |key: &str| edited.contains(&key);
    let [before, now] = [previous, &*values].map(|values| settings(values).problem);
    let is_rescaled = has_fine_scale(&before) != has_fine_scale(&now);
    if !is_rescaled && !["medium", "eps", "H", "table", "domain", "width"].into_iter().any(was_edited) {
        return;
    }
    let is_medium_gone = before.medium.is_some() && now.medium.is_none() && !was_edited("ratio");
    let idle = [
        ("ratio", is_rescaled),
        ("contrast", is_medium_gone && now.factors.bars.is_empty()),
        ("eps", is_medium_gone),
        ("seed", is_medium_gone),
        ("cell", is_medium_gone),
    ];
    idle.into_iter()
        .filter(|&(key, is_idle)| is_idle && !was_edited(key))
        .for_each(|(key, _)| values.reset(key));
    fit_grids(values, edited);
}

/// The H/h with which the fine grid resolves the coefficient under a coarse grid, and else the best that is affordable.
fn fitted_ratio(problem: &StatedProblem, coarse: QuadGrid) -> std::result::Result<usize, usize> {
    let ratio_for = |cells: f64| (cells / coarse.count()).sqrt();
    let most = (ratio_for((MAX_FINE_CELLS as f64).powi(2)) as usize).clamp(1, MAX_RATIO);
    let material = problem.factors.material;
    let for_medium = |medium: Material| (RESOLVED * medium.periods).div_ceil(coarse.density);
    let least = material.map_or(ratio_for(FAIR_CELLS).ceil() as usize, for_medium).min(most);
    let follows_table = |ratio: &usize| problem.follows_table(1.0 / (coarse.density * ratio) as f64);
    let follows_medium =
        |ratio: &usize| material.is_none_or(|medium| follows_jumps(coarse.density * ratio, medium));
    let has_table = problem.factors.table.is_some();
    let ratios = (least..=most).chain((2..least).rev().filter(|_| has_table));
    ratios.filter(follows_table).find(follows_medium).ok_or(if has_table { most } else { least })
}

/// Sets H so that it fits Ω, and H/h so that the fine grid resolves the coefficient, as far as they are not `given`.
fn fit_grids(values: &mut Values, given: &[&str]) {
    let Settings { problem, size, .. } = settings(values);
    let ratio_under = |density| fitted_ratio(&problem, QuadGrid::over(problem.bounds(), density));
    if !given.contains(&"H") {
        let fitting = || coarse_densities(problem.bounds(), 1, MAX_COARSE_DENSITY);
        let must_resolve = problem.factors.table.is_some() && !given.contains(&"ratio");
        let resolving =
            fitting().filter(|&density| must_resolve && ratio_under(density).is_ok_and(|ratio| ratio > 1));
        let density = nearest_density(resolving, size).or_else(|| nearest_density(fitting(), size));
        density.into_iter().for_each(|density| values.set_number("H", 1.0 / density as f64));
    }
    if !given.contains(&"ratio") && has_fine_scale(&problem) {
        let ratio = ratio_under(settings(values).grids.coarse.density).unwrap_or_else(|best| best);
        values.set_number("ratio", ratio as f64);
    }
}
