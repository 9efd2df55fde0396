//! The counted cost of a run: against counts by hand, known orders, and the same method written in another way.

use std::rc::Rc;

use crate::Scenario;
use crate::iteration::{Effort, Krylov, Tally};
use crate::lab::catalogue::{TABLE, laboratory};
use crate::lab::session::running_study::RunningStudy;
use crate::lab::study::Findings;
use crate::lab::study::orders::fitted_order;
use crate::lab::study::processors::modelled_time;
use crate::lab::verdict::{Contender, CostLine, amount, multiple};
use crate::linalg::{
    Inverse, Matrix, SolverKind, Vector, Work, apply, from_entries, galerkin_work, minres_residuals,
};
use crate::methods::{Cache, ErrorKind, LinearSystem, PlainSolver, Rivals};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, report, scenario};

fn line_with(scenario: &Scenario, cache: &Cache) -> Option<CostLine> {
    Run::complete(scenario, cache).unwrap().verdict(cache).cost
}

fn line(query: &str) -> CostLine {
    line_with(&scenario(query), &Cache::default()).unwrap_or_else(|| panic!("{query} has no line"))
}

fn study(query: &str) -> Findings {
    let mut study = RunningStudy::new("work", &scenario(query), ErrorKind::Reference).unwrap();
    study.advance(|| true).unwrap().findings
}

/// The matrix with 2 on its diagonal and −1 beside it.
fn chain(n: usize) -> Matrix {
    let beside = (1..n).flat_map(|i| [(i - 1, i, -1.0), (i, i - 1, -1.0)]);
    from_entries(n, n, (0..n).map(|i| (i, i, 2.0)).chain(beside))
}

/// The five-point Laplacian on n × n unknowns, with a constant load.
fn poisson(n: usize, scale: f64) -> LinearSystem {
    let along = chain(n);
    let entries = along.triplet_iter().flat_map(|(i, j, &x)| {
        (0..n).flat_map(move |k| [(k * n + i, k * n + j, x), (i * n + k, j * n + k, x)])
    });
    LinearSystem {
        matrix: Rc::new(from_entries(n * n, n * n, entries)),
        load: Vector::repeat(n * n, 1.0),
        scale,
    }
}

#[test]
fn factorisations_have_their_textbook_counts() {
    // Each column of a chain but the last takes a root, a division and a multiplication.
    assert_eq!(Work::of(&chain(10)).unwrap(), Work { factor: 28.0, solve: 38.0, entries: 19.0 });
    let dense = |skew: f64| {
        let entry = |i: usize, j: usize| {
            if i == j {
                20.0
            } else if i < j {
                1.0 + skew
            } else {
                1.0
            }
        };
        from_entries(6, 6, (0..36).map(|k| (k / 6, k % 6, entry(k / 6, k % 6))))
    };
    // n (n + 1) (n + 2) / 6 for Cholesky, and (n³ − n) / 3 for Gaussian elimination.
    assert_eq!(Work::of(&dense(0.0)).unwrap(), Work { factor: 56.0, solve: 42.0, entries: 21.0 });
    let general = Inverse::new(dense(0.5), SolverKind::Direct, false).ok().unwrap();
    assert_eq!(general.work(), Work { factor: 70.0, solve: 36.0, entries: 36.0 });
}

#[test]
fn a_galerkin_product_has_its_count_by_hand() {
    // One hat function on three nodes: A P takes all 7 entries of A, and Pᵀ (A P) the 3 of P.
    let hat = from_entries(3, 1, [(0, 0, 0.5), (1, 0, 1.0), (2, 0, 0.5)]);
    assert_eq!(galerkin_work(&chain(3), &hat), 10.0);
}

#[test]
fn the_drivers_have_their_counts_by_hand() {
    let count = |krylov: Krylov| krylov.tally(10, 3, Tally::of(7.0, 100.0, 0.0)).total().multiplications;
    // GMRES orthogonalises against 1, 2 and 3 vectors.
    assert_eq!([Krylov::None, Krylov::Cg, Krylov::Gmres].map(count), [307.0, 457.0, 307.0 + 120.0 + 90.0]);
    // A constant load on a chain of 10 has 5 eigenvectors in it, and the chain has 28 entries.
    let system = LinearSystem { matrix: Rc::new(chain(10)), load: Vector::repeat(10, 1.0), scale: 1.0 };
    let (cg, has_converged) = system.plain(PlainSolver::Cg, 1e-10, 1e9);
    assert_eq!((cg.total().multiplications, has_converged), (5.0 * (28.0 + 50.0), true));
    assert!(!system.plain(PlainSolver::Cg, 1e-10, 200.0).1);
}

#[test]
fn block_jacobi_on_nine_unknowns_has_its_count_by_hand() {
    // A has 33 entries. The left box owns 2 × 3 nodes, whose factor has 15 entries: 6 on the diagonal, 7 edges and 2 of
    // fill. Its columns hold 3, 3, 3, 3, 2 and 1 of them. The right box owns a chain of 3.
    let query = "method=block-jacobi&layout=2x1&h=1/4";
    let (setup, solves) = ((4.0 * 6.0 + 3.0 + 1.0) + 7.0, 2.0 * (15.0 + 5.0));
    let expected = setup + report(query).iterations as f64 * (33.0 + solves + 5.0 * 9.0);
    let [method, ..] = line(query).rows;
    assert_eq!((method.multiplications, method.bytes), (expected, 8.0 * (33.0 + 20.0 + 6.0 * 9.0)));
}

#[test]
fn the_rivals_grow_with_the_order_three_halves() {
    let count = |n: usize| {
        let system = poisson(n, 1.0);
        [system.direct().unwrap(), system.plain(PlainSolver::Cg, 1e-8, 1e10).0]
            .map(|tally| tally.total().multiplications)
    };
    let ([small_direct, small_cg], [direct, cg]) = (count(127), count(255));
    let order = |small: f64, large: f64| (large / small).ln() / (255f64 / 127.0).powi(2).ln();
    assert_near(order(small_cg, cg), 1.5, 0.02, "CG");
    // Minimum degree falls a little short of the order of nested dissection, which takes 829/84 n³ on a grid of squares.
    assert!((1.5..1.75).contains(&order(small_direct, direct)), "{small_direct} {direct}");
    assert!((0.4..1.2).contains(&(direct / (829.0 / 84.0 * 255f64.powi(3)))), "{direct}");

    // So the model from the coarser grid is close for CG, and errs in the direct solver's favour.
    let coarser = poisson(127, (255f64 / 127.0).powi(2));
    assert_near(
        coarser.plain(PlainSolver::Cg, 1e-8, 1e10).0.total().multiplications,
        cg,
        0.03,
        "modelled CG",
    );
    let modelled = coarser.direct().unwrap();
    assert!((0.7..1.0).contains(&(modelled.total().multiplications / direct)), "{modelled:?}");
    assert_near(modelled.numbers, poisson(255, 1.0).direct().unwrap().numbers, 0.15, "modelled memory");
}

#[test]
fn multigrid_grows_like_its_unknowns_and_overtakes_both_rivals() {
    let Findings { figures, notes, .. } = study("method=multigrid");
    let points = &figures[0].chart.series[0].runs[0];
    assert_near(fitted_order(&points[points.len() - 3..]).unwrap(), 1.0, 0.05, "order");
    assert!(
        notes[0].contains("overtakes a direct solve") && notes[0].contains("overtakes plain CG"),
        "{}",
        notes[0]
    );
    assert!(notes[0].contains("quickest of the three on 1 to"), "{}", notes[0]);
    // The study and the line agree on the scenario's own grid.
    let [own, ..] = line("method=multigrid").rows;
    assert!(points.contains(&[own.unknowns, own.multiplications]));
}

#[test]
fn schwarz_on_two_subdomains_does_not_beat_a_direct_solve_and_uses_two_processors_at_most() {
    for (method, least, most) in [("alternating-schwarz", 0.9, 1.0), ("parallel-schwarz", 1.3, 2.0)] {
        let Findings { figures, notes, .. } = study(&format!("method={method}"));
        assert!(
            notes[0].contains("does not beat a direct solve") && notes[0].contains("never the quickest"),
            "{}",
            notes[0]
        );
        let times = &figures[1].chart.series[0].runs[0];
        assert!((least..=most).contains(&(times[0][1] / times[12][1])), "{method}: {times:?}");
    }
}

#[test]
fn many_subdomains_overtake_a_direct_solve_only_with_a_coarse_space() {
    for (coarse, order, finding) in
        [("grid", 1.0, "overtakes a direct"), ("none", 1.5, "does not beat a direct")]
    {
        let Findings { figures, notes, .. } = study(&format!("method=additive-schwarz&coarse={coarse}"));
        let points = &figures[0].chart.series[0].runs[0];
        assert_near(fitted_order(&points[points.len() - 2..]).unwrap(), order, 0.06, coarse);
        assert!(notes[0].contains(finding), "{}", notes[0]);
    }
}

#[test]
fn the_model_of_processors_follows_its_formula() {
    let solve = Effort { multiplications: 1.7e6, serial: 1e5, exchanges: 10.0, global_sums: 5.0 };
    let tally = Tally { solve, least_share: 1.0 / 16.0, ..Tally::default() };
    assert_near(modelled_time(&tally, 1e4, 1.0), 1.7e-3, 1e-12, "one processor");
    // In μs: 100 serial, 100 divided, 10 exchanges of 100 numbers, and 5 sums in 4 rounds.
    for processors in [16.0, 64.0] {
        assert_near(
            modelled_time(&tally, 1e4, processors),
            1e-6 * (200.0 + 14.0 + 20.0),
            1e-12,
            "16 subdomains",
        );
    }
}

#[test]
fn a_method_costs_the_same_when_it_is_typed_in_the_workbench() {
    for query in [
        "method=additive-schwarz",
        "method=additive-schwarz&coarse=geneo&a=1%2Bx",
        "method=block-jacobi&layout=auto",
        "method=restricted-schwarz&krylov=gmres&coarse=nicolaides",
        "method=multiplicative-schwarz",
        "method=multiplicative-schwarz&coarse=none",
    ] {
        let own = scenario(query);
        let formula =
            [vec![("method".into(), "own".into())], laboratory(&own).as_formula(&own).unwrap()].concat();
        let typed = line_with(&own.amended(&formula).unwrap(), &Cache::default()).unwrap().rows[0];
        let [built_in, ..] = line(query).rows;
        assert_near(typed.multiplications, built_in.multiplications, 1e-3, query);
        assert_near(typed.bytes, built_in.bytes, 1e-3, query);
    }
}

#[test]
fn the_rivals_cost_the_same_when_they_are_typed_in_the_workbench() {
    let [method, _, cg] = line("method=own&preconditioner=M = I&start=random").rows;
    assert_eq!((method.multiplications, method.bytes), (cg.multiplications, cg.bytes));
    // The iteration's one step also takes a product with A.
    let [method, direct, _] = line("method=own&preconditioner=M = inv(A)&krylov=none").rows;
    assert_eq!(method.multiplications, direct.multiplications + (5 * 31 * 31 - 4 * 31) as f64);
}

#[test]
fn every_method_has_a_count_that_depends_on_neither_the_cache_nor_the_fast_paths() {
    for entry in &TABLE.methods {
        let (query, cache) = (format!("method={}", entry.name), Cache::default());
        let [cold, warm] = [(); 2].map(|()| line_with(&scenario(&query), &cache).expect(&query));
        assert_eq!(cold.rows, warm.rows, "{query}");
        assert_eq!(cold.rows, line(&format!("{query}&solver=cholesky")).rows, "{query}");
        assert!(
            cold.rows.iter().all(|row| row.multiplications > row.unknowns && row.bytes > 8.0 * row.unknowns)
        );
        println!("{query}: {} {}", cold.sentence, serde_json::to_string(&cold.rows).unwrap());
    }
}

#[test]
fn equal_subdomains_count_like_different_ones() {
    let setup = |query: &str| line(query).rows[0].tally.setup.multiplications;
    assert_eq!(setup("method=bddc"), setup("method=bddc&a=1%2Bx%2By^2"));
}

#[test]
fn a_patch_is_set_against_the_uniform_grid_of_its_cells() {
    let CostLine { rows: [_, direct, _], sentence, note, .. } = line("H=1/8&ratio=4");
    assert_eq!(direct.multiplications, poisson(63, 1.0).direct().unwrap().total().multiplications);
    assert!(sentence.contains("uniform fine grid") && note.contains("error may differ"), "{sentence} {note}");
}

#[test]
fn what_is_modelled_or_unfinished_says_so() {
    let flags = |rows: [Contender; 3]| rows.map(|row| (row.is_modelled, row.is_unfinished));
    let CostLine { rows, sentence, .. } = line("H=1/8&ratio=32");
    assert_eq!(flags(rows), [(false, false), (true, false), (true, false)]);
    assert_eq!(sentence.matches("(modelled)").count(), 2, "{sentence}");
    assert_near(rows[1].unknowns, 511.0 * 511.0, 0.01, "unknowns");

    let CostLine { rows, sentence, table, .. } = line("method=additive-schwarz&maxIterations=2");
    assert!(rows[0].is_unfinished && sentence.contains("without converging"), "{sentence}");
    assert!(table.rows[0][1].text.starts_with('>'));
    assert!(line_with(&scenario("method=additive-schwarz&f=0"), &Cache::default()).is_none());
}

#[test]
fn large_problems_of_every_kind_are_modelled_from_a_coarser_grid() {
    for query in [
        "method=bddc&domain=l-shape&h=1/160&layout=8x8",
        "method=feti-cg&h=1/160",
        "method=homogenized-schwarz&eps=1/17&ratio=16",
        "method=stokes-schwarz&eps=1/16",
        "method=msfem&eps=1/34&ratio=8&H=1/17",
        "method=dg-upscaling&H=1/17&ratio=8",
        "method=patch&domain=l-shape&H=1/9&ratio=15&degree=2",
    ] {
        let [_, direct, cg] = line(query).rows;
        assert!(
            cg.is_modelled && direct.unknowns > 70e3 && direct.multiplications > 1e8,
            "{query}: {direct:?}"
        );
    }
}

#[test]
fn minres_has_the_least_residual_in_each_krylov_space() {
    // The shift makes the chain's matrix indefinite.
    let matrix = chain(12) - from_entries(12, 12, (0..12).map(|i| (i, i, 1.3)));
    let load = Vector::from_fn(12, |i, _| 1.0 + (i * i % 5) as f64);
    let mut images = vec![apply(&matrix, &load)];
    for residual in minres_residuals(&matrix, &load).skip(1).take(8) {
        let basis = nalgebra::DMatrix::from_columns(&images).qr().q();
        assert_near(residual, (&load - &basis * basis.tr_mul(&load)).norm(), 1e-8, "residual");
        images.push(apply(&matrix, &images[images.len() - 1]));
    }
    assert!(minres_residuals(&matrix, &load).nth(12).unwrap() < 1e-10);
}

#[test]
fn the_study_of_stokes_flow_names_minres_as_the_rival() {
    let Findings { title, tables, notes, .. } = study("method=stokes-schwarz&ratio=8");
    assert!(title.ends_with("plain MINRES") && tables[0].columns.contains(&"plain MINRES".into()), "{title}");
    assert!(notes[0].contains("a direct solve") && !notes[0].contains("CG"), "{}", notes[0]);
}

#[test]
fn stokes_flow_is_set_against_minres() {
    let CostLine { rows, sentence, note, table } = line("method=stokes-schwarz&eps=1/4&ratio=8");
    assert!(rows.iter().all(|row| !row.is_unfinished && !row.is_modelled), "{rows:?}");
    assert!(sentence.contains("MINRES") && !sentence.contains("CG"), "{sentence}");
    assert!(note.contains("indefinite") && table.rows[2][0].text == "plain MINRES", "{note}");

    // With 2 × 2 periods the only subdomain is all of Ω, so the method factors what the direct solve factors.
    let [method, direct, _] = line("method=stokes-schwarz&eps=1/2&coarse=none").rows;
    assert_eq!(method.tally.setup.multiplications, direct.tally.setup.multiplications);
}

#[test]
fn amounts_have_two_digits() {
    let counts = [37.0, 263_400.0, 999_900.0, 1.24e6, 4.56e10, 3e15];
    assert_eq!(counts.map(amount), ["37", "260,000", "1 million", "1.2 million", "46 billion", "3.00e15"]);
    assert_eq!([0.314, 1.04, 4.63, 1234.0].map(multiple), ["31% of", "104% of", "4.6 times", "1,200 times"]);
}
