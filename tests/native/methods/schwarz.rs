use super::check_reference;
use crate::lab::media::studies::PUBLISHED_RATES;
use crate::linalg::SolverKind;
use crate::mesh::point;
use crate::methods::schwarz::UnitCell;
use crate::problem::{Medium, Pattern, Tensor};
use crate::tests::{assert_near, full_report, report};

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
