//! What is shown and exported of many subdomains.

use super::settings::Settings;
use crate::lab::exhibit::{Export, View};
use crate::lab::laboratories::subdomains::field::{GridField, graph, stretch};
use crate::lab::prelude::*;
use crate::methods::subdomains::Piece;
use crate::methods::subdomains::many::{CoarseSpace, ManySubdomains};

pub const TRACES: [&str; 2] = ["error", "iterate"];

const fn mode(parts: &'static [Part]) -> Quantity {
    Quantity::new(parts[0].id, parts, Scaling::Constant).signed().focused()
}

pub const QUANTITIES: [Quantity; 15] = [
    Quantity::new("solution", &[part("solution", "uⁿ")], Scaling::Linear).beside(&[part("single", "u_h")]),
    Quantity::new("error", &[part("error", "u_h − uⁿ")], Scaling::Linear).signed().vanishing(),
    Quantity::new("reach", &[part("reach", "")], Scaling::Linear),
    Quantity::new("coefficient", &[part("coefficient", "a")], Scaling::Constant),
    Quantity::new("weights", &[part("weights", "χ_i")], Scaling::Constant).focused(),
    Quantity::new("correction", &[part("correction", "z_i")], Scaling::EachStep).signed().focused(),
    Quantity::new("coarse-correction", &[part("coarse-correction", "z_0")], Scaling::EachStep).signed(),
    Quantity::new("coarse-function", &[part("coarse-function", "φ")], Scaling::Constant).focused(),
    Quantity::new("modes", &[part("modes", "")], Scaling::Constant),
    mode(&[part("mode-1", "φ")]),
    mode(&[part("mode-2", "φ")]),
    mode(&[part("mode-3", "φ")]),
    mode(&[part("mode-4", "φ")]),
    mode(&[part("mode-5", "φ")]),
    mode(&[part("mode-6", "φ")]),
];

pub fn shows(settings: &Settings, quantity: &str) -> bool {
    let has_coarse = settings.coarse != Some(CoarseSpace::None);
    match quantity {
        "coarse-correction" => has_coarse,
        "coarse-function" => has_coarse && !settings.is_geneo(),
        _ => !quantity.starts_with("mode") || settings.is_geneo(),
    }
}

impl View for ManySubdomains {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        focus: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let (model, boxes, chosen) = (&self.model, &self.boxes, self.boxes.at(focus));
        let of = |pieces| GridField::of(model.grid, pieces);
        let field = match name {
            "solution" => of(self.pieces(iterate)),
            "reach" => GridField::support(model.grid, &self.pieces(iterate)),
            "single" => of(vec![model.single()?]),
            "error" => of(model.errors_of(&self.pieces(iterate))?),
            "coefficient" => {
                GridField::stepwise(model.grid, |cell, half| Some(model.coefficients(cell)[half][0]))
            }
            "weights" => of(vec![self.weights(chosen)]),
            "correction" => of(self.correction(iterate, Some(chosen))?),
            "coarse-correction" => of(self.correction(iterate, None)?),
            "coarse-function" => of(self.coarse_function(focus, 0)),
            "modes" => GridField::stepwise(model.grid, move |cell, _| {
                let name = [0, 1].map(|axis| cell[axis] / boxes.size()[axis]);
                Some(self.modes().get(boxes.all().index_of(name))?.count() as f64)
            }),
            _ => match name
                .strip_prefix("mode-")
                .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1))
            {
                Some(rank) => of(self.coarse_function(focus, rank)),
                None => return Ok(None),
            },
        };
        let lines = |axis: usize| (1..boxes.counts[axis]).map(|i| i * boxes.size()[axis]).collect();
        Ok(Some(Box::new(field.cut_at([0, 1].map(lines)))))
    }

    fn traces(&self, iterate: &Iterate, focus: Point) -> Result<Vec<Strip>> {
        let (grid, [width, _]) = (self.model.grid, self.boxes.size());
        let row = ((focus.y * grid.0 as f64).round() as usize).clamp(1, grid.0 - 1);
        let column = |i: usize| stretch(grid, (i + 1).to_string(), row, [i * width, (i + 1) * width]);
        // On a line between boxes, the upper ones.
        let on_row: Vec<Piece> = self
            .pieces(iterate)
            .into_iter()
            .filter(|piece| (piece.block.start[1]..piece.block.end[1]).contains(&row))
            .collect();
        let curve = |id, pieces: &[Piece]| {
            vec![Curve { id, runs: pieces.iter().map(|piece| graph(piece, row)).collect() }]
        };
        let curves = vec![curve("error", &self.model.errors_of(&on_row)?), curve("iterate", &on_row)];
        Ok(Strip::along((0..self.boxes.counts[0]).map(column).collect(), curves))
    }
}

impl Export for ManySubdomains {
    fn facts(&self) -> Result<Vec<Fact>> {
        Ok(vec![Fact::CoarseUnknowns(self.coarse_unknowns())])
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        (name == "stiffness").then(|| (*self.model.stiffness).clone())
    }
}
