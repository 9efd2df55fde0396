//! Jumps across the inner coarse edges: the value to the left or below, less that on the other side.

use crate::fem::QuadGrid;
use crate::fem::field::{Function, Line};
use crate::lab::prelude::*;
use crate::mesh::Triangle;
use crate::methods::upscaling::Sum;

/// The inner vertical and the inner horizontal line that are nearest to `focus`, as far as the grid has such lines. Each is
/// given by its first edge.
fn edges_near(grid: QuadGrid, focus: Point) -> impl Iterator<Item = Edge> {
    let node = grid.nearest(grid.whole().inner_nodes(), focus);
    (0..2).filter(move |&axis| grid.size[axis] > 1).map(move |axis| Edge { axis, line: node[axis], along: 0 })
}

/// The ends of the lines along which [`Jumps::strip`] goes.
pub fn lines_near(grid: QuadGrid, focus: Point) -> Vec<Vec<Point>> {
    edges_near(grid, focus).map(|edge| edge.ends_of_line(grid).into()).collect()
}

/// The jumps of an upscaled solution. As a field, they colour a thin diamond round each coarse edge.
pub struct Jumps<'a>(pub Sum<'a>);

/// The `along`th edge on coarse line `line`, which is crossed by moving along `axis`.
#[derive(Clone, Copy)]
struct Edge {
    axis: usize,
    line: usize,
    along: usize,
}

impl Edge {
    /// The point at these distances across and along the grid, in coarse cells.
    fn place(self, across: f64, along: f64, grid: QuadGrid) -> Point {
        grid.place([0, 0], if self.axis == 0 { point(across, along) } else { point(along, across) })
    }

    fn ends_of_line(self, grid: QuadGrid) -> [Point; 2] {
        [0, grid.size[1 - self.axis]].map(|along| self.place(self.line as f64, along as f64, grid))
    }
}

impl Jumps<'_> {
    fn grid(&self) -> QuadGrid {
        self.0.grids.coarse
    }

    /// The number of inner edges that are crossed by moving along `axis`.
    fn count(&self, axis: usize) -> usize {
        (self.grid().size[axis] - 1) * self.grid().size[1 - axis]
    }

    /// The jump at the two ends of an edge. Fine functions vanish on the edge, so the jump is linear in between.
    fn ends(&self, edge: Edge) -> [f64; 2] {
        let m = self.0.grids.ratio;
        [0, 1].map(|end| {
            let p = edge.place(edge.line as f64, (edge.along + end) as f64, self.grid());
            let [before, after] = [edge.line * m - 1, edge.line * m].map(|across| {
                let along = edge.along * m + end * (m - 1);
                self.0.jet(if edge.axis == 0 { [across, along] } else { [along, across] }, p).value
            });
            before - after
        })
    }

    fn edge(&self, cell: usize) -> Edge {
        let axis = usize::from(cell / 2 >= self.count(0));
        let (number, n) = (cell / 2 - axis * self.count(0), self.grid().size[1 - axis]);
        Edge { axis, line: number / n + 1, along: number % n }
    }

    /// The jump along the vertical and the horizontal coarse line that are nearest to `focus`.
    pub fn strip(&self, focus: Point) -> Strip {
        let (grid, mut path, mut runs, mut start) = (self.grid(), Vec::new(), Vec::new(), 0.0);
        for first in edges_near(grid, focus) {
            let (ends, n) = (first.ends_of_line(grid), grid.size[1 - first.axis]);
            let arc = move |along: usize| start + along as f64 / grid.density as f64;
            path.push(Stretch {
                name: format!("{} = {}", ["x", "y"][first.axis], (1e3 * ends[0][first.axis]).round() / 1e3),
                ends: ends.map(Into::into),
                arc: [arc(0), arc(n)],
            });
            for along in 0..n {
                let values = self.ends(Edge { along, ..first });
                runs.push([0, 1].map(|end| [arc(along + end), values[end]]).into());
            }
            start = arc(n);
        }
        Strip::new(path, [Curve { id: "jump", runs }])
    }
}

impl Field for Jumps<'_> {
    fn len(&self) -> usize {
        2 * (self.count(0) + self.count(1))
    }

    fn shape(&self, cell: usize) -> Triangle {
        let edge = self.edge(cell);
        let at = |across: f64, along: f64| {
            edge.place(edge.line as f64 + across, edge.along as f64 + along, self.grid())
        };
        let [a, b, tip] =
            [at(0.0, 0.0), at(0.0, 1.0), at(if cell.is_multiple_of(2) { 0.3 } else { -0.3 }, 0.5)];
        Triangle(if Triangle([a, b, tip]).area() > 0.0 { [a, b, tip] } else { [b, a, tip] })
    }

    fn lines(&self, _: usize) -> [Line; 3] {
        [Line::Fine, Line::Fine, Line::Coarse]
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        let (edge, grid) = (self.edge(cell), self.grid());
        let [start, end] = self.ends(edge);
        Some(Box::new(move |p| {
            start + (end - start) * (grid.local([0, 0], p)[1 - edge.axis] - edge.along as f64)
        }))
    }

    fn spacing(&self, _: Line) -> f64 {
        1.0 / self.grid().density as f64
    }
}
