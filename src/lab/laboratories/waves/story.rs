//! The problem of waves in words.

use std::f64::consts::TAU;

use super::settings::Settings;
use crate::lab::laboratories::subdomains::many::story::partition;
use crate::lab::prelude::*;
use crate::lab::view::story::formulas_in_words;
use crate::methods::subdomains::many::CoarseSpace;
use crate::methods::waves::{Excitation, Transmission};
use crate::words::counted;

pub fn story(settings @ Settings { k, excitation, transmission, .. }: &Settings) -> Story {
    let stated = &settings.problem().stated;
    let has_formula = !stated.coefficient.is_constant(1.0);
    let coefficient = has_formula || !stated.factors.are_absent();
    let terms = Terms { coefficient, reaction: false, coarse: settings.coarse() != CoarseSpace::None };
    let is_plane = matches!(excitation, Excitation::PlaneWave(_));
    let equation = format!("{} − k²u = {}", terms.operator(), if is_plane { "0" } else { "f" });

    let impedance = if coefficient { "a ∂u/∂ν = ik√a u" } else { "∂u/∂ν = iku" };
    let impedance = format!("{impedance}{}", if is_plane { " + g" } else { "" });
    let conditions = match (stated.domain.neumann.is_empty(), settings.is_closed()) {
        (true, _) => vec![say!("statement.all-absorb", impedance)],
        (false, false) => vec![say!("statement.some-absorb", impedance), say!("statement.some-reflect")],
        (false, true) => vec![say!("statement.all-reflect")],
    };
    let origin = match excitation {
        Excitation::Sources(places) => counted("data.sources", places.len()),
        Excitation::PlaneWave(_) => say!("data.plane-wave"),
        Excitation::Load => say!("data.wave-load"),
    };
    let data = paragraph([
        Some(origin),
        Some(say!(
            if coefficient { "data.wave-speed" } else { "data.wavelength" },
            length = decimal(TAU / k, 3)
        )),
        formulas_in_words(&[
            ("f", &stated.load, *excitation == Excitation::Load),
            ("a", &stated.coefficient, has_formula),
        ]),
        stated.factors_in_words(has_formula),
        Some(partition(&settings.subdomains)),
    ]);
    let idea = match transmission {
        Transmission::Dirichlet => "idea.waves.dirichlet",
        Transmission::Impedance => "idea.waves.impedance",
    };
    Story {
        statement: [vec![equation, stated.domain.statement()], conditions].concat(),
        data,
        idea: text(idea),
        terms,
    }
}
