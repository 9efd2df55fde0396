//! The multiscale bases in words.

use super::settings::{Settings, settings};
use crate::lab::prelude::*;
use crate::lab::problems::periodic::chosen_node;
use crate::lab::view::story::disc;
use crate::methods::bases::Kind;

pub fn story(scenario: &Scenario) -> Story {
    let Settings { medium, kind, .. } = settings(scenario);
    let idea = match kind {
        Kind::Plain => "idea.bases.plain",
        Kind::Msfem { oversampling: 0 } => "idea.bases.msfem",
        Kind::Msfem { .. } => "idea.bases.oversampled",
        Kind::Lod { .. } => "idea.bases.lod",
    };
    medium.story(idea)
}

pub fn landmarks(scenario: &Scenario, focus: Point) -> Vec<Landmark> {
    let (layout, material) = (settings(scenario).layout(), settings(scenario).medium.material);
    let (grid, node) = (layout.coarse, chosen_node(layout.coarse.0, focus));
    let support = grid.rect(layout.support(node));
    let cell = |grid: Quads, cell| grid.rect(Block::of_cell(cell, 1)).corners();
    let period = Landmark::area("period", &cell(Quads(material.periods), [0, 0]));
    let drawn = [
        Landmark::area("support", &support.corners()).named(say!("name.support"), Side::Above),
        Landmark::area("coarse-node", &disc(grid.position(node), 0.008)),
        Landmark::lines("cut-line", [vec![point(support.x0, focus.y), point(support.x1, focus.y)]]),
        Landmark::area("coarse-size", &cell(grid, [grid.0 - 1, 0]))
            .named(say!("name.coarse-cell"), Side::Above),
        period
            .named(text(if material.period().is_some() { "name.period" } else { "name.tile" }), Side::Right),
    ];
    let fine = Landmark::area("fine-size", &cell(layout.fine(), [0, 0]));
    drawn
        .into_iter()
        .map(Landmark::drawn)
        .chain([fine])
        .chain(Landmark::domain(&UNIT_SQUARE.corners()))
        .collect()
}
