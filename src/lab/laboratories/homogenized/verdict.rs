//! The verdict on a run in an oscillating medium: the solver's error, the grid's, and what the coarse space saves.

use super::estimate::unknowns;
use super::settings::Settings;
use crate::lab::laboratories::periodic_schwarz::{PeriodicSchwarz, judge_periodic};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{fine_solution_cost, unit_cell_cost};
use crate::methods::homogenized::Schwarz;
use crate::methods::periodic::CoarseSpace;

/// The homogenised coarse matrix does harm about from where its corrections are this many times too large.
const HARMFUL: f64 = 10.0;

/// By how many times the coarse corrections are too large, if that does harm.
pub fn overshoot(schwarz: &Schwarz) -> Option<f64> {
    schwarz.overshoot().filter(|&times| times > HARMFUL)
}

fn grid_error(
    &Settings { periodic, medium, .. }: &Settings,
    method: &Schwarz,
    adviser: &Adviser,
) -> Result<GridError> {
    if !(2 * periodic.ratio).is_multiple_of(medium.material.grain()) {
        return Ok(GridError::Unresolved);
    }
    let cost = fine_solution_cost(4.0 * unknowns(periodic)) + unit_cell_cost(2 * periodic.ratio);
    let inputs = (medium.material, periodic.ratio, method.fine.data.clone());
    let change = adviser.trials.kept("grid-error", inputs, cost, || method.change_on_refining())?;
    let in_tensor = method.cell().error()?;
    Ok(match change.as_deref() {
        None => GridError::TooCostly,
        // Where materials meet at corners the grids converge so slowly that halving h shows little of the error.
        Some(&change) if in_tensor > change => GridError::Estimated("verdict.cell-error", in_tensor),
        Some(&change) => GridError::Estimated("verdict.doubled-cells", change),
    })
}

pub fn judge(settings: &Settings, schwarz: &Schwarz, adviser: &mut Adviser) -> Result<()> {
    let (periodic, grid) = (settings.periodic, grid_error(settings, schwarz, adviser)?);
    if overshoot(schwarz).is_some() {
        adviser.suggest(Aim::FewerIterations, text("try.galerkin"), "coarse=galerkin");
    }
    judge_periodic(adviser, periodic, grid, settings.medium.material.grain())?;
    adviser.comparison =
        paragraph([Some(adviser.comparison.clone()), outlook(periodic, adviser)]).trim_start().into();
    Ok(())
}

/// With few periods a coarse space saves little, so this sentence says what it saves with twice as many.
fn outlook(PeriodicSchwarz { periods, coarse, .. }: PeriodicSchwarz, adviser: &Adviser) -> Option<String> {
    if coarse == CoarseSpace::None || periods > 8 {
        return None;
    }
    let eps = format!("1/{}", 2 * periods);
    let count = |coarse| adviser.count_after(&format!("eps={eps}&coarse={coarse}"));
    Some(say!("verdict.outlook", with = iterations(count(coarse.name())?), without = count("none")?, eps))
}
