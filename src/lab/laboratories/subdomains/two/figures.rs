//! Charts of a finished run: the factor of each wave, and the rate against θ or p.

use crate::lab::prelude::*;
use crate::methods::subdomains::two::{Fourier, Tuning, TwoSubdomains};

/// `tunes` says whether the search over θ or p is worth its time.
pub fn figures(two: &TwoSubdomains, spectrum: &Spectrum, tunes: bool) -> Result<Vec<(&'static str, Figure)>> {
    let (model, exchange) = (&two.pair.model, two.pair.exchange);
    // A search that does not settle costs only its own chart.
    let tuning = exchange
        .parameter()
        .filter(|_| tunes)
        .and_then(|now| Some((now, Tuning::new(model, two.cut, exchange).ok()?)));
    let tuning =
        tuning.map(|(now, tuning)| ("parameter", rate_against_parameter(&tuning, now, spectrum.radius)));
    Ok([("frequencies", factors(two)?)].into_iter().chain(tuning).collect())
}

/// Each wave's factor, with the theory where that holds.
fn factors(two: &TwoSubdomains) -> Result<Figure> {
    let (n, exchange) = (two.pair.model.grid.0, two.pair.exchange);
    let doubling = |first| std::iter::successors(Some(first), |k| Some(2 * k)).take_while(move |&k| k < n);
    let mut waves: Vec<usize> = doubling(1).chain(doubling(3)).chain([n - 1]).chain(two.mode).collect();
    waves.sort_unstable();
    waves.dedup();
    let measured =
        waves.iter().map(|&k| Ok([k as f64, two.measured_factor(k)?])).collect::<Result<Vec<_>>>()?;
    let fourier = Fourier::of(&two.pair.model, two.cut);
    let theory =
        fourier.map(|fourier| Vec::from_iter((1..n).map(|k| [k as f64, fourier.factor(exchange, k).abs()])));
    let top = measured.iter().chain(theory.iter().flatten()).map(|point| point[1]).fold(1.0, f64::max);
    let ticks = doubling(1).filter(|k| 3 * k < 2 * n).chain([n - 1]).map(|k| (k as f64, k.to_string()));
    let mut chart = Chart::new(
        Axis::log_ticks(text("chart.frequencies.x"), ticks),
        Axis::fixed(text("chart.frequencies.y"), Scale::linear(0.0, top).padded(0.06)),
    );
    chart.cursor = two.mode.map(|k| k as f64);
    let label =
        text(if theory.is_some() { "chart.frequencies.measured" } else { "chart.frequencies.no-theory" });
    chart
        .series
        .extend(theory.map(|theory| Series::line(text("chart.frequencies.theory"), 0, Stroke::Bold, theory)));
    chart.series.push(Series::line(label, 1, Stroke::Rings, measured));
    if top > 1.0 + 1e-9 {
        let level = [[0.5, 1.0], [2.0 * n as f64, 1.0]];
        chart.series.push(
            Series::line(text("chart.frequencies.limit"), Series::NEUTRAL, Stroke::Dashed, level)
                .into_guide(),
        );
    }
    Ok(Figure { title: say!("chart.frequencies"), chart })
}

fn rate_against_parameter(Tuning { best, curve, limit }: &Tuning, now: f64, radius: Option<f64>) -> Figure {
    let (spot, best) = (radius.map(|radius| [now, radius]), decimal(*best, 3));
    let Some(limit) = *limit else {
        let mut chart =
            Chart::new(Axis::log(text("chart.robin.axis")), Axis::linear(text("chart.spectral-radius")));
        chart.series.push(Series::line(say!("chart.robin.best", best), 0, Stroke::Bold, curve.clone()));
        return Figure { title: say!("chart.robin"), chart: Chart { spot, ..chart } };
    };
    // Beyond the best θ the curve is one straight line.
    let end = spot.filter(|spot| spot[0] > curve[3][0]).unwrap_or(curve[3]);
    let mut chart = Chart::new(
        Axis::fixed(text("chart.theta.axis"), Scale::linear(0.0, 1.04 * end[0])),
        Axis::fixed(text("chart.spectral-radius"), Scale::linear(0.0, end[1]).padded(0.06)),
    );
    chart.series = vec![
        Series::line(say!("chart.theta.best", best), 0, Stroke::Bold, curve[..3].to_vec()),
        Series::line(
            say!("chart.rho.diverges", limit = decimal(limit, 3)),
            1,
            Stroke::Dashed,
            [curve[2], end],
        ),
    ];
    Figure { title: say!("chart.theta"), chart: Chart { spot, dividers: vec![limit], ..chart } }
}
