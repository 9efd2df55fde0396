//! What every method must do.

mod bases;
mod extremes;
mod free_sides;
mod homogenized;
mod hybrid;
mod levels;
mod line;
mod moves;
mod multigrid;
mod multiplier;
mod outcomes;
mod overlay;
mod patches;
mod rectangles;
pub mod run;
mod stokes;
mod subdomains;
mod typed;
mod upscaling;
mod waves;

use serde_json::Value;

use super::{assert_near, full_report, patch_methods, report, scenario};
use crate::Norms;
use crate::lab::catalogue::TABLE;
use crate::lab::study::orders::fitted_order;
use crate::methods::{Cache, ErrorKind, patches::two_grid::Grids};
use crate::tests::discretisation;
use run::Run;

/// Cases from a separate NumPy/SciPy implementation.
fn check_reference(family: &str) {
    let cases: Value = serde_json::from_str(include_str!("../../data/reference.json")).unwrap();
    for case in cases[family].as_array().unwrap() {
        let (query, expected) = (case["scenario"].as_str().unwrap(), case["expect"].as_object().unwrap());
        let needs_reference = expected.keys().any(|path| path.contains("reference"));
        let computed = if needs_reference { full_report(query) } else { report(query) };
        // A typed formula may be slow or diverge, and then its spectrum is what the case is about.
        assert!(computed.converged || family == "typed", "{query}");
        let computed = serde_json::to_value(computed).unwrap();
        for (path, value) in expected {
            let found = computed.pointer(&format!("/{}", path.replace('.', "/"))).unwrap().as_f64().unwrap();
            assert_near(
                found,
                value.as_f64().unwrap(),
                case["within"].as_f64().unwrap(),
                &format!("{path} of {query}"),
            );
        }
    }
}

/// The orders in L² and H¹ over these values of 1/H, and the errors at the last.
fn orders(query: &str, levels: &[u32], errors: impl Fn(&str) -> Option<Norms>) -> ([f64; 2], Norms) {
    let errors: Vec<Norms> = levels.iter().map(|n| errors(&format!("{query}&H=1/{n}")).unwrap()).collect();
    let order = |norm: fn(&Norms) -> f64| {
        fitted_order(
            &levels.iter().zip(&errors).map(|(&n, e)| [1.0 / f64::from(n), norm(e)]).collect::<Vec<_>>(),
        )
        .unwrap()
    };
    ([order(|e| e.l2), order(|e| e.h1)], errors[errors.len() - 1])
}

/// Without the eigenvalue solve of a report.
fn exact_errors(query: &str) -> Option<Norms> {
    let cache = Cache::default();
    let run = Run::complete(&scenario(query), &cache).unwrap();
    run.method.errors(run.last(), ErrorKind::Exact, &cache).unwrap()
}

fn grids(query: &str) -> Grids {
    Grids::new(discretisation(&scenario(query)), &Cache::default()).unwrap()
}

#[test]
fn direct_and_cg_solvers_give_the_same_answers() {
    for entry in &TABLE.methods {
        let query = format!("method={}&patch=-0.25,0.5,-0.375,0.25&peak=0.1,0", entry.name);
        let [direct, cg] = ["direct", "cg"].map(|solver| report(&format!("{query}&solver={solver}")));
        assert_eq!((direct.iterations, direct.outcome), (cg.iterations, cg.outcome), "{query}");
        assert_near(cg.energy, direct.energy, 1e-7, &query);
        if let Some((cg, direct)) = cg.errors.exact.zip(direct.errors.exact) {
            assert_near(cg.h1, direct.h1, 1e-6, &query);
        }
    }
}

#[test]
fn a_tolerance_below_round_off_ends_there_and_says_so() {
    for (entry, solver) in TABLE.methods.iter().flat_map(|entry| [(entry, "direct"), (entry, "cg")]) {
        let query = format!("method={}&tol=1e-30&solver={solver}", entry.name);
        let solved = report(&query);
        if entry.measure.is_some() {
            let reduction = solved.history.last().unwrap().residual / solved.history[0].residual;
            assert_eq!((solved.outcome, solved.converged), (crate::Outcome::RoundOff, true), "{query}");
            assert!((1e-18..1e-10).contains(&reduction) && solved.rate > Some(0.0), "{query}: {reduction}");
            assert!(solved.warnings.iter().any(|warning| warning.contains("Round-off")), "{query}");
        }
    }
}

#[test]
fn the_count_does_not_depend_on_the_unit_of_the_coefficient() {
    for query in
        ["method=patch&patch=-0.27,0.27,-0.27,0.27&H=1/4", "method=p1-m1&H=1/4", "method=p3-m2&H=1/4"]
    {
        let counts = ["1e-16", "2", "1e16"].map(|a| report(&format!("{query}&a={a}")).iterations);
        assert_eq!(counts, [counts[1]; 3], "{query}");
    }
}

#[test]
fn a_constant_is_reproduced_at_once() {
    for entry in patch_methods() {
        let solved = report(&format!("method={}&k=0&eta=0", entry.name));
        let errors = solved.errors.exact.unwrap();
        assert!(solved.converged, "{}: {:?}", entry.name, solved.history);
        assert!(errors.l2.max(errors.linf) < 1e-11 && errors.h1 < 1e-9, "{}: {errors:?}", entry.name);
    }
}

#[test]
fn the_energy_approaches_that_of_the_exact_solution() {
    // ∫ |∇ cos(πx/2) cos(πy/2)|² = π²/2.
    for entry in patch_methods() {
        let energy = report(&format!("method={}&eta=0&H=1/32&ratio=2", entry.name)).energy;
        assert_near(energy, std::f64::consts::PI.powi(2) / 2.0, 0.05, entry.name);
    }
    assert_near(report("eta=0&H=1/32").energy, std::f64::consts::PI.powi(2) / 2.0, 1e-3, "P3");
}

#[test]
fn every_stage_has_an_equation() {
    let equations: Value = serde_json::from_str(include_str!("../../../www/equations.json")).unwrap();
    for entry in &TABLE.methods {
        let mut method = entry
            .rules
            .build(scenario(&format!("method={}", entry.name)).values(), &Cache::default())
            .unwrap();
        while method.prepare().unwrap().is_some() {}
        for iterate in (0..3).flat_map(|_| method.iterate().unwrap().iterates) {
            assert!(equations[iterate.stage].is_array(), "{}", iterate.stage);
        }
    }
}

#[test]
fn fast_paths_give_the_answers_of_the_general_solver() {
    let cases = [
        "H=1/24&cells=45,36",
        "method=harmonic&H=1/32&patch=-0.53,0.5,-0.6,0.55&ratio=1.5",
        "method=uzawa&h=1/32",
        "method=feti-cg&layout=strips&h=1/48",
        "method=feti-cg&layout=3x3&reaction=0&h=1/48",
    ];
    for query in cases {
        let [fast, general] =
            ["direct", "cholesky"].map(|solver| full_report(&format!("{query}&solver={solver}")));
        assert_eq!(fast.iterations, general.iterations, "{query}");
        assert_near(fast.energy, general.energy, 1e-11, query);
        assert!(
            (fast.errors.reference.unwrap().h1 - general.errors.reference.unwrap().h1).abs() < 1e-10,
            "{query}"
        );
    }
}
