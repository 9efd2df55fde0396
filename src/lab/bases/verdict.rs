//! The verdict on a multiscale solution: against the fine one, and against other bases of the same size.

use super::settings::{Settings, settings};
use crate::Result;
use crate::lab::run::Run;
use crate::lab::scenario::Scenario;
use crate::lab::verdict::{
    Verdict, converged, error_of, is_comparable, measured, paragraph, percent, quality,
};
use crate::methods::bases::Kind;
use crate::methods::{Cache, ErrorKind};
use crate::words::say;

/// The H¹ error of a method without oversampling, on the grids of `scenario`.
pub fn error_with(method: &str, scenario: &Scenario, cache: &Cache) -> Option<String> {
    let run = converged(scenario.with(&[("method", method), ("oversampling", "0")]), cache)?;
    error_of(&run, ErrorKind::Reference, cache).ok()?.map(percent)
}

pub fn verdict(run: &Run, cache: &Cache) -> Result<Verdict> {
    let (scenario, settings @ Settings { kind, material, .. }) = (&run.scenario, *settings(&run.scenario));
    let error =
        is_comparable(scenario).then(|| error_of(run, ErrorKind::Reference, cache)).transpose()?.flatten();
    let uniform = || {
        let plain = scenario.with(&[("method", "coarse-fem"), ("contrast", "1")]);
        let plain = plain.ok().filter(|plain| plain != scenario)?;
        let (error, _) = measured("uniform-medium", Ok(plain), ErrorKind::Reference, cache)?;
        Some(say!("verdict.bases.uniform", error = percent(error)))
    };
    let (count, other) = (run.method.unknowns(), |method| error_with(method, scenario, cache));
    let comparison = || match kind {
        Kind::Plain => Some(say!("verdict.bases.with-msfem", msfem = other("msfem")?)),
        Kind::Msfem { oversampling: 0 } => {
            Some(say!("verdict.bases.with-plain", plain = other("coarse-fem")?))
        }
        _ => Some(say!("verdict.bases.with-both", plain = other("coarse-fem")?, msfem = other("msfem")?)),
    };
    let graded = |error| say!("verdict.bases.graded", quality = quality(error), error = percent(error));
    let mut verdict = Verdict {
        finding: paragraph([
            Some(error.map_or_else(|| say!("verdict.too-large"), graded)),
            Some(say!("verdict.bases.unknowns", count, fine = (settings.fine_cells() - 1).pow(2))),
        ]),
        comparison: paragraph([comparison(), (kind == Kind::Plain).then(uniform).flatten()]),
        suggestions: Vec::new(),
    };
    match kind {
        Kind::Plain => verdict.suggest(scenario, say!("try.msfem"), &[("method", "msfem")]),
        Kind::Msfem { .. } => {
            verdict.suggest(scenario, say!("try.lod"), &[("method", "lod")]);
            verdict.suggest(scenario, say!("try.oversample"), &[("oversampling", "1")]);
        }
        Kind::Lod { layers } => {
            if layers + 1 < settings.coarse_cells() && layers < 3 {
                verdict.suggest(
                    scenario,
                    say!("try.another-layer"),
                    &[("layers", &(layers + 1).to_string())],
                );
            }
            if material.period().is_some() {
                verdict.suggest(scenario, say!("try.random-medium"), &[("medium", "random")]);
            }
        }
    }
    let size = format!("1/{}", 2 * settings.coarse_cells());
    verdict.suggest(scenario, say!("try.halve-coarse", size), &[("H", &size)]);
    Ok(verdict)
}
