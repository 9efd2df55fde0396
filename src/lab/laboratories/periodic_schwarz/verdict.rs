//! The verdict: the error of the solver and of the grid, and what the coarse space saves.

use super::PeriodicSchwarz;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::offer_finer_period;
use crate::methods::periodic::CoarseSpace;

pub fn judge_periodic(
    adviser: &mut Adviser,
    periodic: PeriodicSchwarz,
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
