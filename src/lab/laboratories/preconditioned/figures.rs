//! The eigenvalues of M A: beside those of A, and in the complex plane.

use super::diagnosis::eigenvalue_to_blame;
use crate::iteration::{Krylov, Nature, lanczos, modulus};
use crate::lab::cost::EXTRA_CHART;
use crate::lab::laboratories::subdomains::spectrum::{in_the_plane, on_a_line};
use crate::lab::prelude::*;
use crate::linalg::Identity;
use crate::methods::subdomains::{Model, Preconditioned, Preconditioner};

/// A logarithmic axis cannot show zero, so smaller eigenvalues are drawn at this share of the largest.
const FLOOR: f64 = 1e-6;

/// Estimates of the eigenvalues of A, unless they would take long or do not settle.
fn spectrum_of_matrix(model: &Model) -> Result<Option<Vec<f64>>> {
    let n = model.len() as f64;
    if !(Cost::each(15.0, 0.0) * (n * 5.0 * n.sqrt())).is_within(EXTRA_CHART) {
        return Ok(None);
    }
    Ok(lanczos(model.stiffness(), &Identity(model.len()))?)
}

pub fn spectra<P: Preconditioner>(method: &Preconditioned<P>) -> Result<Figures> {
    let diagnosis = method.diagnosis()?;
    let Some(values) = &diagnosis.eigenvalues else { return Ok(Vec::new()) };
    let is_definite = diagnosis.nature == Nature::Definite;
    let with_condition = |name: &str, values: Vec<f64>| {
        let condition = values[values.len() - 1] / values[0];
        let digits = if (999.5..9999.5).contains(&condition) { 4 } else { 3 };
        (say!("chart.spectrum.row", name, condition = decimal(condition, digits)), values)
    };
    let sizes = Vec::from_iter(values.iter().copied().map(modulus));
    let floor = FLOOR * sizes.iter().copied().fold(FLOOR, f64::max);
    let own = match is_definite {
        true => with_condition("MA", sizes),
        false => (say!("chart.spectrum.moduli"), sizes.into_iter().map(|size| size.max(floor)).collect()),
    };
    let of_matrix = spectrum_of_matrix(&method.model)?.map(|values| with_condition("A", values));
    let mut figures =
        vec![("spectrum", on_a_line(text("chart.spectrum.both"), [own].into_iter().chain(of_matrix)))];
    if !is_definite || method.krylov == Krylov::None {
        let mut plane = in_the_plane(text("chart.spectrum.plane"), values);
        let blamed = eigenvalue_to_blame(method)?.map(|z| [z.re, z.im]);
        plane.chart.series.extend(
            blamed.map(|point| Series::line(text("chart.spectrum.blamed"), 1, Stroke::Rings, [point])),
        );
        figures.push(("plane", plane));
    }
    Ok(figures)
}
