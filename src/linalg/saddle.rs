//! A saddle point system [A Bᵀ; B 0], solved through the Cholesky factor of A + γ BᵀB.

use nalgebra::DMatrix;

use super::{
    LinalgError, Matrix, Solver, SolverKind, Vector, apply, apply_transpose, from_entries, submatrix,
};

/// γ, for entries of order one. The penalty's error falls like 1/γ and round-off grows like γ.
const PENALTY: f64 = 1e7;

pub struct SaddleSolver {
    constraint: Matrix,
    penalised: Solver,
}

impl SaddleSolver {
    /// A is the block of the first `primal` unknowns.
    pub fn new(matrix: &Matrix, primal: usize) -> Result<Self, LinalgError> {
        let all: Vec<usize> = (0..matrix.nrows()).collect();
        let constraint = submatrix(matrix, &all[primal..], &all[..primal]);
        let mut entries: Vec<_> = (matrix.triplet_iter().filter(|&(i, j, _)| i.max(j) < primal))
            .map(|(i, j, &a)| (i, j, a))
            .collect();
        for row in constraint.row_iter() {
            let terms = || row.col_indices().iter().zip(row.values());
            entries.extend(terms().flat_map(|(&i, a)| terms().map(move |(&j, b)| (i, j, PENALTY * a * b))));
        }
        let penalised = Solver::new(from_entries(primal, primal, entries), SolverKind::Cholesky)?;
        Ok(Self { constraint, penalised })
    }

    /// Solves with −1/γ in place of the zero block, for each right-hand side: close enough for a preconditioner.
    pub fn approximate(&self, loads: &[Vector]) -> Result<Vec<Vector>, LinalgError> {
        let (dual, primal) = (self.constraint.nrows(), self.constraint.ncols());
        let demand = |load: &Vector| load.rows(primal, dual).clone_owned();
        let mut block = DMatrix::zeros(primal, loads.len());
        for (mut column, load) in block.column_iter_mut().zip(loads) {
            column.copy_from(
                &(apply_transpose(&self.constraint, &demand(load)) * PENALTY + load.rows(0, primal)),
            );
        }
        let block = self.penalised.solve_many(block)?;
        let solutions = block.column_iter().zip(loads).map(|(u, load)| {
            let multiplier = (apply(&self.constraint, &u.clone_owned()) - demand(load)) * PENALTY;
            Vector::from_iterator(primal + dual, u.iter().chain(&multiplier).copied())
        });
        Ok(solutions.collect())
    }

    /// Solves `matrix` itself, by refinement until only round-off is left.
    pub fn solve(&self, matrix: &Matrix, load: &Vector) -> Result<Vector, LinalgError> {
        let (mut solution, mut residual) = (Vector::zeros(load.len()), load.clone());
        loop {
            let before = residual.norm();
            solution += &self.approximate(&[residual])?[0];
            residual = load - apply(matrix, &solution);
            let has_fallen = residual.norm() < before / 2.0;
            if !has_fallen {
                return Ok(solution);
            }
        }
    }
}
