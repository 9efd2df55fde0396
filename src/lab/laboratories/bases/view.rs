//! What is shown and exported of a multiscale basis and its solution.

use crate::fem::QuadField;
use crate::fem::quads::at_corners;
use crate::lab::exhibit::{Export, View};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{chosen_node, conductivity};
use crate::methods::bases::{Kind, Multiscale};

pub const MATRICES: [&str; 2] = ["multiscale-stiffness", "fine-stiffness"];

pub const SOLUTIONS: [Part; 3] = [part("solution", "u_H"), part("fine", "u_h"), part("homogenised", "u⁰")];

pub const QUANTITIES: [Quantity; 8] = [
    Quantity::new("solution", &[SOLUTIONS[0]], Scaling::Linear).beside(&[SOLUTIONS[1], SOLUTIONS[2]]),
    Quantity::new("basis", &[part("basis", "Φ")], Scaling::Constant).beside(&[part("hat", "φ")]).focused(),
    Quantity::new("corrector", &[part("corrector", "|Φ − φ|")], Scaling::Decay).focused(),
    Quantity::new("error", &[part("error", "u_H − u_h")], Scaling::Linear).signed(),
    Quantity::new("gradient-error", &[part("gradient-error", "|∇(u_H − u_h)|")], Scaling::Linear),
    Quantity::new("coefficient", &[part("coefficient", "A")], Scaling::Positive),
    Quantity::new("homogenisation", &SOLUTIONS, Scaling::Linear),
    Quantity::new("comparison", &[SOLUTIONS[0], SOLUTIONS[1]], Scaling::Linear),
];

type Corners<'a> = Box<dyn Fn([usize; 2]) -> [f64; 4] + 'a>;

fn difference(a: [f64; 4], b: [f64; 4]) -> [f64; 4] {
    std::array::from_fn(|k| a[k] - b[k])
}

impl Multiscale {
    /// Φ − φ at the corners of a fine cell.
    pub fn corrector(&self, node: [usize; 2], cell: [usize; 2]) -> [f64; 4] {
        difference(self.basis.corner_values_of(node, cell), self.basis.hat_values(node, cell))
    }

    fn corners<'a>(&'a self, iterate: &'a Iterate, name: &str, focus: Point) -> Result<Option<Corners<'a>>> {
        let (basis, space) = (&self.basis, self.fine.space());
        let node = chosen_node(basis.layout.coarse.0, focus);
        let solution = move |cell| basis.corner_values(iterate.vectors[1].as_slice(), cell);
        Ok(Some(match name {
            "solution" => Box::new(solution),
            "fine" | "error" => {
                let (u, is_error) = (self.fine.solution()?.as_slice(), name == "error");
                let fine = move |cell| space.corner_values(u, cell);
                Box::new(
                    move |cell| if is_error { difference(solution(cell), fine(cell)) } else { fine(cell) },
                )
            }
            "gradient-error" => {
                let Some(error) = self.corners(iterate, "error", focus)? else { return Ok(None) };
                let centre = move |cell| space.grid.place(cell, Point::repeat(0.5));
                Box::new(move |cell| {
                    [space.grid.evaluate(cell, error(cell), centre(cell)).gradient.norm(); 4]
                })
            }
            "homogenised" => {
                let Some(cell) = self.fine.unit_cell()? else { return Ok(None) };
                let smooth = cell.homogenised()?;
                Box::new(move |cell| at_corners(cell, |node| smooth(space.grid.position(node))))
            }
            "basis" => Box::new(move |cell| basis.corner_values_of(node, cell)),
            "hat" if basis.layout.kind != Kind::Plain => Box::new(move |cell| basis.hat_values(node, cell)),
            "corrector" => Box::new(move |cell| self.corrector(node, cell).map(f64::abs)),
            _ => return Ok(None),
        }))
    }
}

impl View for Multiscale {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let (grid, m) = (self.fine.grid, self.basis.layout.ratio);
        if name == "coefficient" {
            return Ok(Some(Box::new(conductivity(self.fine.material, grid, m))));
        }
        Ok(self
            .corners(iterate, name, focus)?
            .map(|corners| Box::new(QuadField::bilinear(grid, m, corners)) as _))
    }

    /// The chosen node's basis function and its hat, across the support at the height of `focus`.
    fn traces(&self, iterate: &Iterate, focus: Point) -> Result<Vec<Strip>> {
        let (layout, grid) = (self.basis.layout, self.fine.grid);
        let support = layout.support(chosen_node(layout.coarse.0, focus));
        let (left, row) = (layout.coarse.position(support.start).x, grid.locate(focus)[1]);
        let x = |i: usize| i as f64 / grid.0 as f64;
        let cells = || (support.start[0]..support.end[0]).map(|i| i * layout.ratio..(i + 1) * layout.ratio);
        let stretch = |within: std::ops::Range<usize>| {
            let ends = [within.start, within.end].map(x);
            Stretch { name: String::new(), ends: ends.map(|x| [x, focus.y]), arc: ends.map(|x| x - left) }
        };
        let mut curves = Vec::new();
        for id in ["basis", "hat"] {
            let Some(corners) = self.corners(iterate, id, focus)? else { continue };
            let ends = |i: usize| {
                [i, i + 1].map(|k| {
                    [x(k) - left, grid.evaluate([i, row], corners([i, row]), point(x(k), focus.y)).value]
                })
            };
            curves.push(Curve { id, runs: cells().map(|within| within.flat_map(ends).collect()).collect() });
        }
        Ok(vec![Strip { path: cells().map(stretch).collect(), curves, has_trail: false }])
    }
}

impl Export for Multiscale {
    fn facts(&self) -> Result<Vec<Fact>> {
        let tensor = self.fine.unit_cell()?.map(|cell| Fact::Tensor(cell.tensor));
        let problems =
            (self.basis.layout.kind != Kind::Plain).then(|| Fact::LocalProblems(self.local_problems()));
        Ok(problems.into_iter().chain(tensor).collect())
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        match name {
            "multiscale-stiffness" => Some(self.stiffness().clone()),
            "fine-stiffness" => Some(self.fine.matrix(self.fine.space())),
            _ => None,
        }
    }
}
