//! A rasterised field, and what is needed to annotate it.

use serde::{Deserialize, Serialize};

use super::canvas::{Canvas, fitted};
use super::colour::Palette;
use super::pane::{Label, Style, SurfaceView};
use super::pen::text_width;
use super::raster::Raster;
use super::ticks::ticks;
use super::{Scale, map, surface};
use crate::fem::field::Field;
use crate::mesh::Rect;
use crate::words::say;

/// A map that is more slender than this would leave no room to see, point or paint.
const MAX_ASPECT: f64 = 4.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Picture {
    pub canvas: Canvas,
    /// Where the pixels go on the canvas, with y downwards.
    pub area: Rect,
    /// The rectangle of each field's pane.
    pub panes: Vec<Rect>,
    /// For a map, the part of the plane that each pane shows.
    pub window: Option<Rect>,
    pub colours: Scale,
    pub palette: Palette,
    pub labels: Vec<Label>,
    /// For a surface, where its [`SurfaceView::spots`] are on the canvas.
    pub spots: Vec<Option<[f64; 2]>>,
    /// A text across the picture, to say why it is empty.
    pub note: Option<String>,
}

/// Draws named fields side by side, as maps or as surfaces.
pub fn draw(
    fields: &[(&str, &dyn Field)],
    window: &Rect,
    canvas: Canvas,
    style: &Style,
    view: Option<&SurfaceView>,
) -> (Picture, Vec<u8>) {
    let is_single = fields.len() == 1;
    // Room for the colour bar, and for the axes of a single map.
    let bar = if style.palette == Palette::Labels { 16.0 } else { 68.0 };
    let room = canvas.inside(if is_single && view.is_none() {
        let labels = ticks(&Scale::linear(window.y0, window.y1), 0.1, 0.0);
        let widest = labels.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
        // A margin that changed with every label would make a zoomed map twitch.
        [if widest > 44.0 { widest + 8.0 } else { 40.0 }, bar, 8.0, 22.0]
    } else {
        [0.0, bar, 0.0, 0.0]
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
            } else if style.stretches {
                (window.width() / window.height()).clamp(1.0 / MAX_ASPECT, MAX_ASPECT)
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
            palette: style.palette,
            labels,
            spots,
            note,
        },
        pixels.into_flattened(),
    )
}
