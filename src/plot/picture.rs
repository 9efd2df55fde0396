//! A rasterised field, and what is needed to annotate it.

use serde::{Deserialize, Serialize};

use super::Scale;
use crate::fem::field::{Field, Line};
use crate::mesh::Rect;

/// A drawing surface, in device pixels.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Canvas {
    pub width: u32,
    pub height: u32,
    /// Device pixels per CSS pixel. Every length of a drawing is a multiple of it.
    pub unit: f64,
}

impl Canvas {
    /// What the margins leave (left, right, top, bottom, in units): whole pixels, and at least one.
    pub fn inside(&self, [left, right, top, bottom]: [f64; 4]) -> Rect {
        let (x0, y0) = ((left * self.unit).round(), (top * self.unit).round());
        let x1 = (f64::from(self.width) - right * self.unit).round().max(x0 + 1.0);
        Rect::new(x0, x1, y0, (f64::from(self.height) - bottom * self.unit).round().max(y0 + 1.0))
    }
}

/// The largest rectangle of whole pixels with this ratio of width to height, centred in `room`.
pub fn fitted(room: &Rect, aspect: f64) -> Rect {
    let width = room.width().min(room.height() * aspect).floor().max(1.0);
    let height = (width / aspect).round().max(1.0);
    let (x0, y0) = ((room.centre().x - width / 2.0).round(), (room.centre().y - height / 2.0).round());
    Rect::new(x0, x0 + width, y0, y0 + height)
}

/// Angles in degrees.
#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Camera {
    pub azimuth: f64,
    pub elevation: f64,
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overlays {
    pub grids: bool,
    /// The edges that only the intersection grid has.
    pub cuts: bool,
    /// Hatching on the field's marked cells.
    pub marked: bool,
}

pub struct Style {
    pub scale: Scale,
    pub signed: bool,
    pub overlays: Overlays,
}

impl Style {
    /// The opacity of each kind of line, at so many CSS pixels per unit of length. A dense grid fades out.
    pub fn opacities(&self, field: &dyn Field, magnification: f64) -> impl Fn(Line) -> f32 + Copy + use<> {
        let faded = |line, shown: bool, full: f64| {
            let room = ((field.spacing(line) * magnification - 2.5) / 8.0).clamp(0.0, 1.0);
            if shown { (full * room.sqrt()) as f32 } else { 0.0 }
        };
        let Overlays { grids, cuts, .. } = self.overlays;
        let [cut, fine, coarse] =
            [faded(Line::Cut, cuts, 1.0), faded(Line::Fine, grids, 0.36), faded(Line::Coarse, grids, 0.5)];
        move |line| match line {
            Line::None => 0.0,
            Line::Cut => cut,
            Line::Fine => fine,
            Line::Coarse => coarse,
            Line::Interface => 1.0,
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Label {
    /// Of its centre, in pixels of the canvas.
    pub position: [f64; 2],
    pub text: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Picture {
    pub canvas: Canvas,
    /// Where the pixels go on the canvas, with y downwards.
    pub area: Rect,
    /// For a map, the part of the plane that `area` shows.
    pub window: Option<Rect>,
    pub colours: Scale,
    pub signed: bool,
    pub labels: Vec<Label>,
    /// Written across the picture, to say why it is empty.
    pub note: Option<String>,
}

pub const UNDEFINED: &str = "not yet computed, or not defined here";
