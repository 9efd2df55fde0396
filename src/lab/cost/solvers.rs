//! The costs of the linear algebra that all laboratories use.

use super::Cost;
use crate::iteration::GMRES_BUDGET;
use crate::linalg::SolverKind;
use crate::linalg::eigen::most_dimensions;

/// The kind of a matrix on a two-dimensional grid, which decides how much its factor fills in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sparsity {
    /// The Laplacian on a clamped lattice, for which there is a sine transform.
    Lattice,
    FivePoint,
    /// Q1 elements, or P1 with a mass matrix or on an unstructured grid.
    NinePoint,
    /// P2 elements, or Stokes flow with its penalty.
    Quadratic,
    /// A matrix whose factor has about so many times the entries of a five-point matrix's.
    Denser(f64),
}

/// A symmetric positive definite system.
#[derive(Debug, Clone, Copy)]
pub struct System {
    pub unknowns: f64,
    pub sparsity: Sparsity,
    pub solver: SolverKind,
    /// The greatest value of the coefficient over the least.
    pub contrast: f64,
}

impl System {
    /// A system that is solved directly, as that of a reference solution always is.
    pub fn direct(unknowns: f64, sparsity: Sparsity) -> Self {
        Self { unknowns, sparsity, solver: SolverKind::Direct, contrast: 1.0 }
    }

    fn density(&self) -> f64 {
        match self.sparsity {
            Sparsity::Lattice | Sparsity::FivePoint => 1.0,
            Sparsity::NinePoint => 1.8,
            Sparsity::Quadratic => 2.2,
            Sparsity::Denser(density) => density,
        }
    }

    fn is_transformed(&self) -> bool {
        self.sparsity == Sparsity::Lattice && self.solver == SolverKind::Direct
    }

    /// With a good ordering, the factor of n unknowns has about n log n entries and takes n^1.5 operations.
    fn entries_per_unknown(&self) -> f64 {
        self.density() * (3.0 * self.unknowns.max(1.0).log2() - 16.0).max(6.0)
    }

    /// Assembling the matrix from its elements' entries, and preparing its solver.
    pub fn factor(&self) -> Cost {
        let (n, density) = (self.unknowns, self.density());
        match self.solver {
            _ if self.is_transformed() => Cost::each(30.0, 20.0) * n,
            SolverKind::Cg => Cost::each(400.0, 160.0) * (density * n),
            _ => {
                Cost::each(
                    density * (1500.0 + 2.0 * density * n.sqrt()),
                    130.0 * density + 11.0 * self.entries_per_unknown(),
                ) * n
            }
        }
    }

    /// The time of one solve.
    pub fn solve(&self) -> Cost {
        let nanoseconds = match self.solver {
            _ if self.is_transformed() => 60.0,
            SolverKind::Cg => {
                let steps = (20.0 + 1.3 * self.unknowns.sqrt()) * (1.0 + self.contrast.log10() / 3.0);
                steps.min(2.0 * self.unknowns) * (12.0 + 12.0 * self.density())
            }
            _ => 60.0 + 3.5 * self.entries_per_unknown(),
        };
        Cost::each(nanoseconds, 0.0) * self.unknowns
    }

    /// The time for each of many right-hand sides that a factorisation solves for at once.
    pub fn solve_in_batch(&self) -> Cost {
        self.solve() * if self.solver == SolverKind::Cg || self.is_transformed() { 1.0 } else { 0.5 }
    }
}

/// An eigenvalue solve that keeps its Krylov basis, and is expected to settle within so many `steps`. Each applies an
/// operator to `len` unknowns at the cost `apply`.
pub fn arnoldi(len: f64, steps: f64, apply: Cost) -> Cost {
    let k = steps.min(len).min(most_dimensions(len.max(1.0) as usize) as f64);
    // Each vector is orthogonalised twice, and the small dense eigenvalue problem is solved as the basis grows.
    Cost::time(k * apply.seconds) + Cost::each(1.2 * k, 8.0) * (k * len) + Cost::each(25.0, 0.0) * k.powi(3)
}

/// What GMRES adds to so many steps on `len` unknowns: the memory of its vectors, and its mean time in one step.
pub fn gmres_basis(len: f64, steps: f64) -> Cost {
    let kept = steps.min(GMRES_BUDGET as f64 / (2.0 * len) + 1.0);
    Cost::each(1.2, 16.0) * (kept * len)
}
