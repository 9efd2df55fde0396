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

pub fn figures(scenario: &Scenario, many: &ManySubdomains) -> Result<Figures> {
    let mut figures = Vec::new();
    if let Some(values) = many.eigenvalues()? {
        let is_real = many.scheme.krylov().is_none();
        figures.push(("spectrum", if is_real { on_a_line(scenario, values) } else { in_the_plane(values) }));
    }
    if let Some(CoarseSpace::Geneo(threshold)) = settings(scenario).coarse {
        figures.push(("modes", local_eigenvalues(many.modes(), threshold)));
    }
    Ok(figures)
}

/// A stroke for each eigenvalue, above those of the method that it is best compared with.
fn on_a_line(scenario: &Scenario, values: &[Complex<f64>]) -> Figure {
    let own = text("chart.spectrum.own");
    let (name, other_name, edit) = match (settings(scenario).variant, settings(scenario).coarse) {
        (Variant::Bddc, _) => (label("bddc"), label("feti-dp"), "method=feti-dp"),
        (Variant::FetiDp, _) => (label("feti-dp"), label("bddc"), "method=bddc"),
        (_, Some(CoarseSpace::None)) if settings(scenario).boxes().is_some() => {
            (own, text("chart.spectrum.grid"), "coarse=grid")
        }
        (_, Some(CoarseSpace::None)) => (own, text("chart.spectrum.nicolaides"), "coarse=nicolaides"),
        _ => (own, text("chart.spectrum.none"), "coarse=none"),
    };
    let strokes = |row: usize, name: &str, values: &[Complex<f64>]| {
        let condition = decimal(values[values.len() - 1].re / values[0].re, 3);
        let runs =
            values.iter().map(|z| vec![[z.re, 1.15 - row as f64], [z.re, 1.85 - row as f64]]).collect();
        Series::broken(format!("{name}: κ = {condition}"), row, Stroke::Solid, runs)
    };
    let other = || {
        let other = settings(&scenario.with(edit).ok()?);
        let method =
            spectrum_alone(&other).is_within(EXTRA_CHART).then(|| other.build(&Cache::default()))?.ok()?;
        Some(strokes(1, other_name, method.eigenvalues().ok()??))
    };
    let y = Axis { ticks: Some(Vec::new()), ..Axis::fixed("", Scale::linear(0.0, 2.0)) };
    let series = [strokes(0, name, values)].into_iter().chain(other());
    Figure::new(text("chart.spectrum"), Axis::log(text("chart.spectrum.axis")), y, series)
}

/// Complex eigenvalues, with the circle within which the stationary iteration converges.
fn in_the_plane(values: &[Complex<f64>]) -> Figure {
    let reach = 1.1 * values.iter().map(|z| (z.re - 1.0).abs().max(z.im.abs())).fold(1.0, f64::max);
    let x = Axis::fixed(text("chart.spectrum.real"), Scale::linear(1.0 - reach, 1.0 + reach));
    let y = Axis::fixed(text("chart.spectrum.imaginary"), Scale::linear(-reach, reach));
    let circle = (0..=96).map(|i| (f64::from(i) * TAU / 96.0).sin_cos()).map(|(sin, cos)| [1.0 + cos, sin]);
    let estimates = dots("chart.spectrum.estimates", 0, values.iter().map(|z| [z.re, z.im]));
    Figure::new(
        text("chart.spectrum"),
        x,
        y,
        [estimates, Series::dashed(text("chart.spectrum.circle"), circle)],
    )
}

fn dots(id: &str, colour: usize, points: impl IntoIterator<Item = [f64; 2]>) -> Series {
    Series::broken(text(id), colour, Stroke::Bold, points.into_iter().map(|point| vec![point]).collect())
        .with_markers()
}

fn local_eigenvalues(modes: &[Rc<Modes>], threshold: f64) -> Figure {
    let count = modes.len() as f64;
    let x = Axis { counts: true, ..Axis::fixed(text("chart.modes.x"), Scale::linear(0.4, count + 0.6)) };
    let numbered = modes.iter().zip(1..);
    let points =
        numbered.flat_map(|(modes, i)| modes.eigenvalues.iter().map(move |&x| [f64::from(i), x.max(FLOOR)]));
    let (taken, next): (Vec<_>, Vec<_>) = points.partition(|point| point[1] < threshold);
    let level = Series::dashed(text("key.threshold"), [[0.0, threshold], [count + 1.0, threshold]]);
    let series = [dots("chart.modes.taken", 0, taken), dots("chart.modes.next", 1, next), level];
    Figure::new(text("chart.modes"), x, Axis::log(text("chart.modes.y")), series)
}
