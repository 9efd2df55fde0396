//! The verdict on a torn solution: the tears that are left, the grid's own error, and the other product.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::methods::hybrid::{Pairing, Update};

pub fn judge(&Settings { h, pairing, update, .. }: &Settings, adviser: &mut Adviser) -> Result<()> {
    let [own, finer] =
        [h, h / 2.0].map(|h| format!("method=feti-cg&pairing=h12&tol=1e-10&maxIterations=500&h={h}"));
    let grid_is_to_blame = adviser.explain_error(adviser.grid_error_by_energy(&own, &finer))?;
    let (sentence, label, swap) = match (pairing, update) {
        (Pairing::L2, Update::Cg) => ("verdict.with-h12", "try.h12", "pairing=h12"),
        (Pairing::L2, _) => ("verdict.with-h12.rho", "try.h12", "pairing=h12&rho=optimal"),
        (Pairing::Half, Update::Cg) => ("verdict.with-l2", "try.l2", "pairing=l2"),
        (Pairing::Half, _) => ("verdict.with-l2.rho", "try.l2", "pairing=l2&rho=optimal"),
    };
    adviser.comparison = adviser.sentence_on_count(|_| sentence, swap).unwrap_or_default();
    if update != Update::Cg && adviser.needs_more_than(30) {
        adviser.suggest(Aim::FewerIterations, text("try.best-rho"), "rho=optimal");
    }
    adviser.suggest_compared(text(label), swap);
    if grid_is_to_blame {
        let h = number::format_fraction(h / 2.0);
        adviser.suggest(Aim::FinerGrid, say!("try.halve-h", h), &format!("h={h}"));
    }
    Ok(())
}
