//! Forms of discontinuous Galerkin methods, which have integrals over the edges as well as over the cells.

use super::assembly::Assembler;
use super::element::{ABSENT, MAX_NODES};
use super::quadrature::on_segment;
use super::quads::{Block, Quads};
use super::{Bilinear, Element, Jet, Space, Square};
use crate::linalg::Matrix;
use crate::mesh::Point;

/// What a form sees of a function on an edge. On ∂Ω, both are those of the inner side.
#[derive(Debug, Clone, Copy, Default)]
pub struct Trace {
    /// ⟦u⟧: the sum over both sides of u times the outward normal.
    pub jump: Point,
    /// {∇u}: the mean over both sides.
    pub mean_gradient: Point,
}

/// The basis functions on both sides of an edge.
pub struct Edge {
    /// The edge is the left (axis 0) or the lower (axis 1) one of `cell` in `grid`, which may be finer than the space's.
    grid: Quads,
    axis: usize,
    cell: [usize; 2],
    /// Cells of `grid` along a side of one of the space's.
    ratio: usize,
    /// Before and after the edge, or `None` outside Ω.
    sides: [Option<Square>; 2],
    nodes: [usize; MAX_NODES],
}

impl Edge {
    fn new(space: &Bilinear, grid: Quads, axis: usize, cell: [usize; 2]) -> Self {
        let (ratio, mut before) = (grid.0 / space.grid.0, cell);
        before[axis] = before[axis].wrapping_sub(1);
        let sides =
            [before, cell].map(|cell| (cell[axis] < grid.0).then(|| space.element(cell.map(|i| i / ratio))));
        let nodes = std::array::from_fn(|k| sides[k / 4].map_or(ABSENT, |square| square.nodes()[k % 4]));
        Self { grid, axis, cell, ratio, sides, nodes }
    }
}

impl Element for Edge {
    type Value = Trace;
    type Basis = [Trace; MAX_NODES];

    fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    fn basis(&self, p: Point) -> Self::Basis {
        let (axis, share) = (self.axis, 1.0 / self.sides.iter().flatten().count() as f64);
        let mut traces = Self::Basis::default();
        for ((side, outward), traces) in self.sides.iter().zip([1.0, -1.0]).zip(traces.chunks_mut(4)) {
            let Some(square) = side else { continue };
            // Taken from whole numbers, so that a function that vanishes on the edge has no jump at all.
            let mut local = square.local(p);
            local[axis] = self.cell[axis] as f64 / self.ratio as f64 - square.cell[axis] as f64;
            for (trace, phi) in traces.iter_mut().zip(square.local_basis(local)) {
                *trace = Trace {
                    jump: Point::ith(axis, outward * phi.value),
                    mean_gradient: phi.gradient * share,
                };
            }
        }
        traces
    }

    fn points(&self) -> impl Iterator<Item = (Point, f64)> {
        on_segment([0.0, 1.0].map(|t| self.grid.place(self.cell, Point::ith(1 - self.axis, t)))).into_iter()
    }
}

/// The matrix of Σ ∫ on_cells(x)(u, v) + Σ ∫ on_edges(x)(u, v), summed over the trial space's cells and all their
/// edges. The test space's grid is the same or a coarser one.
pub fn matrix<C: Fn(Jet, Jet) -> f64, E: Fn(Trace, Trace) -> f64>(
    test: &Bilinear,
    trial: &Bilinear,
    on_cells: impl Fn(Point) -> C,
    on_edges: impl Fn(Point) -> E,
) -> Matrix {
    let mut assembler =
        if test == trial { Assembler::square(test.len()) } else { Assembler::mixed(test.len(), trial.len()) };
    for u in trial.elements() {
        let v = test.element(u.cell.map(|i| i / (trial.grid.0 / test.grid.0)));
        assembler.add(&v, &u, u.points(), &on_cells);
    }
    for axis in 0..2 {
        let mut end = trial.block.end;
        end[axis] += 1;
        for cell in (Block { end, ..trial.block }).cells() {
            let [v, u] = [test, trial].map(|space| Edge::new(space, trial.grid, axis, cell));
            assembler.add(&v, &u, u.points(), &on_edges);
        }
    }
    assembler.finish()
}
