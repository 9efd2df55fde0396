//! What is shown and exported of diffusion through an oscillating medium.

use crate::fem::QuadField;
use crate::fem::quads::at_corners;
use crate::lab::exhibit::{Export, View};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{chosen_node, conductivity};
use crate::linalg::Operator;
use crate::methods::homogenized::{Decomposition, Schwarz};
use crate::problem::{Material, Texture};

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

impl View for Schwarz {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let (Decomposition { cell, space, coarse_grid, .. }, u) = (&self.decomposition, &iterate.vectors[0]);
        let (grid, m, periods) = (space.grid, cell.grid.0, coarse_grid.0);
        let inner = |values: Vector| {
            QuadField::bilinear(grid, m, move |at| space.corner_values(values.as_slice(), at))
        };
        Ok(Some(Box::new(match name {
            "solution" => QuadField::bilinear(grid, m, move |at| space.corner_values(u.as_slice(), at)),
            "error" => inner(u - self.direct()?),
            "homogenised" | "corrected" => {
                let nodal = self.homogenised(name == "corrected")?;
                let values: Vec<f64> = Quads(grid.0 + 1).cells().map(nodal).collect();
                QuadField::bilinear(grid, m, move |at| at_corners(at, |[i, j]| values[j * (grid.0 + 1) + i]))
            }
            "cell-solution-1" | "cell-solution-2" => {
                let k = usize::from(name.ends_with('2'));
                QuadField::bilinear(cell.grid, m, move |at| at_corners(at, |node| cell.corrector(node)[k]))
            }
            "coefficient" => {
                conductivity(Material { texture: Texture::Periodic(cell.medium), periods }, grid, m)
            }
            "coarse-correction" => inner(match &self.coarse {
                Some(coarse) => coarse.apply(&self.residual(u)?)?,
                None => Vector::zeros(u.len()),
            }),
            "subdomain-correction" => {
                let node = chosen_node(periods, focus);
                inner(self.decomposition.subdomain(node).apply(&self.residual(u)?)?)
                    .outlined(self.decomposition.around(node))
            }
            _ => return Ok(None),
        })))
    }
}

impl Export for Schwarz {
    fn facts(&self) -> Result<Vec<Fact>> {
        let (cell, exact) = (self.cell(), self.cell().medium.exact_tensor().map(Fact::ExactTensor));
        Ok([Fact::Tensor(cell.tensor), Fact::LowerTensor(cell.lower()?)].into_iter().chain(exact).collect())
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        let stencil = &self.cell().stencil;
        match name {
            "stiffness" => Some(self.decomposition.stiffness.matrix()),
            "subdomain-stiffness" => Some(stencil.repeated(2).matrix()),
            "cell-stiffness" => Some(stencil.periodic()),
            _ => None,
        }
    }
}
