//! Finds the triangles at a place in constant time, through a grid of buckets.
//!
//! Where a graded mesh crowds a bucket, that bucket has a grid of its own.

use super::{Lattice, Mesh, Point, Rect};

/// A bucket with more triangles than this is crowded.
const CROWD: usize = 48;
const DEEPEST: usize = 8;

pub struct Locator {
    bounds: Rect,
    side: usize,
    /// Bucket `b` holds `triangles[offsets[b]..offsets[b + 1]]` or, if both are empty, the triangles 2b and 2b + 1.
    offsets: Vec<usize>,
    triangles: Vec<usize>,
    /// In order, the numbers of the buckets that leave their triangles to a finer grid, each with that grid.
    crowded: Vec<(usize, Locator)>,
}

impl Locator {
    fn empty(bounds: Rect, triangles: usize) -> Self {
        let side = ((triangles as f64 / 2.0).sqrt().round() as usize).max(1);
        Self { bounds, side, offsets: Vec::new(), triangles: Vec::new(), crowded: Vec::new() }
    }

    /// Roughly the entries that a locator would hold. Long thin triangles make that quadratic.
    pub fn size(mesh: &Mesh) -> usize {
        Self::empty(mesh.bounds(), mesh.triangles.len()).entries(mesh, 0..mesh.triangles.len())
    }

    fn entries(&self, mesh: &Mesh, members: impl Iterator<Item = usize>) -> usize {
        let spans = members.map(|t| self.span(mesh.triangle(t).bounds()));
        spans.fold(0, |sum: usize, [i0, i1, j0, j1]| sum.saturating_add((i1 - i0) * (j1 - j0)))
    }

    pub fn new(mesh: &Mesh) -> Self {
        let all = 0..mesh.triangles.len();
        // Finer grids may together have a few times as many entries as there are triangles.
        Self::empty(mesh.bounds(), all.len()).filled(mesh, all.clone(), DEEPEST, &mut (40 * all.len()))
    }

    /// The locator for the structured mesh of a lattice with as many rows as columns, whose cells are its buckets.
    pub fn of_square(rect: Rect, side: usize) -> Self {
        Self::empty(rect, 2 * side * side)
    }

    fn filled(
        mut self,
        mesh: &Mesh,
        members: impl Iterator<Item = usize> + Clone,
        depth: usize,
        room: &mut usize,
    ) -> Self {
        let (side, margin) = (self.side, 2.5 * self.bounds.round_off());
        // Shrinking keeps a triangle out of the buckets that it only touches.
        let spans: Vec<_> = members
            .clone()
            .map(|t| self.span(mesh.triangle(t).bounds().grown(-margin)).map(|index| index as u32))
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
        for (t, &span) in members.zip(&spans) {
            buckets(span, &mut |bucket| {
                triangles[free[bucket]] = t;
                free[bucket] += 1;
            });
        }
        (self.offsets, self.triangles) = (offsets, triangles);
        if depth > 0 && self.offsets.windows(2).any(|ends| ends[1] - ends[0] > CROWD) {
            self.divide_crowded(mesh, depth - 1, room);
        }
        self
    }

    fn divide_crowded(&mut self, mesh: &Mesh, depth: usize, room: &mut usize) {
        let (offsets, triangles) =
            (std::mem::replace(&mut self.offsets, vec![0]), std::mem::take(&mut self.triangles));
        let cells = Lattice { rect: self.bounds, cells: [self.side; 2] };
        for (bucket, ends) in offsets.windows(2).enumerate() {
            let (members, i, j) = (&triangles[ends[0]..ends[1]], bucket % self.side, bucket / self.side);
            let finer =
                Self::empty(Rect::around([cells.node(i, j), cells.node(i + 1, j + 1)]), members.len());
            let entries =
                if members.len() > CROWD { finer.entries(mesh, members.iter().copied()) } else { usize::MAX };
            if entries <= (12 * members.len()).min(*room) {
                *room -= entries;
                self.crowded.push((bucket, finer.filled(mesh, members.iter().copied(), depth, room)));
            } else {
                self.triangles.extend(members);
            }
            self.offsets.push(self.triangles.len());
        }
    }

    /// The bounds of the mesh.
    pub fn bounds(&self) -> Rect {
        self.bounds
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
        let rows = (j0..j1).map(move |j| [j * self.side + i0, j * self.side + i1]);
        let mut deeper = Vec::new();
        for [first, end] in rows.clone().take_while(|_| !self.crowded.is_empty()) {
            let from = self.crowded.partition_point(|(bucket, _)| *bucket < first);
            for (_, finer) in self.crowded[from..].iter().take_while(|(bucket, _)| *bucket < end) {
                deeper.extend(finer.near(rect));
            }
        }
        let start = |bucket: usize| self.offsets.get(bucket).copied().unwrap_or(2 * bucket);
        rows.flat_map(move |[first, end]| start(first)..start(end))
            .map(|place| self.triangles.get(place).copied().unwrap_or(place))
            .chain(deeper)
    }

    /// The triangle that holds `p`, or one of them if `p` is on an edge.
    pub fn locate(&self, mesh: &Mesh, p: Point) -> Option<usize> {
        let around = Rect::around([p]).grown(250.0 * self.bounds.round_off());
        let candidates = self.near(around).map(|t| (t, mesh.triangle(t).depth(p)));
        candidates.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > -1e-9).map(|best| best.0)
    }
}
