//! What is shown and exported of two subdomains.

use crate::lab::exhibit::{Export, View};
use crate::lab::laboratories::subdomains::field::{GridField, graph, stretch};
use crate::lab::prelude::*;
use crate::linalg::Transfer;
use crate::methods::subdomains::Piece;
use crate::methods::subdomains::two::{Exchange, TwoSubdomains};
use crate::words::subscripted;

const ITERATES: &[Part] = &[part("left", "u₁"), part("right", "u₂")];
const SINGLE: &[Part] = &[part("single", "u_h")];

pub const TRACES: [&str; 3] = ["staircase", "jump", "flux-jump"];

pub const QUANTITIES: [Quantity; 3] = [
    Quantity::new("solution", &[part("solution", "uⁿ")], Scaling::Linear).beside(SINGLE),
    Quantity::new("iterates", ITERATES, Scaling::Linear).beside(SINGLE),
    Quantity::new("error", &[part("error", "u_h − uⁿ")], Scaling::Linear).signed().vanishing(),
];

impl TwoSubdomains {
    /// One subdomain's iterate, on all of that subdomain.
    fn own(&self, iterate: &Iterate, side: usize) -> Piece {
        self.pair.model.solution(self.pair.sides[side].block, &iterate.vectors[side])
    }

    /// The errors along the row of nodes on which the first error is largest.
    fn staircase(&self, iterate: &Iterate) -> Result<Strip> {
        let (model, [first, second]) = (&self.pair.model, [0, 1].map(|side| self.pair.sides[side].line));
        let (single, n, errors) = (model.single()?, model.grid.0, self.first_error()?);
        // Of equal crests, the one nearest the middle.
        let height = |&row: &usize| errors[row - 1].abs() * (1.0 - 1e-9 * row.abs_diff(n / 2) as f64);
        let row = (1..n).max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(1);
        let parts =
            [("Ω₁".into(), [0, second]), (say!("name.both"), [second, first]), ("Ω₂".into(), [first, n])];
        let parts = parts.into_iter().filter(|(_, [from, to])| from < to);
        let curve =
            |(side, id)| Curve { id, runs: vec![graph(&self.own(iterate, side).error(&single), row)] };
        Ok(Strip {
            path: parts.map(|(name, lines)| stretch(model.grid, name, row, lines)).collect(),
            curves: [(0, "left"), (1, "right")].map(curve).into(),
            has_trail: true,
        })
    }
}

impl View for TwoSubdomains {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        _: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let model = &self.pair.model;
        let pieces = match name {
            "solution" => self.pieces(iterate),
            "left" => vec![self.own(iterate, 0)],
            "right" => vec![self.own(iterate, 1)],
            "single" => vec![model.single()?],
            "error" => model.errors_of(&self.pieces(iterate))?,
            _ => return Ok(None),
        };
        let lines = self.pair.sides.iter().map(|side| side.line).collect();
        Ok(Some(Box::new(GridField::of(model.grid, pieces).cut_at([lines, Vec::new()]))))
    }

    fn traces(&self, iterate: &Iterate, _: Point) -> Result<Vec<Strip>> {
        let (model, u) = (&self.pair.model, &iterate.vectors);
        let (n, sides) = (model.grid.0, &self.pair.sides[..if self.cut.overlap == 0 { 1 } else { 2 }]);
        let path = sides.iter().enumerate().map(|(i, side)| Stretch {
            name: if sides.len() == 1 { "Γ".into() } else { subscripted('Γ', i + 1) },
            ends: [0, n].map(|row| model.grid.position([side.line, row]).into()),
            arc: [i as f64, i as f64 + 1.0],
        });
        let curve = |id, values: &dyn Fn(usize) -> Vector| {
            let run = |i: usize| {
                let point = |(row, &value): (usize, &f64)| [i as f64 + (row + 1) as f64 / n as f64, value];
                values(i).iter().enumerate().map(point).collect()
            };
            vec![Curve { id, runs: (0..sides.len()).map(run).collect() }]
        };
        let jump = curve("jump", &|i| sides[i].interface.restricted(&(&u[1 - i] - &u[i])));
        let flux_jump = curve("flux-jump", &|i| sides[i].flux_jump(&u[i], &u[1 - i], &model.load) * n as f64);
        Ok([self.staircase(iterate)?]
            .into_iter()
            .chain(Strip::along(path.collect(), vec![jump, flux_jump]))
            .collect())
    }
}

impl Export for TwoSubdomains {
    fn facts(&self) -> Result<Vec<Fact>> {
        Ok(Vec::from_iter(match self.pair.exchange {
            Exchange::Robin(p) => Some(Fact::Robin(p)),
            exchange => exchange.theta().map(Fact::Theta),
        }))
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        (name == "stiffness").then(|| (*self.pair.model.stiffness).clone())
    }
}
