//! The verdict on a torn solution: the tears that are left, the grid's own error, and the other product.

use super::settings::{Settings, settings};
use crate::Result;
use crate::lab::run::Run;
use crate::lab::scenario::number;
use crate::lab::verdict::{Verdict, converged, count_after, shares};
use crate::methods::Cache;
use crate::methods::hybrid::{Pairing, Update};
use crate::words::say;

pub fn verdict(run: &Run, cache: &Cache) -> Result<Verdict> {
    let (scenario, Settings { h, pairing, update, .. }) = (&run.scenario, *settings(&run.scenario));
    let energy = |h: f64| {
        let edits = [
            ("method", "feti-cg"),
            ("pairing", "h12"),
            ("tol", "1e-10"),
            ("maxIterations", "500"),
            ("h", &number::format(h)),
        ];
        converged(scenario.with(&edits), &Cache::default()).and_then(|run| run.method.energy(run.last()).ok())
    };
    // By Galerkin orthogonality this is the distance between the two solutions, which the true error exceeds.
    let grid = energy(h / 2.0).and_then(|finer| Some((1.0 - energy(h)? / finer).max(0.0).sqrt()));
    let (other, comparisons, label) = match pairing {
        Pairing::L2 => ("h12", ["verdict.with-h12", "verdict.with-h12.rho"], "try.h12"),
        Pairing::Half => ("l2", ["verdict.with-l2", "verdict.with-l2.rho"], "try.l2"),
    };
    let swap = [("pairing", other), ("rho", "optimal")];
    let swap = &swap[..if update != Update::Cg { 2 } else { 1 }];
    let comparison = comparisons[swap.len() - 1];
    let mut verdict = Verdict {
        finding: shares(run, grid.map(|grid| ("verdict.halved-h", grid)), cache)?,
        comparison: if grid.is_some() {
            count_after(comparison, scenario, swap, cache)
        } else {
            String::new()
        },
        suggestions: Vec::new(),
    };
    if swap.len() == 2 && (!run.has_converged() || run.iterations() > 30) {
        verdict.suggest(scenario, say!("try.best-rho"), &swap[1..]);
    }
    let finer = number::format_fraction(h / 2.0);
    verdict.suggest(scenario, say!(label), swap);
    verdict.suggest(scenario, say!("try.halve-h", h = finer), &[("h", &finer)]);
    Ok(verdict)
}
