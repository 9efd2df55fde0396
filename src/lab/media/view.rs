//! What is shown and exported of diffusion through an oscillating medium.

use crate::Result;
use crate::fem::field::Field;
use crate::fem::{
    QuadField,
    quads::{Block, Quads},
};
use crate::lab::exhibit::{Export, View};
use crate::lab::quantity::{Quantity, Scaling, part};
use crate::linalg::{Matrix, Vector};
use crate::mesh::{Point, point};
use crate::methods::Iterate;
use crate::methods::schwarz::{Schwarz, UnitCell, at_corners, corner_values, unit_load};

pub const MATRICES: [&str; 3] = ["stiffness", "subdomain-stiffness", "cell-stiffness"];

pub const QUANTITIES: [Quantity; 7] = [
    Quantity::new("solution", &[part("solution", "u")], Scaling::Linear).beside(&[part("homogenised", "u⁰")]),
    Quantity::new("coefficient", &[part("coefficient", "A")], Scaling::Constant),
    Quantity::new(
        "cell-solutions",
        &[part("cell-solution-1", "N₁(y)"), part("cell-solution-2", "N₂(y)")],
        Scaling::Constant,
    )
    .signed(),
    Quantity::new(
        "homogenisation",
        &[part("solution", "u"), part("homogenised", "u⁰"), part("corrected", "u⁰ + ε N·∇u⁰")],
        Scaling::Linear,
    ),
    Quantity::new("subdomain", &[part("subdomain-correction", "z_i")], Scaling::EachStep).signed().focused(),
    Quantity::new("coarse", &[part("coarse-correction", "z_0")], Scaling::EachStep).signed(),
    Quantity::new("error", &[part("error", "uⁿ − u")], Scaling::Steady).signed().vanishing(),
];

/// The inner coarse node that is nearest to `focus`. Its subdomain is the 2 × 2 periods round it.
pub fn chosen_node(periods: usize, focus: Point) -> [usize; 2] {
    [focus.x, focus.y].map(|x| ((x * periods as f64).round() as usize).clamp(1, periods - 1))
}

impl View for Schwarz {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let (cell, u, periods) = (self.cell(), &iterate.vectors[0], self.preconditioner.periods);
        let (grid, m) = (Quads(self.preconditioner.cells()), cell.grid.0);
        let inner =
            |values: Vector| QuadField::bilinear(grid, m, move |at| corner_values(&values, grid.0, at));
        let residual = || unit_load(grid.0) - self.apply(u);
        Ok(Some(Box::new(match name {
            "solution" => QuadField::bilinear(grid, m, move |at| corner_values(u, grid.0, at)),
            "error" => inner(u - self.direct()?),
            "homogenised" | "corrected" => {
                let nodal = self.homogenised(name == "corrected")?;
                let values: Vec<f64> = Quads(grid.0 + 1).cells().map(nodal).collect();
                QuadField::bilinear(grid, m, move |at| at_corners(at, &|[i, j]| values[j * (grid.0 + 1) + i]))
            }
            "cell-solution-1" | "cell-solution-2" => {
                let k = usize::from(name.ends_with('2'));
                QuadField::bilinear(cell.grid, m, move |at| at_corners(at, &|node| cell.corrector(node)[k]))
            }
            "coefficient" => QuadField::new(grid, m, move |[i, j]| {
                // Kept inside its own cell, so that a jump of the coefficient stays sharp.
                let local = move |p: Point| {
                    (p * grid.0 as f64 - point(i as f64, j as f64)).map(|t| t.clamp(1e-9, 1.0 - 1e-9))
                };
                Some(Box::new(move |p| {
                    cell.medium.at(cell.grid.place([i % m, j % m], local(p))).trace() / 2.0
                }))
            })
            .curved(0.02 / periods as f64),
            "coarse-correction" => inner(self.preconditioner.coarse_correction(&residual())?),
            "subdomain-correction" => {
                let [a, b] = chosen_node(periods, focus).map(|k| k - 1);
                let mut correction = Vector::zeros(u.len());
                self.preconditioner.add_local(&[[a, b]], &residual(), &mut correction)?;
                inner(correction).outlined(Block::round_node([a + 1, b + 1], m))
            }
            _ => return Ok(None),
        })))
    }
}

impl Export for Schwarz {
    fn matrix(&self, name: &str) -> Option<Matrix> {
        let UnitCell { stencil, .. } = self.cell();
        match name {
            "stiffness" => Some(stencil.repeated(self.preconditioner.periods).matrix()),
            "subdomain-stiffness" => Some(stencil.repeated(2).matrix()),
            "cell-stiffness" => Some(stencil.periodic()),
            _ => None,
        }
    }
}
