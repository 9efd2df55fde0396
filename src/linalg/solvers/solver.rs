//! A symmetric positive definite system, prepared once and solved for many right-hand sides.

use std::rc::Rc;

use nalgebra::{DMatrix, Vector2};

use super::cholesky::Cholesky;
use super::pack::{LANES, MAX_PACKED_ROWS, Pack, Pattern, by_pattern};
use super::ssor::SsorCg;
use crate::interrupt::checkpoint;
use crate::linalg::operator::{Lanes, by_columns};
use crate::linalg::{GridSolver, LinalgError, Matrix, Operator, Result, Symmetric, Vector, dissection};

/// The most rows of a dense block of an inverse. The block then takes 8 MB.
const MAX_DENSE: usize = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SolverKind {
    /// A fast sine transform where the matrix allows it, and otherwise Cholesky.
    Direct,
    /// Sparse Cholesky.
    Cholesky,
    /// Conjugate gradients with an SSOR preconditioner.
    Cg,
}

pub enum Solver {
    Empty,
    Grid(GridSolver),
    Cholesky(Cholesky),
    /// One lane of a pack.
    Packed(Rc<Pack>, usize),
    Cg(SsorCg),
}

impl Solver {
    pub fn new(matrix: Matrix, kind: SolverKind) -> Result<Self> {
        Self::with_positions(&matrix, kind, None)
    }

    /// A solver for each matrix. Small matrices with one pattern of entries are factored in packs.
    pub fn each(matrices: &[&Matrix], kind: SolverKind) -> Result<Vec<Self>> {
        let mut solvers = Vec::from_iter(matrices.iter().map(|matrix| Self::by_sine_transform(matrix, kind)));
        for mut group in by_pattern(matrices.iter().copied()) {
            let first = matrices[group[0]];
            group.retain(|&index| solvers[index].is_none());
            // A pack takes the memory of four factors, however many of its lanes are in use.
            group.truncate(if group.len() % LANES == 1 { group.len() - 1 } else { group.len() });
            if kind == SolverKind::Cg || group.is_empty() || !(1..=MAX_PACKED_ROWS).contains(&first.nrows()) {
                continue;
            }
            let pattern = Pattern::of(first)?;
            for indices in group.chunks(LANES) {
                let members = Vec::from_iter(indices.iter().map(|&index| matrices[index]));
                for (&index, solver) in indices.iter().zip(Self::packed(&pattern, &members)?) {
                    solvers[index] = Some(solver);
                }
            }
        }
        let alone = |matrix| Self::with_positions(matrix, kind, None);
        solvers
            .into_iter()
            .zip(matrices)
            .map(|(solver, matrix)| solver.map_or_else(|| alone(matrix), Ok))
            .collect()
    }

    /// The solvers for the matrices of one pack.
    pub(in crate::linalg) fn packed(pattern: &Rc<Pattern>, matrices: &[&Matrix]) -> Result<Vec<Self>> {
        let pack = Rc::new(Pack::new(pattern, matrices));
        let solver = |lane| match pack.negative_eigenvalues(lane) {
            Some(0) => Ok(Self::Packed(pack.clone(), lane)),
            _ => Err(LinalgError::Indefinite),
        };
        (0..matrices.len()).map(solver).collect()
    }

    fn by_sine_transform(matrix: &Matrix, kind: SolverKind) -> Option<Self> {
        (kind == SolverKind::Direct && matrix.nrows() > 0)
            .then(|| GridSolver::recognise(matrix))?
            .map(Self::Grid)
    }

    /// The solver for the block of a matrix at these ascending nodes. For all inner nodes of a five-point stencil, a sine
    /// transform needs no entries at all. `positions` are those of all nodes, as in [`with_positions`](Self::with_positions).
    pub fn of_block(
        matrix: &Symmetric,
        nodes: &[usize],
        kind: SolverKind,
        positions: Option<&[Vector2<f64>]>,
    ) -> Result<Self> {
        if let (SolverKind::Direct, Symmetric::FivePoint(stencil)) = (kind, matrix)
            && stencil.has_inner_nodes(nodes)
            && let Some(solver) = GridSolver::of_stencil(stencil)
        {
            return Ok(Self::Grid(solver));
        }
        let positions = positions.map(|all| Vec::from_iter(nodes.iter().map(|&node| all[node])));
        Self::with_positions(&matrix.block(nodes), kind, positions.as_deref())
    }

    /// Given the positions of the unknowns on a quasi-uniform grid, Cholesky orders them by nested dissection, which is quicker.
    pub fn with_positions(
        matrix: &Matrix,
        kind: SolverKind,
        positions: Option<&[Vector2<f64>]>,
    ) -> Result<Self> {
        checkpoint();
        if matrix.nrows() == 0 {
            return Ok(Self::Empty);
        }
        if let Some(solver) = Self::by_sine_transform(matrix, kind) {
            return Ok(solver);
        }
        match kind {
            SolverKind::Direct | SolverKind::Cholesky => {
                let order = positions.map(|positions| dissection(matrix, positions));
                Cholesky::new(matrix, order.as_deref()).map(Self::Cholesky)
            }
            SolverKind::Cg => SsorCg::new(matrix).map(Self::Cg),
        }
    }

    /// The entries of the inverse between a few unknowns, where a Green's function gives them without a solve.
    pub fn inverse_between(&self, unknowns: &[usize]) -> Option<DMatrix<f64>> {
        match self {
            Self::Grid(solver) if unknowns.len() <= MAX_DENSE => Some(solver.inverse_between(unknowns)),
            _ => None,
        }
    }

    pub fn solve(&self, mut rhs: Vector) -> Result<Vector> {
        checkpoint();
        match self {
            Self::Empty => Ok(rhs),
            Self::Grid(solver) => {
                solver.solve_in_place(rhs.as_mut_slice());
                Ok(rhs)
            }
            Self::Cholesky(factor) => {
                factor.solve_in_place(rhs.as_mut_slice());
                Ok(rhs)
            }
            Self::Packed(pack, lane) => {
                pack.apply_in_place(&[*lane], rhs.as_mut_slice());
                Ok(rhs)
            }
            Self::Cg(solver) => solver.solve(&rhs),
        }
    }
}

/// The inverse of the matrix.
impl Operator for Solver {
    fn size(&self) -> usize {
        match self {
            Self::Empty => 0,
            Self::Grid(solver) => solver.size(),
            Self::Cholesky(factor) => factor.size(),
            Self::Packed(pack, _) => pack.size(),
            Self::Cg(solver) => solver.size(),
        }
    }

    fn apply(&self, rhs: &Vector) -> Result<Vector> {
        self.solve(rhs.clone())
    }

    fn apply_many(&self, mut block: DMatrix<f64>) -> Result<DMatrix<f64>> {
        checkpoint();
        let Self::Cholesky(factor) = self else { return by_columns(self, block) };
        factor.solve_in_place(block.as_mut_slice());
        Ok(block)
    }

    fn lane(&self) -> Option<(&dyn Lanes, usize)> {
        if let Self::Packed(pack, lane) = self { Some((&**pack, *lane)) } else { None }
    }
}
