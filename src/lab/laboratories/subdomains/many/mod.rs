//! The laboratory of many subdomains.

mod estimate;
mod figures;
mod rules;
mod settings;
mod story;
mod studies;
mod verdict;
mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::prelude::*;
use crate::lab::problems::unit_square::{ERRORS, FORMULAS};
use crate::lab::scenario::{Entry, Family, Menus};
use crate::methods::subdomains::many::ManySubdomains;
use settings::{KRYLOV, LAYOUT, OTHERS, SCHWARZ, Settings, settings};

static FAMILY: Family = Family {
    id: "many",
    tab: "subdomains",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &["stiffness"],
    errors: ERRORS,
    measure: Some("measure.residual"),
    traces: &view::TRACES,
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    Ok(Box::new(settings(values).build(cache)?))
}

const fn entry(name: &'static str, menus: Menus, keys: &'static [&'static [Key]]) -> Entry {
    Entry { name, menus, family: &FAMILY, keys, build }
}

const UNSYMMETRIC: &[&[Key]] = &[LAYOUT, SCHWARZ, KRYLOV, OTHERS, FORMULAS];
const TOUCHING: &[&[Key]] = &[LAYOUT, OTHERS, FORMULAS];

static METHODS: &[Entry] = &[
    entry(
        "additive-schwarz",
        &[("method", "overlapping"), ("algorithm", "additive")],
        &[LAYOUT, SCHWARZ, OTHERS, FORMULAS],
    ),
    entry("restricted-schwarz", &[("method", "overlapping"), ("algorithm", "restricted")], UNSYMMETRIC),
    entry(
        "multiplicative-schwarz",
        &[("method", "overlapping"), ("algorithm", "multiplicative")],
        UNSYMMETRIC,
    ),
    entry("bddc", &[("method", "substructuring"), ("algorithm", "bddc")], TOUCHING),
    entry("feti-dp", &[("method", "substructuring"), ("algorithm", "feti-dp")], TOUCHING),
];

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let Settings { stated, boxes, .. } = &settings(scenario);
        let brush = Handle::Brush { key: "paint", cells: stated.cells, bars: stated.bars.clone() };
        Geometry::new(UNIT_SQUARE, 1.0 / boxes.counts[0].max(boxes.counts[1]) as f64)
            .sliced_at(0.5)
            .with_interfaces()
            .with([Handle::marker([0.44, 0.56], "subdomain")])
            .with(stated.solution.is_none().then_some(brush))
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(&settings(scenario))
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(&settings(scenario), focus)
    }

    fn shows(&self, scenario: &Scenario, quantity: &str) -> bool {
        view::shows(&settings(scenario), quantity)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        Ok(run
            .method_as::<ManySubdomains>()
            .map(|many| settings(&run.scenario).stated.doubts(&many.model))
            .unwrap_or_default())
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn stops(&self, scenario: &Scenario, key: &str) -> Option<Vec<f64>> {
        let settings = settings(scenario);
        let mut stops: Vec<f64> = match key {
            "h" => [128, 96, 64, 48, 32, 24, 16, 8].map(|cells| 1.0 / settings.fitting(cells) as f64).into(),
            "overlap" => (1..=settings.most_overlap()).map(|cells| cells as f64).collect(),
            _ => return None,
        };
        stops.dedup();
        Some(stops)
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        run.method_as::<ManySubdomains>().map_or(Ok(Vec::new()), |many| figures::figures(&run.scenario, many))
    }
}
