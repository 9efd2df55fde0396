//! The problem that a scenario states, and the ready ones.

use std::rc::Rc;

use super::layout::{domain, is_file, rects};
use crate::lab::scenario::{Value, Values};
use crate::mesh::{Domain, Lattice, Point, point};
use crate::plot::text::decimal;
use crate::problem::{Context, Formula, Given, Peaks, Problem, Statement, Typed};
use crate::words::say;
use crate::{Error, Result};

/// The keys that a ready problem sets. Those that it does not name take their defaults.
const STATING: [&str; 10] = ["u", "f", "g", "a", "reaction", "domain", "meshFile", "peak", "patch", "H"];
pub const FORMULAS: [&str; 5] = ["u", "f", "g", "a", "reaction"];

/// Of the papers' background across a mesh. Accurate quadrature resolves each.
const MAX_WAVES: f64 = 500.0;

type Preset = &'static [(&'static str, &'static str)];

fn preset(name: &str) -> Preset {
    match name {
        "two-peaks" => {
            &[("peak", "-0.5,-0.25;0.375,0.5"), ("patch", "-0.75,-0.25,-0.5,0;0.125,0.625,0.25,0.75")]
        }
        "corner" => &[("domain", "l-shape"), ("u", "r^(2/3) sin(2/3 (atan2(y - x, x + y) + 3pi/4))")],
        // A disc that conducts a hundred times better, in a uniform field.
        "inclusion" => {
            &[("u", "r cos(theta) (1 - 99/101 (0.1/max(r, 0.1))^2)"), ("a", "1 + 99 step(0.1 - r)")]
        }
        "nist-peak" => &[
            ("domain", "unit-square"),
            ("u", "exp(-1000 r^2)"),
            ("peak", "0.5,0.5"),
            ("patch", "0.375,0.625,0.375,0.625"),
            ("H", "1/16"),
        ],
        "wave-front" => &[
            ("domain", "unit-square"),
            ("u", "atan(50 (r - 0.25))"),
            ("peak", "0.5,0.5"),
            ("patch", "0.125,0.875,0.125,0.875"),
            ("H", "1/16"),
        ],
        _ => &[],
    }
}

pub fn formula<'a>(scenario: &'a Values, key: &str) -> Option<&'a Rc<Formula>> {
    if let Some(Value::Formula(formula)) = scenario.value(key) { Some(formula) } else { None }
}

/// Whether the formulas and the domain are those of the ready problem that the scenario names.
pub fn is_ready_made(scenario: &Values) -> bool {
    let (settings, mut ready) = (preset(scenario.word("problem")), scenario.clone());
    for key in FORMULAS.into_iter().chain(["domain"]) {
        ready.reset(key);
        settings.iter().filter(|(name, _)| *name == key).for_each(|(_, text)| ready.set_text(key, text));
    }
    !settings.is_empty() && ready == *scenario
}

/// Whether formulas have taken the place of the papers' peak.
pub fn is_typed(scenario: &Values) -> bool {
    formula(scenario, "u").or(formula(scenario, "f")).is_some()
}

/// Whether the problem depends on `eps`, `eta`, `k` or `peak`.
pub fn depends_on(scenario: &Values, key: &str) -> bool {
    let names: &[&str] = if key == "peak" { &["r", "theta"] } else { &[key] };
    !is_typed(scenario)
        || FORMULAS
            .iter()
            .filter_map(|key| formula(scenario, key))
            .any(|f| names.iter().any(|name| f.mentions(name)))
}

/// Fills in the keys that were not `given`, from the ready problem or the mesh file.
pub fn adapt(scenario: &mut Values, given: &[&str]) {
    let is_free = |key: &str| !given.contains(&key) && (key != "u" || !given.contains(&"f"));
    for (key, text) in preset(scenario.word("problem")).iter().filter(|(key, _)| is_free(key)) {
        scenario.set_text(key, text);
    }
    let has_file = matches!(scenario.value("meshFile"), Some(Value::Mesh(_)));
    if has_file && is_free("domain") {
        scenario.set_text("domain", "file");
    }
    if has_file && !is_typed(scenario) && is_free("problem") && is_free("f") {
        scenario.set_text("f", "1");
    }
    if is_typed(scenario) && is_free("problem") && scenario.word("problem") == "peak" {
        scenario.set_text("problem", "own");
    }
    if scenario.word("problem") == "own" && !is_typed(scenario) && is_free("u") {
        scenario.set_text("u", "cos(pi x/2) cos(pi y/2) + exp(-100 r^2)");
    }
}

pub fn follow_edit(scenario: &mut Values, edited: &[&str]) {
    let was_edited = |key: &str| edited.contains(&key);
    if was_edited("problem") {
        for key in STATING
            .into_iter()
            .filter(|key| !was_edited(key) && scenario.word("problem") != "own")
            .collect::<Vec<_>>()
        {
            scenario.reset(key);
        }
        adapt(scenario, edited);
    } else if FORMULAS.into_iter().any(was_edited) {
        for (typed, other) in [("u", "f"), ("f", "u")] {
            if was_edited(typed) && !was_edited(other) && formula(scenario, typed).is_some() {
                scenario.reset(other);
            }
        }
        if is_typed(scenario) || scenario.word("problem") != "two-peaks" {
            scenario.set_text("problem", if is_typed(scenario) { "own" } else { "peak" });
        }
    }
    if was_edited("meshFile") && matches!(scenario.value("meshFile"), Some(Value::Mesh(_))) {
        scenario.set_text("domain", "file");
        if !is_typed(scenario) {
            scenario.set_text("f", "1");
        }
        scenario.set_text("problem", "own");
    } else if scenario.word("domain") != "file" {
        scenario.reset("meshFile");
    }
    if !was_edited("seams") && (was_edited("meshFile") || !is_file(scenario)) {
        scenario.reset("seams");
    }
}

/// Moves each peak that a new domain has left on its boundary or outside to the middle of the first patch, or of Ω.
pub fn bring_peaks_inside(scenario: &mut Values) {
    if is_file(scenario) || !depends_on(scenario, "peak") {
        return;
    }
    let domain = domain(scenario);
    let middle = rects(scenario).first().unwrap_or(&domain.bounds()).centre();
    let inside = |p: Point| if domain.contains(p) && !domain.borders(p) { p } else { middle };
    let mut centres: Vec<Point> = peaks(scenario).centres.into_iter().map(inside).collect();
    centres.dedup();
    scenario.set("peak", Value::Numbers(centres.iter().flat_map(|p| [p.x, p.y]).collect()));
}

pub fn peaks(scenario: &Values) -> Peaks {
    Peaks {
        centres: scenario.numbers("peak").chunks(2).map(|xy| point(xy[0], xy[1])).collect(),
        eps: scenario.number("eps"),
        eta: scenario.number("eta"),
        k: scenario.number("k"),
    }
}

/// `None` for the papers' own problem.
fn typed(scenario: &Values) -> Option<Typed> {
    let ([solution, load, boundary, coefficient, reaction], peaks) =
        (FORMULAS.map(|key| formula(scenario, key).cloned()), peaks(scenario));
    let context = Context { centre: peaks.centres[0], parameters: [peaks.eps, peaks.eta, peaks.k] };
    let given = match (solution, load) {
        (Some(solution), _) => Given::Solution(solution),
        (_, Some(load)) => Given::Load { load, boundary: boundary? },
        _ => Given::Peaks(peaks),
    };
    let problem = Typed::new(Statement {
        given,
        coefficient: coefficient?,
        reaction: reaction?,
        context,
        bounds: domain(scenario).bounds(),
    });
    (is_typed(scenario) || !problem.is_laplace()).then_some(problem)
}

pub fn problem(scenario: &Values) -> Rc<dyn Problem> {
    typed(scenario).map_or_else(|| Rc::new(peaks(scenario)) as Rc<dyn Problem>, |typed| Rc::new(typed))
}

/// A first look at the formulas. The solver checks every value that it takes as well.
pub fn check(scenario: &Values) -> Result<()> {
    if formula(scenario, "u").and(formula(scenario, "f")).is_some() {
        return Err(Error::at("f", say!("refusal.u-and-f")));
    }
    let domain = domain(scenario);
    let waves = scenario.number("k") * domain.bounds().unit();
    if !is_typed(scenario) && waves > MAX_WAVES {
        return Err(Error::at("k", say!("refusal.many-waves", waves = decimal(waves, 2), most = MAX_WAVES)));
    }
    let Some(typed) = typed(scenario) else { return Ok(()) };
    let lattice = Lattice { rect: domain.bounds(), cells: [32; 2] };
    let points: Vec<Point> = match &domain {
        Domain::File(file) => {
            file.mesh.nodes.iter().step_by(1 + file.mesh.nodes.len() / 1000).copied().collect()
        }
        _ => (0..33 * 33).map(|n| lattice.node(n % 33, n / 33)).filter(|&p| domain.contains(p)).collect(),
    };
    typed.spot_check(points.into_iter())
}
