//! The laboratory of DG upscaling.
//!
//! Its keys are in `settings`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/upscaling.json`.

mod estimate;
mod jumps;
mod rules;
pub mod settings;
mod sparsity;
mod story;
mod studies;
mod verdict;
mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait;
use crate::lab::scenario::{Entry, Family};
use crate::methods::upscaling::Upscaling;
use settings::{KEYS, SLICE, settings};

pub static FAMILY: Family = Family {
    id: "upscaling",
    tab: "upscaling",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "sum",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Exact, "against.exact"), (ErrorKind::Reference, "against.full-dg")],
    measure: None,
    traces: &view::TRACES,
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    Ok(Box::new(Upscaling::new(settings(values).discretisation, cache)?))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "dg-upscaling",
    menus: &[("method", "dg-upscaling")],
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
        // Steps of half a cell reach each corner's quarter of it.
        Geometry::new(UNIT_SQUARE, settings(scenario).size / 2.0)
            .sliced_at(SLICE)
            .with([Handle::marker([0.3, 0.7], "cell")])
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(scenario, focus)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let cell = verdict::unit_cell(settings(&run.scenario).discretisation)?;
        Ok(Vec::from_iter(cell.as_ref().map(portrait::doubt).transpose()?.flatten()))
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, scenario: &Scenario) -> Vec<Offer> {
        if settings(scenario).has_medium() { vec![studies::RACE] } else { studies::OFFERS.into() }
    }

    fn shows(&self, scenario: &Scenario, quantity: &str) -> bool {
        let absent: &[&str] =
            if settings(scenario).has_medium() { &["error"] } else { &["difference", "coefficient"] };
        !absent.contains(&quantity)
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        Ok(Vec::from_iter(
            run.method_as::<Upscaling>().map(|method| ("sparsity", sparsity::figure(&method.system))),
        ))
    }
}
