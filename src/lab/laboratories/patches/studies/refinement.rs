//! Errors against H, with the patch and H/h held fixed.

use crate::lab::laboratories::patches::layout;
use crate::lab::laboratories::patches::problems::discretisation;
use crate::lab::laboratories::patches::settings::{Algorithm, settings};
use crate::lab::prelude::*;
use crate::lab::study::{self, enough};
use crate::methods::patches::multiplier::FluxRule;
use crate::methods::patches::sweeps::CoarseSpace;
use crate::methods::patches::two_grid::{Grids, Nesting, Reference};

const MAX_LEVELS: usize = 5;

pub const OFFER: Offer =
    Offer { name: "refinement", label: "study.refinement.label", inputs: Scenario::to_string, plan };

/// The scenario with H halved `halvings` times, if that is valid.
fn level(scenario: &Scenario, halvings: i32) -> Option<Scenario> {
    let (settings, factor) = (&settings(scenario), 2f64.powi(halvings));
    let size = number::format(layout::coarse_grid(settings).spacing() / factor);
    // The iteration error has to fall at least as fast as the discretisation error.
    let tolerance = number::format((settings.stopping.tolerance / factor.max(1.0).powi(3)).max(1e-30));
    let cells: Vec<String> = settings.cells.iter().flatten().map(|n| number::format(n * factor)).collect();
    scenario.with_pairs(&[("H", &size), ("tol", &tolerance), ("cells", &cells.join(","))]).ok()
}

/// The levels round the scenario's own, from coarse to fine, that are small enough.
pub fn levels(scenario: &Scenario, with_reference: bool) -> Result<Vec<Scenario>> {
    let is_affordable = |level: &Scenario| {
        let reference = with_reference.then(|| Reference::of(&discretisation(&settings(level))));
        level.suits_a_study()
            && reference.is_none_or(|reference| {
                !reference.falls_short
                    && reference.is_possible()
                    && level.estimate().reference.is_within(SIDE_RUN)
            })
    };
    let valid = (-6..MAX_LEVELS as i32).filter_map(|halvings| Some((halvings, level(scenario, halvings)?)));
    let levels: Vec<Scenario> = valid
        .filter(|(halvings, level)| (*halvings >= 0 || settings(level).size <= 0.25) && is_affordable(level))
        .map(|(_, level)| level)
        .take(MAX_LEVELS)
        .collect();
    enough(levels)
}

fn plan(scenario: &Scenario, kind: ErrorKind) -> Result<Box<dyn Study>> {
    let note = text("study.refinement.patch.levels");
    let remark = |run: &Run, cache: &Cache| {
        let settings = &settings(&run.scenario);
        let grids = Grids::new(discretisation(settings), cache).ok().filter(|_| !run.is_single_solve())?;
        match (settings.algorithm, grids.nesting()) {
            _ if grids.has_unresolved_reference() == Ok(true) => Some(text("study.refinement.unresolved")),
            (Algorithm::Sweeps { space: CoarseSpace::Harmonic, .. }, Nesting::Neither) => {
                Some(text("study.refinement.cut-triangles"))
            }
            (Algorithm::Multiplier { rule: FluxRule::Variational, .. }, Nesting::Conforming) => {
                Some(text("study.refinement.not-nested"))
            }
            _ => None,
        }
    };
    Ok(study::refinement(
        levels(scenario, kind == ErrorKind::Reference)?,
        |level| settings(level).size,
        kind,
        note,
        remark,
    ))
}
