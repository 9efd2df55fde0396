//! The fields of a run with their scales and slices, and its figures in numbers.

use super::catalogue::Family;
use super::quantity::{Part, Quantity, Scaling};
use super::run::{Frame, Run};
use crate::fem::field::Field;
use crate::mesh::{Point, Rect};
use crate::methods::{Iterate, Spectrum};
use crate::plot::facets::Extent;
use crate::plot::slice::Cut;
use crate::plot::text::{decimal, rate};
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::words::{say, text};
use crate::{Error, Result};

/// The frames from which scales are set. A run's extremes come at its start or, if it diverges, at its end.
pub fn telling_frames(run: &Run, early: usize) -> impl Iterator<Item = &Frame> {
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

fn extent(fields: &[Box<dyn Field + '_>], window: &Rect) -> Extent {
    let extents = fields.iter().map(|field| Extent::of(&**field, window, true));
    extents.reduce(Extent::widened).unwrap_or_default()
}

fn scale_of(run: &Run, extent: Extent, quantity: &Quantity) -> Scale {
    let scale = extent.scale(quantity.signed, run.magnitude());
    if quantity.scaling == Scaling::Steady { scale } else { Scale::linear(scale.min, scale.max) }
}

/// A colour scale that suits every iterate, and on which the last one still shows its detail.
pub fn steady_scale(run: &Run, quantity: &Quantity, focus: Point) -> Result<Scale> {
    let domain = run.scenario.entry().laboratory.geometry(&run.scenario).domain;
    let last = fields(run, run.last(), quantity.parts, focus)?;
    let mut total = extent(&last, &domain);
    let early = if last[0].len() > 10_000 { 2 } else { 6 };
    for frame in telling_frames(run, early)
        .filter(|frame| quantity.scaling != Scaling::Constant && !std::ptr::eq(&frame.iterate, run.last()))
    {
        for field in fields(run, &frame.iterate, quantity.parts, focus)? {
            total = total.widened(Extent::roughly(&*field, &domain));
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
    fields: &[Box<dyn Field + '_>],
    quantity: &Quantity,
    cut: &Cut,
    scale: Scale,
) -> Chart {
    let (along, across) = if cut.vertical { ("y", "x") } else { ("x", "y") };
    let x = Axis::fixed(say!("chart.slice.axis", along, across, at = decimal(cut.at, 4)), cut.span());
    let mut chart = Chart::new(x, Axis::fixed("", scale));
    for (i, (field, part)) in fields.iter().zip(quantity.parts.iter().chain(quantity.context)).enumerate() {
        let stroke = [Stroke::Bold, Stroke::Dashed, Stroke::Solid][i % 3];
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
    chart.dividers = cut.interfaces(&*fields[0]);
    chart.note = chart.series[0].runs.is_empty().then(|| say!("chart.slice.empty"));
    chart
}

/// A figure of the run, with a name to find it by.
#[derive(Debug, Clone, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fact {
    pub name: &'static str,
    pub label: &'static str,
    pub text: String,
}

pub fn facts(spectrum: &Spectrum) -> Vec<Fact> {
    let tensor = |rows: [[f64; 2]; 2]| {
        let entry = |x: f64| decimal(if x.abs() < 1e-10 * rows[0][0] { 0.0 } else { x }, 4);
        rows.map(|row| row.map(entry).join(", ")).join("\n")
    };
    let facts = [
        ("radius", spectrum.radius.filter(|&radius| Some(radius) != spectrum.gamma_squared).map(rate)),
        ("gamma", spectrum.gamma_squared.map(rate)),
        ("omega", spectrum.omega.map(|x| decimal(x, 4))),
        ("rho", spectrum.rho.map(|x| decimal(x, 4))),
        ("condition", spectrum.condition.map(|x| decimal(x, 3))),
        ("tensor", spectrum.homogenized.map(tensor)),
        ("tensor-lower", spectrum.homogenized_lower.map(tensor)),
        ("tensor-exact", spectrum.homogenized_exact.map(tensor)),
        ("permeability", spectrum.permeability.map(tensor)),
        ("divergence", spectrum.divergence.map(|x| decimal(x, 2))),
    ];
    facts
        .into_iter()
        .filter_map(|(name, value)| Some(Fact { name, label: text(&format!("fact.{name}")), text: value? }))
        .collect()
}
