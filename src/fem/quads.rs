//! Uniform grids of squares over the unit square, and the bilinear functions on one cell.

use super::Jet;
use super::quadrature::gauss;
use crate::mesh::{Point, Rect, Triangle, point};

pub const UNIT_SQUARE: Rect = Rect::new(0.0, 1.0, 0.0, 1.0);

/// A cell's corners, as steps from its lower left one. Local values come in this order.
pub const CORNERS: [[usize; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

/// The values at a cell's [`CORNERS`] of a function of the nodes.
pub fn at_corners([i, j]: [usize; 2], nodal: impl Fn([usize; 2]) -> f64) -> [f64; 4] {
    CORNERS.map(|[a, b]| nodal([i + a, j + b]))
}

/// The four basis functions at a point of the unit cell.
pub fn basis(p: Point) -> [Jet; 4] {
    CORNERS.map(|[a, b]| {
        let (x, dx) = if a == 0 { (1.0 - p.x, -1.0) } else { (p.x, 1.0) };
        let (y, dy) = if b == 0 { (1.0 - p.y, -1.0) } else { (p.y, 1.0) };
        Jet { value: x * y, gradient: point(dx * y, x * dy) }
    })
}

/// 3 × 3 Gauss points in each of `parts` × `parts` squares of the unit cell.
pub fn gauss_points(parts: usize) -> impl Iterator<Item = (Point, f64)> {
    gauss(parts).flat_map(move |(y, v)| gauss(parts).map(move |(x, u)| (point(x, y), u * v)))
}

/// A rectangle of cells, between two nodes of a grid. A rectangle of nodes is kept likewise, with `end` just beyond it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Block {
    pub start: [usize; 2],
    pub end: [usize; 2],
}

impl Block {
    /// The fine cells that make up a coarse one, with `ratio` of them along each of its sides.
    pub fn of_cell(cell: [usize; 2], ratio: usize) -> Self {
        Self { start: cell.map(|i| i * ratio), end: cell.map(|i| (i + 1) * ratio) }
    }

    /// The fine cells that make up the four coarse ones round a coarse node, but none before the grid's first.
    pub fn around_node(node: [usize; 2], ratio: usize) -> Self {
        Self { start: node.map(|i| i.saturating_sub(1) * ratio), end: node.map(|i| (i + 1) * ratio) }
    }

    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = [usize; 2]> + Clone {
        (self.start[1]..self.end[1]).flat_map(move |j| (self.start[0]..self.end[0]).map(move |i| [i, j]))
    }

    /// The number of cells along x and y.
    pub fn size(self) -> [usize; 2] {
        [0, 1].map(|axis| self.end[axis].saturating_sub(self.start[axis]))
    }

    pub fn len(self) -> usize {
        self.size()[0] * self.size()[1]
    }

    pub fn contains(self, cell: [usize; 2]) -> bool {
        (0..2).all(|axis| (self.start[axis]..self.end[axis]).contains(&cell[axis]))
    }

    /// A cell's number among the block's [`cells`](Self::cells).
    pub fn index_of(self, [i, j]: [usize; 2]) -> usize {
        (j - self.start[1]) * self.size()[0] + i - self.start[0]
    }

    /// The [number](Self::index_of) of each cell of a smaller block.
    pub fn indices_of(self, part: Self) -> Vec<usize> {
        part.cells().map(|cell| self.index_of(cell)).collect()
    }

    /// The corners of the block's cells.
    pub fn nodes(self) -> Self {
        Self { end: self.end.map(|i| i + 1), ..self }
    }

    /// The block's nodes that are not on its sides.
    pub fn inner_nodes(self) -> Self {
        Self { start: self.start.map(|i| i + 1), ..self }
    }

    /// The block with so many more cells on each side, but none before the grid's first.
    pub fn widened(self, cells: usize) -> Self {
        Self { start: self.start.map(|i| i.saturating_sub(cells)), end: self.end.map(|i| i + cells) }
    }

    /// The intersection of two blocks.
    pub fn within(self, other: Self) -> Self {
        let start = [0, 1].map(|axis| self.start[axis].max(other.start[axis]));
        Self { start, end: [0, 1].map(|axis| self.end[axis].min(other.end[axis])) }
    }
}

/// The grid with this many cells along a side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Quads(pub usize);

impl Quads {
    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = [usize; 2]> + Clone {
        self.whole().cells()
    }

    /// The nodes that are not on the boundary, row by row.
    pub fn inner_nodes(self) -> impl Iterator<Item = [usize; 2]> + Clone {
        self.whole().inner_nodes().cells()
    }

    pub fn whole(self) -> Block {
        Block { start: [0; 2], end: [self.0; 2] }
    }

    pub fn position(self, node: [usize; 2]) -> Point {
        self.place(node, Point::zeros())
    }

    pub fn rect(self, block: Block) -> Rect {
        Rect::around([block.start, block.end].map(|node| self.position(node)))
    }

    /// The nodes of a cell's lower (0) or upper (1) triangle, anticlockwise.
    pub fn corners([i, j]: [usize; 2], half: usize) -> [[usize; 2]; 3] {
        if half == 0 { [[i, j], [i + 1, j], [i + 1, j + 1]] } else { [[i, j], [i + 1, j + 1], [i, j + 1]] }
    }

    pub fn triangle(self, cell: [usize; 2], half: usize) -> Triangle {
        Triangle(Self::corners(cell, half).map(|node| self.position(node)))
    }

    /// The point at `local` in a cell.
    pub fn place(self, [i, j]: [usize; 2], local: Point) -> Point {
        (point(i as f64, j as f64) + local) / self.0 as f64
    }
}
