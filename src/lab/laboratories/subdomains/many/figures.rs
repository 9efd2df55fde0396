//! Charts of a finished run: the spectrum of the preconditioned operator, and GenEO's local eigenvalues.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::estimate::spectrum_alone;
use super::settings::{Variant, settings};
use crate::lab::cost::EXTRA_CHART;
use crate::lab::prelude::*;
use crate::lab::scenario::label;
use crate::methods::subdomains::many::{CoarseSpace, ManySubdomains, Modes};

/// Local eigenvalues below this, such as the constant's zero, are drawn at it.
const FLOOR: f64 = 1e-8;

pub fn figures(scenario: &Scenario, many: &ManySubdomains) -> Result<Vec<(&'static str, Figure)>> {
    let chart = match (many.eigenvalues()?, many.scheme.krylov()) {
        (None, _) => None,
        (Some(values), None) => Some(on_a_line(scenario, values)),
        (Some(values), Some(_)) => Some(in_the_plane(values)),
    };
    let spectrum = chart.map(|chart| ("spectrum", Figure { title: say!("chart.spectrum"), chart }));
    let Some(CoarseSpace::Geneo(threshold)) = settings(scenario).coarse else {
        return Ok(Vec::from_iter(spectrum));
    };
    Ok(spectrum.into_iter().chain([("modes", local_eigenvalues(many.modes(), threshold))]).collect())
}

/// A stroke for each eigenvalue, above those of the method that it is best compared with.
fn on_a_line(scenario: &Scenario, values: &[Complex<f64>]) -> Chart {
    let settings = settings(scenario);
    let (name, other_name, edit) = match (settings.variant, settings.coarse) {
        (Variant::Bddc, _) => (label("bddc"), label("feti-dp"), ("method", "feti-dp")),
        (Variant::FetiDp, _) => (label("feti-dp"), label("bddc"), ("method", "bddc")),
        (_, Some(CoarseSpace::None)) => {
            (text("chart.spectrum.own"), text("chart.spectrum.grid"), ("coarse", "grid"))
        }
        _ => (text("chart.spectrum.own"), text("chart.spectrum.none"), ("coarse", "none")),
    };
    let other = scenario
        .with(&[edit])
        .ok()
        .filter(|other| spectrum_alone(&super::settings::settings(other)).is_within(EXTRA_CHART))
        .and_then(|other| {
            let run = Run::start(&other, &Cache::default(), 0).ok()?;
            Some(run.method_as::<ManySubdomains>()?.eigenvalues().ok()??.to_vec())
        });
    let y = Axis { ticks: Some(Vec::new()), ..Axis::fixed("", Scale::linear(0.0, 2.0)) };
    let mut chart = Chart::new(Axis::log(text("chart.spectrum.axis")), y);
    for (i, (name, values)) in
        [(name, values)].into_iter().chain(other.as_deref().map(|other| (other_name, other))).enumerate()
    {
        let condition = decimal(values[values.len() - 1].re / values[0].re, 3);
        let runs = values.iter().map(|z| vec![[z.re, 1.15 - i as f64], [z.re, 1.85 - i as f64]]).collect();
        chart
            .series
            .push(Series { runs, ..Series::line(format!("{name}: κ = {condition}"), i, Stroke::Solid, []) });
    }
    chart
}

/// With the circle within which the stationary iteration converges.
fn in_the_plane(values: &[Complex<f64>]) -> Chart {
    let reach = 1.1 * values.iter().map(|z| (z.re - 1.0).abs().max(z.im.abs())).fold(1.0, f64::max);
    let mut chart = Chart::new(
        Axis::fixed(text("chart.spectrum.real"), Scale::linear(1.0 - reach, 1.0 + reach)),
        Axis::fixed(text("chart.spectrum.imaginary"), Scale::linear(-reach, reach)),
    );
    let circle = (0..=96).map(|i| (f64::from(i) * TAU / 96.0).sin_cos()).map(|(sin, cos)| [1.0 + cos, sin]);
    let runs = values.iter().map(|z| vec![[z.re, z.im]]).collect();
    chart.series = vec![
        Series { runs, ..Series::line(text("chart.spectrum.estimates"), 0, Stroke::Bold, []).with_markers() },
        Series::line(text("chart.spectrum.circle"), Series::NEUTRAL, Stroke::Dashed, circle),
    ];
    chart
}

fn local_eigenvalues(modes: &[Rc<Modes>], threshold: f64) -> Figure {
    let x = Axis {
        counts: true,
        ..Axis::fixed(text("chart.modes.x"), Scale::linear(0.4, modes.len() as f64 + 0.6))
    };
    let mut chart = Chart::new(x, Axis::log(text("chart.modes.y")));
    let all = || {
        modes
            .iter()
            .zip(1..)
            .flat_map(|(modes, i)| modes.eigenvalues.iter().map(move |&x| [f64::from(i), x.max(FLOOR)]))
    };
    let dots = |id, colour, is_taken: bool| {
        let runs =
            all().filter(|point| (point[1] < threshold) == is_taken).map(|point| vec![point]).collect();
        Series { runs, ..Series::line(text(id), colour, Stroke::Bold, []).with_markers() }
    };
    let level = [0.0, modes.len() as f64 + 1.0].map(|x| [x, threshold]);
    chart.series = vec![
        dots("chart.modes.taken", 0, true),
        dots("chart.modes.next", 1, false),
        Series::line(text("key.threshold"), Series::NEUTRAL, Stroke::Dashed, level),
    ];
    Figure { title: say!("chart.modes"), chart }
}
