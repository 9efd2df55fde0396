//! A user's problem on its way from one method to another.

use crate::Scenario;
use crate::lab::catalogue::{TABLE, tabs};
use crate::tests::{assert_near, report, scenario};

fn switched(from: &Scenario, method: &str) -> (Scenario, Option<String>) {
    let (scenario, left_behind) =
        from.amended_with_problem_of(from, &[("method".into(), method.into())]).unwrap();
    (scenario, left_behind.map(|left_behind| left_behind.reason))
}

const PROBLEMS: [&str; 8] = [
    "method=patch&f=x&g=y&a=2%2Bx&neumann=top",
    "method=patch&problem=corner",
    "method=p3-m1&problem=nist-peak",
    "method=bddc&table=1,2,3;4,5,6&width=3/2&f=0&g=x&neumann=top,bottom",
    "method=additive-schwarz&paint=0.25,0.5,0.25,0.5&contrast=50",
    "method=alternating-schwarz&f=x&g=y",
    "method=lod&medium=channels&seed=3",
    "method=homogenized-schwarz&medium=anisotropic&eps=1/4",
];

#[test]
fn a_problem_comes_along_whole_or_is_left_behind_with_a_reason() {
    for (query, target) in
        PROBLEMS.iter().flat_map(|query| TABLE.methods.iter().map(move |entry| (query, entry)))
    {
        let source = scenario(query);
        let (moved, reason) = switched(&source, target.name);
        assert_eq!(moved.to_string().parse::<Scenario>().unwrap(), moved);
        let features = source.values().features();
        if target.cannot_take(&features).is_some() {
            assert!(reason.unwrap().contains(target.title()), "{query} to {}", target.name);
            assert!(!moved.values().states_own_problem(), "{query}: {moved}");
        } else {
            assert_eq!((reason, moved.values().features()), (None, features), "{query}: {moved}");
            let back = switched(&moved, source.entry().name).0;
            assert_eq!(
                back.values().problem_as_edits(),
                source.values().problem_as_edits(),
                "{query}: {moved}"
            );
        }
    }
}

#[test]
fn a_carried_problem_has_the_same_solution() {
    let source = scenario("method=patch&patch=none&H=1/32&f=x&g=y&a=2%2Bx&neumann=top");
    let moved = switched(&source, "bddc").0;
    assert_near(report(&moved.to_string()).energy, report(&source.to_string()).energy, 1e-7, "energy");
}

#[test]
fn a_method_without_a_problem_of_the_user_starts_with_its_own() {
    for (from, to) in TABLE.methods.iter().flat_map(|from| tabs().map(move |to| (from, to))) {
        let first = scenario(&format!("method={}", to.name));
        let (opened, left_behind) =
            first.opened_with_problem_of(&scenario(&format!("method={}", from.name))).unwrap();
        assert!(opened == first && left_behind.is_none(), "{} to {}", from.name, to.name);
    }
}

#[test]
fn a_tab_opens_on_the_first_of_its_methods_that_takes_the_problem() {
    let (first, corner) = (scenario("method=alternating-schwarz"), scenario("problem=corner"));
    let (opened, left_behind) = first.opened_with_problem_of(&corner).unwrap();
    assert!(left_behind.is_none() && opened.entry().name == "additive-schwarz", "{opened}");
}

#[test]
fn a_method_that_cannot_take_a_part_names_it_and_the_methods_that_can() {
    let source = scenario("method=bddc&table=1,2;3,4");
    let edits = [("method".to_owned(), "patch".to_owned())];
    let left_behind = source.amended_with_problem_of(&source, &edits).unwrap().1.unwrap();
    assert!(left_behind.reason.contains("a table of values"), "{}", left_behind.reason);
    assert!(left_behind.methods.iter().any(|method| method.name == "additive-schwarz"));
    let warnings = scenario("method=patch&table=1,2;3,4").warnings();
    assert!(warnings[0].contains("additive-schwarz"), "{warnings:?}");
    let refusal = "method=patch&domain=rectangle".parse::<Scenario>().unwrap_err().to_string();
    assert!(refusal.contains("cannot take a rectangle") && refusal.contains("bddc"), "{refusal}");
}
