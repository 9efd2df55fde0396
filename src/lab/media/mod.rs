//! The laboratory of oscillating media.

mod portrait;
pub mod story;
pub mod studies;
pub mod verdict;
pub mod view;

use super::laboratory::{Geometry, Laboratory};
use super::run::Run;
use super::scenario::{
    Entry, Family, Format, Key, Range, Rules, Scenario, Value, Values, Widget, key, number, one_over,
    tolerance,
};
use super::story::{Landmark, Story};
use super::study::{Figure, Offer};
use super::verdict::Verdict;
use crate::fem::quads::UNIT_SQUARE;
use crate::iteration::Spectrum;
use crate::lab::exhibit::Exhibit;
use crate::linalg::Solver;
use crate::mesh::Point;
use crate::methods::schwarz::{CoarseSpace, Decomposition, Schwarz, UnitCell};
use crate::methods::{Cache, ErrorKind, MAX_UNKNOWNS};
use crate::plot::text::decimal;
use crate::problem::{Medium, Pattern};
use crate::words::say;
use crate::{Error, Result};

pub static FAMILY: Family = Family {
    id: "diffusion",
    tab: "media",
    rules: &Lab,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.direct-solve")],
    measure: Some("measure.residual"),
    traces: &[],
};

pub const PERIOD: Key = Key {
    format: Format::Fraction(Range::new(1.0 / 256.0, 0.5)),
    widget: Widget::Slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 4.0, 3.0, 2.0])),
    primary: true,
    ..key("eps", "ε", "period", "1/8")
};

pub const KEYS: &[Key] = &[
    Key {
        widget: Widget::Select(&["paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted"]),
        primary: true,
        ..key("medium", "", "medium", "paper")
    },
    Key {
        format: Format::Bits,
        widget: Widget::Paint,
        primary: true,
        ..key("cell", "", "painted-cell", "00207e203838080c")
    },
    Key {
        format: Format::NumberOr(Range::new(1e-4, 1e4), "auto"),
        widget: Widget::Slider(&[0.001, 0.01, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 361.0, 1000.0]),
        primary: true,
        ..key("contrast", "", "contrast", "auto")
    },
    PERIOD,
    Key {
        format: Format::Number(Range::whole(2.0, 256.0)),
        widget: Widget::Slider(&[2.0, 4.0, 8.0, 12.0, 16.0, 24.0, 32.0]),
        primary: true,
        ..key("ratio", "ε/h", "period-cells", "8")
    },
    Key {
        widget: Widget::Select(&["corrector", "galerkin", "plain", "none"]),
        primary: true,
        ..key("coarse", "", "coarse-space", "corrector")
    },
    tolerance("tolerance-residual", "1e-8"),
];

/// 1/ε.
pub fn periods(scenario: &Values) -> usize {
    (1.0 / scenario.number("eps")).round() as usize
}

pub fn check_periods(scenario: &Values, unknowns: f64, most: f64) -> Result<()> {
    let periods = periods(scenario) as f64;
    if (scenario.number("eps") * periods - 1.0).abs() > 1e-9 {
        let nearest = number::format_fraction(1.0 / periods);
        return Err(Error::at("eps", say!("refusal.whole-periods", nearest)));
    }
    if unknowns > most {
        return Err(Error::at("ratio", say!("refusal.large-grid", unknowns, most)));
    }
    Ok(())
}

pub fn coarse_space(scenario: &Values) -> CoarseSpace {
    match scenario.word("coarse") {
        "galerkin" => CoarseSpace::Galerkin,
        "plain" => CoarseSpace::Plain,
        "none" => CoarseSpace::None,
        _ => CoarseSpace::Corrector,
    }
}

fn medium(scenario: &Values) -> Medium {
    let pattern = match scenario.word("medium") {
        "laminate" => Pattern::Laminate,
        "checkerboard" => Pattern::Checkerboard,
        "inclusion" => Pattern::Inclusion,
        "anisotropic" => Pattern::Anisotropic,
        "painted" => {
            Pattern::Painted(if let Some(&Value::Bits(bits)) = scenario.value("cell") { bits } else { 0 })
        }
        _ => Pattern::Paper,
    };
    // The paper's coefficient runs from 1/3.8² to 1/0.2².
    let usual = if pattern == Pattern::Paper { 361.0 } else { 10.0 };
    Medium { pattern, contrast: scenario.numbers("contrast").first().copied().unwrap_or(usual) }
}

pub fn build(scenario: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let inputs @ (medium, ratio, solver) =
        (medium(scenario), scenario.number("ratio") as usize, scenario.solver());
    let cell = cache.get("unit-cell", inputs, || Ok(UnitCell::new(medium, ratio, solver)?))?;
    let local =
        cache.get("subdomain", inputs, || Ok(Solver::new(cell.stencil.repeated(2).matrix(), solver)?))?;
    let decomposition = Decomposition::new(cell, local, periods(scenario));
    let coarse = decomposition.coarse_space(coarse_space(scenario), solver)?;
    Ok(Box::new(Schwarz::new(decomposition, coarse, scenario.stopping())))
}

pub static METHODS: &[Entry] = &[Entry {
    name: "homogenized-schwarz",
    choices: &[("method", "homogenized-schwarz")],
    family: &FAMILY,
    keys: &[KEYS],
    build,
}];

impl Rules for Lab {
    fn follow_edit(&self, scenario: &mut Values, _: &Values, edited: &[&str]) {
        if edited.contains(&"medium") && !edited.contains(&"ratio") {
            let ratio =
                (scenario.number("ratio") as usize).next_multiple_of(medium(scenario).pattern.grain());
            scenario.set("ratio", Value::Numbers(vec![ratio as f64]));
        }
    }

    fn check(&self, scenario: &Values) -> Result<()> {
        check_periods(scenario, self.unknowns(scenario), MAX_UNKNOWNS)
    }

    fn unknowns(&self, scenario: &Values) -> f64 {
        (periods(scenario) as f64 * scenario.number("ratio") - 1.0).powi(2)
    }

    fn warnings(&self, scenario: &Values) -> Vec<String> {
        let grain = medium(scenario).pattern.grain();
        let is_cut = !(scenario.number("ratio") as usize).is_multiple_of(grain);
        Vec::from_iter(is_cut.then(|| say!("warning.cut-medium", grain)))
    }

    fn hides(&self, scenario: &Values, key: &str) -> bool {
        key == "cell" && scenario.word("medium") != "painted"
    }
}

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        Geometry {
            slice: Some(0.48),
            focus: Some([0.5, 0.5]),
            ..Geometry::bare(UNIT_SQUARE, scenario.number("eps"))
        }
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark> {
        story::landmarks(scenario, focus, true)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let overshoot =
            verdict::overshoot(run).map(|times| say!("warning.overshoot", times = decimal(times, 2)));
        let cell = run.method_as::<Schwarz>().map(|method| portrait::doubt(method.cell())).transpose()?;
        Ok(cell.flatten().into_iter().chain(overshoot).collect())
    }

    fn verdict(&self, run: &Run, cache: &Cache) -> Result<Verdict> {
        verdict::diffusion(run, cache)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn portrait(&self, run: &Run) -> Option<(Figure, String)> {
        Some(portrait::one_period(medium(&run.scenario), run.method_as::<Schwarz>()?.cell()))
    }

    fn figures(&self, run: &Run, _: &Spectrum) -> Result<Vec<Figure>> {
        Ok(run.method_as::<Schwarz>().map(|method| portrait::ellipses(method.cell())).into_iter().collect())
    }
}
