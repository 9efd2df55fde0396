//! Packs of factorisations, and the eigenvalue search that runs on them, against dense linear algebra.

use nalgebra::{DMatrix, SymmetricEigen};
use proptest::prelude::*;

use super::seeded;
use crate::linalg::eigen::{noise, random};
use crate::linalg::pencil::{Pencil, eigenpairs_below};
use crate::linalg::solvers::pack::{Pack, Pattern};
use crate::linalg::{
    LinalgError, Matrix, Operator, Solver, SolverKind, apply, apply_batch, batch_id, from_entries,
    tridiagonal,
};

/// The Laplacian of a random graph, with `shift` added to its diagonal. `shape` chooses the edges and `seed` their weights.
fn laplacian(len: usize, shape: u64, seed: u64, shift: f64) -> Matrix {
    let pairs = (0..len).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges = pairs.filter(|&(i, j)| i == j + 1 || random(shape, i * len + j) > 0.85);
    let entries = edges.flat_map(|(i, j)| {
        let weight = 1.5 + random(seed, i * len + j);
        [(i, i, weight), (j, j, weight), (i, j, -weight), (j, i, -weight)]
    });
    from_entries(len, len, entries.chain((0..len).map(|i| (i, i, shift))))
}

fn ascending(values: &[f64]) -> Vec<f64> {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    values
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_matrix_of_a_pack_solves_its_own_system(len in 1..40usize, count in 1..14u64, seed in 0..1000u64) {
        let matrices = Vec::from_iter((0..count).map(|k| laplacian(len, seed + k % 3 / 2, seed + k, 0.1)));
        let solvers = Solver::each(&Vec::from_iter(&matrices), SolverKind::Cholesky).unwrap();
        prop_assert_eq!(solvers[0].lane().is_some(), count > 1);
        let x = noise(len, seed);
        for (matrix, solver) in matrices.iter().zip(&solvers) {
            prop_assert!((solver.solve(apply(matrix, &x)).unwrap() - &x).amax() < 1e-11);
        }
        // A batch may name the lanes in any order, and one lane several times.
        let mates = (0..solvers.len()).filter(|&k| batch_id(&solvers[k]) == batch_id(&solvers[0]));
        let batch = Vec::from_iter(mates.rev().chain([0]));
        let wanted = DMatrix::from_fn(len, batch.len(), |i, column| random(column as u64, i));
        let load = |(column, &k): (usize, &usize)| apply(&matrices[k], &wanted.column(column).into());
        let loads = DMatrix::from_columns(&Vec::from_iter(batch.iter().enumerate().map(load)));
        let operators = Vec::from_iter(batch.iter().map(|&k| &solvers[k] as &dyn Operator));
        prop_assert!((apply_batch(&operators, loads).unwrap() - wanted).amax() < 1e-11);
    }

    #[test]
    fn the_pivots_count_the_negative_eigenvalues(len in 2..40usize, seed in 0..1000u64) {
        let matrices = [0.1, -0.5, -3.0].map(|shift| laplacian(len, seed, seed, shift));
        let pack = Pack::new(&Pattern::of(&matrices[0]).unwrap(), &matrices.each_ref());
        for (lane, matrix) in matrices.iter().enumerate() {
            let negative = DMatrix::from(matrix).symmetric_eigenvalues().iter().filter(|&&x| x < 0.0).count();
            prop_assert_eq!(pack.negative_eigenvalues(lane), Some(negative));
        }
        let refusal = Solver::each(&matrices.each_ref(), SolverKind::Cholesky);
        prop_assert!(matches!(refusal, Err(LinalgError::Indefinite)));
    }

    #[test]
    fn a_tridiagonal_matrix_has_its_dense_eigenpairs(len in 1..40usize, seed in 0..1000u64) {
        let (diagonal, beside) = (noise(len, seed), noise(len, seed + 1).map(|x| if x > 0.8 { 0.0 } else { x }));
        let entry = |i: usize, j: usize| [diagonal[i], beside[i.min(j)], 0.0][i.abs_diff(j).min(2)];
        let solve = |rows| tridiagonal::eigenpairs(diagonal.as_slice(), beside.as_slice(), rows).unwrap();
        let (values, vectors) = solve(0..len);
        let rebuilt = &vectors * DMatrix::from_diagonal(&values.into()) * vectors.transpose();
        prop_assert!((rebuilt - DMatrix::from_fn(len, len, entry)).amax() < 1e-13);
        prop_assert!((vectors.tr_mul(&vectors) - DMatrix::identity(len, len)).amax() < 1e-13);
        prop_assert_eq!(solve(len - 1..len).1, vectors.rows(len - 1, 1));
    }

    /// Each pencil consists of several equal blocks, so every eigenvalue has that multiplicity.
    #[test]
    fn the_search_finds_every_eigenpair_below_the_threshold(
        len in 2..25usize, blocks in 1..4usize, threshold in 0.01..0.99f64, seed in 0..1000u64,
    ) {
        let repeated = |block: Matrix| {
            let copy = |k: usize| block.triplet_iter().map(move |(i, j, &x)| (k * len + i, k * len + j, x));
            from_entries(blocks * len, blocks * len, (0..blocks).flat_map(copy))
        };
        let lefts = Vec::from_iter((0..5).map(|k| repeated(laplacian(len, seed, seed + k, 0.0))));
        let right = |k: u64| repeated(laplacian(len, seed, seed + 10 + k, 0.3));
        let pencils = Vec::from_iter(lefts.iter().zip(0..).map(|(left, k)| Pencil { left, right: right(k) }));
        for (Pencil { left, right }, found) in pencils.iter().zip(eigenpairs_below(&pencils, threshold).unwrap().unwrap()) {
            let root = DMatrix::from(right).cholesky().unwrap().l().try_inverse().unwrap();
            let dense = ascending(SymmetricEigen::new(&root * DMatrix::from(*left) * root.transpose()).eigenvalues.as_slice());
            let count = dense.partition_point(|&value| value < threshold);
            prop_assert_eq!(found.pairs.len(), count);
            for (pair, value) in found.pairs.iter().zip(&dense) {
                prop_assert!((pair.value - value).abs() < 1e-9);
                prop_assert!((apply(left, &pair.vector) - apply(right, &pair.vector) * pair.value).amax() < 1e-5);
            }
            prop_assert_eq!(found.next_value.is_some(), count < dense.len());
            prop_assert!(found.next_value.is_none_or(|next| (next - dense[count]).abs() < 1e-6));
        }
    }
}
