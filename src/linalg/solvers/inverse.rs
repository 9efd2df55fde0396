//! The inverse of any square sparse matrix, by the cheapest factorisation that its entries allow.

use std::cell::OnceCell;

use nalgebra::DMatrix;

use super::lu::Lu;
use super::{Solver, SolverKind, Work};
use crate::linalg::eigen::noise;
use crate::linalg::operator::{Lanes, by_columns};
use crate::linalg::{Matrix, Operator, Result, Vector, apply};

/// A solve that leaves more than this share of a test load shows that the matrix is singular to working precision.
const SINGULAR_RESIDUAL: f64 = 1e-3;

/// Why a matrix has no inverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Singular {
    /// A row is zero, or the diagonal of a triangular matrix holds a zero.
    ZeroPivot,
    /// The matrix maps the constant vector to zero, as the Neumann matrix of a floating subdomain does.
    ConstantKernel,
    Otherwise,
}

enum Factors {
    /// The reciprocals of the diagonal.
    Diagonal(Vector),
    /// A triangular matrix is its own factor.
    Lower,
    Upper,
    Definite(Solver),
    General(Lu),
}

pub struct Inverse {
    matrix: Matrix,
    factors: Factors,
    work: OnceCell<Work>,
}

impl Inverse {
    /// `kind` chooses the solver for a symmetric positive definite matrix. If `may_be_dependent`, a semidefinite matrix is
    /// accepted too: it is the Galerkin matrix of functions that need not be independent, and only meets loads in its range.
    pub fn new(
        matrix: Matrix,
        kind: SolverKind,
        may_be_dependent: bool,
    ) -> std::result::Result<Self, Singular> {
        let has_entry =
            |side: fn(&usize, &usize) -> bool| matrix.triplet_iter().any(|(i, j, _)| side(&i, &j));
        let (has_upper, has_lower, diagonal) =
            (has_entry(usize::lt), has_entry(usize::gt), diagonal(&matrix));
        let has_zero_row = matrix.row_iter().any(|row| row.values().iter().all(|&x| x == 0.0));
        let factors = match (has_lower, has_upper) {
            (true, true) if !has_zero_row => factorise(&matrix, kind, may_be_dependent)?,
            _ if has_zero_row || diagonal.iter().any(|&x| x == 0.0) => return Err(Singular::ZeroPivot),
            (false, false) => Factors::Diagonal(diagonal.map(f64::recip)),
            (true, _) => Factors::Lower,
            (false, true) => Factors::Upper,
        };
        Ok(Self { matrix, factors, work: OnceCell::new() })
    }

    /// The inverses of many matrices, which are factored together. `None` unless all are symmetric and positive definite,
    /// and none is diagonal.
    pub fn of_all_definite(matrices: &[&Matrix], kind: SolverKind) -> Option<Vec<Self>> {
        let is_plausible = |matrix: &&Matrix| {
            matrix.nnz() > matrix.nrows() && !has_constant_kernel(matrix) && is_symmetric(matrix)
        };
        let solvers = matrices.iter().all(is_plausible).then(|| Solver::each(matrices, kind))?.ok()?;
        let checked = |(solver, &matrix): (Solver, &&Matrix)| {
            let load = test_load(matrix);
            solver.apply(&load).ok().filter(|x| solves(matrix, x, &load))?;
            Some(Self { matrix: matrix.clone(), factors: Factors::Definite(solver), work: OnceCell::new() })
        };
        solvers.into_iter().zip(matrices).map(checked).collect()
    }

    /// Whether the matrix had to be factored, as a diagonal or a triangular one need not be.
    pub fn is_factored(&self) -> bool {
        matches!(self.factors, Factors::Definite(_) | Factors::General(_))
    }

    /// A definite matrix counts as solved by sparse Cholesky.
    pub fn work(&self) -> Work {
        let alike = |factor, count| Work { factor, solve: count, entries: count };
        *self.work.get_or_init(|| match &self.factors {
            Factors::Definite(_) => Work::of(&self.matrix).unwrap_or(alike(f64::INFINITY, f64::INFINITY)),
            Factors::General(lu) => lu.work(),
            _ => alike(0.0, self.matrix.nnz() as f64),
        })
    }

    /// Forward or back substitution, which takes the rows in this order.
    fn substitute(&self, rows: impl Iterator<Item = usize>, rhs: &Vector) -> Vector {
        let ((offsets, columns, values), mut x) = (self.matrix.csr_data(), rhs.clone());
        let unknowns = x.as_mut_slice();
        for i in rows {
            let (mut rest, mut pivot) = (unknowns[i], 1.0);
            for (&j, &entry) in columns[offsets[i]..offsets[i + 1]].iter().zip(&values[offsets[i]..]) {
                if j == i {
                    pivot = entry;
                } else {
                    rest -= entry * unknowns[j];
                }
            }
            unknowns[i] = rest * pivot.recip();
        }
        x
    }
}

/// The entries on the diagonal of a square matrix.
pub fn diagonal(matrix: &Matrix) -> Vector {
    Vector::from_fn(matrix.nrows(), |i, _| matrix.get_entry(i, i).map_or(0.0, |entry| entry.into_value()))
}

/// The diagonal of the Galerkin matrix of functions that may be dependent is raised by this share.
pub const DEPENDENCE_SHIFT: f64 = 1e-13;

fn factorise(
    matrix: &Matrix,
    kind: SolverKind,
    may_be_dependent: bool,
) -> std::result::Result<Factors, Singular> {
    if !may_be_dependent && has_constant_kernel(matrix) {
        return Err(Singular::ConstantKernel);
    }
    let load = if may_be_dependent { apply(matrix, &test_load(matrix)) } else { test_load(matrix) };
    let solves = |x: Vector| solves(matrix, &x, &load);
    if is_symmetric(matrix) {
        let mut shifted = matrix.clone();
        if may_be_dependent {
            shifted
                .triplet_iter_mut()
                .filter(|(i, j, _)| i == j)
                .for_each(|(.., x)| *x *= 1.0 + DEPENDENCE_SHIFT);
        }
        let solver = Solver::new(shifted, if may_be_dependent { SolverKind::Cholesky } else { kind });
        if let Some(solver) = solver.ok().filter(|solver| solver.apply(&load).is_ok_and(solves)) {
            return Ok(Factors::Definite(solver));
        }
    }
    Lu::new(matrix)
        .filter(|lu| solves(lu.solve(load.clone())))
        .map(Factors::General)
        .ok_or(Singular::Otherwise)
}

fn has_constant_kernel(matrix: &Matrix) -> bool {
    let sums_to_zero = |values: &[f64]| {
        values.iter().sum::<f64>().abs() <= 1e-14 * values.iter().map(|x| x.abs()).sum::<f64>()
    };
    matrix.row_iter().all(|row| sums_to_zero(row.values()))
}

fn test_load(matrix: &Matrix) -> Vector {
    noise(matrix.nrows(), 1).add_scalar(1.0)
}

fn solves(matrix: &Matrix, x: &Vector, load: &Vector) -> bool {
    (apply(matrix, x) - load).norm() <= SINGULAR_RESIDUAL * load.norm()
}

/// Whether the matrix equals its transpose, up to the round-off of the products that have formed it.
fn is_symmetric(matrix: &Matrix) -> bool {
    let sizes = diagonal(matrix).map(|x| x.abs().sqrt());
    matrix.triplet_iter().all(|(i, j, &x)| {
        let mirrored = matrix.get_entry(j, i).map_or(0.0, |entry| entry.into_value());
        (x - mirrored).abs() <= 1e-10 * sizes[i] * sizes[j]
    })
}

impl Operator for Inverse {
    fn size(&self) -> usize {
        self.matrix.nrows()
    }

    fn apply(&self, rhs: &Vector) -> Result<Vector> {
        match &self.factors {
            Factors::Diagonal(reciprocals) => Ok(rhs.component_mul(reciprocals)),
            Factors::Lower => Ok(self.substitute(0..rhs.len(), rhs)),
            Factors::Upper => Ok(self.substitute((0..rhs.len()).rev(), rhs)),
            Factors::Definite(solver) => solver.apply(rhs),
            Factors::General(lu) => Ok(lu.solve(rhs.clone())),
        }
    }

    fn apply_many(&self, block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        match &self.factors {
            Factors::Definite(solver) => solver.apply_many(block),
            _ => by_columns(self, block),
        }
    }

    fn lane(&self) -> Option<(&dyn Lanes, usize)> {
        if let Factors::Definite(solver) = &self.factors { solver.lane() } else { None }
    }
}
