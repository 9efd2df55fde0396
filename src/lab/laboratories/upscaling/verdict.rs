//! The verdict on an upscaled solution, between coarse DG and full DG on the fine grid.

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

/// The cell problems on the fine cells of one period, if the medium has a period of two or more whole cells.
pub fn unit_cell(Discretisation { coarse, ratio, material, .. }: Discretisation) -> Result<Option<UnitCell>> {
    let fits = |material: &Material| {
        (coarse * ratio).is_multiple_of(material.periods) && coarse * ratio > material.periods
    };
    let Some(material) = material.filter(fits) else { return Ok(None) };
    let solve = |medium| UnitCell::new(medium, coarse * ratio / material.periods, SolverKind::Direct);
    Ok(material.period().map(solve).transpose()?)
}

/// In a medium there is no exact solution, and the multiscale bases are there to compare with.
fn in_medium(discretisation: Discretisation, adviser: &mut Adviser, material: Material) -> Result<()> {
    let Discretisation { coarse, ratio, .. } = discretisation;
    let is_resolved = match unit_cell(discretisation)? {
        Some(cell) => resolves(&cell)?,
        None => {
            material.period().is_none()
                && (coarse * ratio).is_multiple_of(material.periods)
                && coarse * ratio > material.periods
        }
    };
    let error = adviser.error()?;
    adviser.finding = if ratio == 1 {
        say!("verdict.upscaling.nothing")
    } else {
        against_fine_solution(error, is_resolved)
    };
    let comparison = || {
        let plain = with_plain_basis(adviser.scenario).ok()?;
        let layout = bases::settings::settings(&plain).layout();
        let other = |method| {
            ((layout.coarse.0, layout.ratio) == (coarse, ratio))
                .then(|| error_with(method, &plain, adviser))
                .flatten()
        };
        Some(say!("verdict.upscaling.rivals", plain = other("coarse-fem")?, msfem = other("msfem")?))
    };
    adviser.comparison = comparison().unwrap_or_default();
    if !is_resolved {
        let finer = (2 * ratio).to_string();
        adviser.offer_finer_grid(say!("try.refine-cells", ratio = finer), &[("ratio", &finer)]);
    }
    if let Some(error) = error.filter(|_| ratio.is_multiple_of(2)) {
        // The fine grid stays, so that the errors are against the same solution. Near H = ε the error can rise.
        let (size, halved) = (format!("1/{}", 2 * coarse), (ratio / 2).to_string());
        adviser.offer_smaller_error(
            say!("try.halve-coarse", size),
            &[("H", &size), ("ratio", &halved)],
            error,
        );
    }
    adviser.offer_experiment(say!("try.random-medium"), &[("medium", "random")]);
    Ok(())
}

pub fn judge(discretisation: Discretisation, adviser: &mut Adviser) -> Result<()> {
    let Discretisation { coarse: n, ratio: m, k, material, .. } = discretisation;
    if let Some(material) = material {
        return in_medium(discretisation, adviser, material);
    }
    let Some(error) = adviser.error()? else {
        adviser.finding = say!("verdict.too-large");
        return Ok(());
    };
    let on_grids = |cells: usize, ratio: usize| {
        adviser.error_of(
            &adviser.scenario.with(&[("H", &format!("1/{cells}")), ("ratio", &ratio.to_string())]).ok()?,
        )
    };
    // Only fine cells that resolve the wave show what refining them can still give.
    let finer = (2 * m).max(16).max((8.0 * k) as usize / n);
    let has_stalled = on_grids(n, finer).is_some_and(|other| error < STALLED * other);
    let cause = say!(if has_stalled { "verdict.stalled" } else { "verdict.direct" });
    let plain = |cells: usize| (m > 1).then(|| on_grids(cells, 1)).flatten().map(percent);
    let [full, coupled] = [n * m, n].map(|cells| grouped((4 * cells * cells) as f64));
    let comparison = paragraph([
        plain(n).map(|error| say!("verdict.coarse-dg", error)),
        plain(n * m).map(|error| say!("verdict.full-dg", error, full, coupled)),
    ]);
    (adviser.finding, adviser.comparison) = (paragraph([Some(grade(error)), Some(cause)]), comparison);
    if !has_stalled {
        adviser.offer_smaller_error(
            say!("try.refine-cells", ratio = finer),
            &[("ratio", &finer.to_string())],
            error,
        );
    }
    let size = format!("1/{}", 2 * n);
    adviser.offer_smaller_error(say!("try.halve-coarse", size), &[("H", &size)], error);
    Ok(())
}
