//! The verdict on an upscaled solution, between coarse DG and full DG on the fine grid.

use super::settings::Settings;
use super::studies::with_plain_basis;

use crate::lab::laboratories::bases;
use crate::lab::laboratories::bases::verdict::{against_fine_solution, error_with};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait::resolves;
use crate::lab::problems::rectangle::{flow_facts, with_remarks};
use crate::lab::verdict::grade;
use crate::methods::periodic::UnitCell;
use crate::methods::upscaling::{Grids, Source, Upscaling};

/// The error has stopped improving if many more fine cells lower it by less than this factor.
const STALLED: f64 = 1.1;

/// The cell problems on the fine cells of one period, if the medium has a period that the fine grid fits.
pub fn unit_cell(settings: &Settings) -> Result<Option<UnitCell>> {
    let period = settings.discretisation().diffusion.period();
    Ok(period.map(|(medium, cells)| UnitCell::new(medium, cells, SolverKind::Direct)).transpose()?)
}

/// The flows of the upscaled solution and of full DG, if the data drive a flow.
pub fn flows(method: &Upscaling) -> Result<Vec<Fact>> {
    let Source::Stated(data) = &method.source else { return Ok(Vec::new()) };
    flow_facts(data.pressure_drop, || method.energies())
}

pub fn judge(settings: &Settings, method: &Upscaling, adviser: &mut Adviser) -> Result<()> {
    let (error, is_resolved) = (adviser.measure_error()?, is_resolved(settings)?);
    // The trials eliminate other cells, and the next load needs these.
    adviser.cache.preserving(|| match (settings.wave, error) {
        (None, error) => against_full_dg(settings, is_resolved, error, adviser),
        (Some(k), Some(error)) => against_exact_solution(settings.grids, k, error, adviser),
        (Some(_), None) => adviser.finding = say!("verdict.too-large"),
    });
    let is_reused = method.system.is_reused && settings.wave.is_none();
    adviser.finding = with_remarks(adviser.finding.clone(), &flows(method)?, is_reused);
    Ok(())
}

/// Whether the fine grid resolves the coefficient.
fn is_resolved(settings @ Settings { problem, grids, .. }: &Settings) -> Result<bool> {
    let density = grids.fine().density;
    let fits_medium = problem.factors.material.is_none_or(|medium| density.is_multiple_of(medium.periods));
    let follows =
        fits_medium && problem.is_resolved_by(density) && problem.follows_paint(1.0 / density as f64);
    unit_cell(settings)?.as_ref().map_or(Ok(follows), resolves)
}

/// A stated problem has no exact solution, and the multiscale bases are there to compare with.
fn against_full_dg(settings: &Settings, is_resolved: bool, error: Option<f64>, adviser: &mut Adviser) {
    let (coarse, ratio) = (settings.grids.coarse.density, settings.grids.ratio);
    adviser.finding = if ratio == 1 {
        say!("verdict.upscaling.nothing")
    } else {
        against_fine_solution(error, is_resolved)
    };
    let comparison = || {
        let plain = with_plain_basis(adviser.scenario).ok()?;
        let layout = bases::settings::settings(&plain).layout();
        ((layout.coarse.density, layout.ratio) == (coarse, ratio)).then_some(())?;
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
    if settings.problem.conductivity().sole_medium().is_some() {
        adviser.suggest(Aim::Experiment, text("try.random-medium"), "medium=random");
    }
}

fn against_exact_solution(grids: Grids, k: f64, error: f64, adviser: &mut Adviser) {
    let (n, m) = (grids.coarse.density, grids.ratio);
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
