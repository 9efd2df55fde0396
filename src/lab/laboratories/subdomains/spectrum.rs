//! Charts of the eigenvalues of a preconditioned operator.

use std::f64::consts::TAU;

use nalgebra::Complex;

use crate::lab::prelude::*;

/// One or two named rows, with a stroke for each positive eigenvalue.
pub fn on_a_line(title: &str, rows: impl IntoIterator<Item = (String, Vec<f64>)>) -> Figure {
    let strokes = |(row, (name, values)): (usize, (String, Vec<f64>))| {
        let runs = values.iter().map(|&x| vec![[x, 1.15 - row as f64], [x, 1.85 - row as f64]]).collect();
        Series::broken(name, row, Stroke::Solid, runs)
    };
    let y = Axis { ticks: Some(Vec::new()), ..Axis::fixed("", Scale::linear(0.0, 2.0)) };
    Figure::new(title, Axis::log(text("chart.spectrum.axis")), y, rows.into_iter().enumerate().map(strokes))
}

/// Complex eigenvalues, with the circle within which the stationary iteration converges.
pub fn in_the_plane(title: &str, values: &[Complex<f64>]) -> Figure {
    // With this least width, the circle is round on a chart of the usual shape, and most spectra share their axes.
    let (left, right) = values.iter().fold((-1.5, 3.5), |(left, right), z| (z.re.min(left), z.re.max(right)));
    let height = values.iter().map(|z| z.im.abs()).fold(1.0, f64::max);
    let x = Axis::fixed(text("chart.spectrum.real"), Scale::linear(left, right).padded(0.05));
    let y = Axis::fixed(text("chart.spectrum.imaginary"), Scale::linear(-height, height).padded(0.05));
    let circle = (0..=96).map(|i| (f64::from(i) * TAU / 96.0).sin_cos()).map(|(sin, cos)| [1.0 + cos, sin]);
    let estimates = dots("chart.spectrum.estimates", 0, values.iter().map(|z| [z.re, z.im]));
    Figure::new(title, x, y, [estimates, Series::dashed(text("chart.spectrum.circle"), circle)])
}

/// Points that are not joined. `id` is that of their name.
pub fn dots(id: &str, colour: usize, points: impl IntoIterator<Item = [f64; 2]>) -> Series {
    Series::broken(text(id), colour, Stroke::Bold, points.into_iter().map(|point| vec![point]).collect())
        .with_markers()
}
