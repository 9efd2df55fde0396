//! Charts of a finished run: for two subdomains the factor of each frequency, and the spectrum in the complex plane.

use std::f64::consts::PI;

use super::settings::Settings;
use crate::lab::laboratories::subdomains::spectrum::in_the_plane;
use crate::lab::prelude::*;
use crate::mesh::Domain;
use crate::methods::subdomains::many::CoarseSpace;
use crate::methods::waves::{WaveSchwarz, Waveguide, measured_factors};

/// The fewest and the most frequencies that are measured.
const MEASURED: [usize; 2] = [8, 48];
/// The points of the curve for two half-planes.
const SAMPLES: usize = 300;

/// For a cut that x crosses, and for one that y crosses: the sides at the ends of the two subdomains.
const ENDS: [[&str; 2]; 2] = [["left", "right"], ["bottom", "top"]];

pub fn figures(settings: &Settings, method: &WaveSchwarz) -> Result<Figures> {
    let factors = axis_across_cut(settings)
        .map(|axis| Ok::<_, Error>(("frequencies", factors(settings, method, axis)?)));
    let spectrum = method.schwarz.eigenvalues()?.map(|values| {
        ("spectrum", in_the_plane(text("chart.spectrum"), values).with_note("chart.waves.spectrum-note"))
    });
    Ok(factors.transpose()?.into_iter().chain(spectrum).collect())
}

/// For two boxes on a rectangle, without a coarse space: the coordinate that runs across the cut.
pub fn axis_across_cut(settings: &Settings) -> Option<usize> {
    let is_plain =
        matches!(settings.domain().shape(), Domain::Square(_)) && settings.coarse() == CoarseSpace::None;
    [[2, 1], [1, 2]].iter().position(|&counts| is_plain && settings.subdomains.boxes() == Some(counts))
}

/// The names of the two sides that the cut meets. If both reflect, the errors cos ξy do not mix.
pub fn walls(axis: usize) -> [&'static str; 2] {
    ENDS[1 - axis]
}

pub fn reflects(settings: &Settings, side: &str) -> bool {
    settings.domain().neumann.iter().any(|name| name.eq_ignore_ascii_case(side))
}

/// The Fourier analysis of the scenario's two subdomains, which needs a constant a.
pub fn waveguide(settings: &Settings, method: &WaveSchwarz, axis: usize) -> Option<Waveguide> {
    let (model, decomposition) = (&method.helmholtz().model, &method.schwarz.decomposition);
    let ([least, a], cells_along_cut) = (model.range(0), model.mesh.lattice?.cells[1 - axis]);
    let half = |number: usize| {
        (
            decomposition.subdomains[number].own.triangles.len() / (2 * cells_along_cut),
            !reflects(settings, ENDS[axis][number]),
        )
    };
    (least == a).then(|| Waveguide {
        wavenumber: settings.k / a.sqrt(),
        h: settings.problem().spacing(),
        halves: [0, 1].map(half),
        overlap: decomposition.overlap,
        transmission: settings.transmission,
    })
}

/// The factor of each frequency up to about three times the wavenumber, with the theory where that holds.
fn factors(settings: &Settings, method: &WaveSchwarz, axis: usize) -> Result<Figure> {
    let (model, guide) = (&method.helmholtz().model, waveguide(settings, method, axis));
    let length = [model.mesh.bounds.height(), model.mesh.bounds.width()][axis];
    let wavenumber = settings.k / model.range(0)[0].sqrt();
    let cells = (length / model.mesh.spacing).round() as usize;
    let last = ((3.0 * wavenumber * length / PI) as usize).max(MEASURED[0]).min(cells);
    let frequencies =
        Vec::from_iter((0..=last).step_by(last.div_ceil(MEASURED[1])).map(|j| j as f64 * PI / length));
    let measured = measured_factors(&method.schwarz, axis, &frequencies)?;

    let end = last as f64 * PI / length;
    let has_walls = walls(axis).iter().all(|side| reflects(settings, side));
    let mut series = Vec::new();
    if let Some(guide) = guide {
        let name = text(if has_walls { "chart.waves.exact" } else { "chart.waves.exact-between-walls" });
        // Only whole numbers of half waves fit between the walls.
        let exact = (0..=last).map(|j| j as f64 * PI / length).map(|xi| [xi, guide.factor(xi)]);
        // The curve has a cusp at ξ = k, so that frequency is one of the samples.
        let step = guide.wavenumber / (SAMPLES as f64 * guide.wavenumber / end).ceil();
        let samples = (0..=SAMPLES * 2).map(|i| step * i as f64).take_while(|&xi| xi <= end);
        series.push(Series::line(name, 0, Stroke::Bold, exact));
        series.push(Series::dashed(
            text("chart.waves.half-planes"),
            samples.map(|xi| [xi, guide.factor_of_half_planes(xi)]),
        ));
    }
    let top = series
        .iter()
        .flat_map(|curve| &curve.runs[0])
        .map(|point| point[1])
        .chain(measured.clone())
        .fold(1.0, f64::max);
    let name = text(if guide.is_some() { "chart.frequencies.measured" } else { "chart.waves.no-theory" });
    series.push(Series::line(
        name,
        1,
        Stroke::Rings,
        frequencies.iter().zip(measured).map(|(&xi, factor)| [xi, factor]),
    ));

    let x = Axis::fixed(text("chart.waves.frequency"), Scale::linear(0.0, end).padded(0.02));
    let y = Axis::fixed(text("chart.frequencies.y"), Scale::linear(0.0, top).padded(0.06));
    let mut figure = Figure::new(text("chart.frequencies"), x, y, series);
    figure.chart.dividers.extend(guide.map(|guide| guide.wavenumber).filter(|&k| k < end));
    Ok(figure.with_note(if has_walls { "chart.waves.note" } else { "chart.waves.leaking-note" }))
}
