use super::check_reference;
use crate::lab::laboratories::homogenized::studies::PUBLISHED_RATES;
use crate::lab::study::orders::fitted_order;
use crate::linalg::SolverKind;
use crate::mesh::point;
use crate::methods::Cache;
use crate::methods::homogenized::{Approximation, Schwarz};
use crate::methods::periodic::UnitCell;
use crate::problem::{Medium, Pattern, Tensor};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, full_report, report, scenario};

const SCHWARZ: &str = "method=homogenized-schwarz";

fn cell(pattern: Pattern, contrast: f64, cells: usize) -> UnitCell {
    UnitCell::new(Medium { pattern, contrast }, cells, SolverKind::Direct).unwrap()
}

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("homogenization");
}

#[test]
fn has_the_published_rates() {
    for (n, published) in PUBLISHED_RATES {
        let rate = report(&format!("{SCHWARZ}&eps=1/{n}&ratio={n}")).rate.unwrap();
        assert!((rate - published).abs() < 0.02, "ε = 1/{n}: {rate}");
    }
}

#[test]
fn condition_numbers_agree_with_the_separate_implementation() {
    for (coarse, expected) in [("corrector", 6.8), ("plain", 12.4), ("none", 147.0)] {
        let solved = report(&format!("{SCHWARZ}&eps=1/16&ratio=16&coarse={coarse}"));
        assert_near(solved.condition_number.unwrap(), expected, 0.02, coarse);
    }
}

#[test]
fn effective_tensors_approach_the_exact_ones() {
    let cases = [
        (Pattern::Paper, 361.0, Tensor::identity() * 0.573_539_3, 1e-3),
        (Pattern::Checkerboard, 4.0, Tensor::identity() * 2.0, 4e-3),
        (Pattern::Inclusion, 10.0, Tensor::identity() * (31.0f64 / 13.0).sqrt(), 2e-3),
    ];
    for (pattern, contrast, exact, within) in cases {
        let errors =
            [16, 32, 64].map(|cells| (cell(pattern, contrast, cells).tensor - exact).norm() / exact.norm());
        assert!(
            errors[0] > 1.8 * errors[1] && errors[1] > 1.8 * errors[2] && errors[2] < within,
            "{pattern:?}: {errors:?}"
        );
        assert!((Medium { pattern, contrast }.exact_tensor().unwrap() - exact).norm() < 1e-7);
    }
    // The cell solutions of layers are piecewise linear, so any grid that has their edges is exact.
    assert!((cell(Pattern::Laminate, 9.0, 4).tensor - Tensor::new(1.8, 0.0, 0.0, 5.0)).norm() < 1e-12);
    let fibres = cell(Pattern::Anisotropic, 9.0, 6);
    assert!(
        (fibres.tensor - fibres.medium.exact_tensor().unwrap()).norm() < 1e-12 && fibres.tensor.m12 > 0.5
    );
}

#[test]
fn a_painted_cell_is_read_from_the_top_left_and_lies_between_its_bounds() {
    let medium = Medium { pattern: Pattern::Painted(0x8000_0000_0000_0000), contrast: 5.0 };
    assert_eq!(
        [point(0.05, 0.95), point(0.95, 0.95), point(0.05, 0.05)].map(|y| medium.at(y).m11),
        [5.0, 1.0, 1.0]
    );
    assert!(
        (cell(Pattern::Painted(0x0f0f_0f0f_0f0f_0f0f), 9.0, 8).tensor
            - cell(Pattern::Laminate, 9.0, 8).tensor)
            .norm()
            < 1e-12
    );
    for seed in 1..20u64 {
        let UnitCell { tensor, bounds: [lower, upper], .. } =
            cell(Pattern::Painted(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15)), 50.0, 8);
        assert!([tensor - lower, upper - tensor].iter().all(|gap| gap.symmetric_eigenvalues().min() > 0.0));
    }
}

#[test]
fn the_limit_is_the_direct_solution() {
    for medium in ["paper", "laminate", "checkerboard", "inclusion&contrast=0.001", "anisotropic", "painted"]
    {
        for coarse in ["corrector", "plain", "none"] {
            let solved = full_report(&format!("{SCHWARZ}&eps=1/5&tol=1e-12&medium={medium}&coarse={coarse}"));
            assert!(solved.converged && solved.errors.reference.unwrap().h1 < 1e-9, "{medium}, {coarse}");
        }
    }
    // Without contrast this is Poisson's problem, whose energy is known from its Fourier series.
    assert_near(
        report(&format!("{SCHWARZ}&medium=laminate&contrast=1")).energy,
        0.035_144_25,
        5e-4,
        "energy",
    );
}

const MEDIA: [&str; 6] = ["paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted"];

#[test]
fn at_a_high_contrast_the_galerkin_matrix_avoids_the_harm_of_the_homogenised_one() {
    let solved =
        |coarse| report(&format!("{SCHWARZ}&medium=laminate&contrast=1000&eps=1/16&coarse={coarse}"));
    // The condition numbers are those of the separate implementation.
    for (coarse, expected) in [("corrector", 2852.0), ("none", 183.0), ("galerkin", 139.0)] {
        let solved = solved(coarse);
        assert_near(solved.condition_number.unwrap(), expected, 0.02, coarse);
        assert_eq!(solved.warnings.iter().any(|warning| warning.contains("Galerkin")), coarse == "corrector");
    }
}

#[test]
fn condition_numbers_grow_fourfold_without_a_coarse_space_and_harm_is_never_silent() {
    for (medium, contrast) in MEDIA.iter().flat_map(|medium| [1e-4, 0.1, 100.0, 1e4].map(|c| (medium, c))) {
        let query = format!("{SCHWARZ}&medium={medium}&contrast={contrast}");
        let [corrector, galerkin, none, longer] =
            ["coarse=corrector", "coarse=galerkin", "coarse=none", "coarse=none&eps=1/4"]
                .map(|rest| report(&format!("{query}&{rest}")));
        let [with, without, before] =
            [&galerkin, &none, &longer].map(|solved| solved.condition_number.unwrap());
        let most = if *medium == "anisotropic" && contrast > 10.0 { f64::MAX } else { 5.5 };
        assert!((2.5..most).contains(&(without / before)), "{query}: {before}, {without}");
        // The coarse solve raises the greatest eigenvalue from 4 to at most 5, and lowers none.
        assert!(with < 1.26 * without, "{query}: {with}, {without}");
        let is_warned = corrector.warnings.iter().any(|warning| warning.contains("too large"));
        assert!(is_warned || corrector.iterations * 2 < galerkin.iterations * 3, "{query}");
        assert!(!is_warned || corrector.iterations > galerkin.iterations, "{query}");
    }
}

#[test]
fn a_tensor_that_is_far_off_is_bracketed_and_warned_of() {
    let solved = report(&format!("{SCHWARZ}&medium=checkerboard&contrast=1000"));
    let [lower, exact, upper] =
        [solved.homogenized_lower, solved.homogenized_exact, solved.homogenized].map(|a| a.unwrap()[0][0]);
    assert_near(exact, 1000f64.sqrt(), 1e-12, "exact");
    // The checkerboard is its own dual.
    assert_near(lower * upper, 1000.0, 1e-9, "the bounds");
    assert!(
        solved.warnings[0].contains("242") && solved.warnings[0].contains("31.6"),
        "{:?}",
        solved.warnings
    );
    let painted = report(&format!("{SCHWARZ}&medium=painted&cell=f0f0f0f00f0f0f0f&contrast=1000"));
    assert!(painted.warnings[0].contains("as low as 4.14"), "{:?}", painted.warnings);
    assert_eq!(report(SCHWARZ).warnings, [""; 0]);
}

#[test]
fn where_materials_meet_at_corners_the_order_is_below_two() {
    for pattern in [Pattern::Checkerboard, Pattern::Inclusion] {
        for contrast in [1e-4, 0.3, 3.0, 1e4] {
            let [coarse, fine] = [16, 32].map(|cells| cell(pattern, contrast, cells).error().unwrap());
            assert!((1.0..3.8).contains(&(coarse / fine)), "{pattern:?}, {contrast}: {coarse}, {fine}");
        }
    }
}

#[test]
fn the_condition_number_is_the_operators_however_short_the_run() {
    for stopping in ["maxIterations=3", "tol=0.1"] {
        let solved = report(&format!("method=homogenized-schwarz&medium=laminate&contrast=1000&{stopping}"));
        assert_near(solved.condition_number.unwrap(), 377.0, 0.01, stopping);
    }
}

#[test]
fn a_load_and_boundary_values_give_the_fine_solution_of_the_multiscale_bases() {
    for medium in ["paper", "anisotropic", "none"] {
        let problem = format!("medium={medium}&eps=1/4&ratio=4&f=x-y^2&g=300+sin(4x+y)");
        let solved = full_report(&format!("{SCHWARZ}&{problem}&tol=1e-12"));
        assert!(solved.converged && solved.errors.reference.unwrap().h1 < 1e-9, "{medium}");
        assert_near(
            solved.energy,
            report(&format!("method=coarse-fem&{problem}&H=1/16")).energy,
            1e-10,
            medium,
        );
    }
    // ∫ |∇(xy)|² = 2/3.
    assert_near(report(&format!("{SCHWARZ}&medium=none&f=0&g=x y&tol=1e-12")).energy, 2.0 / 3.0, 1e-10, "xy");
}

/// The orders in ε of the H¹ errors of u¹ and of u¹ − θ.
fn orders_of_homogenisation(problem: &str) -> [f64; 2] {
    let errors = [16, 32].map(|n| {
        let query = format!("{SCHWARZ}&ratio=4&{problem}&eps=1/{n}&tol=1e-10");
        let run = Run::complete(&scenario(&query), &Cache::default()).unwrap();
        let schwarz = run.method_as::<Schwarz>().unwrap();
        [Approximation::Corrected, Approximation::WithBoundary]
            .map(|kind| [1.0 / f64::from(n), schwarz.homogenisation_error(kind, run.last()).unwrap().h1])
    });
    [0, 1].map(|k| fitted_order(&errors.map(|pair| pair[k])).unwrap())
}

#[test]
fn the_boundary_correction_raises_the_order_from_a_half_to_one() {
    for problem in ["f=0&g=x^2-y^2", "medium=inclusion&f=0&g=x y", "medium=checkerboard"] {
        let [without, with] = orders_of_homogenisation(problem);
        assert!((without - 0.5).abs() < 0.15 && (with - 1.0).abs() < 0.1, "{problem}: {without}, {with}");
    }
}

#[test]
fn a_corrector_that_does_not_oscillate_along_the_boundary_has_order_one_by_itself() {
    // Each Nₖ of the paper's medium depends on yₖ alone, and u⁰ = 0 has no derivative along ∂Ω.
    let orders = orders_of_homogenisation("medium=paper");
    assert!(orders.iter().all(|order| (order - 1.0).abs() < 0.1), "{orders:?}");
}
