//! Links keep their results. `released.json` holds what a released build gave: the query, the outcome, the iterations and
//! the energy. It guards against change, and is no evidence that a result is right.

use crate::Options;
use crate::tests::scenario;

#[test]
fn every_method_gives_what_it_gave() {
    let cases: Vec<(String, serde_json::Value, usize, f64)> =
        serde_json::from_str(include_str!("../../data/released.json")).unwrap();
    let differs = |(query, outcome, iterations, energy): &&(String, serde_json::Value, usize, f64)| {
        let report = crate::solve(&scenario(query), Options::default().without_analysis()).unwrap();
        serde_json::to_value(report.outcome).unwrap() != *outcome
            || report.iterations != *iterations
            || (report.energy - energy).abs() > 1e-9 * energy.abs() + 1e-14
    };
    assert!(cases.len() > 300);
    assert_eq!(cases.iter().filter(differs).map(|case| &case.0[..]).collect::<Vec<_>>(), [""; 0]);
}
