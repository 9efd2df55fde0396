use std::f64::consts::PI;

use nalgebra::DMatrix;
use proptest::prelude::*;

use super::{assert_near, seeded};
use crate::linalg::eigen::{largest_below, noise, spectral_radius};
use crate::linalg::{LinalgError, Matrix, Solver, SolverKind, Vector, apply, apply_transpose};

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
    fn products_equal_the_dense_ones(rows in 1..20usize, columns in 1..20usize, seed in 0..1000u64) {
        let dense = random_sparse(rows, columns, seed);
        let (sparse, x, y) = (Matrix::from(&dense), noise(columns, 1), noise(rows, 2));
        prop_assert!((apply(&sparse, &x) - &dense * &x).amax() < 1e-14);
        prop_assert!((apply_transpose(&sparse, &y) - dense.transpose() * &y).amax() < 1e-14);
    }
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
    let radius = spectral_radius(&|x| Ok(&matrix * x), 200).unwrap().unwrap();
    assert_near(radius, 0.3f64.hypot(0.8), 1e-8, "radius");
}

#[test]
fn lanczos_finds_the_top_of_a_cluster_and_skips_the_eigenvalue_one() {
    // Twenty ones, and the spectrum of Gauss–Seidel for the Laplacian on 100 points.
    let spectrum =
        Vector::from_fn(70, |i, _| if i < 20 { 1.0 } else { ((i - 19) as f64 * PI / 101.0).cos().powi(2) });
    let pair =
        largest_below(&|x| Ok(x.component_mul(&spectrum)), &Vector::clone, 70, 1.0 - 1e-9).unwrap().unwrap();
    assert_near(pair.value, (PI / 101.0).cos().powi(2), 1e-9, "eigenvalue");
    assert_eq!(pair.vector.iamax(), 20);
}
