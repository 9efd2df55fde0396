//! The verdict on an upscaled solution, between coarse DG and full DG on the fine grid.

use super::settings::settings;
use super::studies::with_plain_basis;
use crate::Result;
use crate::lab::bases::{self, verdict::error_with};
use crate::lab::run::Run;
use crate::lab::verdict::{Verdict, error_of, grade, is_comparable, measured, paragraph, percent, quality};
use crate::methods::upscaling::Discretisation;
use crate::methods::{Cache, ErrorKind};
use crate::words::say;

/// In a medium there is no exact solution, and the multiscale bases are there to compare with.
fn in_medium(run: &Run, cache: &Cache) -> Result<Verdict> {
    let (scenario, discretisation) = (&run.scenario, settings(&run.scenario).discretisation);
    let error =
        is_comparable(scenario).then(|| error_of(run, ErrorKind::Reference, cache)).transpose()?.flatten();
    let comparison = || {
        let plain = with_plain_basis(scenario).ok()?;
        let layout = bases::settings::settings(&plain).layout();
        let has_same_grids = (layout.coarse.0, layout.ratio) == (discretisation.coarse, discretisation.ratio);
        let other = |method| has_same_grids.then(|| error_with(method, &plain, cache)).flatten();
        Some(say!("verdict.upscaling.rivals", plain = other("coarse-fem")?, msfem = other("msfem")?))
    };
    let finding = match error {
        _ if discretisation.ratio == 1 => say!("verdict.upscaling.nothing"),
        Some(error) => say!("verdict.bases.graded", quality = quality(error), error = percent(error)),
        None => say!("verdict.too-large"),
    };
    let mut verdict =
        Verdict { finding, comparison: comparison().unwrap_or_default(), suggestions: Vec::new() };
    let size = format!("1/{}", 2 * discretisation.coarse);
    // Near H = ε a finer coarse grid can be worse.
    let halved =
        measured("halved-size", scenario.amended(&[("H".into(), size.clone())]), ErrorKind::Reference, cache);
    if halved.zip(error).is_some_and(|((halved, _), error)| halved < error) {
        verdict.suggest(scenario, say!("try.halve-coarse", size), &[("H", &size)]);
    }
    verdict.suggest(scenario, say!("try.random-medium"), &[("medium", "random")]);
    Ok(verdict)
}

pub fn verdict(run: &Run, cache: &Cache) -> Result<Verdict> {
    if settings(&run.scenario).has_medium() {
        return in_medium(run, cache);
    }
    let (scenario, Discretisation { coarse: n, ratio: m, .. }) =
        (&run.scenario, settings(&run.scenario).discretisation);
    let error =
        is_comparable(scenario).then(|| error_of(run, ErrorKind::Exact, cache)).transpose()?.flatten();
    let plain = |slot, cells: usize| {
        let other = scenario.with(&[("H", &format!("1/{cells}")), ("ratio", "1")]);
        (m > 1 && error.is_some()).then(|| measured(slot, other, ErrorKind::Exact, cache)).flatten()
    };
    // Where the fine cells decide, halving their number doubles the error.
    let has_stalled = error.filter(|_| m >= 4).is_some_and(|error| {
        let halved = scenario.with(&[("ratio", &(m / 2).to_string())]);
        measured("halved-ratio", halved, ErrorKind::Exact, cache)
            .is_some_and(|(other, _)| other < 1.2 * error)
    });
    let cause = say!(if has_stalled { "verdict.stalled" } else { "verdict.direct" });
    let mut verdict = Verdict {
        finding: error
            .map_or_else(|| say!("verdict.too-large"), |error| paragraph([Some(grade(error)), Some(cause)])),
        comparison: paragraph([
            plain("coarse-alone", n).map(|(error, _)| say!("verdict.coarse-dg", error = percent(error))),
            plain("uniform-grid", n * m).map(|(error, full)| {
                say!("verdict.full-dg", error = percent(error), full, coupled = 4 * n * n)
            }),
        ]),
        suggestions: Vec::new(),
    };
    let (ratio, size) = ((4 * m).min(16).max(m).to_string(), format!("1/{}", 2 * n));
    if !has_stalled {
        verdict.suggest(scenario, say!("try.refine-cells", ratio), &[("ratio", &ratio)]);
    }
    verdict.suggest(scenario, say!("try.halve-coarse", size), &[("H", &size)]);
    Ok(verdict)
}
