//! Finds the triangles at a place in constant time, through a grid of buckets.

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
        let spans: Vec<_> = mesh
            .shapes()
            .map(|shape| locator.span(shape.bounds().grown(-1e-14)).map(|index| index as u32))
            .collect();
        let buckets = |[i0, i1, j0, j1]: [u32; 4], visit: &mut dyn FnMut(usize)| {
            (j0..j1).for_each(|j| (i0..i1).for_each(|i| visit(j as usize * side + i as usize)));
        };
        let mut offsets = vec![0; side * side + 1];
        spans.iter().for_each(|&span| buckets(span, &mut |bucket| offsets[bucket + 1] += 1));
        for bucket in 0..side * side {
            offsets[bucket + 1] += offsets[bucket];
        }
        let (mut triangles, mut free) = (vec![0; offsets[side * side]], offsets.clone());
        for (t, &span) in spans.iter().enumerate() {
            buckets(span, &mut |bucket| {
                triangles[free[bucket]] = t;
                free[bucket] += 1;
            });
        }
        (locator.offsets, locator.triangles) = (offsets, triangles);
        locator
    }

    /// The columns and the rows of the buckets that meet `rect`, each as a start and an end.
    fn span(&self, rect: Rect) -> [usize; 4] {
        let Rect { x0, y0, .. } = self.bounds;
        let (across, up) = (self.side as f64 / self.bounds.width(), self.side as f64 / self.bounds.height());
        let index = |place: f64| (place as usize).min(self.side - 1);
        [
            index((rect.x0 - x0) * across),
            index((rect.x1 - x0) * across) + 1,
            index((rect.y0 - y0) * up),
            index((rect.y1 - y0) * up) + 1,
        ]
    }

    /// The triangles that may meet `rect`, some of them more than once.
    pub fn near(&self, rect: Rect) -> impl Iterator<Item = usize> + '_ {
        let [i0, i1, j0, j1] = self.span(rect);
        (j0..j1)
            .flat_map(move |j| {
                &self.triangles[self.offsets[j * self.side + i0]..self.offsets[j * self.side + i1]]
            })
            .copied()
    }

    /// The triangle that holds `p`, or one of them if `p` is on an edge.
    pub fn locate(&self, mesh: &Mesh, p: Point) -> Option<usize> {
        let candidates = self.near(Rect::around([p]).grown(1e-12)).map(|t| (t, mesh.triangle(t).depth(p)));
        candidates.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > -1e-9).map(|best| best.0)
    }
}
