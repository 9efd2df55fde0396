//! The charts and scales of a run.

use super::run::{Frame, Run};
use crate::Result;
use crate::fem::field::Field;
use crate::mesh::Rect;
use crate::methods::{Iterate, Quantity, Spectrum};
use crate::plot::facets::Extent;
use crate::plot::slice::Cut;
use crate::plot::text::{decimal, rate};
use crate::plot::{Axis, Chart, Scale, Series, Stroke, Tick};

/// The frames from which scales are set. A run's extremes come at its start or, if it diverges, at its end.
fn telling_frames(run: &Run, early: usize) -> impl Iterator<Item = &Frame> {
    let late = run.frames.len().saturating_sub(2);
    run.frames.iter().enumerate().filter(move |(i, _)| *i < early || *i >= late).map(|(_, frame)| frame)
}

/// A colour scale that suits every iterate, and on which the last one still shows its detail.
pub fn steady_scale(run: &Run, quantity: &Quantity) -> Result<Scale> {
    let domain = run.scenario.entry().laboratory.geometry(&run.scenario).domain;
    let extent = |iterate, name, closely| -> Result<Extent> {
        let field = run.method.field(iterate, name)?;
        Ok(field.map_or_else(Extent::default, |field| Extent::of(&*field, &domain, closely)))
    };
    let mut total = extent(run.last(), quantity.name, true)?;
    if quantity.iterated {
        for frame in telling_frames(run, 6) {
            total.widen(&extent(&frame.iterate, quantity.name, false)?);
        }
        return Ok(total.scale(quantity.signed));
    }
    // A mode and its parts share one linear scale, or their cancelling would not show.
    for part in run.scenario.entry().family.quantities.iter().filter(|other| !other.iterated) {
        total.widen(&extent(run.last(), part.name, false)?);
    }
    let scale = total.scale(quantity.signed);
    Ok(Scale::linear(scale.min, scale.max))
}

pub fn fitted_scale(field: &dyn Field, quantity: &Quantity, window: &Rect) -> Scale {
    Extent::of(field, window, true).scale(quantity.signed)
}

pub fn trace_scales(run: &Run) -> Result<Vec<Scale>> {
    // Round-off must not be blown up into a signal.
    const LEAST: [f64; 2] = [-1e-9, 1e-9];
    let mut ranges: Vec<[f64; 2]> = Vec::new();
    for frame in telling_frames(run, 12) {
        let strips = run.method.traces(&frame.iterate)?;
        ranges.resize(strips.len(), LEAST);
        for (range, strip) in ranges.iter_mut().zip(strips) {
            for &[_, y] in strip.curves.iter().flat_map(|curve| &curve.runs).flatten() {
                *range = [range[0].min(y), range[1].max(y)];
            }
        }
    }
    Ok(ranges.into_iter().map(|[min, max]| Scale::linear(min, max).padded(0.08)).collect())
}

/// One chart for each strip, all over the arc length of the interfaces.
pub fn traces(run: &Run, iterate: &Iterate, scales: &[Scale]) -> Result<Vec<Chart>> {
    const STYLES: [Stroke; 5] = [Stroke::Solid, Stroke::Dashed, Stroke::Bold, Stroke::Dotted, Stroke::Solid];
    let (path, strips) = (run.method.path(), run.method.traces(iterate)?);
    let names: Vec<Tick> = path
        .iter()
        .map(|side| Tick { value: (side.arc[0] + side.arc[1]) / 2.0, label: side.name.clone() })
        .collect();
    let (count, mut colour) = (strips.len(), 0);
    let charts = strips.into_iter().zip(scales).enumerate().map(|(i, (strip, &scale))| {
        let mut x = Axis::fixed("", Scale::linear(0.0, path.last().map_or(1.0, |side| side.arc[1])));
        x.ticks = Some(if i + 1 == count { names.clone() } else { Vec::new() });
        let mut chart = Chart::new(x, Axis::fixed(strip.label, scale));
        chart.dividers = path.iter().skip(1).map(|side| side.arc[0]).collect();
        chart.note = path.is_empty().then(|| "no interface inside Ω".to_owned());
        for curve in strip.curves {
            chart.series.push(Series {
                runs: curve.runs,
                ..Series::line(curve.label, colour, STYLES[colour % 5], [])
            });
            colour += 1;
        }
        chart
    });
    Ok(charts.collect())
}

/// The residual against the iteration. The first series is the run itself.
pub fn convergence(run: &Run, spectrum: Option<&Spectrum>) -> Chart {
    let [name, formula] = run.scenario.entry().family.measure;
    let mut chart = Chart::new(Axis::counting("iteration n"), Axis::log(formula));
    let first = run.history[0].residual;
    let points: Vec<[f64; 2]> = (run.history.iter().filter(|record| record.residual > 0.0))
        .map(|record| [record.iteration as f64, record.residual / first])
        .collect();
    chart.series.push(Series::line(name, 0, Stroke::Bold, points.clone()).with_markers());
    if run.history.len() == 1 && run.outcome.is_some() {
        chart.note = Some("nothing to iterate: the first solves already agree".to_owned());
    }
    let (Some(&start), Some(&end), Some(measured)) = (points.first(), points.last(), run.rate()) else {
        return chart;
    };
    let slope = |label: String, stroke, [n, value]: [f64; 2], rate: f64| {
        // Bounded, so that a steep line over a long run stays a number.
        let reach = 200.0 / rate.ln().abs();
        let ends = [start[0].max(n - reach), end[0].min(n + reach)].map(|m| [m, value * rate.powf(m - n)]);
        Series::line(label, Series::NEUTRAL, stroke, ends).into_guide()
    };
    if measured > 0.0 {
        chart.series.push(slope(
            format!("measured rate {}", rate(measured)),
            Stroke::Dotted,
            start,
            measured,
        ));
    }
    if let Some(&Spectrum { predicted: Some(predicted), radius, .. }) =
        spectrum.filter(|s| s.predicted > Some(1e-12))
    {
        // An asymptotic rate describes the end of a run, and CG's bound its course from the second step on.
        let (word, anchor) =
            if radius.is_some() { ("predicted", end) } else { ("CG bound", points[1.min(points.len() - 1)]) };
        chart.series.push(slope(format!("{word} {}", rate(predicted)), Stroke::Dashed, anchor, predicted));
    }
    chart
}

pub fn slice(run: &Run, iterate: &Iterate, quantity: &Quantity, cut: &Cut, scale: Scale) -> Result<Chart> {
    let (along, across) = if cut.vertical { ("y", "x") } else { ("x", "y") };
    let x = Axis::fixed(format!("{along}, at {across} = {}", decimal(cut.at, 4)), cut.span());
    let mut chart = Chart::new(x, Axis::fixed("", scale.padded(0.04)));
    let quantities = run.scenario.entry().family.quantities.iter();
    let curves: Vec<(&str, &str)> = match quantity.name {
        "solution" => vec![(quantity.name, quantity.symbol), ("exact", "exact u")],
        _ if quantity.iterated => vec![(quantity.name, quantity.symbol)],
        // A mode goes with its parts.
        _ => quantities.filter(|part| !part.iterated).map(|part| (part.name, part.symbol)).collect(),
    };
    for (i, (name, label)) in curves.into_iter().enumerate() {
        let Some(field) = run.method.field(iterate, name)? else { continue };
        let stroke = [Stroke::Bold, Stroke::Dashed, Stroke::Solid][i % 3];
        chart.series.push(Series { runs: cut.graph(&*field), ..Series::line(label, i, stroke, []) });
        if i == 0 {
            chart.dividers = cut.interfaces(&*field);
            chart.note = chart.series[0].runs.is_empty().then(|| "not defined on this line".to_owned());
        }
    }
    Ok(chart)
}
