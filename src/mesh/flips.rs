//! A Delaunay triangulation that follows its nodes as they move a little, by flipping edges (Lawson, 1977).
//!
//! The triangulation takes no constraints, but tells whether it has the wanted edges anyway. Then it is also the constrained one.

use std::ops::Range;

use delaunator::{EMPTY, next_halfedge, prev_halfedge};

use super::{Point, Triangle};

const ROUND_OFF: f64 = 1e-12;

pub struct Flips {
    /// Three nodes for each triangle, clockwise. Side i runs from corner i to the next.
    corners: Vec<usize>,
    /// For each side, the same edge in the triangle beyond it.
    twins: Vec<usize>,
}

/// Whether `p` lies within the circle through the corners of a clockwise triangle, by more than a relative `margin`.
fn encircles(corners: [Point; 3], p: Point, margin: f64) -> bool {
    let [a, b, c] = corners.map(|corner| corner - p);
    let [aa, bb, cc] = [a, b, c].map(|offset| offset.norm_squared());
    aa * c.perp(&b) + bb * a.perp(&c) + cc * b.perp(&a) > margin * (aa + bb + cc).powi(2)
}

impl Flips {
    pub fn new(nodes: &[Point]) -> Self {
        let points = Vec::from_iter(nodes.iter().map(|p| delaunator::Point { x: p.x, y: p.y }));
        let delaunator::Triangulation { triangles, halfedges, .. } = delaunator::triangulate(&points);
        Self { corners: triangles, twins: halfedges }
    }

    /// The triangles, anticlockwise.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        self.corners.as_chunks().0.iter().map(|&[a, b, c]| [a, c, b])
    }

    /// Each side by its ends. An inner edge comes once in each direction.
    pub fn sides(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.corners.as_chunks().0.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
    }

    /// Whether the triangulation has all these edges, which join nodes below `end`.
    pub fn has(&self, edges: &[[usize; 2]], end: usize) -> bool {
        let mut neighbours = vec![Vec::new(); end];
        self.sides().filter(|&[a, b]| a < end && b < end).for_each(|[a, b]| neighbours[a].push(b));
        edges.iter().all(|&[a, b]| neighbours[a].contains(&b) || neighbours[b].contains(&a))
    }

    /// Whether each of these nodes has a neighbour among them.
    pub fn links_all(&self, nodes: Range<usize>) -> bool {
        let mut is_linked = vec![false; nodes.end];
        self.sides().for_each(|[a, b]| is_linked[a] |= nodes.contains(&b));
        is_linked[nodes].iter().all(|&is_linked| is_linked)
    }

    /// Restores the Delaunay property after the nodes have moved. If a triangle has turned over, it triangulates afresh.
    pub fn follow(&mut self, nodes: &[Point]) {
        let is_clockwise = |&[a, b, c]: &[usize; 3]| Triangle([nodes[a], nodes[b], nodes[c]]).area() < 0.0;
        if !self.corners.as_chunks().0.iter().all(is_clockwise) {
            return *self = Self::new(nodes);
        }
        let mut doubtful = Vec::from_iter(self.inner_edges());
        while let Some(side) = doubtful.pop() {
            if self.needs_flip(side, nodes, ROUND_OFF) {
                let twin = self.twins[side];
                self.flip(side, twin);
                doubtful.extend([side, twin, next_halfedge(side), next_halfedge(twin)]);
            }
        }
    }

    /// Whether no other triangulation is Delaunay too, as one would be if four neighbours lay on a circle.
    pub fn is_unique(&self, nodes: &[Point]) -> bool {
        !self.inner_edges().any(|side| self.needs_flip(side, nodes, -ROUND_OFF))
    }

    /// One side of each edge that has two.
    fn inner_edges(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.twins.len()).filter(|&side| self.twins[side] < side)
    }

    #[inline]
    fn needs_flip(&self, side: usize, nodes: &[Point], margin: f64) -> bool {
        let (twin, at) = (self.twins[side], |corner: usize| nodes[self.corners[corner]]);
        twin != EMPTY
            && encircles([at(side), at(twin), at(prev_halfedge(side))], at(prev_halfedge(twin)), margin)
    }

    /// Puts the other diagonal into the quadrilateral of two triangles.
    fn flip(&mut self, side: usize, twin: usize) {
        let (before, beyond) = (prev_halfedge(side), prev_halfedge(twin));
        (self.corners[side], self.corners[twin]) = (self.corners[beyond], self.corners[before]);
        for [a, b] in [[side, self.twins[beyond]], [twin, self.twins[before]], [before, beyond]] {
            self.twins[a] = b;
            if b != EMPTY {
                self.twins[b] = a;
            }
        }
    }
}
