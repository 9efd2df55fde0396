//! Stokes flow in words.

use super::settings::{Settings, settings};
use crate::lab::laboratories::periodic_schwarz::PeriodicSchwarz;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::chosen_node;
use crate::lab::view::story::disc;
use crate::methods::periodic::CoarseSpace;
use crate::methods::stokes::Subspaces;

pub fn story(scenario: &Scenario) -> Story {
    let periodic = settings(scenario).periodic;
    let eps = number::format_fraction(periodic.eps);
    let has_coarse_space = periodic.coarse != CoarseSpace::None;
    Story {
        statement: vec![
            "−ε² Δu + ∇p = (y, 0),".to_owned(),
            "div u = 0".to_owned(),
            say!("statement.in-fluid"),
        ],
        data: say!("data.holes", eps),
        idea: text(if has_coarse_space { "idea.stokes" } else { "idea.stokes.none" }),
        terms: periodic.terms(),
    }
}

pub fn landmarks(scenario: &Scenario, focus: Point) -> Vec<Landmark> {
    let Settings { periodic: PeriodicSchwarz { eps, periods, .. }, holes, subspaces } = settings(scenario);
    let hole = disc(point(1.0 - eps / 2.0, eps / 2.0), eps * holes.radius() / holes.cells as f64);
    let mut marks = settings(scenario).periodic.landmarks(focus, false);
    if subspaces == Subspaces::Vertices {
        let middle = Point::from(chosen_node(periods, focus).map(|k| k as f64 * eps));
        let square = Rect::around([middle]).grown(eps / holes.cells as f64).corners();
        marks[0] = Landmark::area("subdomain", &square).named(say!("name.subdomain"), Side::Above).drawn();
    }
    marks.push(Landmark::area("holes", &hole).named(say!("name.hole"), Side::Above).drawn());
    marks
}
