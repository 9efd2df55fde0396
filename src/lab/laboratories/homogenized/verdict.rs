//! The verdict on a run in an oscillating medium: the solver's error, the grid's, and what the coarse space saves.

use super::estimate::{fine_solution, unit_cell, unknowns};
use super::settings::{Periodic, Settings, settings};
use crate::lab::prelude::*;
use crate::lab::verdict::iterations;
use crate::methods::homogenized::Schwarz;
use crate::methods::periodic::CoarseSpace;

/// The homogenised coarse matrix does harm about from where its corrections are this many times too large.
const HARMFUL: f64 = 10.0;

/// By how many times the coarse corrections are too large, if that does harm.
pub fn overshoot(run: &Run) -> Option<f64> {
    run.method_as::<Schwarz>()?.overshoot().filter(|&times| times > HARMFUL)
}

fn grid_error(adviser: &Adviser) -> Result<GridError> {
    let Settings { periodic, medium, .. } = *settings(adviser.scenario);
    let Some(method) = adviser.run.method_as::<Schwarz>() else { return Ok(GridError::TooCostly) };
    if !(2 * periodic.ratio).is_multiple_of(medium.pattern.grain()) {
        return Ok(GridError::Unresolved);
    }
    let cost = fine_solution(4.0 * unknowns(periodic)) + unit_cell(2 * periodic.ratio);
    let inputs = (medium, periodic.periods, periodic.ratio);
    let change = adviser.trials.kept("grid-error", inputs, cost, || method.change_on_refining())?;
    let in_tensor = method.cell().error()?;
    Ok(match change.as_deref() {
        None => GridError::TooCostly,
        // Where materials meet at corners the grids converge so slowly that halving h shows little of the error.
        Some(&change) if in_tensor > change => GridError::Estimated("verdict.cell-error", in_tensor),
        Some(&change) => GridError::Estimated("verdict.doubled-cells", change),
    })
}

pub fn judge(adviser: &mut Adviser) -> Result<()> {
    let (periodic, grid) = (settings(adviser.scenario).periodic, grid_error(adviser)?);
    if overshoot(adviser.run).is_some() {
        adviser.offer_fewer_iterations(say!("try.galerkin"), &[("coarse", "galerkin")]);
    }
    judge_periodic(adviser, periodic, grid, settings(adviser.scenario).medium.pattern.grain())?;
    adviser.comparison = paragraph([Some(adviser.comparison.clone()), outlook(adviser)]).trim_start().into();
    Ok(())
}

/// With few periods a coarse space saves little, so this says what it saves with twice as many.
fn outlook(adviser: &Adviser) -> Option<String> {
    let Periodic { periods, coarse, coarse_name, .. } = settings(adviser.scenario).periodic;
    if coarse == CoarseSpace::None || periods > 8 {
        return None;
    }
    let eps = format!("1/{}", 2 * periods);
    let count = |coarse| adviser.count_after(&[("eps", &eps), ("coarse", coarse)]);
    Some(say!("verdict.outlook", with = iterations(count(coarse_name)?), without = count("none")?, eps))
}

/// Offers at least twice the cells per period, in a multiple of the medium's `grain`.
pub fn offer_finer_period(adviser: &mut Adviser, ratio: usize, grain: usize) {
    let finer = (2..)
        .map(|times| times * ratio)
        .find(|finer| finer.is_multiple_of(grain))
        .unwrap_or(ratio)
        .to_string();
    adviser.offer_finer_grid(say!("try.refine-period", ratio = finer), &[("ratio", &finer)]);
}

/// What diffusion and Stokes flow have in common.
pub fn judge_periodic(
    adviser: &mut Adviser,
    periodic: Periodic,
    grid: GridError,
    grain: usize,
) -> Result<()> {
    let (other, comparison, label) = match periodic.coarse {
        CoarseSpace::None => ("corrector", "verdict.with-coarse-space", "try.coarse-space"),
        _ => ("none", "verdict.without-coarse-space", "try.no-coarse-space"),
    };
    let is_the_grids = adviser.apportion(grid)?;
    adviser.comparison = adviser.sentence_on_count(|_| comparison, &[("coarse", other)]).unwrap_or_default();
    if is_the_grids && matches!(grid, GridError::Unresolved | GridError::Estimated("verdict.cell-error", _)) {
        offer_finer_period(adviser, periodic.ratio, grain);
    }
    adviser.offer_compared(say!(label), &[("coarse", other)]);
    let [shorter, longer] = [2 * periodic.periods, periodic.periods / 2].map(|count| format!("1/{count}"));
    adviser.offer_experiment(say!("try.shorter-period", eps = shorter), &[("eps", &shorter)]);
    adviser.offer_experiment(say!("try.longer-period", eps = longer), &[("eps", &longer)]);
    Ok(())
}
