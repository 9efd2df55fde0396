//! Charts of a finished run: the factor of each wave, and the rate against θ or p.

use crate::lab::prelude::*;
use crate::methods::subdomains::two::{Fourier, Tuning, TwoSubdomains};

/// `tunes` says whether the search over θ or p is worth its time.
pub fn figures(two: &TwoSubdomains, spectrum: &Spectrum, tunes: bool) -> Result<Figures> {
    let (square, exchange) = (&two.pair.square, two.pair.exchange);
    // A search that does not settle costs only its own chart.
    let mut figures = vec![("frequencies", factors(two)?)];
    if let Some(now) = exchange.parameter().filter(|_| tunes) {
        let tuning = Tuning::new(square, two.cut, exchange).ok();
        figures.extend(
            tuning.map(|tuning| ("parameter", rate_against_parameter(&tuning, now, spectrum.radius))),
        );
    }
    Ok(figures)
}

/// Each wave's factor, with the theory where that holds.
fn factors(two: &TwoSubdomains) -> Result<Figure> {
    let (n, exchange) = (two.pair.square.grid.0, two.pair.exchange);
    let doubling = |first| std::iter::successors(Some(first), |k| Some(2 * k)).take_while(move |&k| k < n);
    let mut waves: Vec<usize> = doubling(1).chain(doubling(3)).chain([n - 1]).chain(two.mode).collect();
    waves.sort_unstable();
    waves.dedup();
    let measured =
        waves.iter().map(|&k| Ok([k as f64, two.measured_factor(k)?])).collect::<Result<Vec<_>>>()?;
    let fourier = Fourier::of(&two.pair.square, two.cut);
    let theory =
        fourier.map(|fourier| Vec::from_iter((1..n).map(|k| [k as f64, fourier.factor(exchange, k).abs()])));
    let top = measured.iter().chain(theory.iter().flatten()).map(|point| point[1]).fold(1.0, f64::max);
    let ticks = doubling(1).filter(|k| 3 * k < 2 * n).chain([n - 1]).map(|k| (k as f64, k.to_string()));
    let x = Axis::log_ticks(text("chart.frequencies.x"), ticks);
    let y = Axis::fixed(text("chart.frequencies.y"), Scale::linear(0.0, top).padded(0.06));
    let label = if theory.is_some() { "chart.frequencies.measured" } else { "chart.frequencies.no-theory" };
    let limit = Series::dashed(text("chart.frequencies.limit"), [[0.5, 1.0], [2.0 * n as f64, 1.0]]);
    let series = [
        theory.map(|theory| Series::line(text("chart.frequencies.theory"), 0, Stroke::Bold, theory)),
        Some(Series::line(text(label), 1, Stroke::Rings, measured)),
        (top > 1.0 + 1e-9).then(|| limit.into_guide()),
    ];
    let mut figure = Figure::new(text("chart.frequencies"), x, y, series.into_iter().flatten());
    figure.chart.cursor = two.mode.map(|k| k as f64);
    Ok(figure)
}

fn rate_against_parameter(Tuning { best, curve, limit }: &Tuning, now: f64, radius: Option<f64>) -> Figure {
    let spot = radius.map(|radius| [now, radius]);
    // Only the relaxation θ has a limit, beyond which the iteration diverges.
    if limit.is_some() {
        return rate_against_step("theta", [curve[0], curve[1], curve[2], curve[3]], spot);
    }
    let (x, y) = (Axis::log(text("chart.robin.axis")), Axis::linear(text("chart.spectral-radius")));
    let label = say!("chart.robin.best", best = decimal(*best, 3));
    let mut figure =
        Figure::new(text("chart.robin"), x, y, [Series::line(label, 0, Stroke::Bold, curve.clone())]);
    figure.chart.spot = spot;
    figure
}
