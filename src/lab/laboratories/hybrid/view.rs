//! What is shown and exported of the primal hybrid method.

use crate::fem::field::{Function, Line};
use crate::lab::exhibit::{Export, View};
use crate::lab::prelude::*;
use crate::linalg::submatrix;
use crate::mesh::{GEOMETRIC_TOLERANCE, Triangle};
use crate::methods::hybrid::{Hybrid, Interface, Torn};
use crate::words::subscripted;

pub const MATRICES: [&str; 3] = ["subdomain-stiffness", "jump", "product"];

pub const TRACES: [&str; 2] = ["jump", "multiplier"];

pub const QUANTITIES: [Quantity; 3] = [
    Quantity::new("solution", &[part("solution", "uⁿ")], Scaling::Linear).beside(&[part("single", "u_h")]),
    Quantity::new("error", &[part("error", "uⁿ − u_h")], Scaling::Steady).signed().vanishing(),
    Quantity::new("single-domain", &[part("single", "u_h")], Scaling::Constant),
];

impl View for Hybrid {
    fn field<'a>(
        &'a self,
        iterate: &'a Iterate,
        name: &str,
        _: Point,
    ) -> Result<Option<Box<dyn Field + 'a>>> {
        let values = match name {
            "solution" => self.solution(iterate)?,
            "error" => self.solution(iterate)? - self.single()?,
            "single" => self.single()?.clone(),
            _ => return Ok(None),
        };
        Ok(Some(Box::new(TornField { torn: &self.torn, values })))
    }

    fn traces(&self, iterate: &Iterate, _: Point) -> Result<Vec<Strip>> {
        let (interfaces, len) = (&self.torn.interfaces, self.torn.interface_len());
        let length = (interfaces[0].ends[1] - interfaces[0].ends[0]).norm();
        let stretch = |(i, interface): (usize, &Interface)| Stretch {
            name: subscripted('Γ', i + 1),
            ends: interface.ends.map(Into::into),
            arc: [i, i + 1].map(|i| i as f64 * length),
        };
        let strip = |id, values: Vector| {
            let graph = |(i, inner): (usize, &[f64])| {
                let values = [0.0].iter().chain(inner).chain(&[0.0]).enumerate();
                values.map(|(k, &value)| [(i as f64 + k as f64 / (len + 1) as f64) * length, value]).collect()
            };
            vec![Curve { id, runs: values.as_slice().chunks(len).enumerate().map(graph).collect() }]
        };
        let lambda = self.product.solve(&iterate.vectors[1]);
        Ok(Strip::along(
            interfaces.iter().enumerate().map(stretch).collect(),
            vec![strip("jump", iterate.vectors[2].clone()), strip("multiplier", lambda)],
        ))
    }
}

impl Export for Hybrid {
    fn facts(&self) -> Result<Vec<Fact>> {
        Ok(Vec::from_iter(self.rho.map(Fact::Rho)))
    }

    fn matrix(&self, name: &str) -> Option<Matrix> {
        let Torn { matrix, free, jump, .. } = &*self.torn;
        match name {
            "subdomain-stiffness" => Some(submatrix(matrix, free, free)),
            "jump" => Some(submatrix(jump, &(0..jump.nrows()).collect::<Vec<_>>(), free)),
            "product" => Some(Matrix::from(&self.product.matrix)),
            _ => None,
        }
    }
}

struct TornField<'a> {
    torn: &'a Torn,
    values: Vector,
}

impl Field for TornField<'_> {
    fn len(&self) -> usize {
        self.torn.space.mesh.triangles.len()
    }

    fn shape(&self, cell: usize) -> Triangle {
        self.torn.space.mesh.triangle(cell)
    }

    fn lines(&self, cell: usize) -> [Line; 3] {
        let shape = self.shape(cell);
        let subdomain = self.torn.subdomains.iter().find(|rect| rect.contains(shape.centroid()));
        shape.edges().map(|[a, b]| {
            let middle = (a + b) / 2.0;
            let on_interface = |interface: &Interface| Rect::around(interface.ends).distance(middle) < 1e-9;
            let is_interface = subdomain.is_some_and(|rect| rect.borders(middle, GEOMETRIC_TOLERANCE))
                && self.torn.interfaces.iter().any(on_interface);
            if is_interface { Line::Interface } else { Line::Fine }
        })
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        let element = self.torn.space.element(cell);
        Some(Box::new(move |p| element.evaluate(&self.values, p).value))
    }

    fn detail(&self, _: usize) -> f64 {
        f64::INFINITY
    }

    fn spacing(&self, _: Line) -> f64 {
        self.shape(0).bounds().width()
    }
}
