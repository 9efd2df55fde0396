//! How the keys of DG upscaling bear on each other.

use super::settings::settings;
use crate::lab::scenario::{Rules, Values, number};
use crate::methods::MAX_UNKNOWNS;
use crate::methods::upscaling::{Discretisation, SAFE_PENALTY, least_penalty};
use crate::plot::text::decimal;
use crate::words::say;
use crate::{Error, Result};

pub struct KeyRules;

impl Rules for KeyRules {
    fn check(&self, values: &Values) -> Result<()> {
        let Discretisation { coarse, ratio, penalty, .. } = settings(values).discretisation;
        if (settings(values).size * coarse as f64 - 1.0).abs() > 1e-9 {
            let nearest = number::format_fraction(1.0 / coarse as f64);
            return Err(Error::at("H", say!("refusal.whole-cells", nearest)));
        }
        let total = self.unknowns(values);
        if total > MAX_UNKNOWNS {
            return Err(Error::at(
                "ratio",
                say!("refusal.large-grids", unknowns = total, most = MAX_UNKNOWNS),
            ));
        }
        if ratio > 1 && coarse > 128 {
            return Err(Error::at("H", say!("refusal.large-schur-complement")));
        }
        let is_too_small = |least: &f64| penalty <= least + 1e-4;
        let least = is_too_small(&SAFE_PENALTY).then(|| least_penalty(coarse * ratio));
        if let Some(least) = least.filter(is_too_small) {
            let [penalty, least] = [penalty, least].map(|x| decimal(x, 4));
            return Err(Error::at("penalty", say!("refusal.small-penalty", penalty, least)));
        }
        Ok(())
    }

    fn unknowns(&self, values: &Values) -> f64 {
        let Discretisation { coarse, ratio, .. } = settings(values).discretisation;
        // The dimensions of V_H and of V_{H,h}.
        [2, 2 * ratio - 2].map(|side| ((side * coarse) as f64).powi(2)).iter().sum()
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let Discretisation { coarse, ratio, k, .. } = settings(values).discretisation;
        let is_unresolved = ((coarse * ratio) as f64) < 2.0 * k;
        Vec::from_iter(is_unresolved.then(|| say!("warning.unresolved-wave")))
    }

    fn hides(&self, _: &Values, key: &str) -> bool {
        ["tol", "maxIterations"].contains(&key)
    }
}
