//! How the keys of the multiscale bases bear on each other.

use super::estimate::estimate;
use super::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{ChosenMedium, check_whole_periods};
use crate::lab::scenario::Rules;
use crate::methods::bases::Kind;

/// Cells along a side of the largest fine grid. Errors need a direct solve on it.
const MAX_FINE_CELLS: usize = 512;

/// Of the coarse grids that fit the fine one, the H that is nearest to that given.
fn nearest_size(settings: &Settings) -> f64 {
    let distance = |count: &usize| (*count as f64 * settings.size).ln().abs();
    let nearest = settings.coarse_grids().into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    1.0 / nearest.unwrap_or(2) as f64
}

fn fits(settings: &Settings) -> bool {
    let cells = settings.coarse_cells();
    (settings.size * cells as f64 - 1.0).abs() < 1e-9 && settings.fine_cells().is_multiple_of(cells)
}

fn fit_coarse_grid(values: &mut Values) {
    let settings = settings(values);
    if !fits(&settings) && settings.fine_cells() <= MAX_FINE_CELLS {
        values.set_number("H", nearest_size(&settings));
    }
}

pub struct KeyRules;

impl Rules for KeyRules {
    fn adapt(&self, values: &mut Values, given: &[&str]) {
        if !given.contains(&"H") {
            fit_coarse_grid(values);
        }
    }

    fn follow_edit(&self, values: &mut Values, _: &Values, edited: &[&str]) {
        ChosenMedium::follow_edit(values, edited);
        self.adapt(values, edited);
    }

    fn check(&self, values: &Values) -> Result<()> {
        let settings = settings(values);
        check_whole_periods(settings.medium.eps)?;
        let cells = settings.fine_cells();
        if cells > MAX_FINE_CELLS {
            return Err(Error::at("ratio", say!("refusal.large-fine-grid", cells, most = MAX_FINE_CELLS)));
        }
        if !fits(&settings) {
            let nearest = number::format_fraction(nearest_size(&settings));
            return Err(Error::at("H", say!("refusal.unfitting-grids", cells, nearest)));
        }
        Ok(())
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        settings(values).medium.warnings(settings(values).ratio)
    }

    fn needs_reference(&self, _: &Values) -> bool {
        true
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        let Settings { kind, medium, .. } = settings(values);
        match key {
            "tol" | "maxIterations" => true,
            "layers" => !matches!(kind, Kind::Lod { .. }),
            "oversampling" => !matches!(kind, Kind::Msfem { .. }),
            _ => medium.hides(key),
        }
    }
}
