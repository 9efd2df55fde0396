//! Equal boxes in columns and rows, their overlaps, and partitions of unity on them.

use crate::fem::quads::{Block, Quads};
use crate::mesh::Point;

/// The boxes. A box is indexed by its column and its row, and a cross point by those of the box to its upper right.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Boxes {
    pub grid: Quads,
    /// The numbers of columns and of rows.
    pub counts: [usize; 2],
    /// The cells by which each box is widened. They are fewer than a box is wide.
    pub overlap: usize,
}

impl Boxes {
    pub fn all(&self) -> Block {
        Block { start: [0; 2], end: self.counts }
    }

    /// The corners that four boxes share.
    pub fn cross_points(&self) -> Block {
        self.all().inner_nodes()
    }

    /// A box's cells along x and y.
    pub fn size(&self) -> [usize; 2] {
        self.counts.map(|count| self.grid.0 / count)
    }

    /// The node at a box's lower left corner.
    pub fn corner(&self, index: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|axis| index[axis] * self.size()[axis])
    }

    pub fn own(&self, index: [usize; 2]) -> Block {
        Block { start: self.corner(index), end: self.corner(index.map(|i| i + 1)) }
    }

    pub fn widened(&self, index: [usize; 2]) -> Block {
        self.own(index).widened(self.overlap).within(self.grid.whole())
    }

    /// The four boxes round a cross point.
    pub fn around(&self, point: [usize; 2]) -> Block {
        Block { start: self.corner(point.map(|i| i - 1)), end: self.corner(point.map(|i| i + 1)) }
    }

    pub fn at(&self, p: Point) -> [usize; 2] {
        [0, 1].map(|axis| Quads(self.counts[axis]).locate(p)[axis])
    }

    pub fn nearest_cross_point(&self, p: Point) -> Option<[usize; 2]> {
        let nearest = |axis: usize| {
            ((p[axis] * self.counts[axis] as f64).round() as usize).clamp(1, self.counts[axis] - 1)
        };
        (self.cross_points().len() > 0).then(|| [0, 1].map(nearest))
    }

    /// Widened boxes that are more than this many columns or rows apart share no cell.
    pub fn reach(&self) -> usize {
        if self.size().into_iter().all(|side| 2 * self.overlap <= side) { 1 } else { 2 }
    }

    /// The weight χ of a box at a node: its share of the distances to the sides inside Ω of all the widened boxes there.
    pub fn weight(&self, index: [usize; 2], node: [usize; 2]) -> f64 {
        let near = Block::of_cell(index, 1).widened(self.reach()).within(self.all());
        let own = self.depth(index, node);
        if own > 0.0 { own / near.cells().map(|other| self.depth(other, node)).sum::<f64>() } else { 0.0 }
    }

    /// A node's distance to the widened box's sides inside Ω. It is zero on ∂Ω and outside the widened box.
    fn depth(&self, index: [usize; 2], node: [usize; 2]) -> f64 {
        let (block, n) = (self.widened(index), self.grid.0);
        if !block.inner_nodes().contains(node) {
            return 0.0;
        }
        let sides = [0, 1].into_iter().flat_map(|axis| [(axis, block.start[axis]), (axis, block.end[axis])]);
        let inside = sides.filter(|&(_, line)| 0 < line && line < n);
        inside.map(|(axis, line)| line.abs_diff(node[axis])).min().unwrap_or(1) as f64
    }

    /// At an inner node, one over the number of boxes that hold it, before they are widened. Zero outside this box.
    pub fn share(&self, index: [usize; 2], node: [usize; 2]) -> f64 {
        let along = |axis: usize| if node[axis].is_multiple_of(self.size()[axis]) { 0.5 } else { 1.0 };
        if self.own(index).nodes().contains(node) { along(0) * along(1) } else { 0.0 }
    }
}
