//! The homogenised solution u⁰, which solves the problem in a uniform medium with the effective tensor A⁰.

use std::rc::Rc;

use crate::Result;
use crate::fem::{Jet, QuadGrid};
use crate::mesh::{Point, point};
use crate::methods::rectangle::{FineOperator, FineProblem};
use crate::problem::Tensor;

/// u⁰ is computed on at least so many cells. The grid of periods is too coarse for its gradient.
const CELLS: f64 = 64.0 * 64.0;

pub struct Homogenised {
    grid: QuadGrid,
    /// u⁰ at all nodes, row by row.
    values: Vec<f64>,
}

/// The values and the derivatives at `t` of the four cubics that are 1 at one of 0, 1, 2, 3 and 0 at the others.
fn cubics(t: f64) -> [[f64; 2]; 4] {
    let (a, b, c, d) = (t, t - 1.0, t - 2.0, t - 3.0);
    let product = |p: f64, q: f64, r: f64, scale: f64| [p * q * r / scale, (p * q + q * r + r * p) / scale];
    [product(b, c, d, -6.0), product(a, c, d, 2.0), product(a, b, d, -2.0), product(a, b, c, 6.0)]
}

impl Homogenised {
    /// u⁰ for the domain and the data of a fine problem.
    pub fn new(fine: &FineProblem, tensor: Tensor) -> Result<Self> {
        let FineOperator { grid, fixed, .. } = *fine.operator;
        let mut fitting = (1..).filter_map(|density| QuadGrid::fitting(grid.bounds(), density));
        let grid = fitting.find(|grid| grid.count() >= CELLS).expect("every multiple of the fine grid fits");
        let smooth =
            FineProblem::new(Rc::new(FineOperator::uniform(grid, fixed, tensor)), fine.data.clone())?;
        let unknowns = smooth.unknowns()?;
        let values = grid.whole().nodes().cells().map(|node| smooth.nodal_value(unknowns, node)).collect();
        Ok(Self { grid, values })
    }

    /// u⁰ and its gradient, by cubic interpolation between the nodes. The bilinear function's own gradient is only of
    /// first order, and its error would hide that of homogenisation.
    pub fn at(&self, p: Point) -> Jet {
        let (grid, cell) = (self.grid, self.grid.locate(p));
        let first = [0, 1].map(|axis| cell[axis].saturating_sub(1).min(grid.size[axis] - 3));
        let (local, nodes) = (grid.local(first, p), grid.whole().nodes());
        let (across, mut sum) = (cubics(local.x), Jet::default());
        for (j, [y, dy]) in cubics(local.y).into_iter().enumerate() {
            for (i, [x, dx]) in across.into_iter().enumerate() {
                let cubic = Jet { value: x * y, gradient: point(dx * y, x * dy) * grid.density as f64 };
                sum = sum + cubic * self.values[nodes.index_of([first[0] + i, first[1] + j])];
            }
        }
        sum
    }
}
