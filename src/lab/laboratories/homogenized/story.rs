//! Diffusion through an oscillating medium, in words.

use super::settings::{Settings, settings};
use super::view::chosen_node;
use crate::lab::prelude::*;
use crate::methods::periodic::CoarseSpace;
use crate::problem::{Material, Medium, Pattern, Texture};

pub fn story(scenario: &Scenario) -> Story {
    let settings @ Settings { periodic, medium_name, .. } = *settings(scenario);
    let idea = text(&format!("idea.homogenized.{}", periodic.coarse_name));
    let terms = Terms { coarse: periodic.coarse != CoarseSpace::None, ..Terms::default() };
    Story { terms, ..in_medium(settings.material(), medium_name, idea) }
}

/// That of any method for this problem. `name` is the value of `medium`.
pub fn in_medium(material: Material, name: &str, idea: &'static str) -> Story {
    let eps = number::format_fraction(1.0 / material.periods as f64);
    let (equation, data) = match material.texture {
        Texture::Periodic(Medium { pattern, contrast }) => {
            // The smooth medium is the same for a contrast and for its inverse, but for a shift.
            let contrast = if pattern == Pattern::Paper { contrast.max(1.0 / contrast) } else { contrast };
            let pattern = say!(&format!("medium.{name}"), contrast = decimal(contrast, 4));
            ("−div(A(x/ε) ∇u) = 1", say!("data.medium", eps, pattern))
        }
        Texture::Random { contrast, .. } => {
            ("−div(A(x) ∇u) = 1", say!("data.random-medium", eps, contrast = decimal(contrast, 4)))
        }
    };
    Story {
        statement: vec![
            equation.to_owned(),
            say!("statement.in", domain = "(0, 1)²"),
            say!("statement.boundary", value = 0),
        ],
        data,
        idea,
        terms: Terms::default(),
    }
}

/// With the slice at this height.
pub fn geometry(eps: f64, slice: f64) -> Geometry {
    Geometry::new(UNIT_SQUARE, eps).sliced_at(slice).with([Handle::marker([0.5, 0.5], "subdomain")])
}

/// The first is the marked subdomain.
pub fn landmarks(periods: usize, focus: Point, with_neighbour: bool) -> Vec<Landmark> {
    let between =
        |nodes: [[usize; 2]; 2]| Rect::around(nodes.map(|node| Quads(periods).position(node))).corners();
    let node = chosen_node(periods, focus);
    let subdomain = Landmark::area("subdomain", &between([node.map(|k| k - 1), node.map(|k| k + 1)]));
    let period = Landmark::area("period", &between([[0, 0], [1, 1]]));
    let mut marks = vec![
        subdomain.named(say!("name.subdomain"), Side::Above),
        period.named(say!("name.period"), Side::Right),
    ];
    if with_neighbour && node[0] + 1 < periods && node[1] > 1 {
        let neighbour = between([[node[0], node[1] - 2], [node[0] + 2, node[1]]]);
        marks.push(Landmark::area("subdomain", &neighbour).named(say!("name.neighbour"), Side::Below));
    }
    marks.into_iter().map(Landmark::drawn).chain(Landmark::domain(&UNIT_SQUARE.corners())).collect()
}
