//! Many subdomains in words.

use super::settings::{Settings, Variant};
use crate::lab::prelude::*;
use crate::lab::view::story::disc;
use crate::methods::subdomains::many::CoarseSpace;

pub fn story(Settings { stated, variant, boxes, coarse, .. }: &Settings) -> Story {
    let has_coarse = *coarse != Some(CoarseSpace::None);
    let idea = match (variant, has_coarse) {
        (Variant::Additive, true) => "idea.additive",
        (Variant::Additive, false) => "idea.additive-alone",
        (Variant::Restricted, true) => "idea.restricted",
        (Variant::Restricted, false) => "idea.restricted-alone",
        (Variant::Multiplicative, true) => "idea.multiplicative",
        (Variant::Multiplicative, false) => "idea.multiplicative-alone",
        (Variant::Bddc, _) => "idea.bddc",
        (Variant::FetiDp, _) => "idea.feti-dp",
    };
    let [columns, rows] = boxes.counts;
    let layout = say!(if coarse.is_some() { "data.widened-boxes" } else { "data.boxes" }, columns, rows);
    stated.story(layout, idea, has_coarse)
}

pub fn landmarks(Settings { stated, boxes, .. }: &Settings, focus: Point) -> Vec<Landmark> {
    let (grid, chosen) = (stated.grid(), boxes.at(focus));
    let [own, widened] = [boxes.own(chosen), boxes.widened(chosen)].map(|block| grid.rect(block).corners());
    let mut marks =
        vec![Landmark::area("subdomain", &widened).drawn().named(say!("name.subdomain"), Side::Above)];
    if boxes.overlap > 0 {
        marks.push(Landmark::lines(
            "overlap",
            [own, widened].map(|corners| [&corners[..], &corners[..1]].concat()),
        ));
    }
    let ring = |point| {
        let ring = disc(grid.position(boxes.corner(point)), 0.012);
        ring.iter().step_by(4).chain(&ring[..1]).copied().collect()
    };
    if boxes.cross_points().len() > 0 {
        marks.push(Landmark::lines("cross-point", boxes.cross_points().cells().map(ring)));
    }
    marks.extend(stated.bars.iter().map(|bar| Landmark::area("paint", &bar.corners()).drawn()));
    marks.push(Landmark::area("cell-size", &grid.rect(Block::of_cell([0; 2], 1)).corners()));
    marks.extend(Landmark::domain(&UNIT_SQUARE.corners()));
    marks
}
