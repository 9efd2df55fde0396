//! The patch laboratory in words.

use super::settings::{Algorithm, Settings};
use super::{layout, problems};
use crate::lab::prelude::*;
use crate::lab::view::story::{disc, formulas_in_words, written};
use crate::mesh::Patch;
use crate::methods::patches::sweeps::CoarseSpace;

pub fn story(settings: &Settings) -> Story {
    let terms = Terms {
        coefficient: !settings.coefficient.is_constant(1.0),
        reaction: !settings.reaction.is_constant(0.0),
        coarse: true,
    };
    let equation = format!("{} = f", terms.operator());
    let is_clamped = if settings.has_exact_solution() {
        vanishes_on_boundary(settings)
    } else {
        settings.boundary.is_constant(0.0)
    };
    let boundary = if is_clamped { "0" } else { "g" };
    let has_flux = settings.has_exact_solution() || !settings.flux.is_constant(0.0);
    let conditions = settings.domain.conditions(terms, boundary, has_flux);
    let idea = match settings.algorithm {
        _ if settings.patches.is_empty() => "idea.single-grid",
        Algorithm::Sweeps { space: CoarseSpace::Whole, .. } if layout::is_nested(settings) => {
            "idea.nested-sweeps"
        }
        Algorithm::Sweeps { .. } if layout::is_nested(settings) => "idea.nested-harmonic",
        Algorithm::Sweeps { space: CoarseSpace::Whole, .. } => "idea.plain-sweeps",
        Algorithm::Sweeps { space: CoarseSpace::Harmonic, .. } => "idea.harmonic-sweeps",
        Algorithm::Multiplier { .. } => "idea.multiplier",
    };
    Story {
        statement: [equation, settings.domain.statement()].into_iter().chain(conditions).collect(),
        data: data(settings, terms, is_clamped),
        idea: text(idea),
        terms,
    }
}

fn data(settings: &Settings, terms: Terms, is_clamped: bool) -> String {
    let is_ready_made = settings.is_typed() && problems::is_ready_made(settings);
    let solution = match &settings.solution {
        _ if is_ready_made => say!(&format!("solution.{}", settings.problem.name())),
        Some(formula) => written(formula),
        None => peaks_in_words(settings),
    };
    let Settings { load, boundary, flux, coefficient, reaction, .. } = settings;
    let neumann = &settings.domain.neumann;
    let is_loaded = load.is_some();
    let formulas = [
        ("g", &**boundary, is_loaded && !is_clamped),
        ("g_N", flux, is_loaded && !neumann.is_empty() && !flux.is_constant(0.0)),
        ("a", coefficient, terms.coefficient && !is_ready_made),
        ("c", reaction, terms.reaction),
    ];
    paragraph([
        (!is_loaded).then(|| say!(if is_clamped { "data.from-u" } else { "data.both-from-u" }, solution)),
        (!is_loaded && !neumann.is_empty()).then(|| say!("data.flux-from-u")),
        formulas_in_words(&Vec::from_iter(load.iter().map(|f| ("f", &**f, true)).chain(formulas))),
        is_loaded.then(|| say!("data.unknown-solution")),
    ])
}

fn peaks_in_words(settings: &Settings) -> String {
    let peaks = &settings.peaks;
    let background = text(match peaks.k {
        0.0 => "solution.plane",
        k if k <= 0.5 => "solution.hill",
        _ => "solution.wave",
    });
    let [eta, eps] = [peaks.eta, peaks.eps].map(|x| decimal(x, 4));
    match peaks.centres.len() {
        _ if peaks.eta == 0.0 => background.to_owned(),
        1 => say!("solution.with-peak", background, eta, eps),
        count => say!("solution.with-peaks", background, count, eta, eps),
    }
}

/// Looks at evenly spaced points of ∂Ω, and at those nearest to each peak.
fn vanishes_on_boundary(settings: &Settings) -> bool {
    const SAMPLES: usize = 29;
    let (problem, centres) = (problems::problem(settings), &settings.peaks.centres);
    let domain = settings.domain.shape();
    let edges = if settings.domain.neumann.is_empty() {
        domain.outline().edges.clone()
    } else {
        settings.domain.free_sides().fixed.clone()
    };
    let bounds = domain.bounds();
    let within =
        bounds.corners().map(|corner| problem.solution(bounds.centre().lerp(&corner, 0.371)).value.abs());
    let size = (1e3 * within.into_iter().fold(0.0, f64::max)).min(1.0);
    let samples = if edges.len() > SAMPLES { 1 } else { SAMPLES };
    edges.into_iter().all(|[a, b]| {
        let nearest = centres
            .iter()
            .map(|centre| ((centre - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0));
        let mut places = (0..samples).map(|i| i as f64 / samples as f64).chain(nearest);
        places.all(|t| problem.solution(a.lerp(&b, t)).value.abs() <= 1e-13 * size)
    })
}

pub fn landmarks(settings: &Settings) -> Vec<Landmark> {
    let (domain, spacing) = (settings.domain.shape(), layout::coarse_grid(settings).spacing());
    let size = |length: f64| {
        let count = (1.0 / length).round();
        if (count * length - 1.0).abs() < 1e-9 && count < 2049.0 {
            number::format_fraction(1.0 / count)
        } else {
            decimal(length, 2)
        }
    };
    let square = |corner: Point, [width, height]: [f64; 2]| {
        Rect::around([corner, corner + point(width, height)]).corners()
    };
    let mut marks = Vec::new();
    let patches = layout::patches(settings);
    let first = patches.iter().position(|patch| patch.level == 1);
    for (i, patch @ Patch { frame, level, .. }) in patches.iter().enumerate() {
        let inner_sides: Vec<Vec<Point>> = frame
            .sides()
            .into_iter()
            .filter(|[a, b]| !domain.borders((a + b) / 2.0))
            .map(Vec::from)
            .collect();
        let named = |mark: Landmark, name, side| if Some(i) == first { mark.named(name, side) } else { mark };
        marks.push(named(Landmark::area("patch", &frame.corners()), say!("name.patch"), Side::Above));
        if !inner_sides.is_empty() {
            marks.push(named(Landmark::lines("gamma", inner_sides), say!("name.gamma"), Side::Right));
        }
        let corners = square(frame.rect.corners()[0], patch.spacing()).map(|p| frame.rotated(p));
        let cell = Landmark { bounds: frame.bounds(), ..Landmark::area("fine-size", &corners) };
        let [along, across] = patch.spacing();
        let h = if along.max(across) < 1.5 * along.min(across) {
            size(along)
        } else {
            format!("{} × {}", size(along), size(across))
        };
        let id = if layout::is_nested(settings) { "name.first-level" } else { "name.fine-cells" };
        marks.push(named(cell, say!(id, h), Side::Below));
        if *level > 1 {
            marks.push(Landmark::area("levels", &frame.corners()));
        }
    }
    let is_bare = |p: &Point| patches.iter().all(|patch| !patch.frame.bounds().contains(*p));
    marks.extend(settings.domain.landmarks(is_bare));
    let bounds = domain.bounds();
    let cell = Landmark::area("coarse-size", &square(point(bounds.x1 - spacing, bounds.y0), [spacing; 2]));
    marks.push(cell.named(say!("name.coarse-cells", size = size(spacing)), Side::Above));
    let peaks = &settings.peaks;
    if settings.has_peaks() {
        marks.extend(peaks.centres.iter().map(|&centre| Landmark::area("peak", &disc(centre, peaks.eps))));
    }
    marks
}
