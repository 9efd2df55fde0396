//! The blocks of the upscaled system, and its Schur complement.
//!
//! Coarse unknowns are numbered row by row over Ω. Fine ones are a matrix with a column for each coarse cell.

use std::collections::HashMap;
use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::line::{Line, bubbles, coarse_basis};
use crate::fem::quads::{CORNERS, Quads};
use crate::linalg::{
    Matrix, Operator, Result, Solver, SolverKind, Triplets, Vector, apply_transpose, gather, kronecker_sum,
    submatrix,
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Settings {
    /// N, coarse cells along a side.
    pub coarse: usize,
    /// M, fine cells along a side of each.
    pub ratio: usize,
    pub penalty: f64,
    pub k: f64,
    pub solver: SolverKind,
}

/// How a cell's fine unknowns meet the coarse ones of the cell and its neighbours.
pub struct Coupling {
    /// The cell's rows of K_cfᵀ, with the columns of [`System::neighbours`].
    pub block: DMatrix<f64>,
    /// K_ff⁻¹ times that.
    response: DMatrix<f64>,
    /// What the cell takes from K_cc.
    complement: DMatrix<f64>,
}

pub struct System {
    pub settings: Settings,
    /// K_cc.
    pub coarse_block: Matrix,
    /// Each of the equal blocks of K_ff.
    pub fine_block: Matrix,
    /// Cells differ only in which of their sides lie on ∂Ω.
    couplings: HashMap<[[bool; 2]; 2], Coupling>,
    local: Solver,
    schur: Solver,
    pub coarse_load: Vector,
    pub fine_load: DMatrix<f64>,
}

impl System {
    pub fn new(settings: Settings) -> Result<Self> {
        let Settings { coarse: n, ratio, penalty, k, solver } = settings;
        let (line, basis, bubbles) =
            (Line::new(n * ratio, penalty, k), coarse_basis(n, ratio), bubbles(n, ratio));
        let side = 2 * ratio - 2;
        let to_coarse = [&line.stiffness, &line.mass].map(|matrix| matrix * &basis);
        let [a, m] = to_coarse.each_ref().map(|matrix| basis.transpose() * matrix);
        let coarse_block = kronecker_sum(&a, &m);
        let [a, m] =
            [&line.stiffness, &line.mass].map(|matrix| submatrix(matrix, &bubbles[..side], &bubbles[..side]));
        let fine_block = kronecker_sum(&a, &m);

        let (amplitude, on_coarse, on_fine) =
            (2.0 * (k * PI).powi(2), apply_transpose(&basis, &line.load), gather(&line.load, &bubbles));
        let mut system = Self {
            coarse_load: on_coarse.kronecker(&on_coarse) * amplitude,
            fine_load: DMatrix::from_fn(side * side, n * n, |node, cell| {
                amplitude * on_fine[cell % n * side + node % side] * on_fine[cell / n * side + node / side]
            }),
            local: Solver::new(fine_block.clone(), solver)?,
            schur: Solver::Empty,
            couplings: HashMap::new(),
            settings,
            coarse_block,
            fine_block,
        };
        let mut schur = Triplets::from(&system.coarse_block);
        for cell @ [i, j] in Quads(n).cells().filter(|_| side > 0) {
            let (kind, neighbours) = (system.kind(cell), system.neighbours(cell));
            if !system.couplings.contains_key(&kind) {
                let block = DMatrix::from_fn(side * side, neighbours.len(), |node, column| {
                    let factors = |fine: usize, coarse| {
                        to_coarse.each_ref().map(|m| m.index_entry(bubbles[fine], coarse).into_value())
                    };
                    let [a_x, m_x] = factors(i * side + node % side, neighbours[column] % (2 * n));
                    let [a_y, m_y] = factors(j * side + node / side, neighbours[column] / (2 * n));
                    a_x * m_y + m_x * a_y
                });
                let response = system.local.apply_many(block.clone())?;
                system
                    .couplings
                    .insert(kind, Coupling { complement: block.tr_mul(&response), block, response });
            }
            for (entry, value) in system.couplings[&kind].complement.iter().enumerate() {
                schur.push(
                    neighbours[entry % neighbours.len()],
                    neighbours[entry / neighbours.len()],
                    -value,
                );
            }
        }
        system.schur = Solver::new(Matrix::from(&schur), solver)?;
        Ok(system)
    }

    fn kind(&self, cell: [usize; 2]) -> [[bool; 2]; 2] {
        cell.map(|i| [i == 0, i + 1 == self.settings.coarse])
    }

    /// The coarse unknowns at a cell's corners.
    pub fn corners(&self, [i, j]: [usize; 2]) -> [usize; 4] {
        CORNERS.map(|[a, b]| (2 * j + b) * 2 * self.settings.coarse + 2 * i + a)
    }

    /// The coarse unknowns of a cell and of those across its edges, which its fine functions reach through {∇v}[u].
    pub fn neighbours(&self, [i, j]: [usize; 2]) -> Vec<usize> {
        let cells = [[i, j], [i.wrapping_sub(1), j], [i + 1, j], [i, j.wrapping_sub(1)], [i, j + 1]];
        cells
            .into_iter()
            .filter(|cell| cell.iter().all(|&i| i < self.settings.coarse))
            .flat_map(|cell| self.corners(cell))
            .collect()
    }

    /// For each cell with fine unknowns: its number, its neighbours' unknowns and its coupling to them.
    pub fn couplings(&self) -> impl Iterator<Item = (usize, Vec<usize>, &Coupling)> {
        let cells = Quads(self.settings.coarse).cells().enumerate();
        cells.filter_map(|(number, cell)| {
            Some((number, self.neighbours(cell), self.couplings.get(&self.kind(cell))?))
        })
    }

    /// The entries of K_cf, without those that cancel to round-off.
    pub fn mixed_entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let local = self.fine_block.nrows();
        let entries = self.couplings().flat_map(move |(cell, neighbours, coupling)| {
            coupling
                .block
                .iter()
                .enumerate()
                .map(move |(k, &value)| (neighbours[k / local], cell * local + k % local, value))
        });
        entries.filter(|entry| entry.2.abs() > 1e-12 * self.settings.penalty)
    }

    /// K_ff⁻¹ F_f.
    pub fn local_solutions(&self) -> Result<DMatrix<f64>> {
        self.local.apply_many(self.fine_load.clone())
    }

    /// F_c − K_cf U_f.
    fn reduced_load(&self, fine: &DMatrix<f64>) -> Vector {
        let mut load = self.coarse_load.clone();
        for (cell, neighbours, coupling) in self.couplings() {
            neighbours
                .iter()
                .zip(coupling.block.tr_mul(&fine.column(cell)).iter())
                .for_each(|(&i, x)| load[i] -= x);
        }
        load
    }

    /// U_c, from the Schur complement, given K_ff⁻¹ F_f.
    pub fn coarse_solution(&self, local: &DMatrix<f64>) -> Result<Vector> {
        self.schur.solve(self.reduced_load(local))
    }

    /// −K_ff⁻¹ K_cfᵀ U_c: what a coarse function induces in the cells.
    pub fn induced(&self, coarse: &Vector) -> DMatrix<f64> {
        let mut fine = self.fine_load.map(|_| 0.0);
        for (cell, neighbours, coupling) in self.couplings() {
            fine.column_mut(cell).gemv(-1.0, &coupling.response, &gather(coarse, &neighbours), 0.0);
        }
        fine
    }

    /// The norm of the unreduced system's residual.
    pub fn residual(&self, coarse: &Vector, fine: &DMatrix<f64>) -> f64 {
        let mut on_cells = &self.fine_load - &self.fine_block * fine;
        for (cell, neighbours, coupling) in self.couplings() {
            on_cells.column_mut(cell).gemv(-1.0, &coupling.block, &gather(coarse, &neighbours), 1.0);
        }
        (self.reduced_load(fine) - &self.coarse_block * coarse).norm().hypot(on_cells.norm())
    }

    /// a_h(u, u).
    pub fn energy(&self, coarse: &Vector, fine: &DMatrix<f64>) -> f64 {
        let mixed = (&self.coarse_load - self.reduced_load(fine)).dot(coarse);
        coarse.dot(&(&self.coarse_block * coarse)) + 2.0 * mixed + fine.dot(&(&self.fine_block * fine))
    }
}
