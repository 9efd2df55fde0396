//! The fields of a run and their colour scales.

use crate::fem::field::Field;
use crate::lab::erased::AnyRun;
use crate::lab::run::{Frame, Run};
use crate::lab::view::quantity::{Part, Quantity, Scaling};
use crate::mesh::{Point, Rect};
use crate::methods::Iterate;
use crate::plot::Scale;
use crate::plot::facets::ValueRange;
use crate::plot::scale::Warp;
use crate::words::say;
use crate::{Error, Result};

/// A result whose values span less than this share of the colour bar looks like one colour.
const LEAST_SHARE: f64 = 1.0 / 16.0;

/// The frames from which scales are set. A run's extremes come at its start or, if it diverges, at its end.
pub fn first_and_last_frames(run: &Run, early: usize) -> impl Iterator<Item = &Frame> {
    let late = run.frames.len().saturating_sub(2);
    run.frames.iter().enumerate().filter(move |(i, _)| *i < early || *i >= late).map(|(_, frame)| frame)
}

/// The fields that make up a quantity.
pub fn fields<'a>(
    run: &'a dyn AnyRun,
    iterate: &'a Iterate,
    parts: &[Part],
    focus: Point,
) -> Result<Vec<Box<dyn Field + 'a>>> {
    let field = |part: &Part| {
        run.field(iterate, part.id, focus)
            .ok_or_else(|| Error::new(say!("failure.unknown-part", id = part.id)))?
    };
    parts.iter().map(field).collect()
}

fn extent(fields: &[Box<dyn Field + '_>], window: &Rect, quantity: &Quantity) -> ValueRange {
    let of_field = |field: &dyn Field| {
        let extent = ValueRange::of(field, window, true);
        // A wave keeps one scale while it moves.
        if quantity.oscillates { extent.widened(ValueRange::roughly(field, window)) } else { extent }
    };
    fields.iter().map(|field| of_field(&**field)).reduce(ValueRange::beside).unwrap_or_default()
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
pub fn steady_scale(run: &dyn AnyRun, quantity: &Quantity, focus: Point) -> Result<Scale> {
    let (domain, last) = (run.domain(), fields(run, run.last(), &quantity.parts, focus)?);
    let of_last = extent(&last, &domain, quantity);
    let mut total = of_last;
    let early = if last[0].len() > 10_000 { 2 } else { 6 };
    for frame in first_and_last_frames(run, early).filter(|frame| {
        matches!(quantity.scaling, Scaling::Steady | Scaling::Linear | Scaling::EachStep)
            && !std::ptr::eq(&frame.iterate, run.last())
    }) {
        for field in fields(run, &frame.iterate, &quantity.parts, focus)? {
            total = total.widened(ValueRange::roughly(&*field, &domain));
        }
    }
    // A start from zero is far from a solution between 293 and 294. The early iterates then have to leave the scale.
    let is_drowned = !quantity.signed && of_last.span() < LEAST_SHARE * total.span();
    let is_flat = of_last.span() <= 1e-9 * of_last.size();
    Ok(scale_of(run, if is_drowned && !is_flat { of_last } else { total }, quantity))
}

pub fn fitted_scale(run: &Run, fields: &[Box<dyn Field + '_>], quantity: &Quantity, window: &Rect) -> Scale {
    scale_of(run, extent(fields, window, quantity), quantity)
}
