//! The verdict on a multiscale solution: against the fine one, and against other bases of the same size.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{portrait, suggest_finer_period};
use crate::lab::verdict::quality;
use crate::methods::bases::{Kind, Multiscale};
use crate::words::counted;

/// The H¹ error of a method without oversampling, on the grids of `scenario`.
pub fn error_with(method: &str, scenario: &Scenario, adviser: &Adviser) -> Option<String> {
    adviser.error_of(&scenario.with(&format!("method={method}&oversampling=0")).ok()?).map(percent)
}

/// The finding on an `error` against the solution on the fine grid, which gets a grade only if that grid resolves the medium.
pub fn against_fine_solution(error: Option<f64>, is_resolved: bool) -> String {
    let id = if is_resolved { "verdict.bases.graded" } else { "verdict.bases.ungraded" };
    error
        .map_or(say!("verdict.too-large"), |error| say!(id, quality = quality(error), error = percent(error)))
}

fn comparison(adviser: &Adviser, kind: Kind) -> String {
    let other = |method| error_with(method, adviser.scenario, adviser);
    let with_others = || match kind {
        Kind::Plain => Some(say!("verdict.bases.with-msfem", msfem = other("msfem")?)),
        Kind::Msfem { oversampling: 0 } => {
            Some(say!("verdict.bases.with-plain", plain = other("coarse-fem")?))
        }
        _ => Some(say!("verdict.bases.with-both", plain = other("coarse-fem")?, msfem = other("msfem")?)),
    };
    let in_uniform_medium = || {
        let uniform =
            adviser.scenario.with("contrast=1").ok().filter(|uniform| uniform != adviser.scenario)?;
        Some(say!("verdict.bases.uniform", error = percent(adviser.error_of(&uniform)?)))
    };
    paragraph([with_others(), (kind == Kind::Plain).then(in_uniform_medium).flatten()])
}

pub fn judge(settings: &Settings, method: &Multiscale, adviser: &mut Adviser) -> Result<()> {
    let (error, material) = (adviser.measure_error()?, settings.medium.material);
    let is_resolved = method.fine.unit_cell()?.map_or(Ok(true), portrait::resolves)?;
    let fine = grouped((settings.fine_cells() - 1).pow(2) as f64);
    let size = say!("verdict.bases.unknowns", count = counted("count.unknowns", method.unknowns()), fine);
    adviser.finding = paragraph([Some(against_fine_solution(error, is_resolved)), Some(size)]);
    adviser.comparison = comparison(adviser, settings.kind);
    if !is_resolved {
        suggest_finer_period(adviser, settings.ratio, material.grain());
    }
    let mut improve = |label, edits: &str| adviser.suggest(Aim::SmallerError, label, edits);
    match settings.kind {
        Kind::Plain => improve(say!("try.msfem"), "method=msfem"),
        Kind::Msfem { .. } => improve(say!("try.lod"), "method=lod"),
        Kind::Lod { layers } => improve(say!("try.another-layer"), &format!("layers={}", layers + 1)),
    };
    if settings.kind == (Kind::Msfem { oversampling: 0 }) {
        improve(say!("try.oversample"), "oversampling=1");
    }
    let size = format!("1/{}", 2 * settings.coarse_cells());
    improve(say!("try.halve-coarse", size), &format!("H={size}"));
    adviser.suggest(Aim::Experiment, text("try.random-medium"), "medium=random");
    Ok(())
}
