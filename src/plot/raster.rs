//! Scan conversion of triangles and antialiased lines.

use super::colour::{ColourMap, Rgb, mixed, packed};
use crate::fem::field::Line;
use crate::mesh::ordered;

const CUT: Rgb = [255, 64, 200];

/// A place in pixels, and numbers that vary linearly from there.
pub type Corner<const N: usize> = ([f64; 2], [f64; N]);

#[derive(Clone, Copy)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
}

/// The integer part of x, clamped from 0 to `limit`.
#[inline(always)]
fn index(x: f64, limit: usize) -> usize {
    ((x as i32).max(0) as usize).min(limit)
}

impl Raster {
    /// Visits each row's run of pixels whose centres lie in the triangle, with the numbers at the first of them
    /// and their change per pixel. Triangles that share an edge leave no gap.
    pub fn triangle<const N: usize>(
        self,
        mut corners: [Corner<N>; 3],
        mut visit: impl FnMut(std::ops::Range<usize>, [f32; N], [f32; N]),
    ) {
        for [i, j] in [[0, 1], [1, 2], [0, 1]] {
            if corners[j].0[1] < corners[i].0[1] {
                corners.swap(i, j);
            }
        }
        let [(a, at_a), (b, at_b), (c, at_c)] = corners;
        // The slack lets both neighbours claim a centre that round-off puts on either side of their edge.
        let first = |x: f64, limit: usize| index(x + 0.5 - 1e-6, limit);
        let end = |x: f64, limit: usize| index(x + 0.5 + 1e-6, limit);
        let rows = first(a[1], self.height)..end(c[1], self.height);
        let (ab, ac) = ([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]);
        let area = ab[0] * ac[1] - ab[1] * ac[0];
        if rows.is_empty() || area.abs() < 1e-9 {
            return;
        }
        let per_area = 1.0 / area;
        let per_x: [f64; N] =
            std::array::from_fn(|i| ((at_b[i] - at_a[i]) * ac[1] - (at_c[i] - at_a[i]) * ab[1]) * per_area);
        let per_y: [f64; N] =
            std::array::from_fn(|i| ((at_c[i] - at_a[i]) * ab[0] - (at_b[i] - at_a[i]) * ac[0]) * per_area);
        let edge = |p: [f64; 2], q: [f64; 2]| {
            let slope = (q[0] - p[0]) / (q[1] - p[1]);
            move |y: f64| p[0] + slope * (ordered(ordered(p[1], y)[1], q[1])[0] - p[1])
        };
        let (long, upper, lower) = (edge(a, c), edge(a, b), edge(b, c));
        for row in rows {
            let y = row as f64 + 0.5;
            let short = if y < b[1] && a[1] < b[1] || b[1] == c[1] { upper(y) } else { lower(y) };
            let [left, right] = ordered(long(y), short);
            let (left, right) = (first(left, self.width), end(right, self.width));
            if left < right {
                let start = std::array::from_fn(|i| {
                    (at_a[i] + per_x[i] * (left as f64 + 0.5 - a[0]) + per_y[i] * (y - a[1])) as f32
                });
                visit(
                    row * self.width + left..row * self.width + right,
                    start,
                    per_x.map(|step| step as f32),
                );
            }
        }
    }

    /// Visits the pixels of a line, with the share of each that it covers and the number there.
    pub fn line(
        self,
        [(a, [at_a]), (b, [at_b])]: [Corner<1>; 2],
        width: f64,
        mut visit: impl FnMut(usize, f32, f32),
    ) {
        let major = usize::from((b[1] - a[1]).abs() > (b[0] - a[0]).abs());
        let (minor, run) = (1 - major, b[major] - a[major]);
        if run == 0.0 {
            return;
        }
        let (limits, strides) = ([self.width, self.height], [1, self.width]);
        let slope = (b[minor] - a[minor]) / run;
        let half = width / 2.0 * (1.0 + slope * slope).sqrt();
        let ([from, to], change) = (ordered(a[major], b[major]), (at_b - at_a) / run);
        let along = index(from + 0.5, limits[major])..index(to + 0.5, limits[major]);
        let travelled = |i: usize| i as f64 + 0.5 - a[major];
        let across = |centre: f64| {
            let (low, high) = (centre - half, centre + half);
            (index(low, limits[minor])..index(high + 1.0, limits[minor]))
                .map(move |j| (j, (ordered(high, j as f64 + 1.0)[0] - ordered(low, j as f64)[1]) as f32))
        };
        let mut put = |i: usize, (j, cover): (usize, f32)| {
            visit(i * strides[major] + j * strides[minor], cover, (at_a + change * travelled(i)) as f32);
        };
        // Most grid lines follow an axis, and cover each of their rows evenly.
        if slope == 0.0 {
            across(a[minor]).for_each(|row| along.clone().for_each(|i| put(i, row)));
        } else {
            along.for_each(|i| across(a[minor] + slope * travelled(i)).for_each(|row| put(i, row)));
        }
    }
}

/// Grid lines, gathered before they are painted so that a line drawn twice is no stronger.
///
/// Each pixel has its opacity in the high byte, and its kind of line in the low one.
pub struct Ink(Vec<u16>);

impl Ink {
    #[inline(never)]
    pub fn new(raster: Raster) -> Self {
        Self(vec![0; raster.width * raster.height])
    }

    /// The width of a line, in CSS pixels.
    pub fn width(line: Line) -> f64 {
        match line {
            Line::Interface => 2.0,
            Line::Coarse | Line::Stream => 1.0,
            _ => 0.7,
        }
    }

    #[inline]
    pub fn add(&mut self, pixel: usize, line: Line, opacity: f32) {
        self.0[pixel] = self.0[pixel].max(u16::from((opacity * 255.0) as u8) << 8 | line as u16);
    }

    /// Puts the lines on the pixels that are not transparent.
    #[inline(never)]
    pub fn paint(&self, pixels: &mut [[u8; 4]], colours: &ColourMap) {
        let [grid, interface, cut] = [colours.ink, colours.interface, CUT].map(packed);
        // The loop has no branch, so that the compiler can vectorise it.
        for (pixel, &ink) in pixels.iter_mut().zip(&self.0) {
            let (under, line) = (u32::from_le_bytes(*pixel), u32::from(ink) & 255);
            let colour = if line == Line::Interface as u32 { interface } else { grid };
            let colour = if line == Line::Cut as u32 { cut } else { colour };
            *pixel =
                mixed(under, colour, if under >> 24 > 0 { u32::from(ink) >> 8 } else { 0 }).to_le_bytes();
        }
    }
}
