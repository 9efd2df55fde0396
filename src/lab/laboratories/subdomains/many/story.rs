//! Many subdomains in words, and the things on the figure.

use super::settings::{Settings, Variant};
use crate::lab::prelude::*;
use crate::lab::view::story::disc;
use crate::methods::subdomains::many::{CoarseSpace, Layout, ManySubdomains};

pub fn story(settings @ Settings { problem, variant, overlap, coarse, .. }: &Settings) -> Story {
    let has_coarse = *coarse != Some(CoarseSpace::None);
    let idea = match (variant, has_coarse) {
        (Variant::Additive | Variant::BlockJacobi, true) if *overlap == 0 => "idea.block-jacobi",
        (Variant::Additive | Variant::BlockJacobi, false) if *overlap == 0 => "idea.block-jacobi-alone",
        (Variant::Additive | Variant::BlockJacobi, true) => "idea.additive",
        (Variant::Additive | Variant::BlockJacobi, false) => "idea.additive-alone",
        (Variant::Restricted, true) => "idea.restricted",
        (Variant::Restricted, false) => "idea.restricted-alone",
        (Variant::Multiplicative, true) => "idea.multiplicative",
        (Variant::Multiplicative, false) => "idea.multiplicative-alone",
        (Variant::Bddc, _) => "idea.bddc",
        (Variant::FetiDp, _) => "idea.feti-dp",
    };
    let count = settings.layout().count();
    let parts = match settings.layout() {
        Layout::Boxes([columns, rows]) => say!("data.parts.boxes", columns, rows),
        Layout::Centres(_) => say!("data.parts.centres", count),
        Layout::Automatic(_) => say!("data.parts.automatic", count),
        Layout::File(_) => say!("data.parts.file", count),
    };
    let layout = say!(if *overlap > 0 { "data.cut-and-widened" } else { "data.cut" }, parts);
    problem.stated.story(Some(layout), idea, has_coarse)
}

/// What can be named without a mesh.
pub fn landmarks(Settings { problem, .. }: &Settings) -> Vec<Landmark> {
    let factors = &problem.stated.factors;
    let bars = factors.bars.iter().map(|&bar| Landmark::rect("paint", bar).drawn());
    let corner = point(factors.bounds.x1 - problem.spacing(), factors.bounds.y0);
    let cell = Landmark::rect("cell-size", Rect::around([corner, corner.add_scalar(problem.spacing())]));
    bars.chain([cell]).chain(problem.stated.domain.landmarks(|_| true)).collect()
}

/// The subdomain at `focus` with its overlap, and the cross points.
pub fn landmarks_on_mesh(many: &ManySubdomains, focus: Point) -> Vec<Landmark> {
    let (mesh, chosen) = (&many.model.mesh, &many.decomposition.subdomains[many.subdomain_at(focus)]);
    let [own, widened] = [&chosen.own, &chosen.widened].map(|region| mesh.outline(&region.triangles));
    let subdomain = Landmark { area: true, ..Landmark::lines("subdomain", widened.clone()) };
    let mut marks = vec![subdomain.drawn().named(text("name.subdomain"), Side::Above)];
    marks.extend(
        (many.decomposition.overlap > 0).then(|| Landmark::lines("overlap", [own, widened].concat())),
    );
    let ring = |&centre: &Point| {
        let ring = disc(centre, 0.024 * mesh.bounds.unit());
        ring.iter().step_by(4).chain(&ring[..1]).copied().collect()
    };
    let points = many.cross_points();
    marks.extend((!points.is_empty()).then(|| Landmark::lines("cross-point", points.iter().map(ring))));
    marks
}
