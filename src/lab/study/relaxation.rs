//! The chart of a stationary iteration's spectral radius against the length of its step.

use super::Figure;
use crate::plot::text::decimal;
use crate::plot::{Axis, Scale, Series, Stroke};
use crate::words::{say, text};

/// The curve is piecewise linear. Its `corners` are at the step 0, at the best step, at the longest step that converges,
/// and at the end of the chart. `spot` is the run's own step with its radius. The words are `chart.<id>` and `chart.<id>.*`.
pub fn rate_against_step(id: &str, corners: [[f64; 2]; 4], spot: Option<[f64; 2]>) -> Figure {
    let [start, best, limit, end] = corners;
    let end = spot.filter(|spot| spot[0] > end[0]).unwrap_or(end);
    let x = Axis::fixed(text(&format!("chart.{id}.axis")), Scale::linear(0.0, 1.04 * end[0]));
    let y = Axis::fixed(text("chart.spectral-radius"), Scale::linear(0.0, end[1]).padded(0.06));
    let converges = say!(&format!("chart.{id}.best"), best = decimal(best[0], 3));
    let diverges = say!("chart.diverges-beyond", limit = decimal(limit[0], 3));
    let series = [
        Series::line(converges, 0, Stroke::Bold, [start, best, limit]),
        Series::line(diverges, 1, Stroke::Dashed, [limit, end]),
    ];
    let mut figure = Figure::new(text(&format!("chart.{id}")), x, y, series);
    (figure.chart.dividers, figure.chart.spot) = (vec![limit[0]], spot);
    figure
}
