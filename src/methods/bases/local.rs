//! The local problems, which give the corrections q of the four bilinear functions φ on a coarse cell T. They are solved
//! on its neighbourhood ω, among the fine functions that vanish outside ω and on the fixed sides. Those of MsFEM vanish on
//! all of ∂ω.
//!
//! ```text
//! MsFEM   a_ω(q, w) = a_ω(φ, w)    for all w
//! LOD     a_ω(q, w) = a_T(φ, w)    for all w with I_H w = 0, and I_H q = 0
//! ```
//!
//! For MsFEM ω is T, unless it oversamples as Hou and Wu do. Then φ is continued as a polynomial over ω, and the four
//! φ − q are cut off at T's edges and recombined, so that each is again 1 at one corner and 0 at the others.
//!
//! I_H is the L² projection onto the bilinear functions of each coarse cell, averaged at the free coarse nodes.

use nalgebra::{Cholesky, DMatrix, DMatrixView, Dyn, Matrix4, Vector4};

use super::layout::{Kind, Layout, LocalProblem};
use crate::fem::quads::{Block, CORNERS, at_corners};
use crate::fem::{Bilinear, Space};
use crate::linalg::{LinalgError, Operator, Solver, SolverKind, Vector};
use crate::methods::rectangle::FineOperator;
use crate::words::say;
use crate::{Error, Result};

/// A neighbourhood's factored matrix, which serves all equal neighbourhoods.
pub struct Neighbourhood {
    layout: Layout,
    solver: Solver,
    kernel: Option<Kernel>,
}

/// Keeps the factored neighbourhood of the last local problem for the next ones.
pub struct Neighbourhoods {
    layout: Layout,
    pub solver: SolverKind,
    last: Option<(usize, Neighbourhood)>,
}

impl Neighbourhoods {
    pub fn new(layout: Layout, solver: SolverKind) -> Self {
        Self { layout, solver, last: None }
    }

    pub fn of(&mut self, fine: &FineOperator, problem: &LocalProblem) -> Result<&Neighbourhood> {
        let neighbourhood = match self.last.take().filter(|(number, _)| *number == problem.neighbourhood) {
            Some((_, kept)) => kept,
            None => Neighbourhood::new(fine, self.layout, problem.cells[0], self.solver)?,
        };
        Ok(&self.last.insert((problem.neighbourhood, neighbourhood)).1)
    }

    pub fn clear(&mut self) {
        self.last = None;
    }
}

/// The fine functions among which a cell's local problem is solved.
pub fn space_around(layout: Layout, cell: [usize; 2]) -> Bilinear {
    let around = layout.neighbourhood(cell);
    let outer = layout.coarse.sides_of(around);
    let is_free = |axis: usize, end: usize| layout.is_lod() && outer[axis][end] && !layout.fixed[axis][end];
    let clamped = [0, 1].map(|axis| [0, 1].map(|end| !is_free(axis, end)));
    Bilinear::continuous(layout.fine()).on(layout.refined(around)).clamped_on(clamped)
}

impl Neighbourhood {
    fn new(fine: &FineOperator, layout: Layout, cell: [usize; 2], kind: SolverKind) -> Result<Self> {
        let solver = Solver::new(fine.matrix(space_around(layout, cell)), kind)?;
        let kernel = layout.is_lod().then(|| Kernel::new(layout, cell, &solver));
        Ok(Self { layout, kernel: kernel.transpose()?, solver })
    }

    /// The solutions for the right sides in the columns of `loads`.
    pub fn solve(&self, loads: DMatrix<f64>) -> Result<DMatrix<f64>> {
        let mut solutions = self.solver.apply_many(loads)?;
        if let Some(kernel) = &self.kernel {
            kernel.project(&mut solutions);
        }
        Ok(solutions)
    }

    /// A cell's corrections, with a column for each of its corners and a row for each fine node of the cells that they reach.
    pub fn corrections(&self, fine: &FineOperator, cell: [usize; 2]) -> Result<DMatrix<f64>> {
        let (layout, space) = (self.layout, space_around(self.layout, cell));
        let sources = if self.kernel.is_some() { Block::of_cell(cell, layout.ratio) } else { space.block };
        let load = |corner| {
            let hat = |at| Vector4::from(at_corners(at, |node| layout.shape(cell, corner, node)));
            space.assemble_on(sources, |at| (fine.element(at) * hat(at)).into())
        };
        let solutions = self.solve(DMatrix::from_columns(&CORNERS.map(load)))?;
        let q =
            |k: usize, node| space.nodal_value(&solutions.as_slice()[k * space.len()..][..space.len()], node);
        let nodes = layout.refined(layout.reached(cell)).nodes();
        let tabulated = |value: &dyn Fn(usize, [usize; 2]) -> f64| {
            let values = (0..4).flat_map(|k| nodes.cells().map(move |node| value(k, node)));
            DMatrix::from_vec(nodes.len(), 4, values.collect())
        };
        if !matches!(layout.kind, Kind::Msfem { oversampling: 1.. }) {
            return Ok(tabulated(&q));
        }
        let harmonic = |node| Vector4::from_fn(|k, _| layout.shape(cell, CORNERS[k], node) - q(k, node));
        let at_corner = |[a, b]: [usize; 2]| harmonic([cell[0] + a, cell[1] + b].map(|i| i * layout.ratio));
        let mixture = Matrix4::from_columns(&CORNERS.map(at_corner)).try_inverse();
        let mixture = mixture.ok_or_else(|| Error::at("oversampling", say!("failure.oversampling")))?;
        Ok(tabulated(&|k, node| layout.shape(cell, CORNERS[k], node) - (mixture * harmonic(node))[k]))
    }
}

/// The kernel of I_H within a neighbourhood: the w with Cᵀ w = 0.
struct Kernel {
    /// C is the Kronecker product of these two, for x and y.
    constraints: [DMatrix<f64>; 2],
    /// A⁻¹ C.
    responses: DMatrix<f64>,
    /// Cᵀ A⁻¹ C.
    schur: Cholesky<f64, Dyn>,
}

/// Along one axis, orthonormal columns that span the functionals v ↦ (I_H v)(z) of the neighbourhood's coarse nodes z.
pub fn constraints(layout: Layout, cell: [usize; 2], axis: usize) -> DMatrix<f64> {
    let (space, nodes, n) =
        (space_around(layout, cell), layout.free_nodes_on(cell), layout.coarse.density as f64);
    let (mut columns, mut rows) = (Vec::<Vector>::new(), 0);
    for z in nodes.start[axis]..nodes.end[axis] {
        // On a cell, the L² projection's value at one end is the mean of (4 − 6t) v, with t = 0 there and 1 at the other.
        let dual = |t: f64| if t < 1.0 { (2.0 - 3.0 * t) * n } else { 0.0 };
        let mut column =
            space.line_load(axis, |x| dual((x - layout.coarse.position([z, z])[axis]).abs() * n));
        rows = column.len();
        for known in &columns {
            column.axpy(-known.dot(&column), known, 1.0);
        }
        // With few fine cells to a coarse one, some constraints follow from the others.
        columns.extend(column.try_normalize(1e-9));
    }
    DMatrix::from_vec(rows, columns.len(), columns.iter().flatten().copied().collect())
}

/// Cᵀ times each column.
fn constrained([across, up]: &[DMatrix<f64>; 2], functions: &DMatrix<f64>) -> DMatrix<f64> {
    let (rows, mut values) = (functions.nrows(), Vec::new());
    for k in 0..functions.ncols() {
        let on_grid = DMatrixView::from_slice(&functions.as_slice()[k * rows..], across.nrows(), up.nrows());
        values.extend_from_slice((across.tr_mul(&on_grid) * up).as_slice());
    }
    DMatrix::from_vec(across.ncols() * up.ncols(), functions.ncols(), values)
}

impl Kernel {
    fn new(layout: Layout, cell: [usize; 2], solver: &Solver) -> Result<Self> {
        let constraints = [0, 1].map(|axis| constraints(layout, cell, axis));
        let responses = solver.apply_many(constraints[1].kronecker(&constraints[0]))?;
        let schur = constrained(&constraints, &responses).cholesky().ok_or(LinalgError::Indefinite)?;
        Ok(Self { constraints, responses, schur })
    }

    /// Projects each column onto the kernel, orthogonally in the energy.
    fn project(&self, functions: &mut DMatrix<f64>) {
        *functions -= &self.responses * self.schur.solve(&constrained(&self.constraints, functions));
    }
}
