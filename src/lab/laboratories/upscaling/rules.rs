//! How the keys of DG upscaling bear on each other.

use super::estimate::{estimate, unknowns};
use super::settings::settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::check_whole_periods;
use crate::lab::scenario::Rules;
use crate::methods::MAX_UNKNOWNS;
use crate::methods::upscaling::{Discretisation, SAFE_ANISOTROPIC_PENALTY, SAFE_PENALTY, least_penalty};
use crate::problem::{Material, Pattern};

/// Cells along a side of the largest fine grid in a medium. Errors need full DG on it.
const MAX_FINE_CELLS: usize = 256;
/// Cells per period that resolve a medium fairly.
const RESOLVED: usize = 8;

/// Sets H/h so that the fine grid resolves the medium, as far as it can.
fn fit_ratio(values: &mut Values) {
    let Discretisation { coarse, material: Some(material), .. } = settings(values).discretisation else {
        return;
    };
    let most = (MAX_FINE_CELLS / coarse).clamp(1, 128);
    let least = (RESOLVED * material.periods).div_ceil(coarse).min(most);
    let ratio = (least..=most).find(|ratio| resolves(coarse * ratio, material)).unwrap_or(least);
    values.set_number("ratio", ratio as f64);
}

fn resolves(cells: usize, material: Material) -> bool {
    cells.is_multiple_of(material.periods * material.grain())
}

fn check_medium(
    Discretisation { coarse, ratio, penalty, .. }: Discretisation,
    material: Material,
) -> Result<()> {
    if coarse * ratio > MAX_FINE_CELLS {
        let cause = say!("refusal.large-fine-grid", cells = coarse * ratio, most = MAX_FINE_CELLS);
        return Err(Error::at("ratio", cause));
    }
    let is_anisotropic = material.period().is_some_and(|medium| medium.pattern == Pattern::Anisotropic);
    let least = if is_anisotropic { SAFE_ANISOTROPIC_PENALTY } else { SAFE_PENALTY };
    if penalty <= least + 1e-4 {
        return Err(Error::at(
            "penalty",
            say!("refusal.unsafe-penalty", penalty = decimal(penalty, 4), least),
        ));
    }
    Ok(())
}

pub struct KeyRules;

impl Rules for KeyRules {
    fn adapt(&self, values: &mut Values, given: &[&str]) {
        if !given.contains(&"medium") && ["eps", "contrast"].iter().any(|key| given.contains(key)) {
            values.set_text("medium", "paper");
        }
        if !given.contains(&"ratio") {
            fit_ratio(values);
        }
    }

    fn follow_edit(&self, values: &mut Values, previous: &Values, edited: &[&str]) {
        if edited.contains(&"ratio") || !["medium", "eps", "H"].iter().any(|key| edited.contains(key)) {
            return;
        }
        if settings(previous).has_medium() && !settings(values).has_medium() {
            ["ratio", "eps", "contrast", "seed", "cell"].into_iter().for_each(|key| values.reset(key));
        }
        fit_ratio(values);
    }

    fn check(&self, values: &Values) -> Result<()> {
        let Discretisation { coarse, ratio, penalty, .. } = settings(values).discretisation;
        if (settings(values).size * coarse as f64 - 1.0).abs() > 1e-9 {
            let nearest = number::format_fraction(1.0 / coarse as f64);
            return Err(Error::at("H", say!("refusal.whole-cells", nearest)));
        }
        if let Some(material) = settings(values).discretisation.material {
            check_whole_periods(settings(values).medium.eps)?;
            check_medium(settings(values).discretisation, material)?;
        }
        let total = unknowns(settings(values).discretisation);
        if total > MAX_UNKNOWNS {
            return Err(Error::at(
                "ratio",
                say!("refusal.large-grids", unknowns = grouped(total), most = grouped(MAX_UNKNOWNS)),
            ));
        }
        let is_too_small = |least: &f64| penalty <= least + 1e-4;
        let least = is_too_small(&SAFE_PENALTY).then(|| least_penalty(coarse * ratio));
        if let Some(least) = least.filter(is_too_small) {
            let [penalty, least] = [penalty, least].map(|x| decimal(x, 4));
            return Err(Error::at("penalty", say!("refusal.small-penalty", penalty, least)));
        }
        Ok(())
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(settings(values).discretisation)
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let Discretisation { coarse, ratio, k, material, .. } = settings(values).discretisation;
        if let Some(material) = material {
            let cells = material.periods * material.grain().max(2);
            let is_cut = !resolves(coarse * ratio, material) || coarse * ratio < cells;
            return Vec::from_iter(is_cut.then(|| say!("warning.unresolved-medium", cells)));
        }
        let is_unresolved = ((coarse * ratio) as f64) < 2.0 * k;
        Vec::from_iter(is_unresolved.then(|| say!("warning.unresolved-wave")))
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        match key {
            "tol" | "maxIterations" => true,
            "k" => settings(values).has_medium(),
            "eps" | "contrast" => !settings(values).has_medium(),
            _ => settings(values).medium.hides(key),
        }
    }

    fn needs_reference(&self, values: &Values) -> bool {
        settings(values).has_medium()
    }

    fn has_error(&self, values: &Values, kind: ErrorKind) -> bool {
        kind == ErrorKind::Reference || !settings(values).has_medium()
    }
}
