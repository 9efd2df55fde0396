//! The verdict on a torn solution: the tears that are left, the grid's own error, and the other product.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::methods::hybrid::{Pairing, Update};

/// a(u, u) for the solution on a grid of this cell size.
fn energy(adviser: &Adviser, h: f64) -> Option<f64> {
    let edits = [
        ("method", "feti-cg"),
        ("pairing", "h12"),
        ("tol", "1e-10"),
        ("maxIterations", "500"),
        ("h", &number::format(h)),
    ];
    adviser.trials.measure(&adviser.scenario.with(&edits).ok()?, Cost::default(), |run, _| {
        run.method.energy(run.last()).ok().filter(|_| run.has_converged())
    })
}

pub fn judge(&Settings { h, pairing, update, .. }: &Settings, adviser: &mut Adviser) -> Result<()> {
    // By Galerkin orthogonality this is the distance between the two solutions, which the true error exceeds.
    let change =
        energy(adviser, h / 2.0).and_then(|finer| Some((1.0 - energy(adviser, h)? / finer).max(0.0).sqrt()));
    let is_the_grids = adviser.apportion(
        change.map_or(GridError::TooCostly, |change| GridError::Estimated("verdict.halved-h", change)),
    )?;
    let (other, comparisons, label) = match pairing {
        Pairing::L2 => ("h12", ["verdict.with-h12", "verdict.with-h12.rho"], "try.h12"),
        Pairing::Half => ("l2", ["verdict.with-l2", "verdict.with-l2.rho"], "try.l2"),
    };
    let swap = [("pairing", other), ("rho", "optimal")];
    let swap = &swap[..if update != Update::Cg { 2 } else { 1 }];
    adviser.comparison = adviser.sentence_on_count(|_| comparisons[swap.len() - 1], swap).unwrap_or_default();
    if swap.len() == 2 && (!adviser.run.has_converged() || adviser.run.iterations() > 30) {
        adviser.offer_fewer_iterations(say!("try.best-rho"), &swap[1..]);
    }
    adviser.offer_compared(say!(label), swap);
    if is_the_grids {
        let finer = number::format_fraction(h / 2.0);
        adviser.offer_finer_grid(say!("try.halve-h", h = finer), &[("h", &finer)]);
    }
    Ok(())
}
