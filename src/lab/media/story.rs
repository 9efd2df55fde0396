//! Diffusion through an oscillating medium, in words.

use super::settings::{Settings, settings};
use super::view::chosen_node;
use crate::fem::quads::{Quads, UNIT_SQUARE};
use crate::lab::laboratory::Geometry;
use crate::lab::scenario::{Scenario, number};
use crate::lab::story::{Landmark, Side, Story, Terms};
use crate::mesh::{Point, Rect};
use crate::methods::schwarz::CoarseSpace;
use crate::plot::text::decimal;
use crate::problem::Pattern;
use crate::words::{say, text};

pub fn story(scenario: &Scenario) -> Story {
    let Settings { periodic, medium, medium_name } = *settings(scenario);
    // The smooth medium is the same for a contrast and for its inverse, but for a shift.
    let contrast = if medium.pattern == Pattern::Paper {
        medium.contrast.max(1.0 / medium.contrast)
    } else {
        medium.contrast
    };
    let pattern = say!(&format!("medium.{medium_name}"), contrast = decimal(contrast, 4));
    Story {
        statement: vec![
            "−div(A(x/ε) ∇u) = 1".to_owned(),
            say!("statement.in", domain = "(0, 1)²"),
            say!("statement.boundary", value = 0),
        ],
        data: say!("data.medium", eps = number::format_fraction(periodic.eps), pattern),
        idea: text(&format!("idea.diffusion.{}", periodic.coarse_name)),
        terms: Terms { coarse: periodic.coarse != CoarseSpace::None, ..Terms::default() },
    }
}

/// With the slice at this height.
pub fn geometry(eps: f64, slice: f64) -> Geometry {
    Geometry { slice: Some(slice), focus: Some([0.5, 0.5]), ..Geometry::bare(UNIT_SQUARE, eps) }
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
