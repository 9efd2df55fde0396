//! Forms of discontinuous Galerkin methods, which have integrals over the edges as well as over the cells.

use nalgebra::Matrix2;

use super::assembly::Assembler;
use super::element::{ABSENT, MAX_NODES};
use super::quadrature::on_segment;
use super::quads::Block;
use super::{Bilinear, Element, Jet, QuadGrid, Sides, Space, Square};
use crate::linalg::Matrix;
use crate::mesh::Point;

/// A function's jump and mean flux on an edge. On ∂Ω, both come from the inner side alone.
#[derive(Debug, Clone, Copy, Default)]
pub struct Trace {
    /// ⟦u⟧: the sum over both sides of u times the outward normal.
    pub jump: Point,
    /// {A∇u}: the mean over both sides, in which the side that conducts less across the edge weighs more.
    pub mean_flux: Point,
}

/// The basis functions on both sides of an edge.
pub struct Edge {
    /// The edge is the left (axis 0) or the lower (axis 1) one of `cell` in `grid`, which may be finer than the space's.
    grid: QuadGrid,
    axis: usize,
    cell: [usize; 2],
    /// The number of cells of `grid` along a side of one of the space's cells.
    ratio: usize,
    /// The elements before and after the edge, or `None` outside Ω.
    sides: [Option<Square>; 2],
    /// Each side's A, times its weight in the mean.
    weighted: [Matrix2<f64>; 2],
    /// The weighted mean of n·An, which is the harmonic one.
    conductivity: f64,
    nodes: [usize; MAX_NODES],
}

/// The coefficient A on each cell of a grid.
pub type Conductivity<'a> = &'a dyn Fn([usize; 2]) -> Matrix2<f64>;

impl Edge {
    fn new(space: &Bilinear, grid: QuadGrid, axis: usize, cell: [usize; 2], a: Conductivity) -> Self {
        let (ratio, mut before) = (grid.density / space.grid.density, cell);
        before[axis] = before[axis].wrapping_sub(1);
        let sides = [before, cell]
            .map(|cell| (cell[axis] < grid.size[axis]).then(|| space.element(cell.map(|i| i / ratio))));
        let nodes = std::array::from_fn(|k| sides[k / 4].map_or(ABSENT, |square| square.nodes()[k % 4]));
        let tensors = [before, cell].map(|cell| (cell[axis] < grid.size[axis]).then(|| a(cell)));
        let resistance = |a: Matrix2<f64>| 1.0 / a[(axis, axis)];
        let total: f64 = tensors.into_iter().flatten().map(resistance).sum();
        let weighted = tensors.map(|a| a.map_or(Matrix2::zeros(), |a| a * (resistance(a) / total)));
        let conductivity = (weighted[0] + weighted[1])[(axis, axis)];
        Self { grid, axis, cell, ratio, sides, weighted, conductivity, nodes }
    }
}

impl Element for Edge {
    type Value = Trace;
    type Basis = [Trace; MAX_NODES];

    fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    fn basis(&self, p: Point) -> Self::Basis {
        let (axis, mut traces) = (self.axis, Self::Basis::default());
        for (side, (outward, traces)) in [1.0, -1.0].into_iter().zip(traces.chunks_mut(4)).enumerate() {
            let Some(square) = self.sides[side] else { continue };
            // The coordinate across the edge comes from whole numbers, so that a function that vanishes there has no jump at all.
            let mut local = square.local(p);
            local[axis] = self.cell[axis] as f64 / self.ratio as f64 - square.cell[axis] as f64;
            for (trace, phi) in traces.iter_mut().zip(square.local_basis(local)) {
                *trace = Trace {
                    jump: Point::ith(axis, outward * phi.value),
                    mean_flux: self.weighted[side] * phi.gradient,
                };
            }
        }
        traces
    }

    fn points(&self) -> impl Iterator<Item = (Point, f64)> {
        on_segment([0.0, 1.0].map(|t| self.grid.place(self.cell, Point::ith(1 - self.axis, t)))).into_iter()
    }
}

/// The matrix of Σ ∫ on_cells(A)(u, v) + Σ ∫ on_edges({n·An})(u, v), summed over the trial space's cells and all their
/// edges but those on the sides of Ω that are not `fixed`.
/// The test space's grid is the same or a coarser one, and `grid`, on which A is given, the same or a finer one.
pub fn matrix<C: Fn(Jet, Jet) -> f64, E: Fn(Trace, Trace) -> f64>(
    [test, trial]: [&Bilinear; 2],
    grid: QuadGrid,
    fixed: Sides,
    a: Conductivity,
    on_cells: impl Fn(Matrix2<f64>) -> C,
    on_edges: impl Fn(f64) -> E,
) -> Matrix {
    let mut assembler =
        if test == trial { Assembler::square(test.len()) } else { Assembler::mixed(test.len(), trial.len()) };
    let ratio = grid.density / trial.grid.density;
    let [start, end] = [trial.block.start, trial.block.end].map(|node| node.map(|i| i * ratio));
    for cell in (Block { start, end }).cells() {
        let [v, u] =
            [test, trial].map(|space| space.element(cell.map(|i| i / (grid.density / space.grid.density))));
        let (square, a) = (Bilinear::broken(grid).element(cell), a(cell));
        assembler.add(&v, &u, square.points(), |_| on_cells(a));
    }
    for axis in 0..2 {
        let mut end = end;
        end[axis] += 1;
        let is_free =
            |line: usize| (line == 0 && !fixed[axis][0]) || (line == grid.size[axis] && !fixed[axis][1]);
        let has_terms = |cell: &[usize; 2]| cell[axis].is_multiple_of(ratio) && !is_free(cell[axis]);
        for cell in (Block { start, end }).cells().filter(has_terms) {
            let [v, u] = [test, trial].map(|space| Edge::new(space, grid, axis, cell, a));
            assembler.add(&v, &u, u.points(), |_| on_edges(u.conductivity));
        }
    }
    assembler.finish()
}
