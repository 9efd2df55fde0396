//! What is shown and exported of DG upscaling.

use super::jumps::Jumps;
use crate::fem::QuadField;
use crate::lab::exhibit::{Export, View};
use crate::lab::laboratories::periodic_schwarz::COARSE;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::conductivity;
use crate::linalg::from_entries;
use crate::methods::upscaling::{Discretisation, Sum, System, Upscaling, exact, flattened};

pub const MATRICES: [&str; 3] = ["K_cc", "K_cf", "K_ff"];

pub const TRACES: [&str; 1] = ["jump"];

pub const QUANTITIES: [Quantity; 9] = {
    const SUM: Part = part("sum", "ū + û");
    const COARSE: Part = part("coarse", "ū");
    const FINE: Part = part("fine", "û");
    [
        Quantity::new("solution", &[SUM], Scaling::Linear).beside(&[
            part("exact", "u"),
            part("full", "u_h"),
            COARSE,
        ]),
        Quantity::new("coarse-part", &[COARSE], Scaling::Linear),
        Quantity::new("fine-part", &[FINE], Scaling::Linear).signed(),
        Quantity::new("all-parts", &[SUM, COARSE, FINE], Scaling::Linear),
        Quantity::new("error", &[part("error", "ū + û − u")], Scaling::Steady).signed(),
        Quantity::new("difference", &[part("difference", "ū + û − u_h")], Scaling::Linear).signed(),
        Quantity::new("jumps", &[part("jumps", "[ū + û]")], Scaling::Linear).signed(),
        Quantity::new("basis", &[part("upscaled", "φ + û(φ)")], Scaling::Constant)
            .beside(&[part("plain", "φ")])
            .signed()
            .focused(),
        Quantity::new("coefficient", &[part("coefficient", "A")], Scaling::Positive),
    ]
};

impl Upscaling {
    /// The coarse basis function at the corner of a cell that is nearest to `focus`, and what it induces.
    fn basis_function(&self, focus: Point, is_upscaled: bool) -> QuadField<'_> {
        let Discretisation { coarse: n, ratio: m, .. } = self.system.discretisation;
        let cell = Quads(n).locate(focus);
        let [a, b] = Quads(2 * n).locate(focus).map(|half| half % 2);
        let mut coarse = Vector::zeros(self.system.coarse_load.len());
        coarse[self.system.discretisation.coarse_space().corners(cell)[a + 2 * b]] = 1.0;
        let fine = is_upscaled.then(|| flattened(&self.system.induced(&coarse)));
        let corners =
            move |at| Sum { system: &self.system, coarse: Some(&coarse), fine: fine.as_ref() }.corners(at);
        QuadField::bilinear(Quads(n * m), m, corners).outlined(Block::of_cell(cell, m))
    }
}

impl View for Upscaling {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let (sum, Discretisation { ratio, k, material, .. }) =
            (self.sum(iterate), self.system.discretisation);
        let (grid, detail) = (sum.grid(), 0.03 / k);
        let bilinear = |sum: Sum<'a>| QuadField::bilinear(grid, ratio, move |cell| sum.corners(cell));
        Ok(Some(Box::new(match (name, material) {
            ("sum", _) => bilinear(sum),
            ("coarse", _) => bilinear(Sum { fine: None, ..sum }),
            ("fine", _) => bilinear(Sum { coarse: None, ..sum }),
            ("exact", None) => {
                QuadField::new(grid, ratio, move |_| Some(Box::new(move |p| exact(k, p).value)))
                    .curved(detail)
            }
            ("error", None) => QuadField::new(grid, ratio, move |cell| {
                let values = sum.corners(cell);
                Some(Box::new(move |p| grid.evaluate(cell, values, p).value - exact(k, p).value))
            })
            .curved(detail),
            ("full", Some(_)) => bilinear(self.full()?),
            ("difference", Some(_)) => {
                let full = self.full()?;
                QuadField::bilinear(grid, ratio, move |cell| {
                    let (ours, theirs) = (sum.corners(cell), full.corners(cell));
                    std::array::from_fn(|k| ours[k] - theirs[k])
                })
            }
            ("coefficient", Some(material)) => conductivity(material, grid, ratio),
            ("upscaled" | "plain", _) => self.basis_function(focus, name == "upscaled"),
            ("jumps", _) => return Ok(Some(Box::new(Jumps(sum)))),
            _ => return Ok(None),
        })))
    }

    fn traces(&self, iterate: &Iterate, focus: Point) -> Result<Vec<Strip>> {
        Ok(Jumps(self.sum(iterate)).traces(focus))
    }
}

impl Export for Upscaling {
    fn matrix(&self, name: &str) -> Option<Matrix> {
        let System { coarse_block, fine_load, .. } = &self.system;
        match name {
            "K_cc" => Some(coarse_block.clone()),
            "K_cf" => Some(from_entries(coarse_block.nrows(), fine_load.len(), self.system.mixed_entries())),
            "K_ff" => Some(self.system.fine_block(0).into_owned()),
            _ => None,
        }
    }
}
