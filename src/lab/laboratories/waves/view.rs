//! What is drawn of a wave.

use super::settings::Settings;
use crate::iteration::modulus;
use crate::lab::laboratories::subdomains::field::{Interfaces, MeshField};
use crate::lab::laboratories::subdomains::many::view::{along_line, partition};
use crate::lab::prelude::*;
use crate::linalg::ComplexVector;
use crate::methods::subdomains::Piece;
use crate::methods::waves::{Excitation, WaveSchwarz};

pub const TRACES: &[Trace<WaveSchwarz>] = &[
    ("amplitude", |method, u, _| Ok(amplitude_along_line(method, "amplitude", &WaveSchwarz::wave(u)))),
    ("error", |method, u, _| {
        Ok(amplitude_along_line(method, "error", &(method.direct()? - WaveSchwarz::wave(u))))
    }),
];

pub const WAVE: Part<Draw<WaveSchwarz>> =
    part("solution", "uⁿ", |method, u, _| moving(method, WaveSchwarz::wave(u)));

pub const IMAGINARY_PART: Part<Draw<WaveSchwarz>> =
    part("imaginary-part", "Im uⁿ", |method, u, _| still(method, |node| u.vectors[1][node]));

pub fn quantities(settings: &Settings) -> Quantities<WaveSchwarz> {
    let (part, is_exact) = (part::<WaveSchwarz>, settings.has_exact_solution());
    let single = part("single", "u_h", |method, _, _| moving(method, method.direct()?.clone()));
    let exact = part("exact", "u", |method, _, _| moving(method, plane_wave(method)));
    let amplitude = part("amplitude", "|uⁿ|", |method, u, _| {
        still(method, |node| u.vectors[0][node].hypot(u.vectors[1][node]))
    });
    let error =
        part("error", "u_h − uⁿ", |method, u, _| moving(method, method.direct()? - WaveSchwarz::wave(u)));
    let exact_error = part("exact-error", "u − uⁿ", |method, u, _| {
        moving(method, plane_wave(method) - WaveSchwarz::wave(u))
    });
    let subdomains = part("subdomains", "i", |method, _, _| {
        partition(&method.helmholtz().model, &method.schwarz.decomposition)
    });
    let coefficient = part("coefficient", "a", |method, _, _| {
        drawn(MeshField::coefficient(&method.helmholtz().model, interfaces(method)))
    });
    vec![
        // The first iterates of GMRES are small, and show how far the wave has come only on a scale of their own.
        Quantity { vanishes: false, ..WAVE.alone(Scaling::EachStep) }.oscillating().beside([if is_exact {
            exact
        } else {
            single
        }]),
        amplitude.alone(Scaling::Linear),
        IMAGINARY_PART.alone(Scaling::Linear).signed(),
        error.alone(Scaling::EachStep).oscillating(),
        exact_error.alone(Scaling::Constant).oscillating().only_if(is_exact),
        subdomains.alone(Scaling::Labels),
        coefficient.alone(Scaling::Positive),
    ]
}

fn interfaces(method: &WaveSchwarz) -> Interfaces<'_> {
    Interfaces::of(&method.schwarz.decomposition)
}

/// The real part of u e^(−iωt).
fn moving(method: &WaveSchwarz, u: ComplexVector) -> Drawn<'_> {
    drawn(MeshField::wave(&method.helmholtz().model.mesh, u, interfaces(method)))
}

/// The real function with these values at the nodes.
fn still(method: &WaveSchwarz, value: impl Fn(usize) -> f64) -> Drawn<'_> {
    let mesh = &method.helmholtz().model.mesh;
    drawn(MeshField::of(mesh, vec![Piece::new(mesh.whole(), value)], interfaces(method)))
}

/// The exact solution at the nodes, or zero if it is not known.
fn plane_wave(method: &WaveSchwarz) -> ComplexVector {
    method.exact.map_or_else(
        || ComplexVector::zeros(method.unknowns()),
        |exact| method.helmholtz().interpolate(exact),
    )
}

/// |u| along the horizontal line through the first source, or else through the middle of Ω.
fn amplitude_along_line(method: &WaveSchwarz, id: &'static str, u: &ComplexVector) -> Strip {
    let mesh = &method.helmholtz().model.mesh;
    let through =
        if let Excitation::Sources(places) = &method.excitation { places[0] } else { mesh.bounds.centre() };
    along_line(
        mesh,
        &method.schwarz.decomposition,
        id,
        &[Piece::new(mesh.whole(), |node| modulus(u[node]))],
        through,
    )
}
