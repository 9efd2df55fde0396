//! The method that docs/adding.md builds, and the results that it states.

mod laboratory;
mod method;

use std::sync::LazyLock;

use super::{assert_near, report};
use crate::lab::erased::{AnyLaboratory, erased};
use crate::lab::scenario::Table;
use crate::lab::session::report::solve_in;
use crate::methods::Cache;
use crate::{Options, Report, Scenario};

static LAB: &dyn AnyLaboratory = erased::<laboratory::Lab>();
static TABLE: LazyLock<Table> = LazyLock::new(|| Table { methods: LAB.entries(), default: "two-grid" });

fn solved(query: &str) -> Report {
    solve_in(LAB, &Scenario::read(&TABLE, query).unwrap(), Options::default().with_solution()).unwrap()
}

const DOCS: &str = include_str!("../../../docs/adding.md");

#[test]
fn the_rate_tends_to_a_ninth_and_the_docs_give_it() {
    let reports =
        [8, 16, 32].map(|cells| solved(&format!("medium=laminate&contrast=1&eps=1/2&H=1/{}", cells / 2)));
    let radii = reports.each_ref().map(|report| report.spectral_radius.unwrap());
    assert!(radii.is_sorted() && (0.109..1.0 / 9.0).contains(&radii[2]), "{radii:?}");
    let row = |cells: [String; 3]| format!("| {} |", cells.join(" | "));
    for row in
        [row(radii.map(|x| format!("{x:.4}"))), row(reports.map(|report| report.iterations.to_string()))]
    {
        assert!(DOCS.contains(&row), "{row}");
    }
}

#[test]
fn on_an_oscillating_medium_it_is_slower_and_has_the_same_limit() {
    let query = "eps=1/4&tol=1e-10";
    let (ours, schwarz) = (solved(query), report(&format!("method=homogenized-schwarz&{query}")));
    assert_near(ours.energy, schwarz.energy, 1e-9, "energy");
    assert!(ours.converged && !ours.solution.unwrap().values.is_empty());
    let radius = format!("radius is {:.2}", ours.spectral_radius.unwrap());
    assert!(DOCS.contains(&radius), "{radius}");
}

#[test]
fn its_verdict_tells_the_solver_from_the_grid() {
    let (cache, scenario) = (Cache::default(), Scenario::read(&TABLE, "medium=laminate&contrast=1").unwrap());
    let mut run = LAB.load(&scenario, &cache, 0).unwrap();
    run.finish().unwrap();
    // For −Δu = 1, Q1 elements with h = 1/32 have an error of about 4%, of which halving h shows √3/2.
    let finding = run.verdict(&cache).finding;
    assert!(finding.contains("less than 0.01%") && finding.contains("3."), "{finding}");
}

#[test]
fn it_refuses_a_cell_size_that_does_not_divide_the_square() {
    assert_eq!(Scenario::read(&TABLE, "H=0.3").unwrap_err().key(), Some("H"));
}

#[test]
fn the_docs_show_this_code() {
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let code = words(concat!(include_str!("method.rs"), include_str!("laboratory.rs")));
    let listings: Vec<&str> =
        DOCS.split("```rust").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(listings.len() >= 4);
    for listing in listings {
        assert!(code.contains(&words(listing)), "{listing}");
    }
}
