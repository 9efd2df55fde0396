//! One of a run's quantities as a map, a surface or a slice.

use serde::{Deserialize, Serialize};

use super::scales;
use crate::lab::erased::AnyRun;
use crate::lab::view::quantity::Scaling;
use crate::lab::view::slice::{fix_heights, slice};
use crate::lab::view::story::Landmark;
use crate::mesh::{Point, Rect};
use crate::methods::Iterate;
use crate::plot::canvas::Canvas;
use crate::plot::pane::{Camera, Overlays, Style, SurfaceView};
use crate::plot::picture::{self, Picture};
use crate::plot::slice::SliceLine;
use crate::plot::{Chart, Scale};
use crate::words::say;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Projection {
    Map,
    Surface(Camera),
    /// A graph along x at a fixed y, or if `vertical` along y at a fixed x.
    Slice {
        vertical: bool,
        at: f64,
    },
}

/// How to draw the field.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FieldView {
    /// A quantity's id.
    pub quantity: String,
    /// The place that chooses a subdomain or a cell.
    pub focus: [f64; 2],
    pub projection: Projection,
    pub window: Rect,
    pub canvas: Canvas,
    pub overlays: Overlays,
    /// Whether the scale fits this iterate, instead of holding still over all.
    pub fit: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Drawing {
    Picture(Picture),
    Chart(Chart),
}

/// The drawing and, if it is a picture, its pixels. `kept` is the scale that holds still over the frames, with the id of
/// its quantity. A wave is drawn at the `phase` ωt.
pub fn draw(
    run: &dyn AnyRun,
    iterate: &Iterate,
    (view, phase): (&FieldView, f64),
    focus: Point,
    kept: &mut Option<(&'static str, Scale)>,
) -> Result<(Drawing, Vec<u8>)> {
    let (entry, id) = (run.scenario.entry(), &view.quantity);
    let quantity = &run.quantity(id).ok_or_else(|| Error::new(say!("failure.unknown-quantity", id)))?;
    let mut fields = scales::fields(run, iterate, &quantity.parts, focus)?;
    let fits = view.fit || quantity.scaling == Scaling::EachStep;
    let scale = match *kept {
        _ if fits => scales::fitted_scale(run, &fields, quantity, &view.window),
        Some((id, scale)) if id == quantity.id => scale,
        _ => kept.insert((quantity.id, scales::steady_scale(run, quantity, focus)?)).1,
    };
    fields.iter_mut().for_each(|field| field.advance_to(phase));
    // Heights stay linear, so that shapes are true, unless what shrinks has to remain visible.
    let shrinks = (quantity.signed && !fits) || quantity.scaling == Scaling::Decay;
    let height = if shrinks { scale } else { Scale::linear(scale.min, scale.max) };
    let relief = match view.projection {
        Projection::Map => None,
        Projection::Surface(camera) => {
            let landmarks = run.landmarks(focus);
            // A surface has no outlines drawn over it, and their names would point at nothing.
            let spot = |mark: &Landmark| {
                (fields.len() == 1 && !mark.name.is_empty() && !mark.drawn).then(|| mark.spot())
            };
            Some(SurfaceView { camera, height, spots: landmarks.iter().map(spot).collect() })
        }
        Projection::Slice { vertical, at } => {
            // The slice is worth having even if what it is compared with is too large to compute.
            let mut context = scales::fields(run, iterate, &quantity.context, focus).unwrap_or_default();
            context.iter_mut().for_each(|field| field.advance_to(phase));
            fields.extend(context);
            let parts = [&quantity.parts[..], &quantity.context].concat();
            let mut chart = slice(entry, &parts, &fields, &SliceLine { window: view.window, vertical, at });
            fix_heights(&mut chart, height, quantity.parts.len());
            return Ok((Drawing::Chart(chart), Vec::new()));
        }
    };
    let names = quantity.parts.iter().map(|part| entry.text("part", part.id));
    let named = Vec::from_iter(names.zip(fields.iter().map(|field| &**field)));
    // The handle of a turned patch needs true angles.
    let stretches = !entry.has_key("patch");
    let style = Style { scale, palette: quantity.palette(), overlays: view.overlays, stretches };
    let (picture, pixels) = picture::draw(&named, &view.window, view.canvas, &style, relief.as_ref());
    Ok((Drawing::Picture(picture), pixels))
}
