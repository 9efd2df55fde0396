//! Uniform grids of squares over a rectangle.

use super::Jet;
use super::norms::{Comparison, Norms};
use super::quads::{Block, CORNERS, Quads, basis, gauss_points};
use crate::mesh::{Point, Rect, point};

/// A flag for each side of a rectangle: for the left and the right one, and then for the bottom and the top.
pub type Sides = [[bool; 2]; 2];

pub const ALL_SIDES: Sides = [[true; 2]; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct QuadGrid {
    /// The number of cells along x and y.
    pub size: [usize; 2],
    /// The number of cells per unit of length, which is 1/h.
    pub density: usize,
    /// The lower left corner, which has whole coordinates.
    origin: [i32; 2],
}

impl From<Quads> for QuadGrid {
    fn from(Quads(cells): Quads) -> Self {
        Self { size: [cells; 2], density: cells, origin: [0; 2] }
    }
}

/// A side of a cell that lies on the boundary of its grid.
#[derive(Debug, Clone, Copy)]
pub struct OuterEdge {
    pub cell: [usize; 2],
    /// The edge lies across this axis, at the lower (0) or the upper (1) `end` of the grid.
    pub axis: usize,
    pub end: usize,
}

impl OuterEdge {
    /// The point at `t` along the edge, in the coordinates of the unit cell.
    pub fn local(self, t: f64) -> Point {
        Point::ith(self.axis, self.end as f64) + Point::ith(1 - self.axis, t)
    }

    pub fn normal(self) -> Point {
        Point::ith(self.axis, if self.end == 0 { -1.0 } else { 1.0 })
    }
}

impl QuadGrid {
    /// The grid whose outline is nearest to `bounds`.
    pub fn over(bounds: Rect, density: usize) -> Self {
        let size =
            [bounds.width(), bounds.height()].map(|side| ((side * density as f64).round() as usize).max(1));
        Self { size, density, origin: [bounds.x0, bounds.y0].map(|x| x.round() as i32) }
    }

    /// The grid over `bounds`, if both sides of that rectangle are whole numbers of cells.
    pub fn fitting(bounds: Rect, density: usize) -> Option<Self> {
        let grid = Self::over(bounds, density);
        let gap = |(side, cells): (f64, usize)| (side * density as f64 - cells as f64).abs();
        [bounds.width(), bounds.height()]
            .into_iter()
            .zip(grid.size)
            .all(|side| gap(side) <= 1e-6)
            .then_some(grid)
    }

    /// The grid in which each cell is cut into `ratio` × `ratio` cells.
    pub fn refined(self, ratio: usize) -> Self {
        Self { size: self.size.map(|cells| cells * ratio), density: self.density * ratio, ..self }
    }

    pub fn whole(self) -> Block {
        Block { start: [0; 2], end: self.size }
    }

    /// Row by row.
    pub fn cells(self) -> impl Iterator<Item = [usize; 2]> + Clone {
        self.whole().cells()
    }

    /// The number of cells. It is a float, because a grid that is about to be refused may have more than an integer holds.
    pub fn count(self) -> f64 {
        self.size[0] as f64 * self.size[1] as f64
    }

    /// The nodes that lie on none of these sides.
    pub fn nodes_off(self, sides: Sides) -> Block {
        let start = sides.map(|[lower, _]| usize::from(lower));
        Block { start, end: [0, 1].map(|axis| self.size[axis] + 1 - usize::from(sides[axis][1])) }
    }

    /// The grid's sides that a block of its cells touches.
    pub fn sides_of(self, block: Block) -> Sides {
        [0, 1].map(|axis| [block.start[axis] == 0, block.end[axis] == self.size[axis]])
    }

    /// The edges that make up these sides.
    pub fn edges_on(self, sides: Sides) -> impl Iterator<Item = OuterEdge> {
        CORNERS.into_iter().filter(move |&[axis, end]| sides[axis][end]).flat_map(move |[axis, end]| {
            let across = end * (self.size[axis] - 1);
            let cell = move |along| if axis == 0 { [across, along] } else { [along, across] };
            (0..self.size[1 - axis]).map(move |along| OuterEdge { cell: cell(along), axis, end })
        })
    }

    /// The point at `local` in a cell.
    #[inline]
    pub fn place(self, [i, j]: [usize; 2], local: Point) -> Point {
        (point(i as f64, j as f64) + local) / self.density as f64 + Point::from(self.origin.map(f64::from))
    }

    /// Where `p` lies relative to a cell, which reaches from (0, 0) to (1, 1).
    #[inline]
    pub fn local(self, [i, j]: [usize; 2], p: Point) -> Point {
        (p - Point::from(self.origin.map(f64::from))) * self.density as f64 - point(i as f64, j as f64)
    }

    pub fn position(self, node: [usize; 2]) -> Point {
        self.place(node, Point::zeros())
    }

    pub fn centre(self, cell: [usize; 2]) -> Point {
        self.place(cell, Point::repeat(0.5))
    }

    pub fn rect(self, block: Block) -> Rect {
        Rect::around([block.start, block.end].map(|node| self.position(node)))
    }

    pub fn bounds(self) -> Rect {
        self.rect(self.whole())
    }

    /// The cell that holds `p`, or else the nearest one.
    pub fn locate(self, p: Point) -> [usize; 2] {
        let at = self.local([0, 0], p);
        [0, 1].map(|axis| (at[axis] as usize).min(self.size[axis] - 1))
    }

    /// The one of these nodes that is nearest to `p`.
    pub fn nearest(self, nodes: Block, p: Point) -> [usize; 2] {
        let at = self.local([0, 0], p);
        [0, 1].map(|axis| (at[axis].round() as usize).min(nodes.end[axis] - 1).max(nodes.start[axis]))
    }

    /// At `p`, the bilinear function that has these values at the cell's corners.
    pub fn evaluate(self, cell: [usize; 2], values: [f64; 4], p: Point) -> Jet {
        self.combine(basis(self.local(cell, p)), values)
    }

    /// The sum of the unit cell's four functions with these weights, scaled to a cell of the grid.
    #[inline]
    fn combine(self, shapes: [Jet; 4], values: [f64; 4]) -> Jet {
        let sum = shapes.into_iter().zip(values).fold(Jet::default(), |sum, (phi, value)| sum + phi * value);
        Jet { value: sum.value, gradient: sum.gradient * self.density as f64 }
    }

    /// Compares a function, given by its values at each cell's corners, with the true function in that cell.
    pub fn compare(
        self,
        parts: usize,
        computed: impl Fn([usize; 2]) -> [f64; 4],
        truth: impl Fn([usize; 2], Point) -> Jet,
    ) -> Comparison {
        let corners = CORNERS.map(|[a, b]| (point(a as f64, b as f64), 0.0));
        let points: Vec<(Point, f64)> = gauss_points(parts).chain(corners).collect();
        let (mut comparison, area) = (Comparison::default(), (self.density as f64).powi(-2));
        for cell in self.cells() {
            let values = computed(cell);
            for (p, weight) in points.iter().map(|&(local, weight)| (self.place(cell, local), weight)) {
                comparison.add(weight * area, self.evaluate(cell, values, p), truth(cell, p));
            }
        }
        comparison
    }

    /// The relative distance of one function from another. Both are given by their values at each cell's corners.
    pub fn distance(
        self,
        computed: &dyn Fn([usize; 2]) -> [f64; 4],
        truth: &dyn Fn([usize; 2]) -> [f64; 4],
    ) -> Norms {
        let corners = CORNERS.map(|[a, b]| (point(a as f64, b as f64), 0.0));
        let points =
            Vec::from_iter(gauss_points(1).chain(corners).map(|(local, weight)| (basis(local), weight)));
        let (mut comparison, area) = (Comparison::default(), (self.density as f64).powi(-2));
        for values in self.cells().map(|cell| [computed(cell), truth(cell)]) {
            for (shapes, weight) in &points {
                let [computed, truth] = values.map(|values| self.combine(*shapes, values));
                comparison.add(weight * area, computed, truth);
            }
        }
        comparison.relative()
    }
}
