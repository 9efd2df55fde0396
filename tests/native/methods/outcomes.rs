//! What a run says of its own end, against its true error.

use nalgebra::DMatrix;

use crate::lab::run::FRAME_BUDGET;
use crate::lab::session::report::caveats;
use crate::linalg::{Blocks, Operator as _, Vector};
use crate::methods::patches::multiplier::Multiplier;
use crate::methods::patches::sweeps::PatchIterator;
use crate::methods::patches::two_grid::TwoGrid;
use crate::methods::{Cache, ErrorKind, Iterate};
use crate::tests::methods::run::Run;
use crate::tests::sampling::{check_all, require, sample};
use crate::tests::{assert_near, full_report, report, scenario};
use crate::{Outcome, Report, Scenario};

/// The limit of an iteration on two grids, by dense linear algebra that shares nothing with the drivers.
fn dense_limit(run: &Run) -> Option<Iterate> {
    let unit = |len: usize, k: usize| Vector::from_fn(len, |i, _| f64::from(i == k));
    if let Some(Multiplier { operator, .. }) = run.method_as::<Multiplier>() {
        let len = operator.len();
        let columns =
            Vec::from_iter((0..len).map(|k| operator.respond_linearly(&unit(len, k)).unwrap().jump));
        let lambda = DMatrix::from_columns(&columns)
            .lu()
            .solve(&-operator.respond(&Vector::zeros(len)).unwrap().jump)?;
        let response = operator.respond(&lambda).unwrap();
        return Some(Iterate::new("", vec![lambda, response.coarse, response.fine]));
    }
    // The error of a sweep obeys e ← e − B A e. Squaring that matrix makes 2¹⁸ sweeps in eighteen products.
    let system = &run.method_as::<PatchIterator>()?.system;
    let (start, sweep) = (system.first_sweep().unwrap(), system.sweep(1.0, false));
    let correction = |residual: Vector| sweep.apply(&residual).unwrap();
    let columns = (0..start.len())
        .map(|k| unit(start.len(), k) - correction(system.operator.apply(&unit(start.len(), k)).unwrap()));
    let mut propagator = DMatrix::from_columns(&Vec::from_iter(columns));
    let mut change = correction(&system.load - system.operator.apply(&start).unwrap());
    for _ in 0..18 {
        change += &propagator * &change;
        propagator = &propagator * &propagator;
    }
    Some(Iterate::new("", system.parts(&(start + change))))
}

fn two_grid(run: &Run) -> Option<&dyn TwoGrid> {
    let multiplier = run.method_as::<Multiplier>().map(|method| method as &dyn TwoGrid);
    multiplier.or(run.method_as::<PatchIterator>().map(|method| method as &dyn TwoGrid))
}

/// The relative H¹ distance from the limit after each iteration whose iterates the run has kept.
fn true_errors(run: &Run) -> Vec<f64> {
    let lasts = run
        .frames
        .chunk_by(|a, b| a.iteration == b.iteration)
        .map(|frames| &frames[frames.len() - 1].iterate);
    let Some((method, limit)) = two_grid(run).zip(dense_limit(run)) else {
        let error = |iterate| {
            run.method.errors(iterate, ErrorKind::Reference, &Cache::default()).unwrap().unwrap().h1
        };
        return lasts.map(error).collect();
    };
    let size = method
        .composite(&limit)
        .distance_squared(None)
        .max(1e-18 * Blocks::join(&limit.vectors).amax().powi(2));
    lasts
        .map(|iterate| {
            (method.composite(iterate).distance_squared(Some(method.composite(&limit))) / size).sqrt()
        })
        .collect()
}

fn check_outcome(scenario: &Scenario) -> Result<(), String> {
    let run = Run::finish(scenario, &Cache::default(), FRAME_BUDGET).map_err(|error| error.to_string())?;
    let (errors, residuals) =
        (true_errors(&run), Vec::from_iter(run.history.iter().map(|step| step.residual)));
    let (last, least) = (errors[errors.len() - 1], errors.iter().copied().fold(f64::INFINITY, f64::min));
    let facts = format!(
        "{:?} after {}, errors {:.1e} to {last:.1e}, least {least:.1e}",
        run.outcome,
        run.iterations(),
        errors[0]
    );
    if run.has_converged() {
        let is_warned =
            caveats(&*run, &Default::default()).unwrap().iter().any(|text| text.contains("away from"));
        require!(is_warned || last < 0.02, "far from the limit without a warning: {facts}");
        require!(!is_warned || last > 0.005, "warned though near the limit: {facts}");
    }
    if run.outcome == Some(Outcome::Diverged) {
        require!(
            last > least && residuals[residuals.len() - 1] > 1.1 * residuals[0],
            "the error did not grow: {facts}"
        );
    }
    if least < 1e-9 {
        require!(last < 1e-7, "it was at its limit, and has left it: {facts}");
    }
    // An error that is tiny and has not moved for long is round-off, whatever the tolerance asks for.
    let is_stuck_at_limit = errors.len() > 60 && last < 1e-9 && errors[errors.len() - 50] < 1.01 * last;
    require!(run.has_converged() || !is_stuck_at_limit, "at round-off without saying so: {facts}");
    if run.outcome == Some(Outcome::Stagnated) {
        require!(last > 1e-9, "stagnated at its limit: {facts}");
    }
    if scenario.entry().name == "stokes-schwarz" || scenario.to_string().contains("krylov=gmres") {
        require!(residuals.is_sorted_by(|earlier, later| later <= earlier), "a GMRES residual grew: {facts}");
    }
    Ok(())
}

#[test]
fn every_outcome_agrees_with_the_true_error() {
    let mut scenarios = sample(8, 26);
    scenarios.retain(|scenario| scenario.entry().measure.is_some());
    check_all(&scenarios, check_outcome);
}

fn says(report: &Report, words: &str) -> bool {
    report.warnings.iter().any(|warning| warning.contains(words))
}

const CHANNEL: &str = "method=restricted-schwarz&krylov=gmres&paint=0.125,0.875,0.375,0.5";

#[test]
fn gmres_keeps_the_solution_at_a_high_contrast() {
    // SciPy's GMRES takes 20 steps, and gives this energy.
    let solved = report(&format!("{CHANNEL}&contrast=1e5"));
    assert!(solved.outcome == Outcome::Converged && solved.iterations <= 24, "{:?}", solved.history);
    assert_near(solved.energy, 0.030_469_4, 2e-6, "energy");
    let contrasts =
        ["1e4", "1e5", "1e6", "1e6&tol=1e-30", "1e6&coarse=none", "1e6&method=multiplicative-schwarz"];
    check_all(&contrasts.map(|keys| scenario(&format!("{CHANNEL}&contrast={keys}"))), |scenario| {
        let solved = full_report(&scenario.to_string());
        require!(
            solved.converged && solved.errors.reference.unwrap().h1 < 1e-6,
            "{:?}, {:?}",
            solved.outcome,
            solved.errors
        );
        check_outcome(scenario)
    });
}

#[test]
fn runs_at_round_off_say_so() {
    let geneo =
        report("method=restricted-schwarz&coarse=geneo&contrast=1e6&paint=24/32,31/32,24/32,25/32&tol=1e-11");
    assert!(
        geneo.outcome == Outcome::RoundOff && (35..60).contains(&geneo.iterations),
        "{:?}",
        geneo.history
    );
    let mirrored = report("method=feti-cg&layout=2x2&pairing=l2&reaction=1e-9");
    assert_eq!(mirrored.outcome, Outcome::RoundOff, "{:?}", mirrored.history);
}

#[test]
fn a_residual_that_stays_the_same_has_stagnated() {
    let solved = report("method=optimized-schwarz&h=1/8&cut=6/8&overlap=0&robin=0&g=(x<0.01)&a=1e-12");
    assert_eq!(solved.outcome, Outcome::Stagnated);
}

#[test]
fn an_unstable_iteration_returns_the_iterate_that_was_at_its_limit() {
    // θ damps the wave of the start, and amplifies the longest wave, which only rounding errors hold.
    let solved = full_report("method=neumann-neumann&cut=1/8&mode=20&theta=0.4&tol=1e-30");
    assert!(
        solved.spectral_radius > Some(1.0) && solved.outcome == Outcome::RoundOff,
        "{:?}",
        solved.history
    );
    assert!(solved.errors.reference.unwrap().h1 < 1e-10, "{:?}", solved.errors);
}

#[test]
fn large_boundary_values_do_not_hide_the_solvers_error() {
    let [plain, hidden, tight] = ["", "&g=293", "&g=293&tol=1e-13"]
        .map(|keys| report(&format!("method=alternating-schwarz&a=400{keys}")));
    assert!(hidden.converged && says(&hidden, "away from the solution"), "{:?}", hidden.warnings);
    for solved in [plain, tight] {
        assert_near(solved.energy, 8.758e-5, 1e-4, "energy");
        assert_eq!(solved.warnings, [""; 0]);
    }
}

#[test]
fn a_direct_solve_is_judged_by_its_residual() {
    let outcomes = [1e-12, 1e-3, f64::NAN]
        .map(|residual| crate::iteration::Monitor::judge_direct_solve(residual).outcome);
    assert_eq!(outcomes, [Outcome::Converged, Outcome::Stagnated, Outcome::Stagnated].map(Some));
}
