//! How the keys of many subdomains bear on each other.

use super::estimate::estimate;
use super::settings::{MAX_CELLS, Settings, settings};
use crate::lab::prelude::*;
use crate::lab::scenario::Rules;
use crate::methods::subdomains::many::CoarseSpace;

pub struct KeyRules;

impl Rules for KeyRules {
    fn adapt(&self, values: &mut Values, given: &[&str]) {
        let before = settings(values);
        let cells = before.fitting(before.stated.cells);
        if !given.contains(&"h") && cells <= MAX_CELLS {
            values.set_number("h", 1.0 / cells as f64);
        }
        let now = settings(values);
        if !given.contains(&"overlap") {
            values.set_number("overlap", now.boxes.overlap.min(now.most_overlap()).max(1) as f64);
        }
    }

    fn follow_edit(&self, values: &mut Values, _: &Values, edited: &[&str]) {
        settings(values).stated.follow_edit(values, edited);
        self.adapt(values, edited);
    }

    fn check(&self, values: &Values) -> Result<()> {
        let settings @ Settings { stated, boxes, coarse, .. } = &settings(values);
        let ([columns, rows], cells, nearest) = (boxes.counts, stated.cells, settings.fitting(stated.cells));
        stated.check()?;
        let refuse = |key, cause| Err(Error::at(key, cause));
        if columns * rows == 1 {
            refuse("layout", say!("refusal.one-box"))
        } else if nearest > MAX_CELLS {
            refuse("layout", say!("refusal.no-grid", columns, rows, most = MAX_CELLS))
        } else if nearest != cells {
            refuse("layout", say!("refusal.uneven-boxes", columns, rows, cells, nearest))
        } else if coarse.is_some() && boxes.overlap == 0 {
            refuse("overlap", say!("refusal.uncovered"))
        } else if boxes.overlap > settings.most_overlap() {
            refuse("overlap", say!("refusal.swallowed", most = settings.most_overlap()))
        } else if stated.bars.iter().any(|bar| bar.width() <= 0.0 || bar.height() <= 0.0) {
            refuse("paint", say!("refusal.empty-bar"))
        } else {
            Ok(())
        }
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let Settings { stated, boxes, coarse, .. } = &settings(values);
        let is_cut = !stated.follows_paint();
        let is_empty = matches!(coarse, Some(CoarseSpace::Grid) | None) && boxes.cross_points().len() == 0;
        let warnings = [(is_cut, "warning.paint-off-grid"), (is_empty, "warning.no-cross-points")];
        warnings.into_iter().filter(|warning| warning.0).map(|(_, id)| say!(id)).collect()
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        let settings = settings(values);
        match key {
            "threshold" => !settings.is_geneo(),
            "contrast" => settings.stated.bars.is_empty(),
            _ => settings.stated.hides(key),
        }
    }

    fn has_error(&self, values: &Values, kind: ErrorKind) -> bool {
        settings(values).stated.has_error(kind)
    }
}
