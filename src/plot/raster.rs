//! Scan conversion of triangles and antialiased lines.

use super::colour::{Rgb, blend};
use crate::fem::field::Line;

const INTERFACE: Rgb = [255, 122, 26];
const CUT: Rgb = [255, 64, 200];

/// A place in pixels, and numbers that vary linearly from there.
pub type Corner<const N: usize> = ([f64; 2], [f64; N]);

#[derive(Clone, Copy)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
}

impl Raster {
    /// Visits each row's run of pixels whose centres lie in the triangle, with the numbers at the first of them
    /// and their change per pixel. Triangles that share an edge leave no gap.
    pub fn triangle<const N: usize>(
        self,
        mut corners: [Corner<N>; 3],
        mut visit: impl FnMut(std::ops::Range<usize>, [f32; N], [f32; N]),
    ) {
        corners.sort_unstable_by(|p, q| p.0[1].total_cmp(&q.0[1]));
        let [(a, at_a), (b, at_b), (c, at_c)] = corners;
        let (ab, ac) = ([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]);
        let area = ab[0] * ac[1] - ab[1] * ac[0];
        if area.abs() < 1e-9 {
            return;
        }
        let per_x: [f64; N] =
            std::array::from_fn(|i| ((at_b[i] - at_a[i]) * ac[1] - (at_c[i] - at_a[i]) * ab[1]) / area);
        let per_y: [f64; N] =
            std::array::from_fn(|i| ((at_c[i] - at_a[i]) * ab[0] - (at_b[i] - at_a[i]) * ac[0]) / area);
        // The slack lets both neighbours claim a centre that round-off puts on either side of their edge.
        let first = |x: f64, limit: usize| ((x - 0.5 - 1e-6).ceil() as usize).min(limit);
        let end = |x: f64, limit: usize| ((x + 0.5 + 1e-6).floor() as usize).min(limit);
        for row in first(a[1], self.height)..end(c[1], self.height) {
            let y = row as f64 + 0.5;
            let along = |p: [f64; 2], q: [f64; 2]| {
                p[0] + (q[0] - p[0]) * ((y - p[1]) / (q[1] - p[1])).clamp(0.0, 1.0)
            };
            let (long, short) = (
                along(a, c),
                if y < b[1] && a[1] < b[1] || b[1] == c[1] { along(a, b) } else { along(b, c) },
            );
            let (left, right) = (first(long.min(short), self.width), end(long.max(short), self.width));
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
        let index = |x: f64, axis: usize| (x as usize).min(limits[axis]);
        for i in index(a[major].min(b[major]) + 0.5, major)..index(a[major].max(b[major]) + 0.5, major) {
            let travelled = i as f64 + 0.5 - a[major];
            let (centre, number) = (a[minor] + slope * travelled, at_a + (at_b - at_a) * travelled / run);
            for j in index(centre - half, minor)..index(centre + half + 1.0, minor) {
                let cover = (centre + half).min(j as f64 + 1.0) - (centre - half).max(j as f64);
                visit(i * strides[major] + j * strides[minor], cover.max(0.0) as f32, number as f32);
            }
        }
    }
}

/// Grid lines, gathered before they are painted so that a line drawn twice is no stronger.
pub struct Ink(Vec<(u8, Line)>);

impl Ink {
    pub fn new(raster: Raster) -> Self {
        Self(vec![(0, Line::None); raster.width * raster.height])
    }

    /// The width of a line, in CSS pixels.
    pub fn width(line: Line) -> f64 {
        match line {
            Line::Interface => 2.0,
            Line::Coarse | Line::Stream => 1.0,
            _ => 0.7,
        }
    }

    pub fn add(&mut self, pixel: usize, line: Line, opacity: f32) {
        self.0[pixel] = self.0[pixel].max(((opacity * 255.0) as u8, line));
    }

    /// The pixel's colour with its line on top. `grid` is the colour of plain grid lines.
    #[inline]
    pub fn over(&self, pixel: usize, colour: Rgb, grid: Rgb) -> Rgb {
        match self.0[pixel] {
            (0, _) => colour,
            (opacity, Line::Interface) => blend(colour, INTERFACE, opacity),
            (opacity, Line::Cut) => blend(colour, CUT, opacity),
            (opacity, _) => blend(colour, grid, opacity),
        }
    }
}
