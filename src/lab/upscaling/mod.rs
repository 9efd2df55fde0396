//! The laboratory of DG upscaling.

mod jumps;
mod sparsity;
mod story;
mod studies;
mod verdict;
mod view;

use super::laboratory::{Geometry, Laboratory};
use super::run::Run;
use super::scenario::{
    Entry, Family, Format, Key, Range, Rules, Scenario, Values, Widget, key, number, one_over, tolerance,
};
use super::story::{Landmark, Story};
use super::study::{Figure, Offer};
use super::verdict::Verdict;
use crate::fem::quads::UNIT_SQUARE;
use crate::iteration::Spectrum;
use crate::lab::exhibit::Exhibit;
use crate::mesh::Point;
use crate::methods::upscaling::{Discretisation, SAFE_PENALTY, System, Upscaling, least_penalty};
use crate::methods::{Cache, ErrorKind, MAX_UNKNOWNS};
use crate::plot::text::decimal;
use crate::words::say;
use crate::{Error, Result};

/// The line of the poster's slice.
const SLICE: f64 = 0.48;

pub static FAMILY: Family = Family {
    id: "upscaling",
    tab: "upscaling",
    rules: &Lab,
    quantities: &view::QUANTITIES,
    solution: "sum",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Exact, "against.exact"), (ErrorKind::Reference, "against.full-dg")],
    measure: None,
    traces: &view::TRACES,
};

pub const KEYS: &[Key] = &[
    Key {
        format: Format::Fraction(Range::new(1.0 / 256.0, 1.0)),
        widget: Widget::Slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.0])),
        primary: true,
        ..key("H", "H", "coarse-size", "1/4")
    },
    Key {
        format: Format::Number(Range::whole(1.0, 128.0)),
        widget: Widget::Slider(&[1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
        primary: true,
        ..key("ratio", "H/h", "cell-refinement", "4")
    },
    Key {
        format: Format::Number(Range::whole(1.0, 32.0)),
        widget: Widget::Slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0]),
        primary: true,
        ..key("k", "k", "wave-number", "1")
    },
    Key {
        format: Format::Number(Range::new(-1e6, 1e6)),
        widget: Widget::Slider(&[2.5, 3.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 1000.0]),
        primary: true,
        ..key("penalty", "σ", "penalty", "10")
    },
    tolerance("tolerance-unused", "1e-8"),
];

fn settings(scenario: &Values) -> Discretisation {
    Discretisation {
        coarse: (1.0 / scenario.number("H")).round() as usize,
        ratio: scenario.number("ratio") as usize,
        penalty: scenario.number("penalty"),
        k: scenario.number("k"),
        solver: scenario.solver(),
    }
}

/// The dimensions of V_H and V_{H,h}.
fn unknowns(scenario: &Values) -> [f64; 2] {
    let Discretisation { coarse, ratio, .. } = settings(scenario);
    [2, 2 * ratio - 2].map(|side| ((side * coarse) as f64).powi(2))
}

pub fn build(scenario: &Values, _: &Cache) -> Result<Box<dyn Exhibit>> {
    Ok(Box::new(Upscaling { system: System::new(settings(scenario))? }))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "dg-upscaling",
    choices: &[("method", "dg-upscaling")],
    family: &FAMILY,
    keys: &[KEYS],
    build,
}];

impl Rules for Lab {
    fn check(&self, scenario: &Values) -> Result<()> {
        let Discretisation { coarse, ratio, penalty, .. } = settings(scenario);
        if (scenario.number("H") * coarse as f64 - 1.0).abs() > 1e-9 {
            let nearest = number::format_fraction(1.0 / coarse as f64);
            return Err(Error::at("H", say!("refusal.whole-cells", nearest)));
        }
        let total = self.unknowns(scenario);
        if total > MAX_UNKNOWNS {
            return Err(Error::at(
                "ratio",
                say!("refusal.large-grids", unknowns = total, most = MAX_UNKNOWNS),
            ));
        }
        if ratio > 1 && coarse > 128 {
            return Err(Error::at("H", say!("refusal.large-schur-complement")));
        }
        let is_too_small = |least: &f64| penalty <= least + 1e-4;
        let least = is_too_small(&SAFE_PENALTY).then(|| least_penalty(coarse * ratio));
        if let Some(least) = least.filter(is_too_small) {
            let [penalty, least] = [penalty, least].map(|x| decimal(x, 4));
            return Err(Error::at("penalty", say!("refusal.small-penalty", penalty, least)));
        }
        Ok(())
    }

    fn unknowns(&self, scenario: &Values) -> f64 {
        unknowns(scenario).iter().sum()
    }

    fn warnings(&self, scenario: &Values) -> Vec<String> {
        let Discretisation { coarse, ratio, k, .. } = settings(scenario);
        let is_unresolved = ((coarse * ratio) as f64) < 2.0 * k;
        Vec::from_iter(is_unresolved.then(|| say!("warning.unresolved-wave")))
    }

    fn hides(&self, _: &Values, key: &str) -> bool {
        ["tol", "maxIterations"].contains(&key)
    }
}

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        // Steps of half a cell reach each corner's quarter of it.
        let bare = Geometry::bare(UNIT_SQUARE, scenario.number("H") / 2.0);
        Geometry { slice: Some(SLICE), focus: Some([0.3, 0.7]), marks_traces: true, ..bare }
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(scenario, focus)
    }

    fn verdict(&self, run: &Run, cache: &Cache) -> Result<Verdict> {
        verdict::verdict(run, cache)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<Figure>> {
        Ok(Vec::from_iter(run.method_as::<Upscaling>().map(|method| sparsity::figure(&method.system))))
    }
}
