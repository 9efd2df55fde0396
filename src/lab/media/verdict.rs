//! The verdict on a run in an oscillating medium: the solver's error, the grid's, and what the coarse space saves.

use super::settings::{Periodic, settings};
use crate::Result;
use crate::lab::run::Run;
use crate::lab::scenario::Scenario;
use crate::lab::verdict::{Verdict, converged, count_after, paragraph, shares};
use crate::methods::{
    Cache,
    schwarz::{CoarseSpace, Schwarz},
};
use crate::words::say;

/// The homogenised coarse matrix does harm about from where its corrections are this many times too large.
const HARMFUL: f64 = 10.0;

/// By how many times the coarse corrections are too large, if that does harm.
pub fn overshoot(run: &Run) -> Option<f64> {
    run.method_as::<Schwarz>()?.overshoot().filter(|&times| times > HARMFUL)
}

pub fn diffusion(run: &Run, cache: &Cache) -> Result<Verdict> {
    let method = run.method_as::<Schwarz>().filter(|_| run.scenario.estimate().reference.seconds < 0.25);
    let change = method.map(Schwarz::change_on_refining).transpose()?;
    let grid = change.map(|change| ("verdict.doubled-cells", change));
    // Where materials meet at corners the grids converge so slowly that halving h shows little of the error.
    let cell = method.map(|method| method.cell().error()).transpose()?;
    let grid = cell.filter(|&cell| Some(cell) > change).map(|cell| ("verdict.cell-error", cell)).or(grid);
    let mut verdict = with_grid_error(run, settings(&run.scenario).periodic, grid, cache)?;
    verdict.comparison = paragraph([Some(verdict.comparison), outlook(&run.scenario)]);
    Ok(verdict)
}

/// With few periods a coarse space saves little, so this says what it saves with twice as many.
fn outlook(scenario: &Scenario) -> Option<String> {
    let Periodic { periods, coarse, coarse_name, .. } = settings(scenario).periodic;
    if coarse == CoarseSpace::None || periods > 8 {
        return None;
    }
    let eps = format!("1/{}", 2 * periods);
    let count = |coarse| {
        let shorter = scenario.with(&[("eps", &eps), ("coarse", coarse)]);
        Some(converged(shorter, &Cache::default())?.iterations())
    };

    Some(say!("verdict.outlook", with = count(coarse_name)?, without = count("none")?, eps))
}

/// `grid` is as for [`shares`].
pub fn with_grid_error(
    run: &Run,
    periodic: Periodic,
    grid: Option<(&str, f64)>,
    cache: &Cache,
) -> Result<Verdict> {
    let scenario = &run.scenario;
    let (other, comparison, label) = match periodic.coarse {
        CoarseSpace::None => ("corrector", "verdict.with-coarse-space", "try.coarse-space"),
        _ => ("none", "verdict.without-coarse-space", "try.no-coarse-space"),
    };
    let mut verdict = Verdict {
        finding: shares(run, grid, cache)?,
        comparison: count_after(comparison, scenario, &[("coarse", other)], cache),
        suggestions: Vec::new(),
    };
    if overshoot(run).is_some() {
        verdict.suggest(scenario, say!("try.galerkin"), &[("coarse", "galerkin")]);
    }
    if grid.is_some_and(|(id, _)| id == "verdict.cell-error") {
        let ratio = (2 * periodic.ratio).to_string();
        verdict.suggest(scenario, say!("try.refine-period", ratio), &[("ratio", &ratio)]);
    }
    verdict.suggest(scenario, say!(label), &[("coarse", other)]);
    let [shorter, longer] = [2 * periodic.periods, periodic.periods / 2].map(|count| format!("1/{count}"));
    verdict.suggest(scenario, say!("try.shorter-period", eps = shorter), &[("eps", &shorter)]);
    verdict.suggest(scenario, say!("try.longer-period", eps = longer), &[("eps", &longer)]);
    Ok(verdict)
}
