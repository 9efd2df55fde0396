//! Studies in which several methods on subdomains are compared by a figure of their spectra, and by their iterations.

use super::many::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::lab::study::orders::name_order;

/// The study of the laboratory of two subdomains.
pub const RATES: Offer = Offer::new("rates", Inputs::NONE, rates);

/// The studies of the laboratory of many subdomains.
pub const CONDITIONS: [Offer; 4] = [
    Offer::preset("scaling", scaling),
    Offer::preset("row", row_of_squares),
    Offer::preset("overlap", overlap),
    Offer::new("polylog", Inputs::NONE, polylog),
];

/// A further study for boxes on the unit square.
pub const CONTRAST: Offer = Offer::preset("contrast", contrast).labelled("paint");

/// The id of each curve's name, and the keys that choose its method.
type Curves<'a> = &'a [(&'a str, &'a str)];

/// Values of the key `coarse`.
const COARSE_SPACES: Curves = &[
    ("study.curve.none", "none"),
    ("study.curve.nicolaides", "nicolaides"),
    ("study.curve.grid", "grid"),
    ("study.curve.geneo", "geneo"),
    ("method.bddc.short", "method=bddc"),
];

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    /// The condition number, on linear axes.
    Condition,
    /// The digits that one iteration gains, with the slope of each curve.
    Digits,
}

/// Each place has its position on the axis, its label, and the keys of its problem.
fn compare(
    base: &Scenario,
    id: &'static str,
    places: &[(f64, String, String)],
    curves: Curves,
    shown: Shown,
) -> Plan {
    let mut runs = Vec::new();
    for (x, label, query) in places {
        let scenarios = curves
            .iter()
            .map(|curve| base.afresh(&format!("{query}&{}", curve.1)))
            .collect::<Result<Vec<_>>>()?;
        runs.push((*x, label.clone(), scenarios));
    }
    let mut sweep = Sweep::new(words(id, "column"), &format!("study.{id}.x"), runs)
        .curves(curves.iter().map(|curve| text(curve.0)));
    let axis = if shown == Shown::Condition { Axis::linear } else { Axis::log };
    if shown == Shown::Condition {
        sweep.axis = axis(&sweep.axis.label);
    }
    let measure =
        |scenarios: &Vec<Scenario>, curve: usize, cache: &Cache| Speed::of(&scenarios[curve], cache);
    sweep.plan(measure, move |sweep, results| {
        let value = |Speed { spectrum, .. }: &Speed| match shown {
            Shown::Digits => spectrum.radius.map(|radius| -radius.log10()),
            Shown::Condition => spectrum.condition,
        };
        let (title, counted, columns) = (words(id, "figure"), text("study.counts"), sweep.columns(&[]));
        let mut values = sweep.figure(title, axis(words(id, "y")), results.iter().map(value));
        if shown == Shown::Digits {
            values.chart.series.iter_mut().for_each(|curve| name_order(curve, f64::abs));
        }
        let counts =
            sweep.figure(counted, axis(text("study.iterations")), results.iter().map(|speed| speed.count));
        let rows = sweep.rows(results, |speed| [Cell::of(value(speed), |x| decimal(x, 3))]);
        Findings::of(id)
            .figures([values, counts])
            .tables([Table::new(title, &columns, rows)])
            .tables([Table::new(counted, &columns, sweep.rows(results, |speed| [speed.cell.clone()]))])
            .notes(&["lead", "reading"])
    })
}

fn rates(base: &Scenario, _: ErrorKind) -> Plan {
    let places =
        [8.0, 16.0, 32.0, 64.0, 128.0].map(|n| (1.0 / n, format!("1/{n}"), format!("cut=3/8&h=1/{n}")));
    let curves = &[
        ("study.rates.alternating", "method=alternating-schwarz&overlap=1"),
        ("study.rates.parallel", "method=parallel-schwarz&overlap=1"),
        ("study.rates.robin", "method=optimized-schwarz&overlap=0"),
        ("study.rates.robin-overlap", "method=optimized-schwarz&overlap=1"),
        ("method.dirichlet-neumann.short", "method=dirichlet-neumann"),
        ("method.neumann-neumann.short", "method=neumann-neumann"),
    ];
    compare(base, "rates", &places, curves, Shown::Digits)
}

/// The part of the scenario's link that has these keys.
fn part_of_link(scenario: &Scenario, keys: &[&str]) -> String {
    let link = scenario.to_string();
    let is_wanted = |pair: &&str| pair.split_once('=').is_some_and(|(key, _)| keys.contains(&key));
    Vec::from_iter(link.split('&').filter(is_wanted)).join("&")
}

/// The scenario's coefficient, which the weak scaling takes over if the domain is the unit square.
fn coefficient(scenario: &Scenario) -> String {
    let keys = ["a", "medium", "cell", "seed", "eps", "contrast", "paint", "table"];
    let is_on_unit_square = part_of_link(scenario, &["domain", "width", "meshFile"]).is_empty();
    if is_on_unit_square { part_of_link(scenario, &keys) } else { String::new() }
}

/// The keys of the scenario's method, unless the weak scaling has a curve for that method anyway.
fn other_method(scenario: &Scenario) -> Option<String> {
    let has_curve = matches!(scenario.entry().name, "additive-schwarz" | "bddc");
    (!has_curve).then(|| part_of_link(scenario, &["method", "coarse", "threshold", "krylov", "weights"]))
}

const NOTES: &[&str] = &["lead", "reading"];

/// A sweep of additive Schwarz that plots the condition number and the iterations.
fn conditions(id: &str, keys: &str, notes: &[&str]) -> Preset {
    Preset::new(id, format!("method=additive-schwarz&{keys}"), notes)
        .plots(&["conditionNumber", "iterations"])
}

fn scaling(base: &Scenario) -> Preset {
    let name = format!("method.{}.short", base.entry().name);
    let own = other_method(base);
    let curves =
        Vec::from_iter(COARSE_SPACES.iter().copied().chain(own.as_deref().map(|keys| (&*name, keys))));
    conditions("scaling", &format!("overlap=1&{}", coefficient(base)), &["lead", "reading", "set-up"])
        .vary("layout", [2, 4, 8, 16].map(|n| format!("{n}&h=1/{}", 8 * n)))
        .curves("coarse", &curves)
}

/// The standard test of Nicolaides's space, in which all subdomains but the first and the last float.
fn row_of_squares(_: &Scenario) -> Preset {
    conditions("row", "domain=rectangle&width=8&layout=8x1&neumann=top,bottom&h=1/8&overlap=1", NOTES)
        .vary("layout", [8, 16, 32, 64].map(|n| format!("{n}x1&width={n}")))
        .curves("coarse", &COARSE_SPACES[..2])
}

fn overlap(_: &Scenario) -> Preset {
    conditions("overlap", "h=1/128", NOTES)
        .vary("overlap", [16, 8, 4, 2, 1])
        .curves("coarse", &COARSE_SPACES[..3])
}

/// The condition number against (1 + log(H/h))².
fn polylog(base: &Scenario, _: ErrorKind) -> Plan {
    let place =
        |n: u32| ((1.0 + f64::from(n).ln()).powi(2), n.to_string(), format!("layout=4x4&h=1/{}", 4 * n));
    let curves = &[("method.bddc.short", "method=bddc"), ("method.feti-dp.short", "method=feti-dp")];
    compare(base, "polylog", &[4, 8, 16, 32, 64].map(place), curves, Shown::Condition)
}

/// Takes the scenario's grid, boxes and painting, or channels if the scenario has no painting.
fn contrast(scenario: &Scenario) -> Preset {
    let settings @ Settings { problem, overlap, .. } = &settings(scenario);
    let bars = &problem.stated.factors.bars;
    let paint = if bars.is_empty() { settings.channels().unwrap_or_default() } else { rects_as_text(bars) };
    let ([columns, rows], cells, overlap) =
        (settings.boxes().unwrap_or_default(), problem.cells, overlap.max(&1));
    conditions(
        "paint",
        &format!("layout={columns}x{rows}&h=1/{cells}&overlap={overlap}&paint={paint}"),
        &["lead", "reading", "set-up"],
    )
    .vary("contrast", ["1", "10", "100", "1e3", "1e4", "1e5", "1e6"])
    .curves("coarse", COARSE_SPACES)
}
