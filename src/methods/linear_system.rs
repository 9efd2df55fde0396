//! A problem as one system of equations, and what the two plainest solvers spend on it.

use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;

use crate::Result;
use crate::iteration::{Effort, Krylov, Tally};
use crate::linalg::{Scalar, Work, apply, minres_residuals};

/// The Krylov method that competes without a preconditioner.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlainSolver {
    Cg,
    /// For an indefinite matrix, to which CG does not apply.
    Minres,
    /// For a complex symmetric matrix: the recurrences of CG, with scalar products that conjugate neither factor.
    Cocg,
}

/// A x = b, to be solved from x = 0.
pub struct LinearSystem<T = f64> {
    pub matrix: Rc<CsrMatrix<T>>,
    pub load: DVector<T>,
    /// How many times as many unknowns the problem has that this system stands for. It is 1 for the problem's own system.
    pub scale: f64,
}

/// What the two rivals spend on a system, whether that system is real or complex.
pub trait Rivals {
    /// See [`LinearSystem::scale`].
    fn scale(&self) -> f64;

    /// The unknowns of the problem that the system stands for.
    fn unknowns(&self) -> f64;

    /// A number that changes whenever the system does.
    fn fingerprint(&self) -> u64;

    /// Sparse Cholesky, or LU for a complex matrix. In the plane, factoring N unknowns grows like N^1.5, and the factor
    /// like N log N.
    fn direct(&self) -> Result<Tally>;

    /// The `solver` without a preconditioner, and whether it has reduced the residual by the `tolerance` within `most`
    /// multiplications. Its iterations grow like √N.
    fn plain(&self, solver: PlainSolver, tolerance: f64, most: f64) -> (Tally, bool);
}

impl<T: Scalar> Rivals for LinearSystem<T> {
    fn scale(&self) -> f64 {
        self.scale
    }

    fn unknowns(&self) -> f64 {
        self.scale * self.load.len() as f64
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.matrix.col_indices().iter().for_each(|&column| hasher.write_usize(column));
        let numbers = self.matrix.values().iter().chain(self.load.as_slice());
        numbers
            .flat_map(|z| [z.real(), z.imaginary()])
            .chain([self.scale])
            .for_each(|number| hasher.write_u64(number.to_bits()));
        hasher.finish()
    }

    fn direct(&self) -> Result<Tally> {
        let (work, scale, n) = (Work::of(&self.matrix)?, self.scale, self.unknowns());
        let Work { factor, solve, entries } = if T::IS_COMPLEX { work.as_lu() } else { work };
        let fill = scale * (1.0 + scale.ln() / (self.load.len().max(2) as f64).ln());
        let numbers = fill * entries + scale * self.matrix.nnz() as f64 + 2.0 * n;
        // The lines that cut a square in halves, quarters and so on have √N + √N/2 + √N/2 + … = 3√N unknowns along any one
        // branch. Processors that share such a line eliminate its unknowns one after another, and
        // broadcast the column of each.
        let columns = 3.0 * n.sqrt();
        let setup =
            Effort { exchanges: columns, global_sums: columns, ..Effort::of(factor * scale * scale.sqrt()) };
        Ok(Self::in_real_numbers(Tally { setup, ..Tally::of(0.0, fill * solve, numbers) }))
    }

    fn plain(&self, solver: PlainSolver, tolerance: f64, most: f64) -> (Tally, bool) {
        let (product, n) = (Tally::matrix(self.matrix.nnz() as f64), self.load.len());
        let step = match solver {
            PlainSolver::Cg | PlainSolver::Cocg => product,
            // MINRES scales or updates four more vectors than CG in a step, and stores two more.
            PlainSolver::Minres => product + Tally::of(0.0, 4.0 * n as f64, 2.0 * n as f64),
        };
        let limit =
            (most / Self::in_real_numbers(step + Effort::of(5.0 * n as f64)).solve.multiplications) as usize;
        let goal = tolerance * self.load.norm();
        let residuals: Box<dyn Iterator<Item = f64>> = match solver {
            PlainSolver::Cg | PlainSolver::Cocg => Box::new(self.cg_residuals()),
            PlainSolver::Minres => Box::new(minres_residuals(&self.matrix, &self.load)),
        };
        let (mut iterations, mut has_converged) = (0, false);
        for (number, residual) in residuals.take(limit + 1).enumerate() {
            (iterations, has_converged) = (number, residual <= goal);
            if has_converged {
                break;
            }
        }
        // The unknowns of a modelled problem need not fit a `usize`, so the count is scaled afterwards.
        let Tally { solve, numbers, .. } = Self::in_real_numbers(Krylov::Cg.tally(n, iterations, step));
        let solve =
            Effort { multiplications: self.scale * solve.multiplications, ..solve } * self.scale.sqrt();
        (Tally { solve, numbers: self.scale * numbers, ..Tally::default() }, has_converged)
    }
}

impl<T: Scalar> LinearSystem<T> {
    /// A count of operations on the system's numbers, as a count of real ones.
    fn in_real_numbers(tally: Tally) -> Tally {
        if T::IS_COMPLEX { tally.in_complex_numbers() } else { tally }
    }

    /// The norms of the residuals of CG, or for a complex matrix of COCG, from x = 0 on. They end if the method breaks down.
    fn cg_residuals(&self) -> impl Iterator<Item = f64> {
        let (mut residual, mut direction) = (self.load.clone(), self.load.clone());
        let mut square = residual.dot(&residual);
        std::iter::successors(Some(self.load.norm()), move |_| {
            let image = apply(&self.matrix, &direction);
            residual.axpy(-square / direction.dot(&image), &image, T::one());
            let previous = std::mem::replace(&mut square, residual.dot(&residual));
            direction.axpy(T::one(), &residual, square / previous);
            Some(residual.norm()).filter(|norm| norm.is_finite())
        })
    }
}
