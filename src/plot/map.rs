//! A field seen from above, in colour.

use super::colour::{ColourMap, blend};
use super::facets::{facets, grid_lines};
use super::pane::{Pane, Style};
use super::raster::{Ink, Raster};
use crate::fem::field::{Field, Line};
use crate::mesh::{Point, Rect};

/// Draws the map, which is transparent where the field is not defined.
#[inline(never)]
pub fn draw(field: &dyn Field, window: &Rect, raster: Raster, unit: f64, style: &Style) -> Pane {
    let density = raster.width as f64 / window.width();
    let project =
        |p: Point| [(p.x - window.x0) * density, (window.y1 - p.y) * raster.height as f64 / window.height()];

    let mut values = vec![f32::NAN; raster.width * raster.height];
    let mut hatched = vec![false; if style.overlays.marked { values.len() } else { 0 }];
    facets(field, window, 3.0 * unit / density, |cell, vertices| {
        let is_hatched = style.overlays.marked && field.is_marked(cell);
        let corners = vertices.map(|(p, value)| (project(p), [style.colour_value(field, cell, value)]));
        raster.triangle(corners, |run, [start], [step]| {
            if is_hatched {
                hatched[run.clone()].fill(true);
            }
            values[run].iter_mut().enumerate().for_each(|(i, value)| *value = start + step * i as f32);
        });
    });

    // On a stretched map the lines are densest across the other axis.
    let upwards = raster.height as f64 / window.height();
    let least_density = if upwards < density / 1.1 { upwards } else { density };
    let (mut ink, opacity) = (Ink::new(raster), style.opacities(field, least_density / unit));
    let mut stroke = |line: Line, crowding: f64, [a, b]: [Point; 2]| {
        // An inner edge comes from both sides, once in each direction.
        if line >= Line::Stream || (a.x, a.y) <= (b.x, b.y) {
            let (ends, opacity) = ([(project(a), [0.0]), (project(b), [0.0])], opacity(line, crowding));
            raster
                .line(ends, Ink::width(line) * unit, |pixel, cover, _| ink.add(pixel, line, cover * opacity));
        }
    };
    let (mut by_cell, frame) = (Vec::new(), window.grown(window.tolerance() / 100.0));
    for line in Line::DRAWN.into_iter().filter(|&line| opacity(line, 1.0) > 0.0) {
        let mut visit = |edge| frame.cut(edge).into_iter().for_each(|edge| stroke(line, 1.0, edge));
        if !field.trace(line, &mut visit) {
            by_cell.push(line);
        }
    }
    if !by_cell.is_empty() {
        let wanted = |line| by_cell.contains(&line);
        grid_lines(field, window, f64::INFINITY, wanted, |line, crowding, [a, b]| {
            stroke(line, crowding, [a.0, b.0])
        });
    }

    let (colours, is_empty) = (ColourMap::of(style.palette), values.iter().all(|value| value.is_nan()));
    let mut pixels = colours.pixels(values, style.colour_place());
    let stripe = (5.0 * unit).ceil() as usize;
    for i in (0..hatched.len()).filter(|&i| hatched[i]) {
        if ((i % raster.width + raster.height - i / raster.width) / stripe).is_multiple_of(2) {
            pixels[i] = blend(pixels[i], colours.ink, 90);
        }
    }
    ink.paint(&mut pixels, colours);
    Pane { pixels, labels: Vec::new(), spots: Vec::new(), is_empty }
}
