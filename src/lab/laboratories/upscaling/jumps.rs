//! Jumps across the inner coarse edges: the value to the left or below, less that on the other side.

use crate::fem::field::{Function, Line};
use crate::lab::prelude::*;
use crate::mesh::Triangle;
use crate::methods::upscaling::Sum;

/// The number of the inner line, of a grid with this many cells, that is nearest to the coordinate `at`.
pub fn nearest_line(cells: usize, at: f64) -> usize {
    ((at * cells as f64).round() as usize).clamp(1, cells - 1)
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
    fn place(self, across: f64, along: f64, cells: usize) -> Point {
        (if self.axis == 0 { point(across, along) } else { point(along, across) }) / cells as f64
    }
}

impl Jumps<'_> {
    fn cells(&self) -> usize {
        self.0.system.discretisation.coarse
    }

    /// The jump at the two ends of an edge. Fine functions vanish on the edge, so the jump is linear in between.
    fn ends(&self, edge: Edge) -> [f64; 2] {
        let m = self.0.system.discretisation.ratio;
        [0, 1].map(|end| {
            let p = edge.place(edge.line as f64, (edge.along + end) as f64, self.cells());
            let [before, after] = [edge.line * m - 1, edge.line * m].map(|across| {
                let along = edge.along * m + end * (m - 1);
                self.0.jet(if edge.axis == 0 { [across, along] } else { [along, across] }, p).value
            });
            before - after
        })
    }

    fn edge(&self, cell: usize) -> Edge {
        let (n, number) = (self.cells(), cell / 4);
        Edge { axis: cell / 2 % 2, line: number / n + 1, along: number % n }
    }

    /// The jump along the vertical and the horizontal coarse line that are nearest to `focus`.
    pub fn strip(&self, focus: Point) -> Strip {
        let n = self.cells();
        let (mut path, mut runs) = (Vec::new(), Vec::new());
        for axis in (0..2).filter(|_| n > 1) {
            let line = nearest_line(n, focus[axis]);
            let ends =
                [0, n].map(|along| Edge { axis, line, along }.place(line as f64, along as f64, n).into());
            path.push(Stretch {
                name: format!("{} = {}", ["x", "y"][axis], (1e3 * line as f64 / n as f64).round() / 1e3),
                ends,
                arc: [axis as f64, axis as f64 + 1.0],
            });
            for along in 0..n {
                let values = self.ends(Edge { axis, line, along });
                runs.push(
                    [0, 1].map(|end| [axis as f64 + (along + end) as f64 / n as f64, values[end]]).into(),
                );
            }
        }
        Strip::new(path, [Curve { id: "jump", runs }])
    }
}

impl Field for Jumps<'_> {
    fn len(&self) -> usize {
        4 * self.cells() * (self.cells() - 1)
    }

    fn shape(&self, cell: usize) -> Triangle {
        let edge = self.edge(cell);
        let at = |across: f64, along: f64| {
            edge.place(edge.line as f64 + across, edge.along as f64 + along, self.cells())
        };
        let [a, b, tip] =
            [at(0.0, 0.0), at(0.0, 1.0), at(if cell.is_multiple_of(2) { 0.3 } else { -0.3 }, 0.5)];
        Triangle(if Triangle([a, b, tip]).area() > 0.0 { [a, b, tip] } else { [b, a, tip] })
    }

    fn lines(&self, _: usize) -> [Line; 3] {
        [Line::Fine, Line::Fine, Line::Coarse]
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        let (edge, n) = (self.edge(cell), self.cells() as f64);
        let [start, end] = self.ends(edge);
        Some(Box::new(move |p| start + (end - start) * (p[1 - edge.axis] * n - edge.along as f64)))
    }

    fn spacing(&self, _: Line) -> f64 {
        1.0 / self.cells() as f64
    }
}
