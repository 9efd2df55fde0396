use super::check_reference;
use crate::Outcome;
use crate::fem::quadrature::gauss;
use crate::lab::interfaces::studies::PUBLISHED_COUNTS;
use crate::methods::hybrid::Pairing;
use crate::tests::{assert_near, full_report, report};

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("hybrid");
}

#[test]
fn takes_the_published_number_of_iterations() {
    for (n, count, _) in PUBLISHED_COUNTS {
        assert_eq!(report(&format!("method=uzawa&h=1/{n}")).iterations as f64, count, "h = 1/{n}");
    }
}

#[test]
fn the_product_is_its_definition() {
    let (cells, length) = (5, 0.8);
    let values = nalgebra::DVector::from_vec(vec![0.3, -1.0, 2.0, 0.5]);
    let u = |x: f64| {
        (0..4).map(|i| values[i] * (1.0 - (x / length * 5.0 - (i + 1) as f64).abs()).max(0.0)).sum::<f64>()
    };
    // Two rules without a common point, so that x and y never meet.
    let points = |parts| gauss(parts).map(|(t, weight)| (t * length, weight * length));
    let single: f64 = points(200).map(|(x, w)| w * u(x).powi(2) * (1.0 + 1.0 / x.min(length - x))).sum();
    let double: f64 = points(200)
        .flat_map(|(x, v)| points(400).map(move |(y, w)| v * w * ((u(x) - u(y)) / (x - y)).powi(2)))
        .sum();
    let matrix = Pairing::Half.matrix(cells, length / 5.0);
    assert_near(values.dot(&(matrix * &values)), single + double, 1e-5, "(u, u)");
}

#[test]
fn every_layout_has_the_single_domain_solution_as_its_limit() {
    for layout in
        ["l-shape", "l-shape&reaction=1", "strips", "2x2", "3x3", "4x4&reaction=0", "5x5&reaction=30", "8x8"]
    {
        for method in ["uzawa", "feti-cg", "uzawa&pairing=l2", "feti-cg&pairing=l2"] {
            let solved =
                full_report(&format!("method={method}&layout={layout}&tol=1e-12&maxIterations=5000"));
            let errors = solved.errors.reference.unwrap();
            assert!(
                solved.converged && errors.h1.max(errors.linf) < 1e-9,
                "{method} on {layout}: {errors:?}"
            );
        }
    }
}

#[test]
fn energies_approach_the_exact_ones() {
    // The square's is 16 times the unit square's 0.03514425, from its Fourier series.
    for (layout, exact, within) in
        [("l-shape", 0.214_075_8, 2e-3), ("strips", 0.562_308, 3e-4), ("4x4&reaction=0", 0.562_308, 3e-4)]
    {
        assert_near(report(&format!("method=feti-cg&h=1/64&layout={layout}")).energy, exact, within, layout);
    }
}

#[test]
fn only_the_l2_product_slows_down_with_h() {
    for (n, l2) in [(4, 0.77), (8, 0.92), (16, 0.97), (32, 0.98)] {
        let radius = |pairing| {
            report(&format!("method=uzawa&h=1/{n}&rho=optimal&pairing={pairing}")).spectral_radius.unwrap()
        };
        assert!(
            (radius("l2") - l2).abs() < 0.006 && radius("h12") < 0.56,
            "h = 1/{n}: {}, {}",
            radius("l2"),
            radius("h12")
        );
    }
}

#[test]
fn uzawa_diverges_exactly_beyond_twice_the_inverse_eigenvalue() {
    let optimal = report("method=uzawa&rho=optimal");
    let limit = optimal.rho.unwrap() * (1.0 + 1.0 / optimal.condition_number.unwrap());
    let outcome = |rho: f64| report(&format!("method=uzawa&rho={rho}")).outcome;
    assert_eq!(
        [0.98 * limit, 1.02 * limit, 1e-9].map(outcome),
        [Outcome::Converged, Outcome::Diverged, Outcome::Stagnated]
    );
}
