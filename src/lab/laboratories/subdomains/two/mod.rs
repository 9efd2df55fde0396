//! The laboratory of two subdomains.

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
use crate::lab::problems::unit_square::{ERRORS, FORMULAS, OVERLAP};
use crate::lab::scenario::{Entry, Family, Menus};
use crate::lab::view::geometry::Band;
use crate::methods::subdomains::two::{Pair, Tuning, TwoSubdomains};
use settings::{CUT, OTHERS, ROBIN, Settings, THETA, settings};

static FAMILY: Family = Family {
    id: "two",
    tab: "subdomains",
    rules: &rules::KeyRules,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &["stiffness"],
    errors: ERRORS,
    measure: Some("measure.mismatch"),
    traces: &view::TRACES,
};

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let Settings { ref stated, cut, mut exchange, is_optimal, mode, solver, stopping, .. } = settings(values);
    let model = stated.model(cache)?;
    if is_optimal {
        exchange = exchange.with(
            cache.get("tuning", (stated.clone(), cut, exchange), || Tuning::new(&model, cut, exchange))?.best,
        );
    }
    Ok(Box::new(TwoSubdomains::new(Pair::new(&model, cut, exchange, solver)?, cut, mode, stopping)?))
}

const fn entry(name: &'static str, menus: Menus, keys: &'static [&'static [Key]]) -> Entry {
    Entry { name, menus, family: &FAMILY, keys, build }
}

const SCHWARZ: &[&[Key]] = &[&[CUT, OVERLAP], OTHERS, FORMULAS];
const RELAXED: &[&[Key]] = &[&[CUT, THETA], OTHERS, FORMULAS];

static METHODS: &[Entry] = &[
    entry("alternating-schwarz", &[("method", "two"), ("algorithm", "alternating")], SCHWARZ),
    entry("parallel-schwarz", &[("method", "two"), ("algorithm", "parallel")], SCHWARZ),
    entry(
        "optimized-schwarz",
        &[("method", "two"), ("algorithm", "optimized")],
        &[&[CUT, OVERLAP, ROBIN], OTHERS, FORMULAS],
    ),
    entry("dirichlet-neumann", &[("method", "two"), ("algorithm", "dirichlet-neumann")], RELAXED),
    entry("neumann-neumann", &[("method", "two"), ("algorithm", "neumann-neumann")], RELAXED),
];

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let settings @ Settings { stated, cut, .. } = &settings(scenario);
        let band = settings.overlaps().map(|[least_width, _]| Band {
            key: "overlap",
            width: cut.overlap,
            least_width,
        });
        let line = Handle::Line { key: "cut", cells: stated.cells, at: cut.at, band };
        Geometry::new(UNIT_SQUARE, stated.h).sliced_at(0.5).with_interfaces().with([line])
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(&settings(scenario))
    }

    fn landmarks(&self, scenario: &Scenario, _: Point) -> Vec<Landmark> {
        story::landmarks(&settings(scenario))
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        Ok(run
            .method_as::<TwoSubdomains>()
            .map(|two| settings(&run.scenario).stated.doubts(&two.pair.model))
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
        let (cells, least) = (settings.stated.cells, settings.overlaps().map_or(0, |[least, _]| least));
        // The stops do not depend on the other sliders, so that none is rebuilt while one moves.
        match key {
            "cut" => Some((least + 1..cells - least).map(|line| line as f64 / cells as f64).collect()),
            "overlap" => Some((least..cells / 2).map(|cells| cells as f64).collect()),
            "mode" => Some((1..cells).map(|k| k as f64).collect()),
            _ => None,
        }
    }

    fn figures(&self, run: &Run, spectrum: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        let tunes = estimate::has_parameter_chart(&settings(&run.scenario));
        run.method_as::<TwoSubdomains>().map_or(Ok(Vec::new()), |two| figures::figures(two, spectrum, tunes))
    }
}
