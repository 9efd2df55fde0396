//! The load f, the boundary values g and the flux on the free sides, and their values on a grid.

use std::collections::BTreeMap;
use std::rc::Rc;

use nalgebra::Vector4;

use crate::Result;
use crate::fem::quadrature::gauss;
use crate::fem::quads::{Block, CORNERS, basis, gauss_points};
use crate::fem::{OuterEdge, QuadGrid, Sides};
use crate::mesh::Point;
use crate::problem::{Formula, FormulaProblem, Given, Problem};

#[derive(Debug, Clone, PartialEq)]
pub struct Data {
    pub load: Rc<Formula>,
    pub boundary: Rc<Formula>,
    pub flux: Rc<Formula>,
    /// The drop of u, if the data drive a flow from one side to the other.
    pub pressure_drop: Option<f64>,
}

/// The four bilinear functions at a point of the unit cell.
fn shapes(local: Point) -> Vector4<f64> {
    basis(local).map(|phi| phi.value).into()
}

impl Data {
    /// Hands the formulas to `read`, and fails if one of them has given a value that is not finite.
    pub fn evaluate<T>(&self, grid: QuadGrid, read: impl FnOnce(&FormulaProblem) -> T) -> Result<T> {
        let Self { load, boundary, flux, .. } = self.clone();
        let formulas =
            FormulaProblem::of_data(Given::Load { load, boundary, flux: Some(flux) }, grid.bounds());
        let result = read(&formulas);
        formulas.check_values().map(|()| result)
    }

    /// The integrals of f and of the flux against the bilinear functions of each cell.
    pub fn integrals(&self, grid: QuadGrid, fixed: Sides) -> Result<CellLoads> {
        let h = 1.0 / grid.density as f64;
        let points =
            Vec::from_iter(gauss_points(1).map(|(local, weight)| (local, shapes(local) * (weight * h * h))));
        self.evaluate(grid, |formulas| {
            let of_cell = |cell| {
                points.iter().map(|(local, weights)| weights * formulas.load(grid.place(cell, *local))).sum()
            };
            let cells = if self.load.varies() { grid.whole() } else { Block::of_cell([0, 0], 1) };
            let mut of_flux = BTreeMap::new();
            let free = fixed.map(|ends| ends.map(|is_fixed| !is_fixed && !self.flux.is_constant(0.0)));
            for edge in grid.edges_on(free) {
                for (local, weight) in gauss(1).map(|(t, weight)| (edge.local(t), weight * h)) {
                    let flux = formulas.flux(grid.place(edge.cell, local), edge.normal());
                    *of_flux.entry(edge.cell).or_insert_with(Vector4::zeros) +=
                        shapes(local) * (weight * flux);
                }
            }
            CellLoads { cells: grid.whole(), of_load: cells.cells().map(of_cell).collect(), of_flux }
        })
    }

    /// g at the nodes of the fixed sides.
    pub fn boundary_values(&self, grid: QuadGrid, fixed: Sides) -> Result<BoundaryValues> {
        let ends = |OuterEdge { cell: [i, j], axis, end }| {
            CORNERS.into_iter().filter(move |corner| corner[axis] == end).map(move |[a, b]| [i + a, j + b])
        };
        let nodes = grid.edges_on(fixed).flat_map(ends);
        let values: BTreeMap<_, _> = self
            .evaluate(grid, |g| nodes.map(|node| (node, g.solution(grid.position(node)).value)).collect())?;
        let [low, high] =
            values.values().fold([f64::MAX, f64::MIN], |[low, high], &g| [g.min(low), g.max(high)]);
        let (level, size) = ((low + high) / 2.0, low.abs().max(high.abs()));
        Ok(BoundaryValues { level, size, free: grid.nodes_off(fixed), values })
    }
}

pub struct CellLoads {
    cells: Block,
    /// ∫ f φ on each cell, or on one cell for all if f is constant.
    of_load: Vec<Vector4<f64>>,
    /// ∫ g_N φ along the free sides, for the cells that touch them.
    pub of_flux: BTreeMap<[usize; 2], Vector4<f64>>,
}

impl CellLoads {
    pub fn at(&self, cell: [usize; 2]) -> Vector4<f64> {
        let load = *self.of_load.get(self.cells.index_of(cell)).unwrap_or(&self.of_load[0]);
        self.of_flux.get(&cell).map_or(load, |flux| load + flux)
    }
}

pub struct BoundaryValues {
    /// The middle of the range of g. Methods solve for u less this level, so that a large offset costs no digits.
    pub level: f64,
    /// The greatest |g|.
    pub size: f64,
    free: Block,
    values: BTreeMap<[usize; 2], f64>,
}

impl BoundaryValues {
    /// g less the level at a fixed node, and zero at a free one.
    #[inline]
    pub fn at(&self, node: [usize; 2]) -> f64 {
        if self.free.contains(node) { 0.0 } else { self.values[&node] - self.level }
    }
}
