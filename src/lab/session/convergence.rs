//! The convergence chart, on which a measured rate stands beside the prediction for the same quantity.
//!
//! A spectral radius predicts the rate of the last steps, and not the mean over a run. The bound of conjugate
//! gradients holds for the error in the energy norm, and not for the residual.

use serde::Serialize;

use crate::iteration::Spectrum;
use crate::lab::run::Run;
use crate::lab::scenario::number;
use crate::methods::Cache;
use crate::plot::text::rate;
use crate::plot::{Axis, Chart, Series, Stroke};
use crate::words::{say, text};

/// A residual that has fallen this far is round-off, and has no rate.
const ROUND_OFF: f64 = 1e-13;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Convergence {
    /// The chart's first series is the run itself.
    pub chart: Chart,
    /// How the measured rate compares with the prediction.
    pub note: &'static str,
}

/// What theory says of a finished run.
#[derive(Debug, Clone, Default)]
pub enum Prediction {
    /// The spectrum is not known yet.
    #[default]
    Pending,
    None,
    /// The rate of a stationary iteration in the long run.
    Radius(f64),
    /// CG's errors in the energy norm, relative to the first, are at most 2 `rate`ⁿ.
    Bound {
        rate: f64,
        errors: Vec<f64>,
    },
}

impl Prediction {
    pub fn of(run: &Run, spectrum: &Spectrum, cache: &Cache) -> Self {
        let bound = || Some(Self::Bound { rate: spectrum.predicted?, errors: energy_errors(run, cache)? });
        let prediction = spectrum.radius.map(Self::Radius).or_else(bound);
        prediction.filter(|_| spectrum.predicted > Some(1e-12)).unwrap_or(Self::None)
    }
}

/// CG's errors follow from its later steps, so the run is repeated to a far smaller tolerance.
fn energy_errors(run: &Run, cache: &Cache) -> Option<Vec<f64>> {
    run.method.recurrences().filter(|_| run.scenario.suits_a_study())?;
    let tolerance = number::format((1e-4 * run.scenario.values().stopping().tolerance).clamp(1e-14, 1e-8));
    let longer = run.scenario.with(&format!("tol={tolerance}&maxIterations=5000")).ok()?;
    let longer = Run::complete(&longer, cache).ok().filter(|longer| longer.has_converged())?;
    let errors = longer.method.recurrences()?.distances();
    let relative = errors.iter().take(run.history.len()).map(|error| error / errors[0]);
    Some(relative.take_while(|&error| error > ROUND_OFF).collect())
        .filter(|errors: &Vec<f64>| errors.len() > 1)
}

/// Whether a spectral radius is above 1 by more than its own error.
pub fn is_unstable(radius: f64) -> bool {
    radius > 1.0 + 1e-6
}

/// The mean reduction per step from the first of these points to the last.
fn mean_rate(points: &[[f64; 2]]) -> Option<f64> {
    let [first, .., last] = points else { return None };
    Some((last[1] / first[1]).powf(1.0 / (last[0] - first[0])))
}

/// The mean over the last quarter of the steps. Their number is even, since a residual may fall in pairs of steps.
pub fn final_rate(points: &[[f64; 2]]) -> Option<f64> {
    let points = &points[..points.iter().take_while(|point| point[1] > ROUND_OFF).count()];
    mean_rate(&points[points.len().saturating_sub(2 * (points.len() / 8).max(1) + 1)..])
}

/// `None` for a direct solve.
pub fn convergence(run: &Run, prediction: &Prediction) -> Option<Convergence> {
    let name = text(run.measure()?);
    let points: Vec<[f64; 2]> = (run.history.iter().filter(|record| record.residual > 0.0))
        .map(|record| [record.iteration as f64, record.residual / run.history[0].residual])
        .collect();
    let mut chart = Chart::new(Axis::counting(text("chart.iteration")), Axis::log(text("chart.relative")));
    chart.series.push(Series::line(name, 0, Stroke::Bold, points.clone()).with_markers());
    chart.note = (run.history.len() == 1 && run.outcome.is_some()).then(|| say!("chart.nothing-to-iterate"));
    let (Some(mean), Some(&start), Some(&end)) = (mean_rate(&points), points.first(), points.last()) else {
        return Some(Convergence { chart, note: "" });
    };
    let slope = |label: String, [n, value]: [f64; 2], rate: f64| {
        // Bounded, so that a steep line over a long run stays a number.
        let reach = 200.0 / rate.ln().abs();
        let ends = [start[0].max(n - reach), end[0].min(n + reach)].map(|m| [m, value * rate.powf(m - n)]);
        Series::dashed(label, ends).into_guide()
    };
    let note = match (prediction, final_rate(&points)) {
        (Prediction::Pending, _) => "",
        (&Prediction::Radius(radius), Some(measured)) => {
            chart.series[0].label = say!("rate.measured", name, rate = rate(measured));
            let (note, through) = match measured.ln() - radius.ln() {
                _ if is_unstable(radius) => ("rate.growing", end),
                gap if gap.abs() <= 0.1 * radius.ln().abs() => ("rate.as-predicted", end),
                // Through the end, the worst case would lie below the run that beats it.
                gap if gap < 0.0 => ("rate.faster", start),
                _ => ("rate.slower", end),
            };
            chart.series.push(slope(say!("rate.predicted", rate = rate(radius)), through, radius));
            text(note)
        }
        (Prediction::Bound { rate: bound, errors }, _) => {
            let errors: Vec<[f64; 2]> =
                errors.iter().enumerate().map(|(i, &error)| [start[0] + i as f64, error]).collect();
            let label = say!("rate.measured", name = text("measure.error"), rate = rate(mean_rate(&errors)?));
            chart.series.push(Series::line(label, 2, Stroke::Solid, errors));
            chart.series.push(slope(say!("rate.bound", rate = rate(*bound)), [start[0], 2.0], *bound));
            text("rate.bounded")
        }
        _ => {
            chart.series[0].label = say!("rate.measured", name, rate = rate(mean));
            text("rate.mean")
        }
    };
    Some(Convergence { chart, note })
}
