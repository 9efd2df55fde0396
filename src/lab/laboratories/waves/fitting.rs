//! How the keys that drive the wave follow each other and the domain, and which of their values are refused.

use super::settings::{ExcitationName, Settings, settings};
use crate::lab::prelude::*;
use crate::methods::waves::Excitation;

/// Where a source starts, as shares of the width and the height of Ω's bounding box. That is the default of `source`.
const USUAL_PLACE: [f64; 2] = [0.37, 0.62];

/// The formula that the menu's option for a load starts with: a line across the middle of the unit square.
const SAMPLE_LOAD: &str = "exp(-400(x-0.5)^2)";

/// Fits the keys that are not `kept`. The key `f` holds a formula exactly if `excitation` is `load`.
/// `needs_place` says that a source has yet to be placed in this domain.
pub fn fit_excitation(values: &mut Values, kept: &[&str], needs_place: bool) {
    let (is_kept, has_formula) = (|key| kept.contains(&key), values.optional_formula("f").is_some());
    match (values.choice::<ExcitationName>("excitation") == ExcitationName::Load, has_formula) {
        (false, true) if !is_kept("excitation") => values.set_text("excitation", "load"),
        (false, true) if !is_kept("f") => values.reset("f"),
        (true, false) if !is_kept("excitation") => values.reset("excitation"),
        (true, false) => values.set_text("f", SAMPLE_LOAD),
        _ => {}
    }
    let excitation: ExcitationName = values.choice("excitation");
    // A key that has lost its effect would stay in the link, and bring a warning.
    for (key, owner) in [("source", ExcitationName::Source), ("angle", ExcitationName::Plane)] {
        if excitation != owner && !is_kept(key) {
            values.reset(key);
        }
    }
    if needs_place && excitation == ExcitationName::Source && !is_kept("source") {
        let stated = settings(values).subdomains.problem.stated;
        let (shape, bounds) = (stated.domain.shape(), stated.factors.bounds);
        let usual =
            point(bounds.x0 + USUAL_PLACE[0] * bounds.width(), bounds.y0 + USUAL_PLACE[1] * bounds.height());
        // Four digits of the domain's size keep the link short.
        let scale = 10f64.powi(4 - bounds.unit().log10().ceil() as i32);
        let rounded = [usual]
            .into_iter()
            .chain(stated.sample_points())
            .map(|p| p.map(|x| (x * scale).round() / scale + 0.0));
        let inside = rounded.filter(|&p| shape.contains(p));
        if let Some(place) = inside.min_by(|p, q| (p - usual).norm().total_cmp(&(q - usual).norm())) {
            values.set("source", Value::Numbers(vec![place.x, place.y]));
        }
    }
}

pub fn check(settings: &Settings) -> Result<()> {
    let shape = settings.domain().shape();
    require!(
        settings.sources().iter().all(|&place| shape.contains(place)),
        "source",
        "refusal.source-outside"
    );
    let uses_load =
        settings.excitation == Excitation::Load || settings.problem().stated.load.is_constant(0.0);
    require!(uses_load, "f", "refusal.two-excitations");
    let is_shut_out = matches!(settings.excitation, Excitation::PlaneWave(_)) && settings.is_closed();
    require!(!is_shut_out, "neumann", "refusal.plane-wave-shut-out");
    Ok(())
}
