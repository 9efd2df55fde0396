//! The laboratory of diffusion through an oscillating medium.
//!
//! Its keys are in `settings`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/homogenized.json`.

pub mod estimate;
pub mod rules;
pub mod settings;
pub mod story;
pub mod studies;
pub mod verdict;
pub mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::portrait;
use crate::lab::scenario::{Entry, Family};
use crate::linalg::Solver;
use crate::methods::homogenized::{Decomposition, Schwarz};
use crate::methods::periodic::UnitCell;
use settings::{KEYS, Periodic, Settings, settings};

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
    let Settings { periodic: Periodic { periods, ratio, coarse, solver, stopping, .. }, medium, .. } =
        *settings(values);
    let inputs = (medium, ratio, solver);
    let cell = cache.get("unit-cell", inputs, || Ok(UnitCell::new(medium, ratio, solver)?))?;
    let local =
        cache.get("subdomain", inputs, || Ok(Solver::new(cell.stencil.repeated(2).matrix(), solver)?))?;
    let decomposition = Decomposition::new(cell, local, periods);
    let coarse = decomposition.coarse_space(coarse, solver)?;
    Ok(Box::new(Schwarz::new(decomposition, coarse, stopping)))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "homogenized-schwarz",
    choices: &[("method", "homogenized-schwarz")],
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
        story::geometry(settings(scenario).periodic.eps, 0.48)
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(settings(scenario).periodic.periods, focus, true)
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
        Some(portrait::one_period(settings(&run.scenario).medium, run.method_as::<Schwarz>()?.cell()))
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        Ok(run
            .method_as::<Schwarz>()
            .map(|method| ("ellipses", portrait::ellipses(method.cell())))
            .into_iter()
            .collect())
    }
}
