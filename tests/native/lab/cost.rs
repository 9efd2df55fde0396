//! The counts behind the estimate of a run's cost, and what the estimate decides. The benchmark checks its times.

use crate::lab::catalogue::TABLE;
use crate::lab::expense::Expense;
use crate::mesh::count_pieces;
use crate::methods::Cache;
use crate::methods::patches::two_grid::Grids;
use crate::tests::{discretisation, scenario};
use crate::{Error, Scenario};

/// Sixteen square patches, each so many times as wide as the one before.
fn nest(cells: usize, shrink: f64) -> String {
    let patch =
        |level| [-0.5, 0.5, -0.5, 0.5].map(|side: f64| format!("{:.6}", side * shrink.powi(level))).join(",");
    format!("method=patch&cells={cells}&patch={}", Vec::from_iter((0..16).map(patch)).join(";"))
}

fn question(query: &str) -> Option<String> {
    let scenario = scenario(query);
    Expense::of(&scenario, scenario.errors()[0].0).question
}

fn refusal(query: &str) -> Error {
    query.parse::<Scenario>().unwrap_err()
}

#[test]
fn the_pieces_of_the_intersection_are_counted_within_a_factor_of_two() {
    let queries = [
        "ratio=8",
        "method=patch&patch=-0.27,0.26,-0.24,0.29",
        "method=patch&angle=30&mesh=unstructured&H=1/16",
        "method=patch&cells=2,256&H=1/20&patch=-1,1,-1,1",
        "method=patch&ratio=2&patch=-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25;0,0.125,0,0.125",
        &nest(8, 0.8),
        &nest(6, 0.98),
    ];
    for query in queries {
        let grids = Grids::new(discretisation(&scenario(query)), &Cache::default()).unwrap();
        let counted = count_pieces(&grids.discretisation.coarse, &grids.discretisation.patches).inner;
        let actual = grids.partition.inner().len() as f64;
        assert!((0.5..2.0).contains(&(counted / actual)), "{query}: {counted} for {actual}");
    }
}

#[test]
fn few_unknowns_that_cost_much_are_asked_about_by_their_cause() {
    let slivers = question("method=patch&cells=2,4096&H=1/200&patch=-1,1,-1,1").unwrap();
    assert!(slivers.contains("GB of memory") && slivers.contains("The setting"), "{slivers}");
    for query in [
        "method=additive-schwarz&h=1/256&layout=2x2&coarse=geneo&threshold=0.9&overlap=1",
        "method=additive-schwarz&coarse=geneo&layout=2x2&h=1/512",
        "method=lod&eps=1/64&H=1/64&layers=8",
        "method=msfem&eps=1/64&H=1/2&oversampling=1",
    ] {
        assert!(question(query).is_some(), "{query}");
    }
}

#[test]
fn what_would_crash_or_never_end_is_refused_at_its_key() {
    assert!(matches!(refusal(&nest(110, 0.98)).key(), Some("cells" | "patch")));
    let slow = refusal("method=lod&medium=random&eps=1/32&H=1/32&layers=3&solver=cg");
    assert!(
        matches!(slow.key(), Some("solver" | "medium" | "layers")) && slow.to_string().contains("minutes"),
        "{slow}"
    );
}

#[test]
fn no_method_opens_with_a_question_and_nor_does_a_nest_of_six() {
    for query in TABLE.methods.iter().map(|entry| format!("method={}", entry.name)).chain([nest(6, 0.8)]) {
        assert_eq!(question(&query), None, "{query}");
    }
}
