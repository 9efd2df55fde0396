//! Charts of a finished run: its ratios of errors, and the rate against ρ.

use crate::lab::prelude::*;
use crate::methods::hybrid::{Hybrid, uzawa_radius};

/// The most iterates whose errors are measured, since each takes a solve on all subdomains.
pub const MAX_RATIOS: usize = 64;

/// The ratio (29) of each error to the one before, while that is above round-off. Of a long run, it is the mean ratio over
/// each few steps.
pub fn ratios(run: &Run, hybrid: &Hybrid) -> Result<Vec<[f64; 2]>> {
    let firsts = run.frames.chunk_by(|a, b| a.iteration == b.iteration).map(|frames| &frames[0]);
    let stride = firsts.clone().count().div_ceil(MAX_RATIOS);
    let errors: Vec<(usize, f64)> = firsts
        .step_by(stride)
        .map(|frame| Ok((frame.iteration, hybrid.distance(&frame.iterate)?)))
        .collect::<Result<_>>()?;
    let ratio = |pair: &[(usize, f64)]| {
        [pair[1].0 as f64, (pair[1].1 / pair[0].1).powf(1.0 / (pair[1].0 - pair[0].0) as f64)]
    };
    Ok(errors.windows(2).filter(|pair| pair[0].1.min(pair[1].1) > 1e-12).map(ratio).collect())
}

pub fn error_ratios(run: &Run, hybrid: &Hybrid, spectrum: &Spectrum) -> Result<Figure> {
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

pub fn rate_against_rho(extremes @ [least, greatest]: [f64; 2], rho: f64) -> Figure {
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
