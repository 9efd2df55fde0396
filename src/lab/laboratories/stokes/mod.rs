//! The laboratory of Stokes flow, on the tab of the oscillating media.
//!
//! Its keys are in `settings`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/stokes.json`.

mod estimate;
mod field;
mod portrait;
mod rules;
pub mod settings;
mod story;
pub mod studies;
mod verdict;
mod view;

use super::periodic_schwarz::PeriodicSchwarz;
use crate::lab::exhibit::Exhibit;
use crate::lab::prelude::*;
use crate::lab::scenario::{Entry, Family};
use crate::methods::periodic::CoarseSpace;
use crate::methods::stokes::{self, CellFlows, Staggered, Stokes, Subdomains, Subspaces};
use settings::{KEYS, Settings, settings};

pub static FAMILY: Family = Family {
    id: "stokes",
    tab: "media",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "pressure",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.direct-velocity")],
    measure: Some("measure.residual"),
    traces: &[],
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let Settings { periodic: PeriodicSchwarz { periods, coarse, stopping, .. }, holes, subspaces } =
        settings(values);
    let inputs = (holes, periods, subspaces);
    let cell = cache.get("cell-flows", holes, || Ok(CellFlows::new(holes)?))?;
    let subdomains = cache
        .get("subdomain", inputs, || Ok(Subdomains::new(Staggered::walled(holes, periods), subspaces)?))?;
    let coarse = stokes::coarse_space(&cell, &subdomains.grid, coarse)?;
    Ok(Box::new(Stokes::new(cell, subdomains, coarse, stopping)))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "stokes-schwarz",
    menus: &[("method", "stokes-schwarz")],
    family: &FAMILY,
    keys: &[KEYS],
    build,
}];

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    /// The slice runs along a channel.
    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let periodic @ PeriodicSchwarz { periods, .. } = settings(scenario).periodic;
        periodic.geometry().sliced_at((3 * periods / 4) as f64 / periods as f64)
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(scenario, focus)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let Settings { periodic, holes, subspaces } = settings(&run.scenario);
        // With larger holes and subdomains of periods the rate is below 0.3.
        let has_small_holes = holes.fraction <= 0.15 && periodic.coarse != CoarseSpace::None;
        Ok(Vec::from_iter(match subspaces {
            Subspaces::Periods => {
                (has_small_holes && run.rate() > Some(0.5)).then(|| say!("warning.small-holes"))
            }
            Subspaces::Vertices => (run.rate() > Some(0.8)).then(|| say!("warning.small-subdomains")),
        }))
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn portrait(&self, run: &Run) -> Option<(Figure, String)> {
        Some(portrait::channel(&run.method_as::<Stokes>()?.cell))
    }
}
