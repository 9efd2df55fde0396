//! The laboratory of the multiplier method and the patch iterators.
//!
//! Its keys are in `keys`, its pictures in `view`, its studies in [`Lab::studies`] and its words in `words/en/patches.json`.

mod estimate;
mod field;
pub mod keys;
mod layout;
mod placing;
pub mod problems;
pub mod refining;
mod rules;
pub mod settings;
mod sides;
mod story;
pub mod studies;
mod verdict;
pub mod view;

use crate::lab::exhibit::Exhibit;
use crate::lab::laboratory::Refinement;
use crate::lab::prelude::*;
use crate::lab::scenario::{Entry, Family, Menus};
use crate::lab::view::geometry::{PointRole, Rectangle};
use crate::mesh::{Domain, Patch};
use crate::methods::patches::multiplier::{JumpMap, Multiplier};
use crate::methods::patches::sweeps::{PatchIterator, System};
use crate::methods::patches::two_grid::Grids;
use crate::problem::Jump;
use keys::{M1, M2, OMEGA, PROJECTION, SHARED, SWEEPS};
use problems::discretisation;
use settings::{Algorithm, FORMULAS, ProblemName, Settings, settings};
use studies::{angle, cost, multiplier_tables, nesting, race, rate_map, refinement, sweep_tables};
use view::two_grid;

const PEAK_ERRORS: &[(ErrorKind, &str)] = &[
    (ErrorKind::Exact, "against.exact"),
    (ErrorKind::Nodal, "against.nodal"),
    (ErrorKind::Reference, "against.uniform-grid"),
];

static MULTIPLIER: Family = Family {
    id: "multiplier",
    tab: "patches",
    rules: &rules::KeyRules,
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
    rules: &rules::KeyRules,
    quantities: &view::SWEEP_QUANTITIES,
    measure: Some("measure.change"),
    errors: PEAK_ERRORS,
    solution: "solution",
    matrices: &view::MATRICES,
    traces: &view::SWEEP_TRACES,
};

const fn multiplier(name: &'static str, menus: Menus, keys: &'static [&'static [Key]]) -> Entry {
    Entry { name, menus, family: &MULTIPLIER, keys, build }
}

const fn sweeps(name: &'static str, menus: Menus, keys: &'static [&'static [Key]]) -> Entry {
    Entry { name, menus, family: &SWEEPING, keys, build }
}

fn build(values: &Values, cache: &Cache) -> Result<Box<dyn Exhibit>> {
    let settings @ &Settings { stopping_norm, stopping, .. } = &settings(values);
    let grids = Grids::new(discretisation(settings), cache)?;
    Ok(match settings.algorithm {
        Algorithm::Multiplier { rule, scheme, split } => {
            Box::new(Multiplier::new(JumpMap::new(grids, rule, split)?, scheme, stopping_norm, stopping)?)
        }
        Algorithm::Sweeps { space, acceleration } => {
            Box::new(PatchIterator::new(System::new(grids, space)?, acceleration, stopping_norm, stopping))
        }
    })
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

pub struct Lab;

impl Laboratory for Lab {
    fn methods(&self) -> &'static [Entry] {
        METHODS
    }

    fn opening(&self) -> &'static Entry {
        METHODS.iter().find(|entry| entry.name == "p3-m1").expect("it is in the table")
    }

    fn promotes(&self, scenario: &Scenario, key: &str) -> bool {
        let settings = &settings(scenario);
        let Some((_, formula)) = FORMULAS.into_iter().zip(settings.formulas()).find(|(name, _)| *name == key)
        else {
            return key == "seams"
                || (key == "cells" && settings.cells.is_some())
                || (key == "angle"
                    && (layout::is_turned(settings) || settings.problem == ProblemName::Ridge));
        };
        let is_stated =
            matches!(key, "u" | "f" | "a") && formula.is_some_and(|formula| !formula.is_constant(1.0));
        settings.is_typed() && (is_stated || settings.problem == ProblemName::Own)
    }

    fn stops(&self, scenario: &Scenario, key: &str) -> Option<Vec<f64>> {
        let settings = &settings(scenario);
        let (Domain::File(file), "H") = (layout::domain(settings), key) else { return None };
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

    fn refine(&self, run: &Run, target: f64, cache: &Cache) -> Option<Result<Refinement>> {
        Some(refining::refine(run, target, cache))
    }

    fn shows(&self, scenario: &Scenario, quantity: &str) -> bool {
        quantity != "slowest-mode" || !layout::is_nested(&settings(scenario))
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry {
        let settings = &settings(scenario);
        let (peaks, grid) = (&settings.peaks, layout::coarse_grid(settings));
        let shown = if settings.is_typed() {
            usize::from(problems::depends_on(settings, "peak"))
        } else if peaks.eta == 0.0 {
            0
        } else {
            keys::MAX_PEAKS
        };
        let rectangle = |(i, Patch { parent, level, cells, .. })| Rectangle {
            rect: settings.patches[i],
            angle: settings.angle(i),
            parent,
            level,
            cells,
        };
        let patches = Handle::Rectangles {
            key: "patch",
            items: layout::patches(settings).into_iter().enumerate().map(rectangle).collect(),
            angle_key: (!settings.is_multiplier()).then_some("angle"),
            snaps: layout::must_snap(settings),
            most: keys::MAX_PATCHES,
        };
        let points = Handle::Points {
            key: "peak",
            places: peaks.centres.iter().take(shown).map(|&centre| centre.into()).collect(),
            most: shown,
            role: if settings.is_typed() { PointRole::Centre } else { PointRole::Peak },
        };
        let sides = Handle::Sides { key: "neumann", parts: sides::switches(settings, &grid.domain) };
        let geometry = Geometry::new(grid.domain.bounds(), grid.spacing())
            .with([patches, sides])
            .with((shown > 0).then_some(points));
        if settings.patches.is_empty() { geometry } else { geometry.with_interfaces() }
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
        let unresolved =
            verdict::has_unresolved_reference(run)?.then(|| say!("warning.unresolved-reference"));
        Ok(verdict::jump(run)?.map(warning).into_iter().chain(unresolved).collect())
    }

    fn judge(&self, adviser: &mut Adviser) -> Result<()> {
        verdict::judge(adviser)
    }

    fn studies(&self, scenario: &Scenario) -> Vec<Offer> {
        let settings = &settings(scenario);
        let mut offers = vec![refinement::OFFER, race::OFFER];
        offers.extend(settings.has_exact_solution().then_some(cost::OFFER));
        if settings.is_multiplier() {
            offers.extend(multiplier_tables::OFFERS);
        } else {
            let is_single = !settings.patches.is_empty() && !layout::is_nested(settings);
            offers.extend(settings.has_exact_solution().then_some(nesting::OFFER));
            offers.extend(
                (is_single && !settings.is_file() && !layout::is_turned(settings)).then_some(rate_map::OFFER),
            );
            offers.extend(is_single.then_some(angle::OFFER));
            offers.extend(sweep_tables::OFFERS);
        }
        offers
    }
}
