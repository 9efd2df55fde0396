use super::check_reference;
use crate::Outcome;
use crate::fem::quadrature::gauss;
use crate::lab::laboratories::hybrid::studies::PUBLISHED_COUNTS;
use crate::linalg::eigen::extremes;
use crate::linalg::{FnOperator, SolverKind, Vector};
use crate::mesh::Point;
use crate::methods::hybrid::{Layout, Pairing, Torn};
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
fn the_radii_are_those_of_the_separate_implementation() {
    for (n, l2) in [(4, 0.77), (8, 0.92), (16, 0.97), (32, 0.98)] {
        let radius = |rest| report(&format!("method=uzawa&h=1/{n}&{rest}")).spectral_radius.unwrap();
        assert!((radius("pairing=l2") - l2).abs() < 0.006, "h = 1/{n}");
        assert!((0.495..0.565).contains(&radius("rho=0.12")), "h = 1/{n}");
    }
}

#[test]
fn on_every_layout_h_half_grows_far_more_slowly_than_l2_unless_the_reaction_is_strong() {
    for layout in ["l-shape", "strips", "2x2", "3x3", "4x4", "5x5", "6x6", "7x7", "8x8"] {
        let condition = |pairing, reaction: f64, n: usize| {
            // That many cells suit the layout's squares.
            let n = n * layout[..1].parse().unwrap_or(2);
            let query =
                format!("method=feti-cg&layout={layout}&pairing={pairing}&reaction={reaction}&h=1/{n}");
            report(&format!("{query}&maxIterations=1")).condition_number.unwrap()
        };
        for reaction in [0.0, 10.0] {
            let [half, l2] = ["h12", "l2"].map(|pairing| [4, 8].map(|n| condition(pairing, reaction, n)));
            assert!(
                half[1] < 1.6 * half[0] && l2[1] > 1.9 * l2[0] && half[1] < l2[1] / 4.0,
                "{layout}: {half:?}, {l2:?}"
            );
        }
        assert!(condition("l2", 1e4, 4) < condition("h12", 1e4, 4), "{layout}");
    }
}

/// The greatest eigenvalue of the dual operator, if the product's term ∫ u v / d is left out on half of each interface.
fn greatest(layout: Layout, n: usize, is_left_out: impl Fn(Point) -> bool) -> f64 {
    let torn = Torn::new(layout, 1.0 / n as f64, 0.0, SolverKind::Direct).unwrap();
    let cells = torn.interface_len() + 1;
    let products: Vec<_> = (torn.interfaces.iter())
        .map(|interface| {
            let mut product = Pairing::Half.matrix(cells, 1.0 / n as f64);
            for (cell, (t, weight)) in (0..cells).flat_map(|cell| gauss(16).map(move |node| (cell, node))) {
                let (x, end) = (cell as f64 + t, usize::from(2 * cell >= cells));
                let hats =
                    [(cell, 1.0 - t), (cell + 1, t)].into_iter().filter(|hat| (1..cells).contains(&hat.0));
                for ((i, u), (j, v)) in hats.clone().flat_map(|u| hats.clone().map(move |v| (u, v))) {
                    product[(i - 1, j - 1)] -= f64::from(is_left_out(interface.ends[end])) * weight * u * v
                        / x.min(cells as f64 - x);
                }
            }
            product
        })
        .collect();
    let pair = |x: &Vector| {
        let parts = products
            .iter()
            .zip(x.as_slice().chunks(cells - 1))
            .map(|(s, x)| s * Vector::from_column_slice(x));
        Vector::from_vec(parts.flat_map(|part| part.as_slice().to_vec()).collect())
    };
    let size = torn.jump.nrows();
    extremes(&FnOperator::new(size, |x| torn.apply_dual(&pair(x))), &FnOperator::new(size, |x| Ok(pair(x))))
        .unwrap()
        .unwrap()[1]
}

#[test]
fn the_inner_corner_is_what_makes_the_rate_creep_up() {
    // How much the last of two halvings of h adds, and the first.
    let gains = |layout, is_left_out: fn(Point) -> bool| {
        let [a, b, c] = [64, 128, 256].map(|n| greatest(layout, n, is_left_out));
        [b - a, c - b]
    };
    for is_left_out in [(|_| false) as fn(Point) -> bool, |end| end != Point::zeros()] {
        let [first, last] = gains(Layout::LShape, is_left_out);
        assert!(first > 1.0 && last > first, "{first}, {last}");
    }
    for [first, last] in
        [gains(Layout::LShape, |end| end == Point::zeros()), gains(Layout::Strips, |_| false)]
    {
        assert!(first < 0.4 && last < 0.8 * first, "{first}, {last}");
    }
    let warnings = |n| report(&format!("method=uzawa&h=1/{n}")).warnings.join(" ");
    assert!(warnings(32).is_empty() && warnings(128).contains("optimal ρ"));
}

#[test]
fn on_the_l_shape_the_order_falls_towards_two_thirds() {
    let errors =
        [16, 32, 64, 128].map(|n| (0.214_075_8 - report(&format!("method=feti-cg&h=1/{n}")).energy).sqrt());
    let orders = [0, 1, 2].map(|i| (errors[i] / errors[i + 1]).log2());
    assert!(
        1.0 > orders[0] && orders[0] > orders[1] && orders[1] > orders[2] && orders[2] > 2.0 / 3.0,
        "{orders:?}"
    );
}

#[test]
fn a_tight_tolerance_that_can_be_met_is_met() {
    assert_eq!(report("method=uzawa&tol=1e-14").outcome, Outcome::Converged);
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
