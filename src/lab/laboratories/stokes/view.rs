//! What is shown and exported of Stokes flow.

use super::field::FluidField;
use crate::iteration::Subspace;
use crate::lab::exhibit::{Export, View};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::chosen_node;
use crate::linalg::{Operator, apply};
use crate::methods::stokes::{Stokes, Subdomains, centred, darcy};

pub const MATRICES: [&str; 3] = ["stokes", "cell-stokes", "darcy"];

pub const QUANTITIES: [Quantity; 6] = [
    Quantity::new("flow", &[part("speed", "|u|")], Scaling::Linear),
    Quantity::new("pressure", &[part("pressure", "p"), part("darcy-pressure", "p⁰")], Scaling::Linear)
        .signed(),
    Quantity::new(
        "cell-flows",
        &[part("cell-flow-1", "|w₁(y)|"), part("cell-flow-2", "|w₂(y)|")],
        Scaling::Constant,
    ),
    Quantity::new("subdomain", &[part("subdomain-correction", "|z_i|")], Scaling::EachStep).focused(),
    Quantity::new("coarse", &[part("coarse-correction", "z_0")], Scaling::EachStep).signed(),
    Quantity::new("error", &[part("error", "pⁿ − p")], Scaling::EachStep).signed(),
];

impl View for Stokes {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let Subdomains { grid, matrix, reach, all } = &*self.subdomains;
        let (cell, flow) = (&self.cell, &iterate.vectors[0]);
        let pressure = |flow: Vector| FluidField::pressure(grid, &centred(grid, flow));
        let correction = |subspace: Option<&Subspace>, residual: Vector| {
            subspace.map_or(Ok(Vector::zeros(flow.len())), |subspace| subspace.apply(&residual))
        };
        let coarse = || correction(self.coarse.as_ref(), self.residual(flow));
        Ok(Some(Box::new(match name {
            "speed" => FluidField::flow(grid, flow),
            "velocity-1" => FluidField::of_velocity(grid, flow, |velocity| velocity.x),
            "velocity-2" => FluidField::of_velocity(grid, flow, |velocity| velocity.y),
            "pressure" => pressure(flow.clone()),
            "darcy-pressure" => {
                let darcy = self.darcy_pressure()?;
                FluidField::new(grid, |node| darcy(Quads(grid.cells).position(node)))
            }
            "cell-flow-1" => FluidField::flow(&cell.grid, &cell.flows[0]),
            "cell-flow-2" => FluidField::flow(&cell.grid, &cell.flows[1]),
            "subdomain-correction" => {
                let chosen = chosen_node(grid.periods(), focus).map(|k| k * grid.holes.cells);
                let subdomain =
                    all.iter().find_map(|(middle, subspace)| (*middle == chosen).then_some(subspace));
                let local = correction(subdomain, self.residual(flow) - apply(matrix, &coarse()?))?;
                let corners = [chosen.map(|k| k - reach), chosen.map(|k| k + reach)];
                let outline = Rect::around(corners.map(|node| Quads(grid.cells).position(node)));
                FluidField::speed(grid, &local).outlined(outline)
            }
            "coarse-correction" => pressure(coarse()?),
            "error" => pressure(flow - self.direct()?),
            _ => return Ok(None),
        })))
    }
}

impl Export for Stokes {
    fn facts(&self) -> Result<Vec<Fact>> {
        Ok([Fact::Permeability(self.cell.permeability)]
            .into_iter()
            .chain(self.divergence().map(Fact::Divergence))
            .collect())
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        let Subdomains { grid, matrix, .. } = &*self.subdomains;
        match name {
            "stokes" => Some(Matrix::clone(matrix)),
            "cell-stokes" => Some(self.cell.matrix.clone()),
            "darcy" => Some(darcy::matrix(Quads(grid.periods()), self.cell.permeability)),
            _ => None,
        }
    }
}
