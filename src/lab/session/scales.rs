//! The fields of a run with their scales and slices.

use crate::fem::field::Field;
use crate::lab::run::{Frame, Run};
use crate::lab::scenario::Family;
use crate::lab::view::quantity::{Part, Quantity, Scaling};
use crate::mesh::{Point, Rect};
use crate::methods::Iterate;
use crate::plot::facets::ValueRange;
use crate::plot::scale::Warp;
use crate::plot::slice::SliceLine;
use crate::plot::text::decimal;
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::words::say;
use crate::{Error, Result};

/// The frames from which scales are set. A run's extremes come at its start or, if it diverges, at its end.
pub fn first_and_last_frames(run: &Run, early: usize) -> impl Iterator<Item = &Frame> {
    let late = run.frames.len().saturating_sub(2);
    run.frames.iter().enumerate().filter(move |(i, _)| *i < early || *i >= late).map(|(_, frame)| frame)
}

/// The fields that make up a quantity.
pub fn fields<'a>(
    run: &'a Run,
    iterate: &'a Iterate,
    parts: &[Part],
    focus: Point,
) -> Result<Vec<Box<dyn Field + 'a>>> {
    let field = |part: &Part| {
        run.method
            .field(iterate, part.id, focus)?
            .ok_or_else(|| Error::new(say!("failure.unknown-part", id = part.id)))
    };
    parts.iter().map(field).collect()
}

/// Those of the parts that this run has, with their fields.
pub fn available<'a>(
    run: &'a Run,
    iterate: &'a Iterate,
    parts: &[Part],
    focus: Point,
) -> Result<Vec<(Part, Box<dyn Field + 'a>)>> {
    let field = |&part: &Part| Ok(run.method.field(iterate, part.id, focus)?.map(|field| (part, field)));
    parts.iter().filter_map(|part| field(part).transpose()).collect()
}

fn extent(fields: &[Box<dyn Field + '_>], window: &Rect) -> ValueRange {
    let extents = fields.iter().map(|field| ValueRange::of(&**field, window, true));
    extents.reduce(ValueRange::widened).unwrap_or_default()
}

fn scale_of(run: &Run, extent: ValueRange, quantity: &Quantity) -> Scale {
    let scale = extent.scale(quantity.signed, run.magnitude());
    match quantity.scaling {
        Scaling::Steady => scale,
        Scaling::Positive => extent.positive_scale(),
        Scaling::Decay => Scale::new(0.0, extent.size().max(1.0), Warp::Symlog { knee: 1e-6 }),
        _ => Scale::linear(scale.min, scale.max),
    }
}

/// A colour scale that suits every iterate, and on which the last one still shows its detail.
pub fn steady_scale(run: &Run, quantity: &Quantity, focus: Point, domain: Rect) -> Result<Scale> {
    let last = fields(run, run.last(), quantity.parts, focus)?;
    let mut total = extent(&last, &domain);
    let early = if last[0].len() > 10_000 { 2 } else { 6 };
    for frame in first_and_last_frames(run, early).filter(|frame| {
        matches!(quantity.scaling, Scaling::Steady | Scaling::Linear | Scaling::EachStep)
            && !std::ptr::eq(&frame.iterate, run.last())
    }) {
        for field in fields(run, &frame.iterate, quantity.parts, focus)? {
            total = total.widened(ValueRange::roughly(&*field, &domain));
        }
    }
    Ok(scale_of(run, total, quantity))
}

pub fn fitted_scale(run: &Run, fields: &[Box<dyn Field + '_>], quantity: &Quantity, window: &Rect) -> Scale {
    scale_of(run, extent(fields, window), quantity)
}

/// `fields` are the quantity's parts and then its context.
pub fn slice(
    family: &Family,
    fields: &[(Part, Box<dyn Field + '_>)],
    quantity: &Quantity,
    cut: &SliceLine,
    scale: Scale,
) -> Chart {
    let (along, across) = if cut.vertical { ("y", "x") } else { ("x", "y") };
    let x = Axis::fixed(say!("chart.slice.axis", along, across, at = decimal(cut.at, 4)), cut.span());
    let mut chart = Chart::new(x, Axis::fixed("", scale));
    for (i, (part, field)) in fields.iter().enumerate() {
        let stroke = [Stroke::Bold, Stroke::Dashed, Stroke::Dotted][i % 3];
        chart.series.push(Series {
            runs: cut.graph(&**field),
            ..Series::line(format!("{} {}", family.text("part", part.id), part.symbol), i, stroke, [])
        });
    }
    // What the quantity is compared with must not be cut off.
    let heights = chart.series[quantity.parts.len()..].iter().flat_map(|series| &series.runs).flatten();
    let [min, max] =
        heights.fold([scale.min, scale.max], |[min, max], point| [min.min(point[1]), max.max(point[1])]);
    chart.y.scale = Scale::new(min, max, scale.warp).padded(0.04);
    chart.dividers = cut.interfaces(&*fields[0].1);
    chart.note = chart.series[0].runs.is_empty().then(|| say!("chart.slice.empty"));
    chart
}
