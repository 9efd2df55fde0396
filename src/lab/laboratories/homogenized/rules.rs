//! How the keys of the oscillating media bear on each other.

use super::estimate::{estimate, unknowns};
use super::settings::settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::ChosenMedium;
use crate::lab::scenario::Rules;
use crate::methods::MAX_UNKNOWNS;

pub struct KeyRules;

impl Rules for KeyRules {
    fn follow_edit(&self, values: &mut Values, _: &Values, edited: &[&str]) {
        ChosenMedium::follow_edit(values, edited);
    }

    fn check(&self, values: &Values) -> Result<()> {
        let settings = settings(values);
        settings.period()?;
        settings.periodic.check(unknowns(settings.periodic), MAX_UNKNOWNS)
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        settings(values).medium.warnings(settings(values).periodic.ratio)
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        settings(values).medium.hides(key)
    }
}
