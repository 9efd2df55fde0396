use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
use proptest::prelude::*;

use crate::Outcome;
use crate::lab::study::orders::fitted_order;
use crate::methods::Cache;
use crate::methods::subdomains::two::{Cut, Exchange, Fourier, TwoSubdomains};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, report, scenario, seeded};

/// The factor of the wave `k`: measured on the grid, and as the chart's theory has it.
fn factors(query: &str, k: usize) -> [f64; 2] {
    let run = Run::start(&scenario(query), &Cache::default(), 0).unwrap();
    let two = run.method_as::<TwoSubdomains>().unwrap();
    [
        two.measured_factor(k).unwrap(),
        Fourier::of(&two.pair.square, two.cut).unwrap().factor(two.pair.exchange, k).abs(),
    ]
}

/// After a sine transform in y, each subdomain is a chain of nodes. This runs the Robin iteration on those chains.
fn robin_factor_on_chains(n: usize, widths: [usize; 2], p: f64, k: usize) -> f64 {
    let cosine = (k as f64 * PI / n as f64).cos();
    let (diagonal, robin) = (4.0 - 2.0 * cosine, p * (4.0 + 2.0 * cosine) / (6 * n) as f64);
    // Nodes count from the subdomain's own wall. The other's interface is at n less its width.
    let pass = |own: usize, other: usize| {
        let matrix = DMatrix::from_fn(own, own, |i, j| match i.abs_diff(j) {
            0 if i == own - 1 => diagonal / 2.0 + robin,
            0 => diagonal,
            1 => -1.0,
            _ => 0.0,
        });
        let u = matrix
            .lu()
            .solve(&DVector::from_fn(own, |i, _| f64::from(i == own - 1)))
            .unwrap()
            .insert_row(0, 0.0);
        (robin - diagonal / 2.0) * u[n - other] + u[n - other - 1]
    };
    (pass(widths[0], widths[1]) * pass(widths[1], widths[0])).abs().sqrt()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_wave_has_its_exact_factor(c in 4..17usize, m in 1..4usize, k in 1..20usize, theta in 0.05..1.2, p in 0.0..60.0) {
        let (n, grid) = (20, format!("h=1/20&cut={c}/20"));
        let mu = (2.0 - (k as f64 * PI / n as f64).cos()).acosh();
        let (sinh, tanh) = (|l: usize| (mu * l as f64).sinh(), |l: usize| (mu * l as f64).tanh());
        let (schwarz, t) = (sinh(c - m) * sinh(n - c - m) / (sinh(c + m) * sinh(n - c + m)), tanh(n - c) / tanh(c));
        let cases = [
            (format!("alternating-schwarz&overlap={m}"), schwarz),
            (format!("parallel-schwarz&overlap={m}&a=7"), schwarz.sqrt()),
            (format!("dirichlet-neumann&theta={theta}"), 1.0 - theta * (1.0 + t)),
            (format!("neumann-neumann&theta={theta}"), 1.0 - theta * (2.0 + t + 1.0 / t)),
            (format!("optimized-schwarz&overlap={m}&robin={p}"), robin_factor_on_chains(n, [c + m, n - c + m], p, k)),
            (format!("optimized-schwarz&overlap=0&robin={p}&a=4"), robin_factor_on_chains(n, [c, n - c], p / 4.0, k)),
        ];
        for (query, exact) in cases {
            for factor in factors(&format!("method={query}&{grid}"), k) {
                prop_assert!((factor - exact.abs()).abs() < 1e-9, "{query}: {factor}, not {exact}");
            }
        }
    }
}

#[test]
fn short_waves_on_a_fine_grid_follow_the_theory_of_the_half_plane() {
    let (s, p, delta) = (4.0 * PI, 30.0, 4.0 / 256.0);
    let [measured, _] = factors("method=optimized-schwarz&h=1/256&cut=1/2&overlap=2&robin=30", 4);
    assert_near(measured.powi(2), ((s - p) / (s + p)).powi(2) * (-2.0 * s * delta).exp(), 0.005, "two steps");
}

#[test]
fn the_best_robin_rate_has_the_orders_of_the_theory() {
    for (query, order) in [("optimized-schwarz&overlap=0", 0.5), ("parallel-schwarz&overlap=1", 1.0)] {
        // The logarithm of the rate has the same order as its distance from 1, and reaches it sooner.
        let point = |n: u32| {
            [
                1.0 / f64::from(n),
                -report(&format!("method={query}&h=1/{n}&maxIterations=1")).spectral_radius.unwrap().ln(),
            ]
        };
        assert_near(fitted_order(&[64, 128, 256].map(point)).unwrap(), order, 0.03, query);
    }
}

/// It is still 0.36 on the page's finest grids, so this goes on with the exact factors alone.
#[test]
fn with_overlap_the_best_robin_rate_tends_to_the_order_of_one_third() {
    let point = |cells: usize| {
        let fourier = Fourier { cells, cut: Cut { at: 3 * cells / 8, overlap: 1 }, a: 1.0 };
        let radius = |p| fourier.radius(Exchange::Robin(p));
        let [best, _] = (0..40).fold([1.0, 1000.0], |[low, high], _| {
            let third = (high - low) / 3.0;
            if radius(low + third) < radius(high - third) { [low, high - third] } else { [low + third, high] }
        });
        [1.0 / cells as f64, -radius(best).ln()]
    };
    let on_grid = report("method=optimized-schwarz&overlap=1&h=1/64").spectral_radius.unwrap();
    assert_near(-on_grid.ln(), point(64)[1], 1e-4, "the optimal rate");
    assert_near(fitted_order(&[4096, 8192, 16384].map(point)).unwrap(), 1.0 / 3.0, 0.03, "order");
}

#[test]
fn the_optimal_parameter_beats_its_neighbours() {
    for (method, key) in
        [("optimized-schwarz", "robin"), ("dirichlet-neumann", "theta"), ("neumann-neumann", "theta")]
    {
        for problem in ["cut=1/4", "a=1%2B20 x^2%2By&reaction=10"] {
            let query = format!("method={method}&h=1/16&{problem}");
            let best = report(&query);
            for change in [0.95, 1.05] {
                let other = report(&format!("{query}&{key}={}", change * best.robin.or(best.theta).unwrap()));
                assert!(other.spectral_radius > best.spectral_radius, "{query}, {change}");
            }
        }
    }
}

#[test]
fn a_chosen_wave_decays_at_its_own_factor() {
    for method in
        ["alternating-schwarz&overlap=1", "dirichlet-neumann&theta=0.3", "neumann-neumann&theta=0.1"]
    {
        let query = format!("method={method}&mode=3");
        assert_near(report(&query).rate.unwrap(), factors(&query, 3)[1], 1e-6, &query);
    }
}

#[test]
fn too_large_a_relaxation_diverges() {
    for (query, outcome) in [("theta=0.9", Outcome::Converged), ("theta=1", Outcome::Diverged)] {
        assert_eq!(report(&format!("method=dirichlet-neumann&{query}")).outcome, outcome);
    }
}

/// At θ = 1 the factors of all short waves agree with −1 almost to the last digit.
#[test]
fn the_spectral_radius_is_found_among_clustered_eigenvalues() {
    for method in ["dirichlet-neumann", "neumann-neumann"] {
        for (cut, theta) in (2..32).step_by(3).flat_map(|cut| [0.1, 0.25, 0.5, 1.0].map(|theta| (cut, theta)))
        {
            let query = format!("method={method}&cut={cut}/32&theta={theta}");
            let run = Run::start(&scenario(&query), &Cache::default(), 0).unwrap();
            let two = run.method_as::<TwoSubdomains>().unwrap();
            let exact = Fourier::of(&two.pair.square, two.cut).unwrap().radius(two.pair.exchange);
            assert_near(run.method.spectrum().unwrap().radius.expect(&query), exact, 1e-6, &query);
        }
    }
}

#[test]
fn the_optimal_robin_parameter_is_the_global_minimum() {
    const VARYING: &str = "method=optimized-schwarz&a=1%2Bx^2%2B3*y";
    assert!(report(VARYING).converged);
    let two_valleys = report(&format!("{VARYING}&h=1/12&cut=8/12"));
    assert_near(two_valleys.robin.unwrap(), 21.2, 0.03, "p");
    assert!(two_valleys.spectral_radius.unwrap() < 0.0275, "{:?}", two_valleys.spectral_radius);
    // Runs with a given p find their radius from solves on the subdomains, not from the search's dense matrices.
    for keys in ["h=1/12&cut=8/12", "h=1/8&overlap=0", "h=1/10&cut=1/2&overlap=1&reaction=1e3*x"] {
        let radius = |p: &str| report(&format!("{VARYING}&{keys}&robin={p}")).spectral_radius;
        let best = radius("optimal").unwrap();
        for p in (0..60).map(|i| 1.1f64.powi(i)) {
            assert!(radius(&p.to_string()).is_none_or(|other| best <= 1.001 * other), "{keys}: p = {p}");
        }
    }
}

#[test]
fn the_search_passes_over_trials_that_do_not_settle() {
    use crate::methods::subdomains::two::Tuning;
    let with_gaps = |p: f64| Ok((!(2.0..5.0).contains(&p)).then(|| 0.1 + (p / 30.0).ln().abs()));
    assert_near(Tuning::search([1.0, 100.0], 30, with_gaps).unwrap().best, 30.0, 1e-5, "p");
    assert!(Tuning::search([1.0, 100.0], 30, |_| Ok(None)).is_err());
}
