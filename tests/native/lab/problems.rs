use proptest::prelude::*;

use crate::lab::study::orders::fitted_order;
use crate::methods::Cache;
use crate::tests::discretisation;
use crate::tests::methods::run::Run;
use crate::tests::{
    assert_near, assert_saves_and_solves, full_report, patch_methods, report, scenario, seeded,
};
use crate::{Options, solve};

fn h1(query: &str) -> f64 {
    report(query).errors.exact.unwrap().h1
}

#[test]
fn a_typed_peak_gives_the_results_of_the_built_in_one() {
    let typed =
        report("u=cos(k pi x) cos(k pi y) + eta exp(1/eps^2 - 1/max(eps^2 - r^2, 1e-9))&peak=0.03,0.01");
    let built_in = report("split=none&peak=0.03,0.01");
    assert_near(typed.energy, built_in.energy, 1e-5, "energy");
    assert_near(typed.errors.exact.unwrap().l2, built_in.errors.exact.unwrap().l2, 1e-4, "L²");
}

#[test]
fn a_solution_in_the_space_is_reproduced_with_any_coefficients() {
    for method in ["p1-m2", "p2-m2", "p3-m1", "patch", "patch-cg"] {
        for layout in [
            "",
            "&domain=l-shape&patch=-0.25,0.5,-0.375,0.25",
            "&domain=l-shape&mesh=conforming&patch=-0.3,0.41,-1,0.2",
        ] {
            let query = format!(
                "method={method}&u=1+2x-y&a=2+x y&reaction=1+x^2&tol=1e-14&maxIterations=9000{layout}"
            );
            let query = if method.ends_with("m2") { query.replace("1e-14", "1e-26") } else { query };
            assert!(h1(&query) < 1e-8, "{query}: {}", h1(&query));
        }
    }
}

#[test]
fn orders_hold_with_a_coefficient_and_a_reaction() {
    for method in ["p3-m1&ratio=2", "harmonic&ratio=2.5"] {
        let errors = [8, 16, 32].map(|n| {
            let query = format!(
                "method={method}&u=sin(3x) e^y + exp(-60 r^2)&a=1.5+sin(2x+y)&reaction=5+x&tol=1e-9&H=1/{n}"
            );
            (1.0 / f64::from(n), report(&query).errors.exact.unwrap())
        });
        let [l2, h1] = [errors.map(|(h, e)| [h, e.l2]), errors.map(|(h, e)| [h, e.h1])]
            .map(|points| fitted_order(&points).unwrap());
        assert!(
            (l2 - 2.0).abs() < 0.1 && (h1 - 1.0).abs() < 0.05 && errors[2].1.h1 < 0.04,
            "{method}: {l2}, {h1}, {errors:?}"
        );
    }
}

#[test]
fn a_load_with_boundary_values_is_measured_against_the_reference_solution() {
    let (given, derived) = (report("f=-4&g=x^2+y^2"), report("u=x^2+y^2"));
    assert_eq!((given.errors.exact, given.errors.nodal), (None, None));
    // Quadratic elements reproduce this solution.
    assert_near(given.errors.reference.unwrap().h1, derived.errors.exact.unwrap().h1, 1e-9, "H¹");
    assert_near(
        report("f=1&domain=l-shape&H=1/32&ratio=8").energy,
        0.214_075_8,
        2e-3,
        "the L-shape's energy",
    );
}

#[test]
fn the_corner_has_its_singular_order_and_the_inclusion_converges() {
    let order =
        |problem: &str| (h1(&format!("{problem}&H=1/16")) / h1(&format!("{problem}&H=1/64"))).log2() / 2.0;
    assert_near(order("problem=corner&patch=none"), 2.0 / 3.0, 0.03, "corner");
    // A jump of a that the grid does not follow allows order ½.
    assert!(order("problem=inclusion&method=harmonic") > 0.45);
}

#[test]
fn the_proposed_patch_beats_one_of_its_size_away_from_the_feature() {
    let cases = [
        ("peak&peak=0.3,-0.4", "-1,-0.5,0.5,1"),
        ("two-peaks", "-1,-0.5,0.5,1;0.5,1,-1,-0.5"),
        ("corner", "0.5,1,0.5,1"),
        ("inclusion", "0.5,1,0.5,1"),
        ("nist-peak", "0,0.25,0,0.25"),
        ("wave-front", "0,0.25,0,0.25"),
    ];
    for ((problem, away), method) in
        cases.into_iter().flat_map(|case| ["p3-m1", "harmonic"].map(|method| (case, method)))
    {
        let query = format!("method={method}&problem={problem}&patch=");
        let run = Run::complete(&scenario(&format!("{query}{away}")), &Cache::default()).unwrap();
        let proposed = run.propose().unwrap();
        let area = |patch: &str| {
            discretisation(&scenario(&format!("{query}{patch}")))
                .patches
                .iter()
                .map(|p| p.frame.rect.width() * p.frame.rect.height())
                .sum()
        };
        assert_near(area(&proposed), area(away), 1e-9, "area");
        // The front is a ring, of which a patch of this size covers a fifth.
        let gain = h1(&format!("{query}{proposed}")) / h1(&format!("{query}{away}"));
        assert!(gain < if problem == "wave-front" { 0.97 } else { 0.7 }, "{query}{proposed}: {gain}");
    }
}

#[test]
fn values_that_are_not_allowed_are_found_wherever_they_are() {
    let cases = [
        ("u=1/x", "u", "not finite at (0, -1)"),
        ("f=sqrt(x)", "f", "not finite"),
        ("u=exp(100 x)", "u", "below 1e30"),
        ("a=x", "a", "must be positive"),
        ("reaction=-1", "reaction", "zero or positive"),
        ("u=x&f=1", "f", "not both"),
        // These pass the first look, and are caught by the solver.
        ("f=1&g=ln(y)", "g", "not finite"),
        ("a=1-2 step(0.01-r)&peak=0.03,0.03", "a", "must be positive"),
        ("f=sqrt(r-0.01)&peak=0.03,0.03", "f", "not finite"),
    ];
    for (query, key, words) in cases {
        let error = query.parse().and_then(|scenario| solve(&scenario, Options::default())).unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(words), "{query}: {error}");
    }
}

#[test]
fn a_plus_sign_survives_every_way_of_writing_a_link() {
    let energy = report(r#"{"u": "x + 2 * y"}"#).energy;
    for query in ["u=x+2y", "u=x%2B2*y", "u=x+%2B+2+*+y", "u=x%20+%202y", "u=+x+2+*+y+"] {
        assert_eq!(report(query).energy, energy, "{query}");
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn any_edits_survive_both_round_trips_and_end_in_a_report_or_a_named_error(
        method in 0..patch_methods().count(),
        edits in prop::collection::vec(prop::sample::select(vec![
            ("problem", "corner"), ("problem", "inclusion"), ("problem", "wave-front"), ("problem", "two-peaks"), ("problem", "own"),
            ("problem", "peak"), ("u", "x + -y * +r"), ("u", ""), ("u", "0"), ("f", "1 + x"), ("f", "1/r"), ("g", "step(x)"),
            ("a", "1e-6 + r^2"), ("reaction", "1e9"), ("domain", "l-shape"), ("domain", "unit-square"), ("domain", "square"),
            ("meshFile", include_str!("../../data/meshes/frame.msh")), ("mesh", "conforming"), ("mesh", "unstructured"), ("H", "1/4"), ("H", "1/8"),
            ("patch", "none"), ("patch", "-0.25,0.25,-0.25,0.25"), ("patch", "0.1,0.9,0.2,0.7"), ("patch", "-0.6,0,-0.3,0.01"),
            ("cells", "1"), ("degree", "2"), ("method", "p2-m1"), ("method", "harmonic-cg"),
        ]), 1..6),
    ) {
        let mut edited = scenario(&format!("method={}&ratio=2&maxIterations=40", patch_methods().nth(method).unwrap().name));
        for (key, text) in edits {
            edited = edited.amended(&[(key.to_owned(), text.to_owned())]).unwrap_or(edited);
        }
        assert_saves_and_solves(&edited);
    }
}

#[test]
fn the_reference_is_better_than_what_it_judges() {
    // The same problem by its load alone, and by its solution.
    let (load, solution) = ("f=2pi^2 sin(pi x) sin(pi y)", "u=sin(pi x) sin(pi y)");
    for grids in ["ratio=1", "ratio=3", "patch=-1,1,-1,1&ratio=2", "patch=none&ratio=1", "cells=2"] {
        for degree in ["1,1", "1,2", "2,1", "2,2"] {
            let errors =
                |given| report(&format!("method=patch-cg&tol=1e-9&{grids}&degree={degree}&{given}")).errors;
            let (judged, exact) = (errors(load).reference.unwrap(), errors(solution).exact.unwrap());
            assert_near(judged.h1, exact.h1, 0.05, &format!("{grids}&degree={degree}"));
        }
    }
    assert!(scenario("f=1&H=1/64").warnings().iter().any(|warning| warning.contains("too small")));
}

#[test]
fn a_given_solution_that_is_none_is_found_out() {
    let warned = |query: &str| {
        let warnings = report(&format!("H=1/4&ratio=2&{query}")).warnings;
        warnings.iter().any(|warning| warning.contains("does not solve"))
    };
    let false_ones = [
        "a=1%2B99 step(0.1-r)",
        "a=1%2B99 step(0.1-r)&u=x",
        "a=1%2B0.1 step(x-y-0.3)&u=sin(x)",
        "u=abs(x)",
        "u=max(0.5-r, 0)",
        "u=step(y-0.3)",
        "u=sin(20x)%2Babs(x-0.3)",
        "u=abs(x-0.99)",
        "u=1000%2Bstep(x-0.3)/2",
        "u=theta&domain=l-shape",
    ];
    let true_ones = [
        "problem=inclusion",
        "problem=corner",
        "problem=wave-front",
        "problem=nist-peak",
        "a=1%2B99 step(x)&u=y",
        "a=1%2B99 step(x-y)&u=(x%2By)^2",
        "a=1%2B9 step(x)&u=max(x,0)/10%2Bmin(x,0)",
        "a=1%2B99 step(0.1-r)&f=1",
        "a=2%2Bx&eps=0.1",
        "u=max(0.5-r, 0)^2",
        "u=r^1.5",
        "u=abs(x-0.1)^1.2",
        "u=3",
    ];
    assert_eq!(false_ones.into_iter().filter(|query| !warned(query)).collect::<Vec<_>>(), [""; 0]);
    assert_eq!(true_ones.into_iter().filter(|query| warned(query)).collect::<Vec<_>>(), [""; 0]);
}
