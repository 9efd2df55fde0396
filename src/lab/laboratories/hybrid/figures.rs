//! Charts of a finished run: its ratios of errors, and the rate against ρ.

use crate::lab::expense::skips_direct_solve;
use crate::lab::prelude::*;
use crate::methods::hybrid::{Hybrid, uzawa_radius};

/// The most iterates whose errors are measured, since each takes a solve on all subdomains.
pub const MAX_RATIOS: usize = 64;

pub fn figures(run: &Run<Hybrid>, spectrum: &Spectrum) -> Result<Figures> {
    let mut figures = Vec::new();
    if !skips_direct_solve(&run.scenario) {
        figures.push(("ratios", error_ratios(run, spectrum)?));
    }
    if let Some((extremes, rho)) = run.method.extremes()?.zip(run.method.rho) {
        figures.push(("parameter", rate_against_rho(extremes, rho)));
    }
    Ok(figures)
}

/// The ratio (29) of each error to the one before, while the errors are above round-off. For a long run, it is the mean
/// ratio over a few steps at a time.
pub fn ratios(run: &Run<Hybrid>) -> Result<Vec<[f64; 2]>> {
    let firsts = run.frames.chunk_by(|a, b| a.iteration == b.iteration).map(|frames| &frames[0]);
    let stride = firsts.clone().count().div_ceil(MAX_RATIOS);
    let errors = firsts
        .step_by(stride)
        .map(|frame| Ok([frame.iteration as f64, run.method.distance(&frame.iterate)?]));
    let errors: Vec<[f64; 2]> = errors.collect::<Result<_>>()?;
    let ratio =
        |pair: &[[f64; 2]]| [pair[1][0], (pair[1][1] / pair[0][1]).powf(1.0 / (pair[1][0] - pair[0][0]))];
    Ok(errors.windows(2).filter(|pair| pair[0][1].min(pair[1][1]) > 1e-12).map(ratio).collect())
}

fn error_ratios(run: &Run<Hybrid>, spectrum: &Spectrum) -> Result<Figure> {
    let points = ratios(run)?;
    let top = points.iter().map(|point| point[1]).chain(spectrum.radius).fold(1.0, f64::max);
    let y = Axis::fixed(text("chart.error-ratio.axis"), Scale::linear(0.0, 1.05 * top));
    let measured = Series::line(text("chart.error-ratio.measured"), 0, Stroke::Bold, points.clone());
    let level = |radius| [0.0, run.iterations() as f64 + 1.0].map(|n| [n, radius]);
    let predicted =
        spectrum.radius.map(|radius| Series::dashed(text("chart.spectral-radius"), level(radius)));
    let series = [measured.with_markers()].into_iter().chain(predicted.map(Series::into_guide));
    let figure = Figure::new(text("chart.error-ratio"), Axis::counting(text("chart.iteration")), y, series);
    Ok(figure.explained_if(points.is_empty(), "chart.error-ratio.empty"))
}

fn rate_against_rho(extremes @ [least, greatest]: [f64; 2], rho: f64) -> Figure {
    let (best, limit) = (2.0 / (least + greatest), 2.0 / greatest);
    let point = |rho: f64| [rho, uzawa_radius(extremes, rho)];
    rate_against_step("rho", [0.0, best, limit, 1.3 * limit].map(point), Some(point(rho)))
}
