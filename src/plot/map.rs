//! A field seen from above, in colour.

use super::colour::{ColourMap, blend};
use super::facets::{facets, grid_lines};
use super::picture::{Pane, Style};
use super::raster::{Ink, Raster};
use crate::fem::field::{Field, Line};
use crate::mesh::{Point, Rect};

/// Transparent where the field is not defined.
pub fn draw(field: &dyn Field, window: &Rect, raster: Raster, unit: f64, style: &Style) -> Pane {
    let density = raster.width as f64 / window.width();
    let project =
        |p: Point| [(p.x - window.x0) * density, (window.y1 - p.y) * raster.height as f64 / window.height()];

    let mut values = vec![f32::NAN; raster.width * raster.height];
    let mut hatched = vec![false; if style.overlays.marked { values.len() } else { 0 }];
    facets(field, window, 3.0 * unit / density, |cell, vertices| {
        let is_hatched = style.overlays.marked && field.is_marked(cell);
        raster.triangle(vertices.map(|(p, value)| (project(p), [value])), |run, [start], [step]| {
            if is_hatched {
                hatched[run.clone()].fill(true);
            }
            values[run].iter_mut().enumerate().for_each(|(i, value)| *value = start + step * i as f32);
        });
    });

    let (mut ink, opacity) = (Ink::new(raster), style.opacities(field, density / unit));
    grid_lines(
        field,
        window,
        f64::INFINITY,
        |line| opacity(line) > 0.0,
        |line, ends| {
            // An inner edge comes from both sides, once in each direction.
            if line < Line::Stream && (ends[0].0.x, ends[0].0.y) > (ends[1].0.x, ends[1].0.y) {
                return;
            }
            let corners = ends.map(|(p, _)| (project(p), [0.0]));
            raster.line(corners, Ink::width(line) * unit, |pixel, cover, _| {
                ink.add(pixel, line, cover * opacity(line))
            });
        },
    );

    let (colours, place) = (ColourMap::of(style.signed), style.scale.quick_place());
    let stripe = (5.0 * unit).ceil() as usize;
    let mut pixels = vec![[0; 4]; values.len()];
    for (i, (pixel, &value)) in
        pixels.iter_mut().zip(&values).enumerate().filter(|(_, (_, value))| !value.is_nan())
    {
        let mut colour = colours.at(place(value));
        if hatched.get(i) == Some(&true)
            && ((i % raster.width + raster.height - i / raster.width) / stripe).is_multiple_of(2)
        {
            colour = blend(colour, colours.ink, 90);
        }
        let [r, g, b] = ink.over(i, colour, colours.ink);
        *pixel = [r, g, b, 255];
    }
    Pane { pixels, labels: Vec::new(), is_empty: values.iter().all(|value| value.is_nan()) }
}
