//! How the keys of Stokes flow bear on each other.

use std::f64::consts::FRAC_PI_4;

use super::estimate::{estimate, unknowns};
use super::settings::{MAX_RATIO, MIN_CELLS, Settings, resolution, settings};
use crate::lab::prelude::*;
use crate::lab::scenario::Rules;
use crate::methods::MAX_UNKNOWNS;

pub struct KeyRules;

impl Rules for KeyRules {
    fn check(&self, values: &Values) -> Result<()> {
        let Settings { periodic, holes, .. } = settings(values);
        if holes.fraction >= FRAC_PI_4 {
            return Err(Error::at("holes", say!("refusal.touching-holes")));
        }
        if resolution(holes) < MIN_CELLS {
            let id =
                if holes.gap() < holes.radius() { "refusal.narrow-channel" } else { "refusal.small-holes" };
            let size = decimal((100.0 * resolution(holes)).floor() / 100.0, 3);
            let cause = say!(id, size, least = MIN_CELLS);
            let needed = (MIN_CELLS / resolution(holes) * holes.cells as f64).ceil();
            return Err(Error::at(
                "holes",
                if needed > MAX_RATIO { cause } else { say!("refusal.or-finer", cause, needed) },
            ));
        }
        // The Krylov method keeps its directions.
        periodic.check(unknowns(holes, periodic.periods), MAX_UNKNOWNS / 2.0)
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let Settings { periodic, holes, .. } = settings(values);
        let is_rough = holes.gap() < 2.0 * MIN_CELLS;
        let warnings = [
            (is_rough, "warning.narrow-channel"),
            (periodic.solver == SolverKind::Cg, "warning.saddle-point"),
        ];
        warnings.into_iter().filter(|(applies, _)| *applies).map(|(_, id)| say!(id)).collect()
    }

    fn hides(&self, _: &Values, key: &str) -> bool {
        key == "solver"
    }
}
