use nalgebra::{DMatrix, DVector};

use super::line::{Line, kronecker_sum};
use super::{check_reference, exact_errors, orders};
use crate::fem::{Bilinear, quads::Quads};
use crate::lab::laboratories::upscaling::settings::settings;
use crate::linalg::{eigen::noise, from_entries};
use crate::mesh::point;
use crate::methods::Cache;
use crate::methods::upscaling::{Loads, Sum, System, least_penalty};
use crate::tests::methods::run::Run;
use crate::tests::{assert_near, full_report, report, scenario};

fn system(coarse: usize, ratio: usize, problem: &str) -> (System, Loads) {
    let settings =
        settings(&scenario(&format!("method=dg-upscaling&H=1/{coarse}&ratio={ratio}&penalty=7&{problem}")));
    let mut system = System::new(settings.discretisation()).unwrap();
    while system.advance().unwrap() {}
    let loads = Loads::new(settings.grids, &system.form, &settings.source()).unwrap();
    (system, loads)
}

#[test]
fn agrees_with_the_separate_implementation() {
    check_reference("upscaling");
}

#[test]
fn the_schur_solution_is_that_of_the_unreduced_system() {
    let random = "medium=random&seed=3&contrast=50&eps=1/6";
    let stated = "width=3/2&a=1+x y&f=x&g=y^2&neumann=top&neumannFlux=x";
    for (coarse, ratio, problem) in
        [(1, 3, "k=3"), (2, 2, "k=3"), (4, 3, "k=3"), (4, 3, random), (2, 3, stated)]
    {
        let (system, loads) = system(coarse, ratio, problem);
        let (first, local) = (loads.coarse.len(), loads.fine.nrows());
        let load =
            DVector::from_iterator(first + loads.fine.len(), loads.coarse.iter().chain(&loads.fine).copied());
        let mut matrix = DMatrix::zeros(load.len(), load.len());
        matrix.view_mut((0, 0), (first, first)).copy_from(&DMatrix::from(&system.coarse_block));
        for (cell, neighbours, coupling) in system.couplings() {
            let start = first + cell * local;
            matrix
                .view_mut((start, start), (local, local))
                .copy_from(&DMatrix::from(&*system.fine_block(cell)));
            for (column, &j) in coupling.block.column_iter().zip(&neighbours) {
                matrix.view_mut((start, j), (local, 1)).copy_from(&column);
            }
        }
        let unreduced = matrix.cholesky().unwrap().solve(&load);
        let solutions = system.local_solutions(&loads).unwrap();
        let on_coarse = system.coarse_solution(&loads, &solutions).unwrap();
        let on_fine = solutions + system.induced(&on_coarse);
        assert!(on_coarse.iter().chain(&on_fine).zip(&unreduced).all(|(a, b)| (a - b).abs() < 1e-11));
        assert_near(
            system.energy(&on_coarse, &on_fine).unwrap(),
            load.dot(&unreduced),
            1e-11,
            "a(u, u) = (f, u)",
        );
    }
}

#[test]
fn the_blocks_are_parts_of_the_fine_grids_form() {
    let (coarse, ratio, cells) = (3, 3, 9);
    let (system, loads) = system(coarse, ratio, "k=1");
    let line = Line::new(cells, 7.0, 1.0);
    let full = DMatrix::from(&kronecker_sum(&line.stiffness, &line.mass));
    // Each basis function, by its values at the corners of all fine cells.
    let basis = |is_coarse: bool| {
        let len = if is_coarse { loads.coarse.len() } else { loads.fine.len() };
        let mut basis = DMatrix::zeros(full.nrows(), len);
        for (k, cell) in (0..len).flat_map(|k| Quads(cells).cells().map(move |cell| (k, cell))) {
            let unit = DVector::from_fn(len, |i, _| f64::from(i == k));
            let sum = Sum {
                grids: system.grids(),
                coarse: is_coarse.then_some(&unit),
                fine: (!is_coarse).then_some(unit.as_slice()),
            };
            let corners = Bilinear::broken(Quads(cells)).corners(cell);
            corners.into_iter().zip(sum.corners(cell)).for_each(|(row, value)| basis[(row, k)] = value);
        }
        basis
    };
    let (z, bubbles, local) = (basis(true), basis(false), loads.fine.nrows());
    let mixed = from_entries(z.ncols(), bubbles.ncols(), system.mixed_entries());
    let first = bubbles.columns(0, local);
    assert!((z.transpose() * &full * &z - DMatrix::from(&system.coarse_block)).amax() < 1e-11);
    assert!((z.transpose() * &full * &bubbles - DMatrix::from(&mixed)).amax() < 1e-11);
    assert!((first.transpose() * &full * first - DMatrix::from(&*system.fine_block(0))).amax() < 1e-11);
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
    let at = |name, x, y| run.part(run.last(), name, point(0.3, 0.45)).at(point(x, y)).unwrap();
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

#[test]
fn in_a_medium_full_dg_and_continuous_elements_have_one_limit() {
    for medium in ["paper", "laminate&contrast=1e4", "inclusion&contrast=1e-3", "anisotropic"] {
        let gap = |cells: usize| {
            let problem = format!("medium={medium}&eps=1/2&H=1/{cells}");
            let dg = report(&format!("method=dg-upscaling&{problem}&ratio=1"));
            let continuous = report(&format!("method=coarse-fem&{problem}&ratio={}", cells / 2));
            (dg.energy / continuous.energy - 1.0).abs()
        };
        let gaps = [32, 64].map(gap);
        assert!(gaps[1] < 0.5 * gaps[0] && gaps[1] < 0.01, "{medium}: {gaps:?}");
    }
}

#[test]
fn the_weighted_form_is_coercive_at_any_contrast() {
    for medium in ["paper", "laminate", "checkerboard", "inclusion", "anisotropic", "painted", "random"] {
        let penalty = if medium == "anisotropic" { 6.001 } else { 2.001 };
        for (contrast, cells) in
            [1e-4, 1e4].into_iter().flat_map(|contrast| [3, 8, 16].map(|n| (contrast, n)))
        {
            let keys = format!("medium={medium}&contrast={contrast}&eps=1/4&H=1/{cells}&penalty={penalty}");
            // Cholesky's method fails on a matrix that is not definite.
            assert!(report(&format!("method=dg-upscaling&{keys}&ratio=1")).energy > 0.0, "{keys}");
        }
    }
}

#[test]
fn in_a_medium_the_blocks_are_parts_of_the_fine_grids_form() {
    for medium in ["medium=random&contrast=30&eps=1/3", "medium=anisotropic&contrast=9&eps=1/3&neumann=left"]
    {
        let ((upscaled, loads), (full, full_loads)) = (system(6, 3, medium), system(18, 1, medium));
        let (coarse, fine) = (noise(loads.coarse.len(), 1), noise(loads.fine.len(), 2));
        let sum = Sum { grids: upscaled.grids(), coarse: Some(&coarse), fine: Some(fine.as_slice()) };
        let mut values = full_loads.coarse.clone();
        for cell in Quads(18).cells() {
            let corners = Bilinear::broken(Quads(18)).corners(cell);
            corners.into_iter().zip(sum.corners(cell)).for_each(|(row, value)| values[row] = value);
        }
        let columns = DMatrix::from_column_slice(loads.fine.nrows(), 36, fine.as_slice());
        let energy = upscaled.energy(&coarse, &columns).unwrap();
        assert_near(energy, full.energy(&values, &full_loads.fine).unwrap(), 1e-12, "a(v, v)");
    }
}

#[test]
fn a_period_or_a_contrast_brings_a_medium_and_a_grid_that_resolves_it() {
    assert_eq!(
        scenario("method=dg-upscaling&eps=1/4").to_string(),
        "method=dg-upscaling&ratio=8&medium=paper&eps=1/4"
    );
    let with_medium =
        scenario("method=dg-upscaling").amended(&[("medium".into(), "painted".into())]).unwrap();
    assert!(with_medium.warnings().is_empty() && with_medium.to_string().contains("ratio=16"));
    let without = with_medium.amended(&[("medium".into(), "none".into())]).unwrap();
    assert_eq!(without.to_string(), "method=dg-upscaling");
    let upscaled = full_report("method=dg-upscaling&medium=paper").errors;
    let plain = full_report("method=coarse-fem&eps=1/8&H=1/4").errors.reference.unwrap();
    assert!(upscaled.exact.is_none() && upscaled.reference.unwrap().h1 < 0.7 * plain.h1);
}
