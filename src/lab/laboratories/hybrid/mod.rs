//! The laboratory of the primal hybrid method.
//!
//! Its keys are in `settings`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/hybrid.json`.

mod estimate;
mod figures;
mod rules;
pub mod settings;
mod story;
pub mod studies;
mod verdict;
mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::expense::skips_direct_solve;
use crate::lab::prelude::*;
use crate::lab::scenario::{Entry, Family};
use crate::methods::hybrid::{Hybrid, Layout, Pairing, Update};
use figures::{error_ratios, rate_against_rho};
use settings::{KEYS, RHO, Settings, settings};

pub static FAMILY: Family = Family {
    id: "hybrid",
    tab: "interfaces",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.single-domain")],
    measure: Some("measure.jump"),
    traces: &view::TRACES,
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    Ok(Box::new(settings(values).build(cache)?))
}

pub static METHODS: &[Entry] = &[
    Entry { name: "uzawa", menus: &[("method", "uzawa")], family: &FAMILY, keys: &[KEYS, &[RHO]], build },
    Entry { name: "feti-cg", menus: &[("method", "feti-cg")], family: &FAMILY, keys: &[KEYS], build },
];

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let square = Geometry::new(Rect::new(-1.0, 1.0, -1.0, 1.0), settings(scenario).h);
        Geometry { surface: true, ..square.sliced_at(0.5).with_interfaces() }
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, _: Point) -> Vec<Landmark> {
        story::landmarks(scenario)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let Settings { layout, pairing, update, .. } = settings(&run.scenario);
        let Update::Uzawa(Some(rho)) = update else { return Ok(Vec::new()) };
        let has_crept = || {
            let [_, greatest] = run.method_as::<Hybrid>()?.extremes().ok()??;
            // On coarse grids the greatest eigenvalue is below 12, so a larger ρ is too long in any case.
            Some(rho * 12.0 < 1.6 && rho * greatest > 1.6)
        };
        let is_prone = pairing == Pairing::Half && layout != Layout::Strips;
        Ok(Vec::from_iter((is_prone && has_crept() == Some(true)).then(|| say!("warning.creeping"))))
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn figures(&self, run: &Run, spectrum: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        let Some(hybrid) = run.method_as::<Hybrid>() else { return Ok(Vec::new()) };
        let ratios =
            (!skips_direct_solve(&run.scenario)).then(|| error_ratios(run, hybrid, spectrum)).transpose()?;
        let mut figures = Vec::from_iter(ratios.map(|figure| ("ratios", figure)));
        figures.extend(
            hybrid
                .extremes()?
                .zip(hybrid.rho)
                .map(|(extremes, rho)| ("parameter", rate_against_rho(extremes, rho))),
        );
        Ok(figures)
    }
}
