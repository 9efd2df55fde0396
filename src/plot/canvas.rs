//! A drawing surface, and rectangles of whole pixels on it.

use serde::{Deserialize, Serialize};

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
    /// The rectangle inside the margins (left, right, top, bottom, in units). It has whole pixels, and at least one.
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
