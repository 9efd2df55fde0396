//! The laboratory of the multiplier method and the patch iterators: from a scenario to a method.

mod cost;
mod field;
pub mod keys;
mod layout;
pub mod multiplier_tables;
pub mod patch_tables;
mod placing;
mod problems;
mod race;
mod rate_map;
mod refinement;
mod story;
mod verdict;
pub mod view;

use super::laboratory::{Geometry, Laboratory};
use super::run::Run;
use super::scenario::{Choices, Entry, Family, Key, Rules, Scenario, Value, Values, number};
use super::story::{Landmark, Story};
use super::study::{MAX_STUDY_UNKNOWNS, Offer};
use super::verdict::Verdict;
use crate::Result;
use crate::fem::Degree;
use crate::lab::exhibit::Exhibit;
use crate::mesh::{Domain, Lattice, Point, Rect, Seam, point};
use crate::methods::multiplier::{FluxRule, Multiplier, Operator, Scheme, Split};
use crate::methods::patches::{Acceleration, CoarseSpace, Patches, System};
use crate::methods::two_grid::{Discretisation, Grids, Reference};
use crate::methods::{Cache, ErrorKind, MAX_UNKNOWNS, two_grid::Gauge};
use crate::plot::text::decimal;
use crate::problem::{Jump, Quadrature};
use crate::words::say;
use keys::{M1, M2, OMEGA, PROJECTION, SHARED, SWEEPS};
use view::two_grid;

/// The papers' domain.
pub const DOMAIN: Rect = Rect::new(-1.0, 1.0, -1.0, 1.0);

const PEAK_ERRORS: &[(ErrorKind, &str)] = &[
    (ErrorKind::Exact, "against.exact"),
    (ErrorKind::Nodal, "against.nodal"),
    (ErrorKind::Reference, "against.uniform-grid"),
];

static MULTIPLIER: Family = Family {
    id: "multiplier",
    tab: "patches",
    rules: &Lab,
    quantities: &view::MULTIPLIER_QUANTITIES,
    measure: Some("measure.flux-jump"),
    errors: PEAK_ERRORS,
    solution: "solution",
    matrices: &view::MATRICES,
    traces: &view::MULTIPLIER_TRACES,
};

static SWEEPING: Family = Family {
    id: "sweeps",
    tab: "patches",
    rules: &Lab,
    quantities: &view::SWEEP_QUANTITIES,
    measure: Some("measure.change"),
    errors: PEAK_ERRORS,
    solution: "solution",
    matrices: &view::MATRICES,
    traces: &view::SWEEP_TRACES,
};

const fn multiplier(name: &'static str, choices: Choices, keys: &'static [&'static [Key]]) -> Entry {
    Entry { name, choices, family: &MULTIPLIER, keys, build }
}

const fn sweeps(name: &'static str, choices: Choices, keys: &'static [&'static [Key]]) -> Entry {
    Entry { name, choices, family: &SWEEPING, keys, build }
}

fn build(scenario: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let (grids, gauge, stopping) =
        (Grids::new(settings(scenario), cache)?, gauge(scenario), scenario.stopping());
    if is_multiplier(scenario) {
        let split = if scenario.word("split") == "none" { Split::None } else { Split::Peak };
        let rule = match (scenario.choice("flux"), scenario.word("projection")) {
            ("p1", _) => FluxRule::Elementwise,
            ("p2", "paper") => FluxRule::Lumped,
            ("p2", _) => FluxRule::Projected,
            _ => FluxRule::Variational,
        };
        let scheme =
            if scenario.choice("iteration") == "m1" { Scheme::FixedPoint } else { Scheme::Minimisation };
        return Ok(Box::new(Multiplier::new(Operator::new(grids, rule, split)?, scheme, gauge, stopping)?));
    }
    let space =
        if scenario.choice("method") == "plain-sweeps" { CoarseSpace::Whole } else { CoarseSpace::Harmonic };
    let acceleration = match scenario.choice("iteration") {
        "sor" => Acceleration::Sor(scenario.numbers("omega").first().copied()),
        "cg" => Acceleration::Cg,
        _ => Acceleration::None,
    };
    Ok(Box::new(Patches::new(System::new(grids, space)?, acceleration, gauge, stopping)))
}

fn gauge(scenario: &Values) -> Gauge {
    if scenario.word("stopping") == "nodal" { Gauge::Nodal } else { Gauge::Exact }
}

fn degrees(scenario: &Values) -> [Degree; 2] {
    [0, 1]
        .map(|grid| if scenario.numbers("degree").get(grid) == Some(&2.0) { Degree::P2 } else { Degree::P1 })
}

pub fn settings(scenario: &Values) -> Discretisation {
    Discretisation {
        problem: problems::problem(scenario),
        coarse: layout::coarse_grid(scenario),
        patches: layout::lattices(scenario),
        ratio: scenario.number("ratio"),
        degrees: degrees(scenario),
        quadrature: if scenario.word("quadrature") == "paper" {
            Quadrature::Paper
        } else {
            Quadrature::Accurate
        },
        solver: scenario.solver(),
    }
}

fn is_multiplier(scenario: &Values) -> bool {
    scenario.choice("method") == "multiplier"
}

fn is_solved(scenario: &Values) -> bool {
    problems::formula(scenario, "f").is_none()
}

fn jump(run: &Run) -> Result<Option<Jump>> {
    two_grid(run).map_or(Ok(None), |method| method.grids().jump())
}

pub static METHODS: &[Entry] = &[
    multiplier("p1-m1", &[("method", "multiplier"), ("flux", "p1"), ("iteration", "m1")], &[SHARED, M1]),
    multiplier(
        "p2-m1",
        &[("method", "multiplier"), ("flux", "p2"), ("iteration", "m1")],
        &[SHARED, &[PROJECTION], M1],
    ),
    multiplier("p3-m1", &[("method", "multiplier"), ("flux", "p3"), ("iteration", "m1")], &[SHARED, M1]),
    multiplier("p1-m2", &[("method", "multiplier"), ("flux", "p1"), ("iteration", "m2")], &[SHARED, M2]),
    multiplier(
        "p2-m2",
        &[("method", "multiplier"), ("flux", "p2"), ("iteration", "m2")],
        &[SHARED, &[PROJECTION], M2],
    ),
    multiplier("p3-m2", &[("method", "multiplier"), ("flux", "p3"), ("iteration", "m2")], &[SHARED, M2]),
    sweeps("patch", &[("method", "plain-sweeps"), ("iteration", "plain")], &[SHARED, SWEEPS]),
    sweeps("patch-sor", &[("method", "plain-sweeps"), ("iteration", "sor")], &[SHARED, &[OMEGA], SWEEPS]),
    sweeps("patch-cg", &[("method", "plain-sweeps"), ("iteration", "cg")], &[SHARED, SWEEPS]),
    sweeps("harmonic", &[("method", "harmonic-sweeps"), ("iteration", "plain")], &[SHARED, SWEEPS]),
    sweeps("harmonic-cg", &[("method", "harmonic-sweeps"), ("iteration", "cg")], &[SHARED, SWEEPS]),
];

impl Rules for Lab {
    fn has_error(&self, scenario: &Values, kind: ErrorKind) -> bool {
        kind == ErrorKind::Reference || is_solved(scenario)
    }

    /// Without an exact solution, the reference solution is the only measure.
    fn needs_reference(&self, scenario: &Values) -> bool {
        !is_solved(scenario) && Reference::of(&settings(scenario)).unknowns() <= MAX_STUDY_UNKNOWNS
    }

    fn adapt(&self, scenario: &mut Values, given: &[&str]) {
        problems::adapt(scenario, given);
        layout::fit_domain(scenario, given);
    }

    fn follow_edit(&self, scenario: &mut Values, _: &Values, edited: &[&str]) {
        problems::follow_edit(scenario, edited);
        if ["domain", "meshFile"].iter().any(|key| edited.contains(key)) {
            layout::fit_domain(scenario, edited);
            if !edited.contains(&"peak") {
                problems::bring_peaks_inside(scenario);
            }
        }
        if edited.contains(&"ratio") && !edited.contains(&"cells") {
            scenario.reset("cells");
        }
        let is_free_form = scenario.word("mesh") == "unstructured" || layout::is_file(scenario);
        if is_multiplier(scenario) && is_free_form && !edited.contains(&"mesh") {
            scenario.set_text("mesh", "conforming");
        }
        layout::snap(scenario);
    }

    fn check(&self, scenario: &Values) -> Result<()> {
        layout::check(scenario)?;
        problems::check(scenario)
    }

    fn unknowns(&self, scenario: &Values) -> f64 {
        let reference = if is_solved(scenario) { 0.0 } else { Reference::of(&settings(scenario)).unknowns() };
        layout::unknowns(scenario).iter().sum::<f64>().max(reference.min(MAX_UNKNOWNS))
    }

    fn is_single_solve(&self, scenario: &Values) -> bool {
        scenario.numbers("patch").is_empty()
    }

    fn hides(&self, scenario: &Values, key: &str) -> bool {
        match key {
            "eps" | "eta" | "k" | "peak" => !problems::depends_on(scenario, key),
            "u" | "f" => !problems::is_typed(scenario),
            "split" => problems::is_typed(scenario) || self.is_single_solve(scenario),
            "g" => is_solved(scenario),
            "seams" => !layout::has_seams(scenario),
            // Without a patch, H/h still sizes the reference grid.
            "ratio" => self.is_single_solve(scenario) && is_solved(scenario),
            "flux" | "iteration" | "projection" | "stopping" | "omega" | "cells" | "tol"
            | "maxIterations" => self.is_single_solve(scenario),
            _ => false,
        }
    }

    fn ignores(&self, scenario: &Values, key: &str) -> bool {
        match key {
            "ratio" => !self.is_single_solve(scenario) && !scenario.numbers("cells").is_empty(),
            "mesh" => layout::is_file(scenario) && scenario.word("mesh") == "unstructured",
            _ => self.hides(scenario, key),
        }
    }

    fn warnings(&self, scenario: &Values) -> Vec<String> {
        let (mut peaks, patches, bounds) =
            (problems::peaks(scenario), layout::lattices(scenario), layout::domain(scenario).bounds());
        if problems::is_typed(scenario) {
            peaks.eta = 0.0;
        }
        let mut warnings = Vec::new();
        if let Some(Value::Mesh(file)) = scenario.value("meshFile") {
            warnings.extend(file.notices.iter().cloned());
        }
        if let Domain::File(file) = layout::domain(scenario) {
            warnings.extend(file.seams.iter().map(|(seam, stretches)| {
                let p = (stretches[0][0] + stretches[0][1]) / 2.0;
                let id = match seam {
                    Seam::Parting => "warning.falls-apart",
                    Seam::Hanging => "warning.hanging-nodes",
                    Seam::Crack => "warning.crack",
                };
                say!(id, x = decimal(p.x, 6), y = decimal(p.y, 6))
            }));
        }
        let (h, width) =
            (patches.iter().flat_map(Lattice::spacing).fold(0.0, f64::max), peaks.eps * peaks.eps);
        if peaks.eta != 0.0 && h > width * (1.0 + 1e-9) {
            warnings.push(say!("warning.unresolved-peak", h = decimal(h, 3), width = decimal(width, 3)));
        }
        let reach = peaks.radius(100f64.ln());
        let is_held = |&centre| {
            let body = Rect::around([centre])
                .grown(reach)
                .corners()
                .map(|p| point(p.x.clamp(bounds.x0, bounds.x1), p.y.clamp(bounds.y0, bounds.y1)));
            patches.iter().any(|patch| body.iter().all(|&p| patch.rect.contains(p)))
        };
        if peaks.eta != 0.0 && !patches.is_empty() && !peaks.centres.iter().all(is_held) {
            warnings.push(say!("warning.leaking-peak"));
        }
        if degrees(scenario)[1] == Degree::P1 && patches.iter().any(|patch| patch.cells.contains(&1)) {
            warnings.push(say!("warning.thin-patch"));
        }
        if !is_solved(scenario) && Reference::of(&settings(scenario)).falls_short {
            warnings.push(say!("warning.weak-reference"));
        }
        warnings
    }
}

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn opening(&self) -> &'static Entry {
        METHODS.iter().find(|entry| entry.name == "p3-m1").expect("it is in the table")
    }

    fn promotes(&self, scenario: &Scenario, key: &str) -> bool {
        let is_stated = matches!(key, "u" | "f" | "a")
            && problems::formula(scenario, key).is_some_and(|formula| !formula.is_constant(1.0));
        let is_own = is_stated || scenario.word("problem") == "own";
        key == "seams" || (problems::is_typed(scenario) && problems::FORMULAS.contains(&key) && is_own)
    }

    fn stops(&self, scenario: &Scenario, key: &str) -> Option<Vec<f64>> {
        let (Domain::File(file), "H") = (layout::domain(scenario), key) else { return None };
        let size = |parts: f64| number::parse(&format!("{:.2e}", file.spacing / parts));
        [16.0, 12.0, 8.0, 6.0, 4.0, 3.0, 2.0, 1.0].into_iter().map(size).collect()
    }

    fn propose(&self, run: &Run) -> Option<Result<String>> {
        Some(
            two_grid(run)?
                .grids()
                .indicator()
                .and_then(|indicator| placing::propose(&run.scenario, indicator)),
        )
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let (peaks, grid) = (problems::peaks(scenario), layout::coarse_grid(scenario));
        let shown = if problems::is_typed(scenario) {
            usize::from(problems::depends_on(scenario, "peak"))
        } else if peaks.eta == 0.0 {
            0
        } else {
            keys::MAX_PATCHES
        };
        Geometry {
            patches: layout::rects(scenario),
            peaks: peaks.centres.iter().take(shown).map(|&centre| centre.into()).collect(),
            snaps: layout::must_snap(scenario),
            most: keys::MAX_PATCHES,
            most_peaks: shown,
            ..Geometry::bare(grid.domain.bounds(), grid.spacing())
        }
    }

    fn story(&self, scenario: &Scenario) -> Story {
        story::story(scenario)
    }

    fn landmarks(&self, scenario: &Scenario, _: Point) -> Vec<Landmark> {
        story::landmarks(scenario)
    }

    fn doubts(&self, run: &Run) -> Result<Vec<String>> {
        let warning = |jump| {
            let (id, p) = match jump {
                Jump::Value(p) => ("warning.value-jumps", p),
                Jump::Flux(p) => ("warning.flux-jumps", p),
            };
            say!(id, x = decimal(p.x, 2), y = decimal(p.y, 2))
        };
        Ok(jump(run)?.map(warning).into_iter().collect())
    }

    fn verdict(&self, run: &Run, cache: &Cache) -> Result<Verdict> {
        verdict::verdict(run, cache)
    }

    fn studies(&self, scenario: &Scenario) -> Vec<Offer> {
        let mut offers = vec![refinement::OFFER, race::OFFER];
        offers.extend(is_solved(scenario).then_some(cost::OFFER));
        if is_multiplier(scenario) {
            offers.extend(multiplier_tables::OFFERS);
        } else {
            offers.extend(
                (!layout::is_file(scenario) && !layout::rects(scenario).is_empty())
                    .then_some(rate_map::OFFER),
            );
            offers.extend(patch_tables::OFFERS);
        }
        offers
    }
}
