//! The laboratory of the primal hybrid method.

mod story;
pub mod studies;
mod verdict;
mod view;

use super::laboratory::{Geometry, Laboratory};
use super::run::Run;
use super::scenario::{
    Entry, Family, Format, Key, Range, Rules, Scenario, Value, Values, Widget, key, number, one_over,
    tolerance,
};
use super::story::{Landmark, Story};
use super::study::{Figure, Offer};
use super::verdict::Verdict;
use crate::iteration::Spectrum;
use crate::lab::exhibit::Exhibit;
use crate::mesh::{Point, Rect};
use crate::methods::hybrid::{Hybrid, Layout, Pairing, Torn, Update, uzawa_radius};
use crate::methods::{Cache, ErrorKind, MAX_UNKNOWNS};
use crate::plot::text::decimal;
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::words::{say, text};
use crate::{Error, Result};

pub static FAMILY: Family = Family {
    id: "hybrid",
    tab: "interfaces",
    rules: &Lab,
    quantities: &view::QUANTITIES,
    solution: "solution",
    matrices: &view::MATRICES,
    errors: &[(ErrorKind::Reference, "against.single-domain")],
    measure: Some("measure.jump"),
    traces: &view::TRACES,
};

pub const KEYS: &[Key] = &[
    Key {
        widget: Widget::Select(&["l-shape", "strips", "2x2", "3x3", "4x4", "5x5", "6x6", "7x7", "8x8"]),
        primary: true,
        ..key("layout", "", "layout", "l-shape")
    },
    Key { widget: Widget::Select(&["h12", "l2"]), primary: true, ..key("pairing", "", "pairing", "h12") },
    Key {
        format: Format::Fraction(Range::new(1.0 / 512.0, 0.5)),
        widget: Widget::Slider(&one_over([128.0, 96.0, 64.0, 48.0, 32.0, 24.0, 16.0, 12.0, 8.0, 4.0])),
        primary: true,
        ..key("h", "h", "cell-size", "1/8")
    },
    Key { format: Format::Number(Range::new(0.0, 1e4)), ..key("reaction", "c", "constant-reaction", "0") },
    tolerance("tolerance-hybrid", "1e-7"),
];

pub const RHO: Key = Key {
    format: Format::NumberOr(Range::new(1e-9, 1e3), "optimal"),
    widget: Widget::Slider(&[
        0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.18, 0.2, 0.25, 0.3, 0.5,
        0.7, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0,
    ]),
    primary: true,
    ..key("rho", "ρ", "uzawa-step", "0.12")
};

fn layout(scenario: &Values) -> Layout {
    match scenario.word("layout") {
        "strips" => Layout::Strips,
        name => name[..1].parse().map_or(Layout::LShape, Layout::Squares),
    }
}

/// The valid h that is nearest to `h`.
fn fitting(layout: Layout, h: f64) -> f64 {
    let per_side = (2.0 / layout.unit()).round();
    2.0 / (per_side * (layout.unit() / h).round().max(2.0))
}

pub fn build(scenario: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let (layout, reaction, solver) = (layout(scenario), scenario.number("reaction"), scenario.solver());
    let h = fitting(layout, scenario.number("h"));
    let torn =
        cache.get("torn", (layout, h, reaction, solver), || Ok(Torn::new(layout, h, reaction, solver)?))?;
    let pairing = if scenario.word("pairing") == "l2" { Pairing::L2 } else { Pairing::Half };
    let update =
        scenario.value("rho").map_or(Update::Cg, |_| Update::Uzawa(scenario.numbers("rho").first().copied()));
    Ok(Box::new(Hybrid::new(torn, pairing, update, scenario.stopping())?))
}

pub static METHODS: &[Entry] = &[
    Entry { name: "uzawa", choices: &[("method", "uzawa")], family: &FAMILY, keys: &[KEYS, &[RHO]], build },
    Entry { name: "feti-cg", choices: &[("method", "feti-cg")], family: &FAMILY, keys: &[KEYS], build },
];

impl Rules for Lab {
    fn adapt(&self, scenario: &mut Values, given: &[&str]) {
        let layout = layout(scenario);
        if !given.contains(&"h") {
            scenario.set("h", Value::Numbers(vec![fitting(layout, scenario.number("h"))]));
        }
        if !given.contains(&"reaction") && layout.floats() {
            scenario.set("reaction", Value::Numbers(vec![1.0]));
        }
        // The paper's ρ suits only the paper's problem.
        if !given.contains(&"rho") && (layout != Layout::LShape || scenario.word("pairing") == "l2") {
            scenario.set("rho", Value::Word("optimal"));
        }
    }

    fn follow_edit(&self, scenario: &mut Values, previous: &Values, edited: &[&str]) {
        // A value that came with the previous layout or product goes with it.
        for (key, cause) in [("reaction", "layout"), ("rho", "layout"), ("rho", "pairing")] {
            if edited.contains(&cause) && !edited.contains(&key) && self.is_implied(previous, key) {
                scenario.reset(key);
            }
        }
        let mut kept = edited.to_vec();
        kept.retain(|&key| key != "h");
        if !edited.contains(&"layout") || scenario.number("reaction") > 0.0 {
            kept.push("reaction");
        }
        if !["layout", "pairing", "method"].iter().any(|key| edited.contains(key)) {
            kept.push("rho");
        }
        self.adapt(scenario, &kept);
    }

    fn check(&self, scenario: &Values) -> Result<()> {
        let (layout, h) = (layout(scenario), scenario.number("h"));
        let nearest = fitting(layout, h);
        if (h / nearest - 1.0).abs() > 1e-9 {
            let [side, nearest] = [2.0 / (2.0 / layout.unit()).round(), nearest].map(number::format_fraction);
            return Err(Error::at("h", say!("refusal.subdomain-cells", side, nearest)));
        }
        let unknowns = self.unknowns(scenario);
        if unknowns > MAX_UNKNOWNS {
            return Err(Error::at(
                "h",
                say!("refusal.large-grid", unknowns = unknowns.round(), most = MAX_UNKNOWNS),
            ));
        }
        Ok(())
    }

    fn unknowns(&self, scenario: &Values) -> f64 {
        layout(scenario).subdomains().iter().map(|rect| rect.width() * rect.height()).sum::<f64>()
            / scenario.number("h").powi(2)
    }

    fn warnings(&self, scenario: &Values) -> Vec<String> {
        let warning = match layout(scenario) {
            Layout::Squares(2) => "warning.mirror-images",
            layout if layout.floats() && scenario.number("reaction") == 0.0 => "warning.floating",
            _ => return Vec::new(),
        };
        vec![say!(warning)]
    }
}

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        Geometry {
            surface: true,
            slice: Some(0.5),
            ..Geometry::bare(Rect::new(-1.0, 1.0, -1.0, 1.0), scenario.number("h"))
        }
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, _: Point) -> Vec<Landmark> {
        story::landmarks(scenario)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let scenario = &run.scenario;
        let has_crept = || {
            let (&rho, [_, greatest]) =
                (scenario.numbers("rho").first()?, run.method_as::<Hybrid>()?.extremes().ok()??);
            // On coarse grids the greatest eigenvalue is below 12, so a larger ρ is too long in any case.
            Some(rho * 12.0 < 1.6 && rho * greatest > 1.6)
        };
        let is_prone = scenario.word("pairing") == "h12" && layout(scenario) != Layout::Strips;
        Ok(Vec::from_iter((is_prone && has_crept() == Some(true)).then(|| say!("warning.creeping"))))
    }

    fn verdict(&self, run: &Run, cache: &Cache) -> Result<Verdict> {
        verdict::verdict(run, cache)
    }

    fn studies(&self, _: &Scenario) -> Vec<Offer> {
        studies::OFFERS.into()
    }

    fn figures(&self, run: &Run, spectrum: &Spectrum) -> Result<Vec<Figure>> {
        let Some(hybrid) = run.method_as::<Hybrid>() else { return Ok(Vec::new()) };
        let mut figures = vec![error_ratios(run, hybrid, spectrum)?];
        figures.extend(
            hybrid.extremes()?.zip(hybrid.rho).map(|(extremes, rho)| rate_against_rho(extremes, rho)),
        );
        Ok(figures)
    }
}

/// The ratio (29) of each error to the one before, while that is above round-off.
fn ratios(run: &Run, hybrid: &Hybrid) -> Result<Vec<[f64; 2]>> {
    let firsts = run.frames.chunk_by(|a, b| a.iteration == b.iteration).map(|frames| &frames[0]);
    let errors: Vec<(usize, f64)> =
        firsts.map(|frame| Ok((frame.iteration, hybrid.distance(&frame.iterate)?))).collect::<Result<_>>()?;
    let ratio = |pair: &[(usize, f64)]| {
        [pair[1].0 as f64, (pair[1].1 / pair[0].1).powf(1.0 / (pair[1].0 - pair[0].0) as f64)]
    };
    Ok(errors.windows(2).filter(|pair| pair[0].1.min(pair[1].1) > 1e-12).map(ratio).collect())
}

fn error_ratios(run: &Run, hybrid: &Hybrid, spectrum: &Spectrum) -> Result<Figure> {
    let points = ratios(run, hybrid)?;
    let top = points.iter().map(|point| point[1]).chain(spectrum.radius).fold(1.0, f64::max);
    let mut chart = Chart::new(
        Axis::counting(text("chart.iteration")),
        Axis::fixed(text("chart.error-ratio.axis"), Scale::linear(0.0, 1.05 * top)),
    );
    chart.note = points.is_empty().then(|| say!("chart.error-ratio.empty"));
    chart
        .series
        .push(Series::line(text("chart.error-ratio.measured"), 0, Stroke::Bold, points).with_markers());
    if let Some(radius) = spectrum.radius {
        let ends = [0.0, run.iterations() as f64 + 1.0].map(|m| [m, radius]);
        chart.series.push(
            Series::line(text("chart.spectral-radius"), Series::NEUTRAL, Stroke::Dashed, ends).into_guide(),
        );
    }
    Ok(Figure { title: say!("chart.error-ratio"), chart })
}

fn rate_against_rho(extremes @ [least, greatest]: [f64; 2], rho: f64) -> Figure {
    let (best, limit) = (2.0 / (least + greatest), 2.0 / greatest);
    let end = (1.3 * limit).max(1.05 * rho);
    let point = |rho: f64| [rho, uzawa_radius(extremes, rho)];
    let mut chart = Chart::new(
        Axis::fixed(text("chart.rho.axis"), Scale::linear(0.0, end)),
        Axis::fixed(text("chart.spectral-radius"), Scale::linear(0.0, point(end)[1])),
    );
    chart.series = vec![
        Series::line(
            say!("chart.rho.converges", best = decimal(best, 3)),
            0,
            Stroke::Bold,
            [0.0, best, limit].map(point),
        ),
        Series::line(
            say!("chart.rho.diverges", limit = decimal(limit, 3)),
            1,
            Stroke::Dashed,
            [limit, end].map(point),
        ),
    ];
    (chart.dividers, chart.spot) = (vec![limit], Some(point(rho)));
    Figure { title: say!("chart.rho"), chart }
}
