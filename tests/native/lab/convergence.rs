use crate::lab::run::FRAME_BUDGET;
use crate::lab::session::convergence::{Convergence, Prediction, convergence, final_rate};
use crate::methods::Cache;
use crate::methods::hybrid::Hybrid;
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, scenario};
use crate::words::text;

fn charted(query: &str) -> (Run, Prediction, Convergence) {
    let cache = Cache::default();
    let run = Run::finish(&scenario(query), &cache, FRAME_BUDGET).unwrap();
    let prediction = Prediction::of(&run, &run.method.spectrum().unwrap(), &cache);
    let chart = convergence(&run, &prediction).unwrap();
    (run, prediction, chart)
}

#[test]
fn the_last_steps_have_the_spectral_radius_where_the_mean_does_not() {
    for query in [
        "method=patch&patch=-0.245,0.255,-0.25,0.25&tol=1e-8",
        "method=uzawa&pairing=l2&rho=1&tol=1e-11",
        "method=p1-m1&tol=1e-9",
    ] {
        let (run, Prediction::Radius(radius), Convergence { chart, note }) = charted(query) else {
            panic!("{query}")
        };
        let measured = final_rate(&chart.series[0].runs[0]).unwrap();
        assert_near(measured.ln(), radius.ln(), 0.03, query);
        assert!((measured - radius).abs() < (run.rate().unwrap() - radius).abs(), "{query}");
        assert_eq!(note, text("rate.as-predicted"));
    }
}

#[test]
fn a_run_that_beats_its_prediction_says_so() {
    let Convergence { chart, note } = charted("method=uzawa").2;
    assert_eq!(note, text("rate.faster"));
    let [run, worst] = [0, 1].map(|i| chart.series[i].runs[0].last().unwrap()[1]);
    assert!(run < worst, "{run} is above {worst}");
}

#[test]
fn a_run_that_grows_is_not_said_to_fall() {
    assert_eq!(charted("method=uzawa&h=1/16&rho=0.25&maxIterations=8").2.note, text("rate.growing"));
}

#[test]
fn the_errors_of_cg_are_those_against_the_direct_solution() {
    let (run, Prediction::Bound { errors, .. }, _) = charted("method=feti-cg&pairing=l2&h=1/16&tol=1e-3")
    else {
        panic!()
    };
    let distance = |i: usize| run.method_as::<Hybrid>().unwrap().distance(&run.frames[i].iterate).unwrap();
    assert_eq!(errors.len(), run.history.len());
    for (i, error) in errors.iter().enumerate() {
        assert_near(*error, distance(i) / distance(0), 1e-6, "error");
    }
}

#[test]
fn the_errors_of_cg_keep_their_bound() {
    for query in [
        "method=homogenized-schwarz",
        "method=homogenized-schwarz&coarse=none&medium=laminate&contrast=1000&maxIterations=9",
        "method=feti-cg&layout=5x5",
        "method=patch-cg&patch=-0.24,0.27,-0.25,0.3",
        "method=harmonic-cg&tol=1e-30&maxIterations=60",
    ] {
        let (_, Prediction::Bound { rate, errors }, _) = charted(query) else { panic!("{query}") };
        for (n, error) in errors.into_iter().enumerate() {
            assert!(error <= 2.0 * rate.powi(n as i32), "{query}, step {n}: {error} against {rate}");
        }
    }
}
