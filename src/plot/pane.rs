//! How one field is to be drawn, as a map or as a surface, and what comes of it.

use serde::{Deserialize, Serialize};

use super::Scale;
use super::colour::{Palette, place_of};
use crate::fem::field::{Field, Line};
use crate::mesh::Point;

/// The direction from which a surface is seen, by angles in degrees.
#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Camera {
    pub azimuth: f64,
    pub elevation: f64,
}

/// How to show a field as a surface.
pub struct SurfaceView {
    pub camera: Camera,
    pub height: Scale,
    /// Points of the plane whose places on the surface are wanted.
    pub spots: Vec<Option<Point>>,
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
    pub palette: Palette,
    pub overlays: Overlays,
    /// Whether the map of a long, thin domain may be stretched across.
    pub stretches: bool,
}

impl Style {
    /// The number that decides the colour of a cell where the field has this value.
    #[inline]
    pub fn colour_value(&self, field: &dyn Field, cell: usize, value: f64) -> f64 {
        if self.palette == Palette::Labels { place_of(field.swatch(cell)) } else { value }
    }

    /// Maps that number to a place in the colour map.
    pub fn colour_place(&self) -> impl Fn(f32) -> f32 + use<> {
        if self.palette == Palette::Labels { Scale::linear(0.0, 1.0) } else { self.scale }.quick_place()
    }

    /// The opacity of each kind of line, for its [crowding](Field::crowding), at so many CSS pixels per unit of length.
    /// A dense grid fades out.
    pub fn opacities(
        &self,
        field: &dyn Field,
        magnification: f64,
    ) -> impl Fn(Line, f64) -> f32 + Copy + use<> {
        let [cut, fine, coarse] =
            [Line::Cut, Line::Fine, Line::Coarse].map(|line| field.spacing(line) * magnification);
        let faded = |pixels: f64, shown: bool, full: f64| {
            if shown { (full * ((pixels - 2.5) / 8.0).clamp(0.0, 1.0).sqrt()) as f32 } else { 0.0 }
        };
        let Overlays { grids, cuts, .. } = self.overlays;
        move |line, crowding| match line {
            Line::None => 0.0,
            Line::Cut => faded(cut, cuts, 1.0),
            Line::Fine => faded(fine / crowding, grids, 0.36),
            Line::Coarse => faded(coarse, grids, 0.5),
            Line::Stream | Line::Interface => 1.0,
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Label {
    /// The label's centre, in pixels of the canvas.
    pub position: [f64; 2],
    pub text: String,
}

/// One field, drawn.
pub struct Pane {
    /// RGBA, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
    /// The labels, with positions from the pane's own corner.
    pub labels: Vec<Label>,
    pub spots: Vec<Option<[f64; 2]>>,
    pub is_empty: bool,
}
