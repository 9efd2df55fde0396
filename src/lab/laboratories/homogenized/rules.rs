//! How the keys of the oscillating media bear on each other.

use super::estimate::{estimate, unknowns};
use super::settings::{Periodic, Settings, settings};
use crate::lab::prelude::*;
use crate::lab::scenario::Rules;
use crate::methods::MAX_UNKNOWNS;

pub fn check_whole_periods(eps: f64) -> Result<()> {
    let periods = (1.0 / eps).round();
    if (eps * periods - 1.0).abs() > 1e-9 {
        let nearest = number::format_fraction(1.0 / periods);
        return Err(Error::at("eps", say!("refusal.whole-periods", nearest)));
    }
    Ok(())
}

/// A warning, if so many cells per period do not resolve a medium of this grain.
pub fn cut_medium(grain: usize, ratio: usize) -> Option<String> {
    (!ratio.is_multiple_of(grain)).then(|| say!("warning.cut-medium", grain))
}

/// Whether a key belongs to another medium.
pub fn hides_for(medium: &str, key: &str) -> bool {
    (key == "cell" && medium != "painted") || (key == "seed" && medium != "random")
}

pub fn check_periods(periodic: Periodic, unknowns: f64, most: f64) -> Result<()> {
    check_whole_periods(periodic.eps)?;
    if unknowns > most {
        return Err(Error::at(
            "ratio",
            say!("refusal.large-grid", unknowns = grouped(unknowns), most = grouped(most)),
        ));
    }
    Ok(())
}

pub struct KeyRules;

impl Rules for KeyRules {
    fn follow_edit(&self, values: &mut Values, _: &Values, edited: &[&str]) {
        if edited.contains(&"medium") && !edited.contains(&"ratio") {
            let Settings { periodic, medium, .. } = *settings(values);
            let ratio = periodic.ratio.next_multiple_of(medium.pattern.grain());
            values.set("ratio", Value::Numbers(vec![ratio as f64]));
        }
    }

    fn check(&self, values: &Values) -> Result<()> {
        if settings(values).medium_name == "random" {
            return Err(Error::at("medium", say!("refusal.needs-period")));
        }
        check_periods(settings(values).periodic, unknowns(settings(values).periodic), MAX_UNKNOWNS)
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let Settings { periodic, medium, .. } = *settings(values);
        Vec::from_iter(cut_medium(medium.pattern.grain(), periodic.ratio))
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        hides_for(settings(values).medium_name, key)
    }
}
