//! Finds the triangles at a place in constant time, through a grid of buckets.

use std::ops::RangeInclusive;

use super::{Mesh, Point, Rect};

pub struct Locator {
    bounds: Rect,
    side: usize,
    /// Bucket `b` holds `triangles[offsets[b]..offsets[b + 1]]`.
    offsets: Vec<usize>,
    triangles: Vec<usize>,
}

impl Locator {
    fn empty(mesh: &Mesh) -> Self {
        let side = ((mesh.triangles.len() as f64 / 2.0).sqrt().round() as usize).max(1);
        Self {
            bounds: Rect::around(mesh.nodes.iter().copied()),
            side,
            offsets: Vec::new(),
            triangles: Vec::new(),
        }
    }

    /// Roughly the entries that a locator would hold. Long thin triangles make that quadratic.
    pub fn size(mesh: &Mesh) -> usize {
        let Self { bounds, side, .. } = Self::empty(mesh);
        let span = |part: f64, whole: f64| 1.0 + part / whole * side as f64;
        mesh.shapes()
            .map(|shape| shape.bounds())
            .map(|r| span(r.width(), bounds.width()) * span(r.height(), bounds.height()))
            .sum::<f64>() as usize
    }

    pub fn new(mesh: &Mesh) -> Self {
        let mut locator = Self::empty(mesh);
        let side = locator.side;
        // Shrinking keeps a triangle out of the buckets that it only touches.
        let reach = |t: usize| mesh.triangle(t).bounds().grown(-1e-14);
        let mut offsets = vec![0; side * side + 1];
        for t in 0..mesh.triangles.len() {
            locator.buckets(reach(t)).for_each(|bucket| offsets[bucket + 1] += 1);
        }
        for bucket in 0..side * side {
            offsets[bucket + 1] += offsets[bucket];
        }
        let (mut triangles, mut free) = (vec![0; offsets[side * side]], offsets.clone());
        for t in 0..mesh.triangles.len() {
            for bucket in locator.buckets(reach(t)) {
                triangles[free[bucket]] = t;
                free[bucket] += 1;
            }
        }
        (locator.offsets, locator.triangles) = (offsets, triangles);
        locator
    }

    fn buckets(&self, rect: Rect) -> impl Iterator<Item = usize> + use<> {
        let side = self.side;
        let span = |low: f64, high: f64, origin: f64, length: f64| -> RangeInclusive<usize> {
            let index = |x: f64| (((x - origin) / length * side as f64) as usize).min(side - 1);
            index(low)..=index(high)
        };
        let columns = span(rect.x0, rect.x1, self.bounds.x0, self.bounds.width());
        let rows = span(rect.y0, rect.y1, self.bounds.y0, self.bounds.height());
        rows.flat_map(move |j| columns.clone().map(move |i| j * side + i))
    }

    /// The triangles that may meet `rect`, some of them more than once.
    pub fn near(&self, rect: Rect) -> impl Iterator<Item = usize> + '_ {
        self.buckets(rect).flat_map(|b| &self.triangles[self.offsets[b]..self.offsets[b + 1]]).copied()
    }

    /// The triangle that holds `p`, or one of them if `p` is on an edge.
    pub fn locate(&self, mesh: &Mesh, p: Point) -> Option<usize> {
        let candidates = self.near(Rect::around([p]).grown(1e-12)).map(|t| (t, mesh.triangle(t).depth(p)));
        candidates.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > -1e-9).map(|best| best.0)
    }
}
