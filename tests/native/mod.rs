//! Native tests, laid out like `src/`. They are compiled into the library, so they reach its private parts.

mod channels;
mod fast_paths;
mod fem;
mod formula;
mod interrupt;
mod iteration;
mod lab;
mod linalg;
mod mesh;
mod mesh_file;
mod mesh_invariance;
mod mesh_labels;
mod mesh_partitioner;
mod mesh_regions;
mod mesh_seams;
mod methods;
mod packs;
mod pictures;
mod plot;
mod problem;
mod sampling;
mod table;
mod tutorial;
mod types;

use proptest::test_runner::{Config, RngSeed};

use crate::lab::catalogue::TABLE;
use crate::lab::scenario::Entry;
use crate::{Options, Report, Scenario};

fn scenario(query: &str) -> Scenario {
    query.parse().unwrap_or_else(|error| panic!("{query}: {error}"))
}

fn report(query: &str) -> Report {
    crate::solve(&scenario(query), Options::default()).unwrap_or_else(|error| panic!("{query}: {error}"))
}

fn full_report(query: &str) -> Report {
    crate::solve(&scenario(query), Options::default().with_reference())
        .unwrap_or_else(|error| panic!("{query}: {error}"))
}

#[track_caller]
fn assert_near(computed: f64, expected: f64, within: f64, what: &str) {
    assert!(
        (computed - expected).abs() <= within * expected.abs(),
        "{what}: {computed} is not within {within} of {expected}"
    );
}

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2004),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    }
}

fn patch_methods() -> impl Iterator<Item = &'static Entry> {
    TABLE.methods.iter().filter(|entry| entry.tab == "patches")
}

fn discretisation(scenario: &Scenario) -> crate::methods::patches::two_grid::Discretisation {
    use crate::lab::laboratories::patches::{problems, settings::settings};
    problems::discretisation(&settings(scenario))
}

/// The domain of the papers on patches.
const DOMAIN: crate::mesh::Rect = crate::mesh::Rect::new(-1.0, 1.0, -1.0, 1.0);

/// The scenario survives a link and a file. Solving it gives a report without NaN, or an error that names a key.
fn assert_saves_and_solves(scenario: &Scenario) {
    for text in [scenario.to_string(), scenario.to_json()] {
        assert_eq!(text.parse::<Scenario>().unwrap().to_json(), scenario.to_json());
    }
    match crate::solve(scenario, Options::default()) {
        Ok(solved) => assert!(!serde_json::to_string(&solved).unwrap().contains("null"), "{scenario}"),
        Err(error) => assert!(error.key().is_some(), "{scenario}: {error}"),
    }
}
