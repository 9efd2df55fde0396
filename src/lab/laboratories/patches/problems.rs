//! The problem that a scenario states, and the ready ones.

use super::keys::SHARED;
use super::layout::{coarse_grid, patches};
use super::settings::{FORMULAS, ProblemName, Settings, settings};
use crate::lab::prelude::*;
use crate::lab::problems::domain::StatedDomain;
use crate::mesh::{Domain, Lattice};
use crate::methods::patches::two_grid::Discretisation;
use crate::problem::{Context, FormulaProblem, Given, Problem, Statement};

/// The keys that a ready problem sets besides the [`FORMULAS`]. A key that it does not name takes its default.
const PLACING: [&str; 7] = ["domain", "meshFile", "peak", "patch", "angle", "cells", "H"];

/// The most waves that the papers' background may have across a mesh, since accurate quadrature resolves each wave.
const MAX_WAVES: f64 = 500.0;

type Preset = &'static [(&'static str, &'static str)];

/// A thin layer that rises at 30°, and fades towards its ends.
const RIDGE: &str = "exp(-((0.866 y - 0.5 x)/0.05)^2 - ((0.866 x + 0.5 y)/0.3)^2)";

fn preset(settings: &Settings) -> Preset {
    match settings.problem {
        ProblemName::TwoPeaks => {
            &[("peak", "-0.5,-0.25;0.375,0.5"), ("patch", "-0.75,-0.25,-0.5,0;0.125,0.625,0.25,0.75")]
        }
        ProblemName::Corner => {
            &[("domain", "l-shape"), ("u", "r^(2/3) sin(2/3 (atan2(y - x, x + y) + 3pi/4))")]
        }
        // A disc that conducts a hundred times better, in a uniform field.
        ProblemName::Inclusion => {
            &[("u", "r cos(theta) (1 - 99/101 (0.1/max(r, 0.1))^2)"), ("a", "1 + 99 step(0.1 - r)")]
        }
        ProblemName::NistPeak => &[
            ("domain", "unit-square"),
            ("u", "exp(-1000 r^2)"),
            ("peak", "0.5,0.5"),
            ("patch", "0.375,0.625,0.375,0.625"),
            ("H", "1/16"),
        ],
        ProblemName::WaveFront => &[
            ("domain", "unit-square"),
            ("u", "atan(50 (r - 0.25))"),
            ("peak", "0.5,0.5"),
            ("patch", "0.125,0.875,0.125,0.875"),
            ("H", "1/16"),
        ],
        ProblemName::Ridge if settings.is_multiplier() => {
            &[("u", RIDGE), ("patch", "-0.625,0.625,-0.375,0.375")]
        }
        ProblemName::Ridge => {
            &[("u", RIDGE), ("patch", "-0.75,0.75,-0.125,0.125"), ("angle", "30"), ("cells", "24,24")]
        }
        ProblemName::Peak | ProblemName::Own => &[],
    }
}

/// Whether the formulas and the domain are those of the ready problem that the scenario names.
pub fn is_ready_made(settings: &Settings) -> bool {
    let preset = preset(settings);
    let ready = |name: &str| {
        let defaults = SHARED.iter().map(|key| (key.name, key.default));
        preset.iter().copied().chain(defaults).find(|(key, _)| *key == name).map_or("", |(_, text)| text)
    };
    let mut formulas = FORMULAS.into_iter().zip(settings.formulas());
    !preset.is_empty()
        && formulas.all(|(key, formula)| formula.map_or("", |formula| &formula.text) == ready(key))
        && settings.domain.kind.name() == ready("domain")
        // The corner's words say where its singularity is.
        && (settings.problem != ProblemName::Corner || settings.peaks.centres == [Point::zeros()])
}

/// Whether the problem depends on `eps`, `eta`, `k` or `peak`.
pub fn depends_on(settings: &Settings, key: &str) -> bool {
    let names: &[&str] = if key == "peak" { &["r", "theta"] } else { &[key] };
    !settings.is_typed()
        || settings.formulas().into_iter().flatten().any(|f| names.iter().any(|name| f.mentions(name)))
}

/// Fills in the keys that were not `given`, from the ready problem or the mesh file.
pub fn adapt(values: &mut Values, given: &[&str]) {
    let is_free = |key: &str| !given.contains(&key) && (key != "u" || !given.contains(&"f"));
    let (name, has_file) = (settings(values).problem, settings(values).domain.file.is_some());
    for (key, text) in preset(&settings(values)).iter().filter(|(key, _)| is_free(key)) {
        values.set_text(key, text);
    }
    if has_file {
        StatedDomain::adapt(values, given);
    }
    if has_file && !settings(values).is_typed() && is_free("problem") && is_free("f") {
        values.set_text("f", "1");
    }
    match (name, settings(values).is_typed()) {
        (ProblemName::Peak, true) if is_free("problem") => values.set_text("problem", "own"),
        (ProblemName::Own, false) if is_free("u") => {
            values.set_text("u", "cos(pi x/2) cos(pi y/2) + exp(-100 r^2)")
        }
        _ => {}
    }
}

pub fn follow_edit(values: &mut Values, edited: &[&str]) {
    let (was_edited, before) = (|key: &str| edited.contains(&key), settings(values));
    if was_edited("problem") {
        let keys = FORMULAS.into_iter().chain(PLACING);
        for key in keys.filter(|key| !was_edited(key) && before.problem != ProblemName::Own) {
            values.reset(key);
        }
        adapt(values, edited);
    } else if FORMULAS.into_iter().any(was_edited) {
        for (typed, other, formula) in [("u", "f", &before.solution), ("f", "u", &before.load)] {
            if was_edited(typed) && !was_edited(other) && formula.is_some() {
                values.reset(other);
            }
        }
        if before.is_typed() || before.problem != ProblemName::TwoPeaks {
            values.set_text("problem", if before.is_typed() { "own" } else { "peak" });
        }
    }
    StatedDomain::follow_edit(values, edited);
    if was_edited("meshFile") && before.domain.file.is_some() {
        if !settings(values).is_typed() {
            values.set_text("f", "1");
        }
        values.set_text("problem", "own");
    }
}

/// Moves each peak that a new domain has left on its boundary or outside to the middle of the first patch, or of Ω.
pub fn bring_peaks_inside(values: &mut Values) {
    let settings = &settings(values);
    if settings.is_file() || !depends_on(settings, "peak") {
        return;
    }
    let domain = settings.domain.shape();
    let middle = settings.patches.first().unwrap_or(&domain.bounds()).centre();
    let inside = |p: Point| if domain.contains(p) && !domain.borders(p) { p } else { middle };
    let mut centres: Vec<Point> = settings.peaks.centres.iter().copied().map(inside).collect();
    centres.dedup();
    values.set("peak", Value::Numbers(centres.iter().flat_map(|p| [p.x, p.y]).collect()));
}

/// The problem that the formulas state, or `None` for the papers' own problem.
fn typed(settings: &Settings) -> Option<FormulaProblem> {
    let peaks = settings.peaks.clone();
    let context = Context { centre: peaks.centres[0], parameters: [peaks.eps, peaks.eta, peaks.k] };
    let given = match (settings.solution.clone(), settings.load.clone()) {
        (Some(solution), _) => Given::Solution(solution),
        (_, Some(load)) => {
            Given::Load { load, boundary: settings.boundary.clone(), flux: Some(settings.flux.clone()) }
        }
        _ => Given::Peaks(peaks),
    };
    let problem = FormulaProblem::new(Statement {
        given,
        coefficient: settings.coefficient.clone(),
        reaction: settings.reaction.clone(),
        context,
        bounds: settings.domain.bounds(),
    });
    (settings.is_typed() || !problem.is_laplace()).then_some(problem)
}

pub fn problem(settings: &Settings) -> Rc<dyn Problem> {
    typed(settings).map_or_else(|| Rc::new(settings.peaks.clone()) as Rc<dyn Problem>, |typed| Rc::new(typed))
}

pub fn discretisation(settings: &Settings) -> Discretisation {
    let Settings { ratio, degrees, quadrature, solver, .. } = *settings;
    Discretisation {
        problem: problem(settings),
        coarse: coarse_grid(settings),
        patches: patches(settings),
        ratio,
        degrees,
        quadrature,
        solver,
    }
}

/// A first look at the formulas. The solver checks every value that it takes as well.
pub fn check(settings: &Settings) -> Result<()> {
    require!(settings.solution.is_none() || settings.load.is_none(), "f", "refusal.u-and-f");
    let domain = settings.domain.shape();
    let waves = settings.peaks.k * domain.bounds().unit();
    require!(
        settings.is_typed() || waves <= MAX_WAVES,
        "k",
        "refusal.many-waves",
        waves = decimal(waves, 2),
        most = MAX_WAVES
    );
    let floats = settings.domain.free_sides().floats;
    let floating = || Err(Error::at("neumann", say!("refusal.floating")));
    let Some(typed) = typed(settings) else { return if floats { floating() } else { Ok(()) } };
    let lattice = Lattice { rect: domain.bounds(), cells: [32; 2] };
    let points: Vec<Point> = match &domain {
        Domain::File(file) => {
            file.mesh.nodes.iter().step_by(1 + file.mesh.nodes.len() / 1000).copied().collect()
        }
        _ => (0..33 * 33).map(|n| lattice.node(n % 33, n / 33)).filter(|&p| domain.contains(p)).collect(),
    };
    typed.spot_check(points.iter().copied())?;
    if floats && points.iter().all(|&p| typed.coefficients(p)[1] == 0.0) { floating() } else { Ok(()) }
}
