//! The verdict: the error of the solver and of the grid, and what the coarse space saves.

use super::PeriodicSchwarz;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::suggest_finer_period;
use crate::methods::periodic::CoarseSpace;

pub fn judge_periodic(
    adviser: &mut Adviser,
    periodic: PeriodicSchwarz,
    grid: GridError,
    grain: usize,
) -> Result<()> {
    let (other, comparison, label) = match periodic.coarse {
        CoarseSpace::None => ("coarse=corrector", "verdict.with-coarse-space", "try.coarse-space"),
        _ => ("coarse=none", "verdict.without-coarse-space", "try.no-coarse-space"),
    };
    let grid_is_to_blame = adviser.explain_error(grid)?;
    adviser.comparison = adviser.sentence_on_count(|_| comparison, other).unwrap_or_default();
    if grid_is_to_blame
        && matches!(grid, GridError::Unresolved | GridError::Estimated("verdict.cell-error", _))
    {
        suggest_finer_period(adviser, periodic.ratio, grain);
    }
    adviser.suggest_compared(text(label), other);
    for (label, periods) in
        [("try.shorter-period", 2 * periodic.periods), ("try.longer-period", periodic.periods / 2)]
    {
        adviser.suggest(
            Aim::Experiment,
            say!(label, eps = format!("1/{periods}")),
            &format!("eps=1/{periods}"),
        );
    }
    Ok(())
}
