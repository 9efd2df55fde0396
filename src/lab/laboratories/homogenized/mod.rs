//! The laboratory of diffusion through an oscillating medium.
//!
//! Its keys are in `settings`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/homogenized.json`.

pub mod estimate;
pub mod rules;
pub mod settings;
pub mod studies;
pub mod verdict;
pub mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait;
use crate::lab::scenario::{Entry, Family};
use crate::methods::homogenized::Schwarz;
use settings::{KEYS, Settings, settings};

pub static FAMILY: Family = Family {
    id: "homogenized",
    tab: "media",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.direct-solve")],
    measure: Some("measure.residual"),
    traces: &[],
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    Ok(Box::new(settings(values).build(cache)?))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "homogenized-schwarz",
    menus: &[("method", "homogenized-schwarz")],
    family: &FAMILY,
    keys: &[KEYS],
    build,
}];

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        settings(scenario).periodic.geometry().sliced_at(0.48)
    }

    fn story(&self, scenario: &Scenario) -> Story {
        let Settings { periodic, medium } = settings(scenario);
        Story {
            terms: periodic.terms(),
            ..medium.story(&format!("idea.homogenized.{}", periodic.coarse.name()))
        }
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        settings(scenario).periodic.landmarks(focus, true)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let overshoot =
            verdict::overshoot(run).map(|times| say!("warning.overshoot", times = decimal(times, 2)));
        let cell = run.method_as::<Schwarz>().map(|method| portrait::doubt(method.cell())).transpose()?;
        Ok(cell.flatten().into_iter().chain(overshoot).collect())
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn portrait(&self, run: &Run) -> Option<(Figure, String)> {
        Some(portrait::one_period(run.method_as::<Schwarz>()?.cell()))
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        Ok(run
            .method_as::<Schwarz>()
            .map(|method| ("ellipses", portrait::ellipses(method.cell())))
            .into_iter()
            .collect())
    }
}
