//! The studies of waves: what makes the iterations grow, and how the error of the grid depends on k and h.

use super::settings::settings;
use crate::lab::prelude::*;
use crate::methods::waves::WaveSchwarz;

pub const OFFERS: [Offer; 5] = [
    Offer::preset("wavenumber", wavenumber),
    Offer::preset("scaling", more_subdomains).labelled("wave-scaling"),
    Offer::preset("coarse-grid", coarse_grid),
    Offer::new("pollution", Inputs::NONE, pollution),
    Offer::preset("refinement", refinement).labelled("plane-wave"),
];

const NOTES: &[&str] = &["lead", "reading"];

const TRANSMISSIONS: &[(&str, &str)] =
    &[("key.transmission.dirichlet", "dirichlet"), ("key.transmission.impedance", "impedance")];

/// Each wavelength keeps 20 cells.
fn wavenumber(_: &Scenario) -> Preset {
    Preset::new("wavenumber", "method=wave-schwarz", NOTES)
        .vary("k", [1, 2, 4, 8].map(|times| format!("{}&h=1/{}", 5 * times, 16 * times)))
        .curves("transmission", TRANSMISSIONS)
}

fn more_subdomains(_: &Scenario) -> Preset {
    Preset::new("wave-scaling", "method=wave-schwarz&overlap=1", NOTES)
        .vary("layout", [2, 4, 8, 16])
        .curves("transmission", TRANSMISSIONS)
}

fn coarse_grid(_: &Scenario) -> Preset {
    Preset::new("coarse-grid", "method=wave-schwarz&layout=8x8", NOTES)
        .vary("k", [2, 5, 10, 15, 20, 25, 30, 40])
        .curves(
            "coarse",
            &[
                ("study.coarse-grid.dirichlet", "none&transmission=dirichlet"),
                ("study.coarse-grid.dirichlet-coarse", "grid&transmission=dirichlet"),
                ("study.coarse-grid.impedance", "none"),
                ("study.coarse-grid.impedance-coarse", "grid"),
            ],
        )
}

fn refinement(_: &Scenario) -> Preset {
    Preset::new("plane-wave", "method=wave-schwarz&excitation=plane&angle=30&k=10&tol=1e-10", NOTES)
        .vary("h", [16, 32, 64, 128].map(|cells| format!("1/{cells}")))
        .plots(&["errors.exact.l2", "errors.exact.h1"])
}

/// The error of a plane wave as k grows with kh fixed, beside the error of its interpolant.
fn pollution(base: &Scenario, _: ErrorKind) -> Plan {
    let place = |times: usize| {
        let query =
            format!("method=wave-schwarz&excitation=plane&overlap=1&k={}&h=1/{}", 5 * times, 8 * times);
        Ok((5.0 * times as f64, (5 * times).to_string(), base.afresh(&query)?))
    };
    let places = [1, 2, 4, 8, 16].into_iter().map(place).collect::<Result<Vec<_>>>()?;
    let sweep = Sweep::new("k", "study.pollution.x", places)
        .curves(["solution", "interpolant"].map(|id| words("pollution", id)));
    let measure = |scenario: &Scenario, curve: usize, cache: &Cache| {
        let method: WaveSchwarz = settings(scenario).build(cache)?;
        let (helmholtz, Some(exact)) = (method.helmholtz(), method.exact) else { return Ok(None) };
        let u = if curve == 0 { method.direct()?.clone() } else { helmholtz.interpolate(exact) };
        Ok(Some(helmholtz.errors_against(&u, exact).h1))
    };
    sweep.plan(measure, |sweep, errors| {
        Findings::of("pollution")
            .figures([sweep.figure(words("pollution", "figure"), error_axis(), errors.iter().copied())])
            .table(&sweep.columns(&[]), sweep.rows(errors, |&error| [Cell::of(error, percent)]))
            .notes(NOTES)
    })
}
