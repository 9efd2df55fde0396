//! A rasterised field, and what is needed to annotate it.

use serde::{Deserialize, Serialize};

use super::pen::text_width;
use super::raster::Raster;
use super::ticks::ticks;
use super::{Scale, map, surface};
use crate::fem::field::{Field, Line};
use crate::mesh::{Point, Rect};
use crate::words::say;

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

/// How to show a field as a surface.
pub struct Relief {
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
            Line::Stream | Line::Interface => 1.0,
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
    /// One for each field.
    pub panes: Vec<Rect>,
    /// For a map, the part of the plane that each pane shows.
    pub window: Option<Rect>,
    pub colours: Scale,
    pub signed: bool,
    pub labels: Vec<Label>,
    /// For a surface, where its [`Relief::spots`] are on the canvas.
    pub spots: Vec<Option<[f64; 2]>>,
    /// Written across the picture, to say why it is empty.
    pub note: Option<String>,
}

/// One field, drawn.
pub struct Pane {
    /// RGBA, row by row from the top.
    pub pixels: Vec<[u8; 4]>,
    /// With positions from the pane's own corner.
    pub labels: Vec<Label>,
    pub spots: Vec<Option<[f64; 2]>>,
    pub is_empty: bool,
}

/// Draws named fields side by side, as maps or as surfaces.
pub fn draw(
    fields: &[(&str, &dyn Field)],
    window: &Rect,
    canvas: Canvas,
    style: &Style,
    view: Option<&Relief>,
) -> (Picture, Vec<u8>) {
    let is_single = fields.len() == 1;
    // Room for the colour bar, and for the axes of a single map.
    let room = canvas.inside(if is_single && view.is_none() {
        let labels = ticks(&Scale::linear(window.y0, window.y1), 0.1, 0.0);
        let widest = labels.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
        // A margin that changed with every label would make a zoomed map twitch.
        [if widest > 44.0 { widest + 8.0 } else { 40.0 }, 68.0, 8.0, 22.0]
    } else {
        [0.0, 68.0, 0.0, 0.0]
    });
    let (heading, gap) =
        if is_single { (0.0, 0.0) } else { ((20.0 * canvas.unit).round(), 8.0 * canvas.unit) };
    let slot = |columns: usize| {
        [room.width() / columns as f64, room.height() / fields.len().div_ceil(columns) as f64]
    };
    let side = |columns: &usize| (slot(*columns)[0] - gap).min(slot(*columns)[1] - heading);
    let columns = (1..=fields.len()).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(1);
    let [width, height] = slot(columns);
    let panes: Vec<Rect> = (0..fields.len())
        .map(|i| {
            let (x0, y0) = (room.x0 + (i % columns) as f64 * width, room.y0 + (i / columns) as f64 * height);
            let free = Rect::new(x0 + gap, x0 + width, y0 + heading, y0 + height);
            let aspect = if view.is_some() {
                free.width().max(1.0) / free.height().max(1.0)
            } else {
                window.width() / window.height()
            };
            fitted(&free, aspect)
        })
        .collect();

    let area = Rect::around(panes.iter().flat_map(Rect::corners));
    let (mut pixels, mut labels, mut spots, mut is_empty) = (Vec::new(), Vec::new(), Vec::new(), true);
    for (&(name, field), rect) in fields.iter().zip(&panes) {
        let raster = Raster { width: rect.width() as usize, height: rect.height() as usize };
        let pane = match view {
            None => map::draw(field, window, raster, canvas.unit, style),
            Some(relief) => surface::draw(field, window, raster, canvas.unit, style, relief, is_single),
        };
        is_empty &= pane.is_empty;
        let placed = |Label { position: [x, y], text }| Label { position: [rect.x0 + x, rect.y0 + y], text };
        if is_single {
            (pixels, labels) = (pane.pixels, pane.labels.into_iter().map(placed).collect());
            spots =
                pane.spots.into_iter().map(|spot| spot.map(|[x, y]| [rect.x0 + x, rect.y0 + y])).collect();
            continue;
        }
        labels.push(placed(Label { position: [rect.width() / 2.0, -heading / 2.0], text: name.to_owned() }));
        pixels.resize((area.width() * area.height()) as usize, [0; 4]);
        let corner = ((rect.y0 - area.y0) * area.width() + rect.x0 - area.x0) as usize;
        for (row, line) in pane.pixels.chunks(raster.width).enumerate() {
            pixels[corner + row * area.width() as usize..][..raster.width].copy_from_slice(line);
        }
    }
    let (window, note) = (view.is_none().then_some(*window), is_empty.then(|| say!("chart.empty-picture")));
    (
        Picture {
            canvas,
            area,
            panes,
            window,
            colours: style.scale,
            signed: style.signed,
            labels,
            spots,
            note,
        },
        pixels.into_flattened(),
    )
}
