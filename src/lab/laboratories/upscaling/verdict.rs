//! The verdict on an upscaled solution, between coarse DG and full DG on the fine grid.

use super::settings::period_cells;
use super::studies::with_plain_basis;

use crate::lab::laboratories::bases;
use crate::lab::laboratories::bases::verdict::{against_fine_solution, error_with};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait::resolves;
use crate::lab::verdict::grade;
use crate::methods::periodic::UnitCell;
use crate::methods::upscaling::Discretisation;
use crate::problem::Material;

/// The error has stopped improving if many more fine cells lower it by less than this factor.
const STALLED: f64 = 1.1;

/// The cell problems on the fine cells of one period, if the medium has a period that the fine grid fits.
pub fn unit_cell(discretisation: Discretisation) -> Result<Option<UnitCell>> {
    let Some(material) = discretisation.material else { return Ok(None) };
    let period = material.period().zip(period_cells(discretisation.fine_grid().0, material));
    Ok(period.map(|(medium, cells)| UnitCell::new(medium, cells, SolverKind::Direct)).transpose()?)
}

pub fn judge(discretisation: Discretisation, adviser: &mut Adviser) -> Result<()> {
    match (discretisation.material, adviser.measure_error()?) {
        (Some(material), error) => in_medium(discretisation, material, error, adviser)?,
        (None, Some(error)) => against_exact_solution(discretisation, error, adviser),
        (None, None) => adviser.finding = say!("verdict.too-large"),
    }
    Ok(())
}

/// In a medium there is no exact solution, and the multiscale bases are there to compare with.
fn in_medium(
    grids: Discretisation,
    material: Material,
    error: Option<f64>,
    adviser: &mut Adviser,
) -> Result<()> {
    let Discretisation { coarse, ratio, .. } = grids;
    let is_resolved = match unit_cell(grids)? {
        Some(cell) => resolves(&cell)?,
        None => material.period().is_none() && period_cells(coarse * ratio, material).is_some(),
    };
    adviser.finding = if ratio == 1 {
        say!("verdict.upscaling.nothing")
    } else {
        against_fine_solution(error, is_resolved)
    };
    let comparison = || {
        let plain = with_plain_basis(adviser.scenario).ok()?;
        let layout = bases::settings::settings(&plain).layout();
        ((layout.coarse.0, layout.ratio) == (coarse, ratio)).then_some(())?;
        let other = |method| error_with(method, &plain, adviser);
        Some(say!("verdict.upscaling.rivals", plain = other("coarse-fem")?, msfem = other("msfem")?))
    };
    adviser.comparison = comparison().unwrap_or_default();
    if !is_resolved {
        adviser.suggest(
            Aim::FinerGrid,
            say!("try.refine-cells", ratio = 2 * ratio),
            &format!("ratio={}", 2 * ratio),
        );
    }
    if ratio.is_multiple_of(2) {
        // The fine grid stays, so that the errors are against the same solution. Near H = ε the error can rise.
        let size = format!("1/{}", 2 * coarse);
        adviser.suggest(
            Aim::SmallerError,
            say!("try.halve-coarse", size),
            &format!("H={size}&ratio={}", ratio / 2),
        );
    }
    adviser.suggest(Aim::Experiment, text("try.random-medium"), "medium=random");
    Ok(())
}

fn against_exact_solution(grids: Discretisation, error: f64, adviser: &mut Adviser) {
    let Discretisation { coarse: n, ratio: m, k, .. } = grids;
    let on_grids = |cells: usize, ratio: usize| {
        adviser.error_of(&adviser.scenario.with(&format!("H=1/{cells}&ratio={ratio}")).ok()?)
    };
    // Only fine cells that resolve the wave show what refining them can still give.
    let finer = (2 * m).max(16).max((8.0 * k) as usize / n);
    let has_stalled = on_grids(n, finer).is_some_and(|other| error < STALLED * other);
    let cause = say!(if has_stalled { "verdict.stalled" } else { "verdict.direct" });
    let plain = |cells: usize| (m > 1).then(|| on_grids(cells, 1)).flatten().map(percent);
    let [full, coupled] = [n * m, n].map(|cells| grouped((4 * cells * cells) as f64));
    adviser.comparison = paragraph([
        plain(n).map(|error| say!("verdict.coarse-dg", error)),
        plain(n * m).map(|error| say!("verdict.full-dg", error, full, coupled)),
    ]);
    adviser.finding = paragraph([Some(grade(error)), Some(cause)]);
    if !has_stalled {
        adviser.suggest(
            Aim::SmallerError,
            say!("try.refine-cells", ratio = finer),
            &format!("ratio={finer}"),
        );
    }
    let size = format!("1/{}", 2 * n);
    adviser.suggest(Aim::SmallerError, say!("try.halve-coarse", size), &format!("H={size}"));
}
