//! A saddle point system [A Bᵀ; B 0], solved through the Cholesky factor of A + γ BᵀB.

use nalgebra::DMatrix;

use crate::linalg::{
    Matrix, Operator, Result, Solver, SolverKind, Vector, apply, apply_transpose, from_entries, submatrix,
};

/// γ, for entries of order one. The penalty's error falls like 1/γ and round-off grows like γ.
const PENALTY: f64 = 1e7;

pub struct SaddleSolver {
    constraint: Matrix,
    penalised: Solver,
}

impl SaddleSolver {
    /// Factors the system, in which A is the block of the first `primal` unknowns.
    pub fn new(matrix: &Matrix, primal: usize) -> Result<Self> {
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

    /// Solves `matrix` itself, by refinement until only round-off is left.
    pub fn solve(&self, matrix: &Matrix, load: &Vector) -> Result<Vector> {
        let (mut solution, mut residual) = (Vector::zeros(load.len()), load.clone());
        loop {
            let before = residual.norm();
            solution += &self.apply(&residual)?;
            residual = load - apply(matrix, &solution);
            let has_fallen = residual.norm() < before / 2.0;
            if !has_fallen {
                return Ok(solution);
            }
        }
    }
}

/// The inverse of the matrix with −1/γ in place of its zero block: close enough for a preconditioner.
impl Operator for SaddleSolver {
    fn size(&self) -> usize {
        self.constraint.ncols() + self.constraint.nrows()
    }

    fn apply(&self, load: &Vector) -> Result<Vector> {
        Ok(self.apply_many(DMatrix::from_column_slice(load.len(), 1, load.as_slice()))?.column(0).into())
    }

    fn apply_many(&self, mut block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        let primal = self.constraint.ncols();
        for mut column in block.column_iter_mut() {
            let (mut force, demand) = column.rows_range_pair_mut(..primal, primal..);
            force.axpy(PENALTY, &apply_transpose(&self.constraint, &demand.into()), 1.0);
        }
        let solutions = self.penalised.apply_many(block.rows(0, primal).into())?;
        for (mut column, u) in block.column_iter_mut().zip(solutions.column_iter()) {
            column.rows_range_mut(..primal).copy_from(&u);
            let mut multiplier = column.rows_range_mut(primal..);
            multiplier -= apply(&self.constraint, &u.into());
            multiplier *= -PENALTY;
        }
        Ok(block)
    }
}
