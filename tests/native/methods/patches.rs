use nalgebra::DMatrix;
use proptest::prelude::*;

use super::{check_reference, exact_errors, grids, orders};
use crate::Nesting;
use crate::fem::{Element, Space};
use crate::lab::laboratories::patches::studies::sweep_tables::TABLES;
use crate::linalg::{Blocks, Matrix, Triplets, submatrix};
use crate::methods::Cache;
use crate::methods::patches::sweeps::{CoarseSpace, System};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, report, scenario, seeded};

const SHIFTED: &str = "H=1/10&cells=30&eps=0.3&eta=20&patch=-0.27,0.27,-0.27,0.27";

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("patches");
}

#[test]
fn on_conforming_grids_algorithm_2_is_fast_and_algorithm_1_slow() {
    for level in 0..3 {
        let [plain, harmonic] = [0, 1].map(|algorithm| report(&TABLES[0].query(algorithm, level)));
        assert!(plain.spectral_radius.unwrap() > 0.9);
        assert!(
            harmonic.spectral_radius.unwrap() <= 0.3 && harmonic.converged && harmonic.iterations <= 7,
            "{harmonic:?}"
        );
        let (errors, [h1, l2]) =
            (harmonic.errors.nodal.unwrap(), [5, 11].map(|row| TABLES[0].column(1, level)[row]));
        assert_near(errors.h1, h1, 0.07, "H¹");
        assert_near(errors.l2, l2, 0.07, "L²");
    }
}

#[test]
fn the_nodal_rule_brings_the_counts_of_algorithm_1_near_the_published_ones() {
    for (table, level) in TABLES.iter().flat_map(|table| [0, 1, 2].map(|level| (table, level))) {
        let query = table.query(0, level);
        let count =
            |query: &str| Run::complete(&scenario(query), &Cache::default()).unwrap().iterations() as f64;
        // The coarsest grids are the least like the paper's.
        assert_near(count(&query), table.column(0, level)[12], if level == 0 { 0.3 } else { 0.1 }, &query);
        if level < 2 {
            assert!(count(&format!("{query}&stopping=exact")) > 1.3 * count(&query), "{query}");
        }
    }
}

#[test]
fn on_nested_grids_all_methods_reach_the_solution_of_p3() {
    for layout in ["eps=0.4", "quadrature=paper", "patch=0.5,1,-0.25,0.5&peak=0.9,0.1&k=0.8"] {
        let expected = report(&format!("{layout}&tol=1e-12"));
        for method in ["patch", "patch-sor", "patch-cg", "harmonic", "harmonic-cg"] {
            let solved = report(&format!("{layout}&method={method}&tol=1e-11"));
            assert_near(solved.errors.exact.unwrap().l2, expected.errors.exact.unwrap().l2, 1e-7, method);
            assert_near(solved.errors.nodal.unwrap().h1, expected.errors.nodal.unwrap().h1, 1e-7, method);
            assert_near(solved.energy, expected.energy, 1e-9, method);
        }
    }
}

#[test]
fn acceleration_keeps_the_limit_and_saves_sweeps() {
    let run = |method: &str| report(&format!("{SHIFTED}&method={method}&tol=1e-9&maxIterations=5000"));
    for (plain, faster, gain) in
        [("patch", "patch-sor", 6), ("patch", "patch-cg", 12), ("harmonic", "harmonic-cg", 3)]
    {
        let (plain, solved) = (run(plain), run(faster));
        assert_near(solved.errors.exact.unwrap().l2, plain.errors.exact.unwrap().l2, 1e-5, faster);
        assert!(
            solved.iterations * gain <= plain.iterations,
            "{faster}: {} against {}",
            solved.iterations,
            plain.iterations
        );
    }
}

#[test]
fn predicted_rates_are_observed() {
    for method in [
        "patch",
        "harmonic",
        "patch-sor&omega=0.7",
        "patch-sor&omega=1.5",
        "patch-sor&omega=1.9",
        "patch-sor",
    ] {
        let solved = report(&format!("{SHIFTED}&method={method}&tol=1e-12&maxIterations=5000"));
        let tail = &solved.history[solved.history.len() / 2..];
        let observed = (tail[tail.len() - 1].residual / tail[0].residual).powf(1.0 / (tail.len() - 1) as f64);
        assert_near(observed.ln(), solved.spectral_radius.unwrap().ln(), 0.1, method);
    }
    let optimal = report(&format!("{SHIFTED}&method=patch-sor"));
    assert_near(optimal.spectral_radius.unwrap(), optimal.omega.unwrap() - 1.0, 1e-9, "ω − 1");
}

#[test]
fn a_tiny_shift_ruins_algorithm_1() {
    let rate = |shift: f64| {
        let query =
            format!("method=patch&maxIterations=1&patch={},{},-0.25,0.25", shift - 0.25, shift + 0.25);
        report(&query).gamma_squared.unwrap()
    };
    assert!(rate(1e-3) > 0.95 && rate(1e-6) > 0.9999);
    assert_near(rate(1e-12), rate(0.0), 1e-6, "a shift at round-off");
}

#[test]
fn sweeps_are_fast_on_nested_grids_and_harmonic_ones_wherever_the_coarse_grid_follows_the_patch() {
    let cases = [("patch", [2.0, 16.0]), ("harmonic", [1.1, 7.3]), ("harmonic&mesh=conforming", [1.1, 7.3])];
    for (method, ratios) in cases {
        for patch in
            ["-0.25,0.25,-0.25,0.25", "0,0.25,-1,1", "-0.75,0.75,-0.75,0.75", "0.5,1,0.5,1", "0,0.25,0,0.25"]
        {
            for (n, ratio) in [(4, ratios[0]), (4, ratios[1]), (32, ratios[0])] {
                let query = format!("method={method}&patch={patch}&H=1/{n}&ratio={ratio}&maxIterations=1");
                assert!(report(&query).gamma_squared.unwrap() < 0.45, "{query}");
            }
        }
    }
}

#[test]
fn optimal_relaxation_and_cg_beat_plain_sweeps_at_every_shift() {
    for shift in [0.0, 1e-3, 0.02, 0.0625, 0.124] {
        let solved = |method| {
            report(&format!(
                "method={method}&tol=1e-8&maxIterations=9000&patch={},{},-0.25,0.25",
                shift - 0.25,
                shift + 0.25
            ))
        };
        let [plain, relaxed, cg] = ["patch", "patch-sor", "patch-cg"].map(solved);
        assert!(relaxed.spectral_radius < plain.spectral_radius, "{shift}");
        assert!(relaxed.iterations.max(cg.iterations) < plain.iterations, "{shift}");
    }
}

#[test]
fn the_slow_mode_almost_cancels() {
    let system = System::new(grids(&format!("{SHIFTED}&method=patch")), CoarseSpace::Whole).unwrap();
    let mode = system.slow_mode().unwrap().unwrap();
    let energy =
        |fine| system.energy(&Blocks::join(&[mode.parts[0].clone(), &mode.parts[1] * fine])).unwrap();
    // The sum is what the projection onto V_h leaves of the coarse part: sin² of the angle.
    assert_near(energy(1.0) / energy(0.0), 1.0 - mode.rate, 1e-6, "1 − γ̃²");
}

#[test]
fn orders_are_those_of_proposition_2() {
    const LEVELS: [u32; 3] = [8, 16, 32];
    // Algorithm 2 on grids that are not nested but conform along γ, and Algorithm 1 on grids that do neither.
    for layout in
        ["method=harmonic-cg&patch=-0.5,0.5,-0.5,0.5", "method=patch-cg&patch=-0.47,0.46,-0.45,0.48"]
    {
        let measure =
            |rest| orders(&format!("{layout}&tol=1e-7&ratio=2.3&eps=0.35&{rest}"), &LEVELS, exact_errors);
        for (degree, expected) in
            [("degree=1", [2.0, 1.0]), ("degree=2", [3.0, 2.0]), ("degree=2,1", [2.0, 1.0])]
        {
            // Algorithm 1 keeps all of V_H, whose P2 functions then beat the patch's P1 ones and so the bound.
            if degree == "degree=2,1" && layout.contains("patch-cg") {
                assert!(measure(degree).0[1] > expected[1]);
                continue;
            }
            let ([l2, h1], finest) = measure(degree);
            assert!(
                (l2 - expected[0]).abs() < 0.15 && (h1 - expected[1]).abs() < 0.1,
                "{layout}&{degree}: {l2}, {h1}"
            );
            assert!(
                finest.h1 < if degree == "degree=2" { 4e-3 } else { 0.09 },
                "{layout}&{degree}: {finest:?}"
            );
        }
        // With P1 outside only, the bound is C₁ H + C₂ h²: second order while the peak dominates, first without it.
        let (([_, smooth], _), ([_, peaked], _)) =
            (measure("degree=1,2&eta=0"), measure("degree=1,2&eta=1000"));
        assert!((smooth - 1.0).abs() < 0.1 && (peaked - 2.0).abs() < 0.1, "{layout}: {smooth}, {peaked}");
    }
}

/// The departure from Proposition 2 that docs/patch-iterators.md explains.
#[test]
fn algorithm_2_loses_order_where_gamma_cuts_coarse_triangles() {
    // The patch keeps its place within the coarse cells as they shrink.
    let error = |n: u32| {
        let side = 0.5 + 0.4 / f64::from(n);
        let query = format!("method=harmonic-cg&eta=0&degree=2&tol=1e-8&H=1/{n}&ratio=2");
        exact_errors(&format!("{query}&patch=-{side},{side},-{side},{side}")).unwrap().h1
    };
    let order = (error(8) / error(32)).log2() / 2.0;
    assert!((order - 0.5).abs() < 0.05, "{order}");
}

#[test]
fn small_and_boundary_patches_improve_on_the_coarse_grid() {
    let cases = [
        "eps=0.1&peak=0.0625,0.06&patch=0.02,0.11,0.01,0.105&cells=40",
        "peak=0.9,0.2&patch=0.63,1,-0.07,0.47&ratio=8",
        "peak=-0.5,0;0.4,0.4&patch=-0.77,-0.23,-0.27,0.27;0.13,0.67,0.13,0.67&ratio=8&mesh=unstructured",
    ];
    for (case, method) in
        cases.into_iter().flat_map(|case| ["patch-cg", "harmonic"].map(|method| (case, method)))
    {
        let solved = report(&format!("method={method}&{case}"));
        let alone = report(&format!("method={method}&{case}&cells=1")).errors.exact.unwrap().h1;
        assert!(
            solved.converged && solved.errors.exact.unwrap().h1 < alone / 4.0,
            "{method}&{case}: {:?}",
            solved.errors
        );
    }
}

#[test]
fn nesting_is_recognised() {
    let cases = [
        ("ratio=3", Nesting::Nested),
        ("patch=-0.249999999999,0.250000000001,-0.25,0.25", Nesting::Nested),
        ("ratio=2.5", Nesting::Conforming),
        ("cells=8,16", Nesting::Conforming),
        ("mesh=conforming&patch=-0.3,0.3,-0.2,0.2", Nesting::Conforming),
        ("mesh=unstructured", Nesting::Neither),
        ("patch=-0.25,0.26,-0.25,0.25", Nesting::Neither),
        ("patch=0.07,0.1,0.01,0.03", Nesting::Neither),
    ];
    for (layout, nesting) in cases {
        assert_eq!(grids(&format!("method=patch&{layout}")).nesting(), nesting, "{layout}");
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// On nested grids a coarse function is a fine one, P φ_H, so the mixed terms are Pᵀ A_h.
    #[test]
    fn nested_grids_give_the_nested_matrices(
        ratio in 1..5usize,
        width in 1..4usize,
        degree in prop::sample::select(vec!["1,1", "1,2", "2,2"]),
        shift in prop::sample::select(vec![0.0, 1e-12, -1e-12]),
    ) {
        let (x0, x1) = (shift - 0.2, 0.2 * width as f64 + shift - 0.2);
        let grids = grids(&format!("method=patch&H=1/5&ratio={ratio}&degree={degree}&patch={x0},{x1},0,0.4"));
        let (coarse, fine) = (&grids.coarse, &grids.fine);
        let mut prolongation = Triplets::new(coarse.space.len(), fine.len());
        for (node, p) in (0..fine.len()).map(|node| (node, fine.node(node))) {
            let element = coarse.space.element(coarse.locator.locate(&coarse.space.mesh, p).unwrap());
            element.nodes().iter().zip(element.basis(p)).for_each(|(&i, phi)| prolongation.push(i, node, phi.value));
        }
        let difference = Matrix::from(&prolongation) * &*grids.on_patch().matrix.entries() - grids.coupling(|_| true);
        prop_assert!(difference.values().iter().all(|x| x.abs() < 1e-9));
    }

    #[test]
    fn gamma_equals_that_of_a_dense_eigenvalue_solve(x in -0.6..0.2, y in -0.6..0.2, ratio in 1.0..4.0, structured: bool) {
        let mesh = if structured { "structured" } else { "unstructured" };
        let query = format!("method=patch&H=1/5&ratio={ratio}&mesh={mesh}&patch={x},{},{y},{}", x + 0.7, y + 0.5);
        let grids = grids(&query);
        let (coarse, fine) = (&*grids.on_domain, grids.on_patch());
        let dense = |matrix: &Matrix, rows, columns| DMatrix::from(&submatrix(matrix, rows, columns));
        let [left, right] = [coarse, &**fine].map(|level| dense(&level.matrix.entries(), &level.free, &level.free).cholesky().unwrap().l().try_inverse().unwrap());
        let coupling = grids.coupling(|_| true);
        let cosines = (left * dense(&coupling, &coarse.free, &fine.free) * right.transpose()).singular_values();
        let expected = cosines.iter().map(|c| c * c).filter(|&c| c < 1.0 - 1e-9).fold(0.0, f64::max);
        prop_assert!((report(&query).gamma_squared.unwrap() - expected).abs() < 1e-6);
    }
}

/// The figure is what the link has always given. With its node summed in another order, the grid differs and it is 0.1987.
#[test]
fn a_grid_that_round_off_decides_stays_the_same() {
    let run = report("method=harmonic&mesh=conforming&H=1/4&patch=-0.808,-0.255,-0.558,-0.231");
    assert_near(run.spectral_radius.unwrap(), 0.203_505_068, 1e-6, "γ̃²");
}
