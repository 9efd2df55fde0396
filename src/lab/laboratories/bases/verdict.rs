//! The verdict on a multiscale solution: against the fine one, and against other bases of the same size.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait::resolves;
use crate::lab::problems::periodic::{ChosenMedium, offer_finer_period};
use crate::lab::verdict::quality;
use crate::methods::bases::{Kind, Multiscale};
use crate::words::counted;

/// The H¹ error of a method without oversampling, on the grids of `scenario`.
pub fn error_with(method: &str, scenario: &Scenario, adviser: &Adviser) -> Option<String> {
    adviser.error_of(&scenario.with(&[("method", method), ("oversampling", "0")]).ok()?).map(percent)
}

/// The finding on an `error` against the solution on the fine grid, which gets a grade only if that grid resolves the medium.
pub fn against_fine_solution(error: Option<f64>, is_resolved: bool) -> String {
    match error {
        None => say!("verdict.too-large"),
        Some(error) if is_resolved => {
            say!("verdict.bases.graded", quality = quality(error), error = percent(error))
        }
        Some(error) => say!("verdict.bases.ungraded", error = percent(error)),
    }
}

fn comparison(adviser: &Adviser, kind: Kind) -> [Option<String>; 2] {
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
            adviser.scenario.with(&[("contrast", "1")]).ok().filter(|uniform| uniform != adviser.scenario)?;
        Some(say!("verdict.bases.uniform", error = percent(adviser.error_of(&uniform)?)))
    };
    [with_others(), (kind == Kind::Plain).then(in_uniform_medium).flatten()]
}

pub fn judge(settings: &Settings, method: &Multiscale, adviser: &mut Adviser) -> Result<()> {
    let Settings { kind, medium: ChosenMedium { material, .. }, ratio, .. } = *settings;
    let cell = method.fine.unit_cell()?;
    let (error, is_resolved) = (adviser.error()?, cell.map_or(Ok(true), resolves)?);
    let fine = grouped((settings.fine_cells() - 1).pow(2) as f64);
    let size = say!("verdict.bases.unknowns", count = counted("count.unknowns", method.unknowns()), fine);
    adviser.finding = paragraph([Some(against_fine_solution(error, is_resolved)), Some(size)]);
    adviser.comparison = paragraph(comparison(adviser, kind));

    if !is_resolved {
        offer_finer_period(adviser, ratio, material.grain());
    }
    let mut offer =
        |label, edits: &[(&str, &str)]| error.map(|error| adviser.offer_smaller_error(label, edits, error));
    match kind {
        Kind::Plain => offer(say!("try.msfem"), &[("method", "msfem")]),
        Kind::Msfem { oversampling } => {
            offer(say!("try.lod"), &[("method", "lod")]);
            (oversampling == 0).then(|| offer(say!("try.oversample"), &[("oversampling", "1")])).flatten()
        }
        Kind::Lod { layers } => offer(say!("try.another-layer"), &[("layers", &(layers + 1).to_string())]),
    };
    let size = format!("1/{}", 2 * settings.coarse_cells());
    offer(say!("try.halve-coarse", size), &[("H", &size)]);
    if material.period().is_some() {
        adviser.offer_experiment(say!("try.random-medium"), &[("medium", "random")]);
    }
    Ok(())
}
