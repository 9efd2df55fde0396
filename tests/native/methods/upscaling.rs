use nalgebra::{DMatrix, DVector};

use super::line::{Line, kronecker_sum};
use super::{check_reference, exact_errors, orders};
use crate::fem::{Bilinear, quads::Quads};
use crate::lab::run::Run;
use crate::linalg::{SolverKind, from_entries};
use crate::mesh::point;
use crate::methods::Cache;
use crate::methods::upscaling::{Discretisation, Sum, System, least_penalty};
use crate::tests::{assert_near, full_report, report, scenario};

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("upscaling");
}

#[test]
fn the_schur_solution_is_that_of_the_unreduced_system() {
    for (coarse, ratio) in [(1, 3), (2, 2), (4, 3)] {
        let system =
            System::new(Discretisation { coarse, ratio, penalty: 7.0, k: 3.0, solver: SolverKind::Direct })
                .unwrap();
        let (first, local) = (system.coarse_load.len(), system.fine_block.nrows());
        let load = DVector::from_iterator(
            first + system.fine_load.len(),
            system.coarse_load.iter().chain(&system.fine_load).copied(),
        );
        let mut matrix = DMatrix::zeros(load.len(), load.len());
        matrix.view_mut((0, 0), (first, first)).copy_from(&DMatrix::from(&system.coarse_block));
        for (cell, neighbours, coupling) in system.couplings() {
            let start = first + cell * local;
            matrix.view_mut((start, start), (local, local)).copy_from(&DMatrix::from(&system.fine_block));
            for (column, &j) in coupling.block.column_iter().zip(&neighbours) {
                matrix.view_mut((start, j), (local, 1)).copy_from(&column);
            }
        }
        let unreduced = matrix.cholesky().unwrap().solve(&load);
        let solutions = system.local_solutions().unwrap();
        let on_coarse = system.coarse_solution(&solutions).unwrap();
        let on_fine = solutions + system.induced(&on_coarse);
        assert!(on_coarse.iter().chain(&on_fine).zip(&unreduced).all(|(a, b)| (a - b).abs() < 1e-11));
        assert_near(system.energy(&on_coarse, &on_fine), load.dot(&unreduced), 1e-11, "a(u, u) = (f, u)");
    }
}

#[test]
fn the_blocks_are_parts_of_the_fine_grids_form() {
    let (coarse, ratio, cells) = (3, 3, 9);
    let system =
        System::new(Discretisation { coarse, ratio, penalty: 7.0, k: 1.0, solver: SolverKind::Direct })
            .unwrap();
    let line = Line::new(cells, 7.0, 1.0);
    let full = DMatrix::from(&kronecker_sum(&line.stiffness, &line.mass));
    // Each basis function, by its values at the corners of all fine cells.
    let basis = |is_coarse: bool| {
        let len = if is_coarse { system.coarse_load.len() } else { system.fine_load.len() };
        let mut basis = DMatrix::zeros(full.nrows(), len);
        for (k, cell) in (0..len).flat_map(|k| Quads(cells).cells().map(move |cell| (k, cell))) {
            let unit = DVector::from_fn(len, |i, _| f64::from(i == k));
            let sum = Sum {
                system: &system,
                coarse: is_coarse.then_some(&unit),
                fine: (!is_coarse).then_some(&unit),
            };
            let corners = Bilinear::broken(Quads(cells)).corners(cell);
            corners.into_iter().zip(sum.corners(cell)).for_each(|(row, value)| basis[(row, k)] = value);
        }
        basis
    };
    let (z, bubbles, local) = (basis(true), basis(false), system.fine_block.nrows());
    let mixed = from_entries(z.ncols(), bubbles.ncols(), system.mixed_entries());
    let first = bubbles.columns(0, local);
    assert!((z.transpose() * &full * &z - DMatrix::from(&system.coarse_block)).amax() < 1e-11);
    assert!((z.transpose() * &full * &bubbles - DMatrix::from(&mixed)).amax() < 1e-11);
    assert!((first.transpose() * &full * first - DMatrix::from(&system.fine_block)).amax() < 1e-11);
}

#[test]
fn one_fine_cell_gives_coarse_dg() {
    let line = Line::new(5, 10.0, 2.0);
    let load = line.load.kronecker(&line.load) * (8.0 * std::f64::consts::PI.powi(2));
    let plain = DMatrix::from(&kronecker_sum(&line.stiffness, &line.mass)).cholesky().unwrap().solve(&load);
    let run = Run::complete(&scenario("method=dg-upscaling&H=1/5&ratio=1&k=2"), &Cache::default()).unwrap();
    assert!((&run.last().vectors[0] - plain).amax() < 1e-12 && run.last().vectors[1].is_empty());
    let ([l2, h1], _) = orders("method=dg-upscaling&ratio=1", &[8, 16, 32], exact_errors);
    assert!((l2 - 2.0).abs() < 0.05 && (h1 - 1.0).abs() < 0.02, "{l2}, {h1}");
}

#[test]
fn the_error_levels_off_as_the_fine_grid_is_refined() {
    for (ratio, expected) in [(4, 0.113), (8, 0.099), (16, 0.096)] {
        let solved = full_report(&format!("method=dg-upscaling&ratio={ratio}"));
        assert_near(solved.errors.exact.unwrap().h1, expected, 0.006, "H¹");
        assert!(solved.errors.reference.unwrap().h1 > 0.09 && solved.history[0].residual < 1e-11);
    }
}

#[test]
fn the_least_penalty_is_where_the_matrix_stops_being_definite() {
    assert_near(least_penalty(1), 2.0, 1e-6, "one cell, by hand");
    for cells in [2, 5, 40] {
        let least = least_penalty(cells);
        let is_definite =
            |penalty| DMatrix::from(&Line::new(cells, penalty, 1.0).stiffness).cholesky().is_some();
        assert!(is_definite(least + 1e-4) && !is_definite(least - 1e-4), "{cells}: {least}");
        assert!(
            report(&format!("method=dg-upscaling&H=1/{cells}&ratio=1&penalty={}", least + 1e-3)).converged
        );
    }
}

#[test]
fn the_jump_shown_is_that_of_the_solution() {
    let run = Run::complete(&scenario("method=dg-upscaling&k=3&penalty=3"), &Cache::default()).unwrap();
    let at = |name, x, y| {
        run.method.field(run.last(), name, point(0.3, 0.45)).unwrap().unwrap().at(point(x, y)).unwrap()
    };
    let jump = at("sum", 0.25 - 1e-12, 0.4) - at("sum", 0.25 + 1e-12, 0.4);
    assert!(jump.abs() > 1e-3);
    assert_near(at("jumps", 0.25, 0.4), jump, 1e-7, "across x = 1/4");
    assert_near(at("sum", 0.31, 0.4), at("coarse", 0.31, 0.4) + at("fine", 0.31, 0.4), 1e-12, "ū + û");
    // An upscaled basis function keeps the plain one's values on the coarse edges.
    assert_near(at("upscaled", 0.25, 0.5 - 1e-12), 1.0, 1e-9, "at its corner");
    assert!((at("upscaled", 0.3, 0.45) - at("plain", 0.3, 0.45)).abs() > 1e-3);
}

#[test]
fn a_penalty_above_two_is_coercive_on_every_grid() {
    for (n, m) in [1, 2, 3, 8].into_iter().flat_map(|n| [1, 2, 5].map(|m| (n, m))) {
        let solved = report(&format!("method=dg-upscaling&H=1/{n}&ratio={m}&penalty=2.001"));
        assert!(solved.energy > 0.0 && solved.history[0].residual < 1e-9, "{n}, {m}");
    }
}
