//! The blocks of the upscaled system, and its Schur complement.
//!
//! Coarse unknowns are numbered row by row over Ω. Fine ones are a matrix with a column for each coarse cell.

use std::collections::HashMap;
use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::form::interior_penalty;
use crate::fem::quads::{Block, Quads};
use crate::fem::{Bilinear, Space};
use crate::linalg::{Matrix, Operator, Result, Solver, SolverKind, Triplets, Vector, gather, submatrix};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Discretisation {
    /// N, coarse cells along a side.
    pub coarse: usize,
    /// M, fine cells along a side of each.
    pub ratio: usize,
    pub penalty: f64,
    pub k: f64,
    pub solver: SolverKind,
}

impl Discretisation {
    pub fn fine_grid(&self) -> Quads {
        Quads(self.coarse * self.ratio)
    }

    /// V_H.
    pub fn coarse_space(&self) -> Bilinear {
        Bilinear::broken(Quads(self.coarse))
    }

    /// The part of V_{H,h} on one coarse cell.
    pub fn fine_space(&self, cell: [usize; 2]) -> Bilinear {
        Bilinear::broken(self.fine_grid()).on(Block::of_cell(cell, self.ratio)).clamped()
    }

    fn form(&self, test: &Bilinear, trial: &Bilinear) -> Matrix {
        interior_penalty(test, trial, self.penalty * self.fine_grid().0 as f64)
    }

    /// F_c and F_f, for f = 2 (kπ)² sin(kπx) sin(kπy).
    fn loads(&self) -> (Vector, DMatrix<f64>) {
        let (n, frequency) = (self.coarse, self.k * PI);
        let parts = 2 + (16.0 * self.k / self.fine_grid().0 as f64) as usize;
        let along = |space: Bilinear| space.line_load(0, |x| 2f64.sqrt() * frequency * (frequency * x).sin());
        let coarse = along(self.coarse_space().integrated_in(parts * self.ratio));
        let fine: Vec<Vector> = (0..n).map(|i| along(self.fine_space([i, 0]).integrated_in(parts))).collect();
        let mut on_cells = DMatrix::zeros(fine[0].len().pow(2), n * n);
        for (mut column, [i, j]) in on_cells.column_iter_mut().zip(Quads(n).cells()) {
            column.copy_from(&fine[j].kronecker(&fine[i]));
        }
        (coarse.kronecker(&coarse), on_cells)
    }
}

/// How a cell's fine unknowns meet the coarse ones of the cell and its neighbours.
pub struct Coupling {
    /// The cell's rows of K_cfᵀ, with the columns of [`System::neighbours`].
    pub block: DMatrix<f64>,
    /// K_ff⁻¹ times that.
    response: DMatrix<f64>,
    /// The cell's term of K_cf K_ff⁻¹ K_cfᵀ.
    complement: DMatrix<f64>,
}

pub struct System {
    pub discretisation: Discretisation,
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
    pub fn new(discretisation: Discretisation) -> Result<Self> {
        let (coarse, fine) = (discretisation.coarse_space(), discretisation.fine_space([0, 0]));
        let (fine_block, (coarse_load, fine_load)) =
            (discretisation.form(&fine, &fine), discretisation.loads());
        let mut system = Self {
            // A coarse function has no jumps inside its cell, so the coarse edges are all that count.
            coarse_block: discretisation.form(&coarse, &coarse),
            local: Solver::new(fine_block.clone(), discretisation.solver)?,
            schur: Solver::Empty,
            couplings: HashMap::new(),
            discretisation,
            fine_block,
            coarse_load,
            fine_load,
        };
        let mut schur = Triplets::from(&system.coarse_block);
        for cell in coarse.grid.cells().filter(|_| fine.len() > 0) {
            let (kind, neighbours) = (system.kind(cell), system.neighbours(cell));
            if !system.couplings.contains_key(&kind) {
                system.couplings.insert(kind, system.couple(cell)?);
            }
            for (&j, column) in neighbours.iter().zip(system.couplings[&kind].complement.column_iter()) {
                // Half of a neighbour's functions vanish on the common edge. Their zeros would only add fill.
                let entries = neighbours.iter().zip(&column).filter(|(_, entry)| **entry != 0.0);
                entries.for_each(|(&i, entry)| schur.push(i, j, -entry));
            }
        }
        system.schur = Solver::new(Matrix::from(&schur), discretisation.solver)?;
        Ok(system)
    }

    fn couple(&self, cell: [usize; 2]) -> Result<Coupling> {
        let mixed = self
            .discretisation
            .form(&self.discretisation.coarse_space(), &self.discretisation.fine_space(cell));
        let all: Vec<usize> = (0..mixed.ncols()).collect();
        let block = DMatrix::from(&submatrix(&mixed, &self.neighbours(cell), &all)).transpose();
        let response = self.local.apply_many(block.clone())?;
        Ok(Coupling { complement: block.tr_mul(&response), block, response })
    }

    fn kind(&self, cell: [usize; 2]) -> [[bool; 2]; 2] {
        cell.map(|i| [i == 0, i + 1 == self.discretisation.coarse])
    }

    /// The coarse unknowns of a cell and of those across its edges, which its fine functions reach through {∇v}·⟦u⟧.
    pub fn neighbours(&self, [i, j]: [usize; 2]) -> Vec<usize> {
        let cells = [[i, j], [i.wrapping_sub(1), j], [i + 1, j], [i, j.wrapping_sub(1)], [i, j + 1]];
        cells
            .into_iter()
            .filter(|cell| cell.iter().all(|&i| i < self.discretisation.coarse))
            .flat_map(|cell| self.discretisation.coarse_space().corners(cell))
            .collect()
    }

    /// For each cell with fine unknowns: its number, its neighbours' unknowns and its coupling to them.
    pub fn couplings(&self) -> impl Iterator<Item = (usize, Vec<usize>, &Coupling)> {
        let cells = Quads(self.discretisation.coarse).cells().enumerate();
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
        entries.filter(|entry| entry.2.abs() > 1e-12 * self.discretisation.penalty)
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
