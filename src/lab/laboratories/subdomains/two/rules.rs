//! How the keys of two subdomains bear on each other.

use super::estimate::estimate;
use super::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::lab::scenario::Rules;
use crate::methods::subdomains::two::Exchange;

pub struct KeyRules;

impl Rules for KeyRules {
    fn adapt(&self, values: &mut Values, given: &[&str]) {
        if !given.contains(&"cut") {
            let before = settings(values);
            let (cells, margin) = (before.stated.cells, before.overlaps().map_or(0, |[least, _]| least) + 1);
            values.set_number("cut", before.cut.at.clamp(margin, cells - margin) as f64 / cells as f64);
        }
        let now = settings(values);
        if let Some([least, most]) = now.overlaps().filter(|_| !given.contains(&"overlap")) {
            values.set_number("overlap", now.cut.overlap.min(most).max(least) as f64);
        }
    }

    fn follow_edit(&self, values: &mut Values, previous: &Values, edited: &[&str]) {
        settings(values).stated.follow_edit(values, edited);
        let wanted = settings(values);
        let (cells, margin) = (wanted.stated.cells, wanted.cut.overlap + 1);
        if edited == ["overlap"] && 2 * margin <= cells {
            values.set_number("cut", wanted.cut.at.clamp(margin, cells - margin) as f64 / cells as f64);
        }
        self.adapt(values, edited);
        let now = settings(values);
        let is_new_grid = values.value("h") != previous.value("h") && !edited.contains(&"mode");
        if is_new_grid && now.mode >= Some(now.stated.cells) {
            values.set_number("mode", (now.stated.cells - 1) as f64);
        }
    }

    fn check(&self, values: &Values) -> Result<()> {
        let settings @ Settings { stated, place, cut, .. } = &settings(values);
        let cells = stated.cells;
        stated.check()?;
        let margin = settings.overlaps().map_or(0, |[least, _]| least) + 1;
        let nearest = cut.at.clamp(margin, cells - margin);
        if (place * cells as f64 - nearest as f64).abs() > 1e-6 {
            let id = if nearest == cut.at { "refusal.cut-off-grid" } else { "refusal.cut-at-wall" };
            return Err(Error::at("cut", say!(id, cells, nearest = stated.length(nearest))));
        }
        match settings.overlaps() {
            Some([least, _]) if cut.overlap < least => {
                return Err(Error::at("overlap", say!("refusal.no-overlap")));
            }
            Some([_, most]) if cut.overlap > most => {
                return Err(Error::at("overlap", say!("refusal.swallowed", most)));
            }
            _ => {}
        }
        if settings.mode >= Some(cells) {
            return Err(Error::at("mode", say!("refusal.short-wave", most = cells - 1)));
        }
        Ok(())
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let Settings { cut, exchange, .. } = settings(values);
        Vec::from_iter(
            (cut.overlap == 0 && exchange == Exchange::Robin(0.0)).then(|| say!("warning.fluxes-alone")),
        )
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        settings(values).stated.hides(key)
    }

    fn has_error(&self, values: &Values, kind: ErrorKind) -> bool {
        settings(values).stated.has_error(kind)
    }
}
