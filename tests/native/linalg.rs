use std::f64::consts::PI;

use nalgebra::DMatrix;
use proptest::prelude::*;

use super::{assert_near, seeded};
use crate::fem::{Degree, Lagrange};
use crate::linalg::eigen::{largest_below, noise, random, spectral_radius};
use crate::linalg::solvers::sine::SineTransform;
use crate::linalg::{
    Accumulator, FnOperator, GridSolver, Identity, LinalgError, Matrix, Solver, SolverKind, Vector, apply,
    apply_transpose, dissection, from_entries, gather, sort_by_number,
};
use crate::mesh::{Lattice, Mesh, Rect, point};

const KINDS: [SolverKind; 2] = [SolverKind::Direct, SolverKind::Cg];

fn random_sparse(rows: usize, columns: usize, seed: u64) -> DMatrix<f64> {
    DMatrix::from_iterator(
        rows,
        columns,
        noise(rows * columns, seed).iter().map(|&x| if x.abs() > 0.8 { x } else { 0.0 }),
    )
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn both_solvers_recover_a_known_solution(n in 1..60usize, seed in 0..1000u64) {
        let root = random_sparse(n, n, seed);
        let dense = &root * root.transpose() + DMatrix::identity(n, n) * 0.1;
        let x = noise(n, seed + 1);
        for kind in KINDS {
            let solved = Solver::new(Matrix::from(&dense), kind).unwrap().solve(&dense * &x).unwrap();
            prop_assert!((solved - &x).amax() < 1e-10);
        }
    }

    #[test]
    fn any_places_give_an_order_that_solves_the_system(n in 1..60usize, seed in 0..1000u64, spots in 1..20usize) {
        let root = random_sparse(n, n, seed);
        let (dense, x) = (&root * root.transpose() + DMatrix::identity(n, n) * 0.1, noise(n, seed + 1));
        let places = Vec::from_iter((0..n).map(|i| point(random(seed, i % spots), random(seed + 1, i % spots))));
        let solver = Solver::with_positions(&Matrix::from(&dense), SolverKind::Cholesky, Some(&places)).unwrap();
        prop_assert!((solver.solve(&dense * &x).unwrap() - &x).amax() < 1e-10);
    }

    #[test]
    fn products_equal_the_dense_ones(rows in 1..20usize, columns in 1..20usize, seed in 0..1000u64) {
        let dense = random_sparse(rows, columns, seed);
        let (sparse, x, y) = (Matrix::from(&dense), noise(columns, 1), noise(rows, 2));
        prop_assert!((apply(&sparse, &x) - &dense * &x).amax() < 1e-14);
        prop_assert!((apply_transpose(&sparse, &y) - dense.transpose() * &y).amax() < 1e-14);
    }
}

#[test]
fn dissection_leaves_the_middle_line_of_a_grid_to_the_last() {
    let space = Lagrange::new(
        Mesh::structured(&[Lattice { rect: Rect::new(0.0, 2.0, 0.0, 1.0), cells: [16, 8] }]),
        Degree::P1,
    );
    let order = dissection(&space.laplacian(), &space.mesh.nodes);
    let across = Vec::from_iter(order.iter().map(|&node| space.node(node).x));
    let (left, rest) = across.split_at(8 * 9);
    let (right, middle) = rest.split_at(8 * 9);
    assert!(left.iter().all(|&x| x < 1.0) && right.iter().all(|&x| x > 1.0));
    assert_eq!(middle, [1.0; 9]);
}

#[test]
fn an_indefinite_matrix_is_named_as_such() {
    let matrix = Matrix::from(&DMatrix::from_row_slice(2, 2, &[1.0, 3.0, 3.0, 1.0]));
    for kind in KINDS {
        let solved = Solver::new(matrix.clone(), kind)
            .and_then(|solver| solver.solve(Vector::from_vec(vec![1.0, -1.0])));
        assert_eq!(solved, Err(LinalgError::Indefinite));
    }
}

#[test]
fn the_spectral_radius_may_belong_to_a_complex_pair() {
    let mut matrix = DMatrix::from_diagonal(&(noise(200, 3) * 0.6));
    matrix.view_mut((0, 0), (2, 2)).copy_from_slice(&[0.3, 0.8, -0.8, 0.3]);
    let radius = spectral_radius(&FnOperator::new(200, |x| Ok(&matrix * x))).unwrap().unwrap();
    assert_near(radius, 0.3f64.hypot(0.8), 1e-8, "radius");
}

#[test]
fn lanczos_finds_the_top_of_a_cluster_and_skips_the_eigenvalue_one() {
    // Twenty ones, and the spectrum of Gauss–Seidel for the Laplacian on 100 points.
    let spectrum =
        Vector::from_fn(70, |i, _| if i < 20 { 1.0 } else { ((i - 19) as f64 * PI / 101.0).cos().powi(2) });
    let pair =
        largest_below(&FnOperator::new(70, |x| Ok(x.component_mul(&spectrum))), &Identity(70), 1.0 - 1e-9)
            .unwrap()
            .unwrap();
    assert_near(pair.value, (PI / 101.0).cos().powi(2), 1e-9, "eigenvalue");
    assert_eq!(pair.vector.iamax(), 20);
}

/// The five-point Laplacian with these weights along x and y.
fn five_point([nx, ny]: [usize; 2], [along_x, along_y]: [f64; 2]) -> Matrix {
    let entries = (0..nx * ny).flat_map(|at| {
        let beside = [(at % nx > 0, at.wrapping_sub(1), along_x), (at >= nx, at.wrapping_sub(nx), along_y)];
        let pairs = beside
            .into_iter()
            .filter(|side| side.0)
            .flat_map(move |(_, other, weight)| [(at, other, -weight), (other, at, -weight)]);
        pairs.chain([(at, at, 2.0 * (along_x + along_y))])
    });
    from_entries(nx * ny, nx * ny, entries)
}

#[test]
fn the_sine_transform_is_its_sum() {
    for (n, width) in (2..=66).flat_map(|n| [(n, 3), (n, 8), (n, 19)]) {
        // Of the groups of eight columns, the second is blank and the third has two rows at most.
        let is_blank = |i: usize| {
            (8..16).contains(&(i % width)) || (i % width >= 16 && ![1, n / 2].contains(&(i / width)))
        };
        let mut data =
            noise(width * (n - 1), n as u64).map_with_location(|i, _, x| if is_blank(i) { 0.0 } else { x });
        let sines = DMatrix::from_fn(n - 1, n - 1, |j, k| (PI * ((j + 1) * (k + 1)) as f64 / n as f64).sin());
        let expected = DMatrix::from_column_slice(width, n - 1, data.as_slice()) * sines;
        SineTransform::new(n).apply(data.as_mut_slice(), width);
        assert!((data - Vector::from_column_slice(expected.as_slice())).amax() < 1e-12, "{n} by {width}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_fast_solver_agrees_with_cholesky(
        nx in 31..70usize,
        cells in prop::sample::select(vec![32, 36, 45, 49, 64, 66, 92]),
        weights in [0.1..10.0, 0.1..10.0],
    ) {
        let matrix = five_point([nx, cells - 1], weights);
        let (fast, general) = (GridSolver::recognise(&matrix).unwrap(), Solver::new(matrix.clone(), SolverKind::Cholesky).unwrap());
        let mut values = noise(matrix.nrows(), 5);
        let expected = general.solve(values.clone()).unwrap();
        fast.solve_in_place(values.as_mut_slice());
        prop_assert!((values - &expected).amax() < 1e-12 * expected.amax());

        let unknowns = [0, nx - 1, 5 * nx + 7, matrix.nrows() - 2];
        let column = general.solve(Vector::from_fn(matrix.nrows(), |i, _| f64::from(u8::from(i == unknowns[2])))).unwrap();
        prop_assert!((fast.inverse_between(&unknowns).column(2) - gather(&column, &unknowns)).amax() < 1e-13);
    }

    #[test]
    fn any_other_matrix_is_left_to_cholesky(entry in 0..5000usize) {
        let mut matrix = five_point([40, 31], [1.0, 2.0]);
        matrix.values_mut()[entry] *= 1.0 + 1e-9;
        prop_assert!(GridSolver::recognise(&matrix).is_none(), "entry {entry}");
    }

    #[test]
    fn the_accumulator_sums_like_triplets(entries in prop::collection::vec((0..6usize, 0..40usize, -3..4i32), 0..300)) {
        let mut sums = Accumulator::new(6, 40);
        entries.iter().for_each(|&(i, j, x)| sums.add(i, j, x.into()));
        prop_assert_eq!(sums.finish(), from_entries(6, 40, entries.iter().map(|&(i, j, x)| (i, j, x.into()))));
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn sorting_by_a_number_is_the_standard_stable_sort(keys in prop::collection::vec(-4..5i32, 0..40)) {
        let mut items: Vec<_> = keys.into_iter().enumerate().collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.1);
        sort_by_number(&mut items, |item| item.1.into());
        prop_assert_eq!(items, expected);
    }
}
