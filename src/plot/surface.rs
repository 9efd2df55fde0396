//! A field's graph in three dimensions: an orthographic view with a depth buffer and flat shading.

use nalgebra::{Matrix3, Vector3};

use super::Scale;
use super::colour::{ColourMap, Rgb};
use super::facets::{Vertex, facets, grid_lines};
use super::pane::{Camera, Label, Pane, Style, SurfaceView};
use super::pen::text_width;
use super::raster::{Ink, Raster};
use super::ticks::ticks;
use crate::fem::field::Field;
use crate::mesh::{Point, Rect, point};

/// The height of the box, whose longer side on the floor is 2.
const HEIGHT: f64 = 1.6;
/// The frame's colour, which shows on light and on dark pages.
const FRAME: Rgb = [140, 146, 156];
/// How far behind the surface a line may be and still show, in the box's units.
const DEPTH_SLACK: f32 = 0.025;

/// Maps the graph into a box, rotates the box, and places it on the raster.
struct Projector {
    window: Rect,
    height: Scale,
    /// The rotation to the viewer's axes: right, up and towards the viewer.
    rotation: Matrix3<f64>,
    centre: [f64; 2],
    /// Pixels per unit of the box.
    density: f64,
}

impl Projector {
    /// The margins are on the left, on the right and below.
    fn new(
        window: Rect,
        height: Scale,
        camera: Camera,
        size: [f64; 2],
        [left, right_margin, below]: [f64; 3],
    ) -> Self {
        let ((sin_a, cos_a), (sin_e, cos_e)) =
            (camera.azimuth.to_radians().sin_cos(), camera.elevation.to_radians().sin_cos());
        let right = Vector3::new(cos_a, sin_a, 0.0);
        let up = Vector3::new(-sin_a * sin_e, cos_a * sin_e, cos_e);
        let rotation = Matrix3::from_columns(&[right, up, right.cross(&up)]).transpose();
        // Room for every azimuth, so that turning does not zoom.
        let diagonal = 8f64.sqrt();
        let needed = [diagonal, diagonal * sin_e.abs() + HEIGHT * cos_e];
        let density =
            ((size[0] - left - right_margin) / needed[0]).min((size[1] - below) / needed[1]).max(1.0);
        Self {
            window,
            height,
            rotation,
            centre: [(size[0] + left - right_margin) / 2.0, (size[1] - below / 2.0) / 2.0],
            density,
        }
    }

    fn per_length(&self) -> f64 {
        2.0 / self.window.width().max(self.window.height())
    }

    /// A point of the box in the viewer's axes. `level` is 0 on the floor and 1 at the top.
    fn rotated(&self, p: Point, level: f64) -> Vector3<f64> {
        let flat = (p - self.window.centre()) * self.per_length();
        self.rotation * Vector3::new(flat.x, flat.y, (level - 0.5) * HEIGHT)
    }

    fn vertex(&self, (p, value): Vertex) -> Vector3<f64> {
        self.rotated(p, self.height.place(value).clamp(-0.5, 1.5))
    }

    fn pixel(&self, rotated: Vector3<f64>) -> [f64; 2] {
        [self.centre[0] + rotated.x * self.density, self.centre[1] - rotated.y * self.density]
    }
}

/// Draws the surface, with transparent pixels round it.
#[inline(never)]
pub fn draw(
    field: &dyn Field,
    window: &Rect,
    size: Raster,
    unit: f64,
    style: &Style,
    &SurfaceView { camera, height, ref spots }: &SurfaceView,
    is_labelled: bool,
) -> Pane {
    // On an ordinary screen, four samples to a pixel smooth the outline.
    let samples = if unit < 1.5 { 2 } else { 1 };
    let (raster, unit) =
        (Raster { width: size.width * samples, height: size.height * samples }, unit * samples as f64);
    // The vertical axis has its labels on the left, and the floor below and on either side.
    let widest = ticks(&height, 0.08, 0.0).iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
    let margins =
        if is_labelled { [widest + 12.0, 14.0, 26.0] } else { [4.0; 3] }.map(|margin| margin * unit);
    let view = Projector::new(*window, height, camera, [raster.width as f64, raster.height as f64], margins);
    let magnification = view.density * view.per_length() / unit;

    let (colours, place) = (ColourMap::of(style.palette), style.colour_place());
    let light = Vector3::new(-0.45, 0.5, 0.74);
    let mut depths = vec![f32::NEG_INFINITY; raster.width * raster.height];
    let mut pixels = vec![[0u8; 4]; depths.len()];
    facets(field, window, 2.0 / magnification, |cell, vertices| {
        let rotated = vertices.map(|vertex| view.vertex(vertex));
        let normal = (rotated[1] - rotated[0]).cross(&(rotated[2] - rotated[0])).normalize();
        let brightness = (256.0 * (0.6 + 0.4 * normal.dot(&light).abs())) as u32;
        let corners = [0, 1, 2].map(|i| {
            (view.pixel(rotated[i]), [rotated[i].z, style.colour_value(field, cell, vertices[i].1)])
        });
        raster.triangle(corners, |run, start, step| {
            for (i, (nearest, pixel)) in depths[run.clone()].iter_mut().zip(&mut pixels[run]).enumerate() {
                let [depth, value] = [0, 1].map(|k| start[k] + step[k] * i as f32);
                if depth > *nearest {
                    let [r, g, b] =
                        colours.at(place(value)).map(|c| ((u32::from(c) * brightness) >> 8) as u8);
                    (*nearest, *pixel) = (depth, [r, g, b, 255]);
                }
            }
        });
    });
    let is_empty = depths.iter().all(|depth| depth.is_infinite());

    let (mut ink, opacity) = (Ink::new(raster), style.opacities(field, magnification));
    let corner = |rotated: Vector3<f64>| (view.pixel(rotated), [rotated.z]);
    grid_lines(
        field,
        window,
        2.0 / magnification,
        |line| opacity(line, 1.0) > 0.0,
        |line, crowding, ends| {
            raster.line(
                ends.map(|end| corner(view.vertex(end))),
                Ink::width(line) * unit,
                |pixel, cover, depth| {
                    if depth + DEPTH_SLACK >= depths[pixel] {
                        ink.add(pixel, line, cover * opacity(line, crowding));
                    }
                },
            );
        },
    );
    ink.paint(&mut pixels, colours);

    let (lines, mut labels) = frame(&view, unit);
    for ends in lines {
        raster.line(ends.map(corner), unit, |pixel, cover, depth| {
            if depth > depths[pixel] + DEPTH_SLACK && (pixels[pixel][3] == 0 || cover > 0.5) {
                let opacity = pixels[pixel][3].max((cover * 255.0) as u8);
                pixels[pixel] = [FRAME[0], FRAME[1], FRAME[2], opacity];
            }
        });
    }
    labels.iter_mut().for_each(|label| label.position = label.position.map(|x| x / samples as f64));
    let on_surface = |p: Point| {
        let value = field.at(p).filter(|_| window.contains(p))?;
        Some(view.pixel(view.vertex((p, value))).map(|x| x / samples as f64))
    };
    let spots = spots.iter().map(|spot| spot.and_then(on_surface)).collect();
    Pane { pixels: if samples == 1 { pixels } else { halved(&pixels, raster) }, labels, spots, is_empty }
}

/// The floor's outline and a vertical axis at its leftmost corner, with their labels.
fn frame(view: &Projector, unit: f64) -> (Vec<[Vector3<f64>; 2]>, Vec<Label>) {
    let window = view.window;
    let mut lines: Vec<_> = window.sides().map(|side| side.map(|p| view.rotated(p, 0.0))).into();
    let mut labels = Vec::new();
    let mut add = |at: Vector3<f64>, away: Point, text: String| {
        let [x, y] = view.pixel(at);
        labels.push(Label { position: [x + away.x * unit, y - away.y * unit], text });
    };
    let floor = view.rotated(window.centre(), 0.0);
    for [a, b] in window.sides() {
        let outwards = view.rotated((a + b) / 2.0, 0.0) - floor;
        let length = (view.rotated(b, 0.0) - view.rotated(a, 0.0)).xy().norm() * view.density / unit;
        if outwards.z <= 1e-9 || length < 60.0 {
            continue;
        }
        let (axis, away) = (usize::from(a.x == b.x), outwards.xy().normalize());
        let span = Scale::linear(a[axis].min(b[axis]), a[axis].max(b[axis]));
        // The ends are left bare, where the labels of two axes would meet.
        for tick in
            ticks(&span, 40.0 / length, 0.0).into_iter().filter(|t| (span.place(t.value) - 0.5).abs() < 0.45)
        {
            let mut p = a;
            p[axis] = tick.value;
            add(view.rotated(p, 0.0), away * 17.0, tick.label);
        }
        add(floor + outwards, away * 40.0, ["x", "y"][axis].to_owned());
    }
    let leftmost = window
        .corners()
        .into_iter()
        .min_by(|p, q| view.rotated(*p, 0.0).x.total_cmp(&view.rotated(*q, 0.0).x));
    let length = HEIGHT * view.rotation[(1, 2)] * view.density / unit;
    if let Some(p) = leftmost.filter(|_| length > 40.0) {
        lines.push([view.rotated(p, 0.0), view.rotated(p, 1.0)]);
        for tick in ticks(&view.height, 22.0 / length, 0.0) {
            let at = view.rotated(p, view.height.place(tick.value));
            lines.push([at, at - Vector3::x() * (4.0 * unit / view.density)]);
            add(at, point(-7.0 - text_width(&tick.label) / 2.0, 0.0), tick.label);
        }
    }
    // Where labels meet, the earlier ones stay, and the heights matter most.
    labels.reverse();
    (lines, labels)
}

/// Averages blocks of 2 × 2 pixels, weighing each by its opacity.
fn halved(pixels: &[[u8; 4]], Raster { width, height }: Raster) -> Vec<[u8; 4]> {
    let block = |at: usize| {
        let four = [at, at + 1, at + width, at + width + 1].map(|i| pixels[i].map(u32::from));
        let opacity: u32 = four.iter().map(|pixel| pixel[3]).sum();
        let channel = |c: usize| {
            four.iter().map(|pixel| pixel[c] * pixel[3]).sum::<u32>().checked_div(opacity).unwrap_or(0)
        };
        [channel(0), channel(1), channel(2), opacity / 4].map(|value| value as u8)
    };
    (0..height)
        .step_by(2)
        .flat_map(|row| (0..width).step_by(2).map(move |column| row * width + column))
        .map(block)
        .collect()
}
