//! Subspaces, their combinations and the drivers, against dense linear algebra.

use std::rc::Rc;

use nalgebra::DMatrix;
use proptest::prelude::*;

use super::{assert_near, seeded};
use crate::iteration::{
    Additive, Cg, Diagnostics, Driver, Gmres, Monitor, Multiplicative, Outcome, Richardson, Solve, Spectrum,
    Stopping, Subspace,
};
use crate::linalg::eigen::noise;
use crate::linalg::{
    Blocks, Identity, LinalgError, Matrix, Operator, Selection, Solver, SolverKind, Vector, probe,
};

const LEN: usize = 24;

/// −u″ on a line, times h².
fn laplacian() -> DMatrix<f64> {
    DMatrix::from_fn(LEN, LEN, |i, j| [2.0, -1.0].get(i.abs_diff(j)).copied().unwrap_or(0.0))
}

fn solver(matrix: &DMatrix<f64>) -> Rc<Solver> {
    Rc::new(Solver::new(Matrix::from(matrix), SolverKind::Cholesky).unwrap())
}

/// A subspace, and its P A⁻¹ Pᵀ written out.
fn subspace(unknowns: &[usize]) -> (Subspace, DMatrix<f64>) {
    let p = DMatrix::<f64>::identity(LEN, LEN).select_columns(unknowns);
    let local = p.transpose() * laplacian() * &p;
    (
        Subspace::new(Selection::of(unknowns, LEN), solver(&local)),
        &p * local.try_inverse().unwrap() * p.transpose(),
    )
}

fn dense(operator: &dyn Operator) -> DMatrix<f64> {
    operator.apply_many(DMatrix::identity(operator.size(), operator.size())).unwrap()
}

fn finish(driver: impl Driver + 'static, tolerance: f64) -> (Outcome, usize, Vector) {
    let mut solve = Solve::new(driver, Stopping { tolerance, max_iterations: 300 });
    loop {
        let step = solve.advance().unwrap();
        if let Some(outcome) = step.outcome {
            return (outcome, step.number, solve.driver.solution().clone());
        }
    }
}

/// Two subdomains, whose ends are the unknowns 14 and 9.
fn halves() -> [Subspace; 2] {
    [0..14, 10..LEN].map(|range| subspace(&Vec::from_iter(range)).0)
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn combinations_are_their_formulas(
        sets in prop::collection::vec(prop::collection::btree_set(0..LEN, 1..LEN), 1..5), omega in 0.1..1.9,
    ) {
        let (subspaces, inverses): (Vec<_>, Vec<_>) = sets.iter().map(|set| subspace(&Vec::from_iter(set.iter().copied()))).unzip();
        let (a, identity) = (laplacian(), DMatrix::identity(LEN, LEN));
        prop_assert!((dense(&Additive::of(subspaces.clone())) - inverses.iter().sum::<DMatrix<f64>>()).amax() < 1e-12);

        let weights = noise(LEN, 1);
        let restricted = subspaces.iter().zip(&sets).map(|(s, set)| s.clone().restricted(set.iter().map(|&i| weights[i]).collect()));
        let expected = DMatrix::from_diagonal(&weights) * inverses.iter().sum::<DMatrix<f64>>();
        prop_assert!((dense(&Additive::of(restricted)) - expected).amax() < 1e-12);

        let sweep = Multiplicative::of(Rc::new(Matrix::from(&a)), subspaces.into_iter().map(|s| s.relaxed(omega)));
        let propagator = inverses.iter().fold(identity.clone(), |e, b| (&identity - b * &a * omega) * e);
        prop_assert!((&identity - dense(&sweep) * &a - propagator).amax() < 1e-11);
    }

    #[test]
    fn blocks_and_probing_give_the_matrix(cut in 1..LEN, is_half_zero: bool) {
        let a = laplacian();
        let block = |start, shape| Matrix::from(&a.view(start, shape).into_owned());
        let diagonal = vec![block((0, 0), (cut, cut)).into(), block((cut, cut), (LEN - cut, LEN - cut)).into()];
        let blocks = Blocks { diagonal, upper: vec![([0, 1], block((0, cut), (cut, LEN - cut)))] };
        let x = noise(LEN, 2).map_with_location(|i, _, x| if is_half_zero && i < cut { 0.0 } else { x });
        prop_assert!((blocks.apply(&x).unwrap() - &a * &x).amax() < 1e-14);
        let colours = Vec::from_iter((0..LEN).map(|i| i % 3));
        let probed = probe(&blocks, &colours, |i| i.saturating_sub(1)..LEN.min(i + 2)).unwrap();
        prop_assert_eq!(DMatrix::from(&probed), a);
    }
}

#[test]
fn subspaces_that_share_a_solver_are_solved_in_batches() {
    let shared = solver(&DMatrix::from_element(1, 1, 2.0));
    let points = (0..3 * LEN).map(|i| Subspace::new(Selection::of(&[i % LEN], LEN), shared.clone()));
    assert!((dense(&Additive::of(points)) - DMatrix::identity(LEN, LEN) * 1.5).amax() < 1e-15);
}

#[test]
fn alternating_schwarz_on_a_line_has_its_exact_rate() {
    let a = Rc::new(Matrix::from(&laplacian()));
    let spectrum = Spectrum::of_richardson(&a, &Multiplicative::of(a.clone(), halves())).unwrap();
    // The error is linear on each subdomain: 10/15 of its value at one end is left at the other's.
    assert_near(spectrum.radius.unwrap(), (10.0f64 / 15.0).powi(2), 1e-9, "radius");
}

#[test]
fn every_driver_reaches_the_solution_and_knows_round_off() {
    let (a, x) = (Rc::new(Matrix::from(&laplacian())), noise(LEN, 3));
    let (sweep, load) = (|| Multiplicative::of(a.clone(), halves()), || a.apply(&x).unwrap());
    for (tolerance, expected) in [(1e-12, Outcome::Converged), (1e-30, Outcome::RoundOff)] {
        let [richardson, cg, gmres] = [
            finish(Richardson::new(a.clone(), sweep(), load()), tolerance),
            finish(Cg::new(a.clone(), Additive::of(halves()), load()), tolerance),
            finish(Gmres::new(a.clone(), sweep(), load()), tolerance),
        ];
        for (outcome, _, solution) in [&richardson, &cg, &gmres] {
            assert!(*outcome == expected && (solution - &x).amax() < 1e-10, "{outcome:?} at {tolerance}");
        }
        // The preconditioned operators have four and two distinct eigenvalues.
        assert!(expected == Outcome::RoundOff || (cg.1 <= 4 && gmres.1 <= 3 && richardson.1 > 20));
    }
}

#[test]
fn a_richardson_step_hands_on_what_the_caller_finds() {
    let a = Rc::new(Matrix::from(&laplacian()));
    let new = || Richardson::new(a.clone(), Multiplicative::of(a.clone(), halves()), noise(LEN, 3));
    let (mut plain, mut own) = (new(), new());
    plain.step().unwrap();
    let seen = own.step_with(|x| Ok((a.apply(x)?, x.clone()))).unwrap();
    assert!(seen == *plain.solution() && own.residual() == plain.residual());
}

#[test]
fn an_indefinite_operator_is_an_error_unless_cg_was_told_of_it() {
    let cg = || Cg::new(Matrix::from(&-laplacian()), Identity(LEN), noise(LEN, 4));
    assert_eq!(cg().step(), Err(LinalgError::Indefinite));
    let mut told = cg().semidefinite(0.0);
    assert!(told.step().is_ok() && told.stood_still() && told.solution().amax() == 0.0);
}

#[test]
fn a_growing_residual_is_divergence_unless_it_is_that_of_a_krylov_method() {
    let (a, load) = (Matrix::from(&laplacian()), noise(LEN, 5));
    assert_eq!(finish(Richardson::new(a, Identity(LEN), load), 1e-8).0, Outcome::Diverged);
    let mut monitor = Monitor::new(Stopping { tolerance: 1e-8, max_iterations: 2 }, 1);
    let mut outcome = |residual| {
        monitor.judge(residual, None, Diagnostics { is_krylov: true, ..Diagnostics::default() }).outcome
    };
    assert_eq!([outcome(1.0), outcome(1e9)], [None, Some(Outcome::Unfinished)]);
}
