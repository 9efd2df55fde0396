//! Two subdomains in words.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::methods::subdomains::two::{Cut, Exchange};
use crate::words::subscripted;

pub fn story(Settings { stated, cut, exchange, mode, .. }: &Settings) -> Story {
    let idea = match exchange {
        Exchange::Alternating => "idea.alternating",
        Exchange::Parallel => "idea.parallel",
        Exchange::Robin(_) => "idea.optimized",
        Exchange::DirichletNeumann(_) => "idea.dirichlet-neumann",
        Exchange::NeumannNeumann(_) => "idea.neumann-neumann",
    };
    let layout = match cut.overlap {
        0 => say!("data.touching"),
        cells => say!("data.overlapping", cells),
    };
    let start = mode.map(|k| say!("data.mode", k));
    stated.story(crate::lab::verdict::paragraph([Some(layout), start]), idea, false)
}

pub fn landmarks(Settings { stated, cut, .. }: &Settings) -> Vec<Landmark> {
    let (grid, &Cut { at, overlap }) = (stated.grid(), cut);
    let between = |from, to| grid.rect(Block { start: [from, 0], end: [to, grid.0] });
    let (first, second) = (at + overlap, at - overlap);
    let subdomain = |number, whole: [usize; 2], alone: [usize; 2]| {
        let mark = Landmark::area("subdomain", &between(whole[0], whole[1]).corners());
        Landmark { bounds: between(alone[0], alone[1]), ..mark }.named(subscripted('Ω', number), Side::Centre)
    };
    let line = |at| Landmark::lines("interface", [vec![grid.position([at, 0]), grid.position([at, grid.0])]]);
    let mut marks =
        vec![subdomain(1, [0, first], [0, second]), subdomain(2, [second, grid.0], [first, grid.0])];
    if overlap == 0 {
        marks.push(line(at).named("Γ", Side::Above));
    } else {
        marks.extend([line(first).named("Γ₁", Side::Above), line(second).named("Γ₂", Side::Below)]);
        marks.push(Landmark::area("overlap", &between(second, first).corners()));
    }
    marks.push(Landmark::area("cell-size", &grid.rect(Block::of_cell([0; 2], 1)).corners()));
    marks.extend(Landmark::domain(&UNIT_SQUARE.corners()));
    marks
}
