//! How the keys of the oscillating media bear on each other.

use super::settings::{Periodic, Settings, settings};
use crate::lab::scenario::{Rules, Value, Values, number};
use crate::methods::MAX_UNKNOWNS;
use crate::problem::Pattern;
use crate::words::say;
use crate::{Error, Result};

pub fn check_periods(Periodic { eps, periods, .. }: Periodic, unknowns: f64, most: f64) -> Result<()> {
    if (eps * periods as f64 - 1.0).abs() > 1e-9 {
        let nearest = number::format_fraction(1.0 / periods as f64);
        return Err(Error::at("eps", say!("refusal.whole-periods", nearest)));
    }
    if unknowns > most {
        return Err(Error::at("ratio", say!("refusal.large-grid", unknowns, most)));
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
        check_periods(settings(values).periodic, self.unknowns(values), MAX_UNKNOWNS)
    }

    fn unknowns(&self, values: &Values) -> f64 {
        let Periodic { periods, ratio, .. } = settings(values).periodic;
        ((periods * ratio - 1) as f64).powi(2)
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let grain = settings(values).medium.pattern.grain();
        let is_cut = !settings(values).periodic.ratio.is_multiple_of(grain);
        Vec::from_iter(is_cut.then(|| say!("warning.cut-medium", grain)))
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        key == "cell" && !matches!(settings(values).medium.pattern, Pattern::Painted(_))
    }
}
