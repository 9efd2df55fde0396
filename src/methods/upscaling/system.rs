//! The blocks of the upscaled system, and its Schur complement.
//!
//! Coarse unknowns are numbered row by row over Ω. Fine ones are a matrix with a column for each coarse cell.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::form::Form;
use crate::fem::Bilinear;
use crate::fem::quads::{Block, Quads};
use crate::linalg::{Matrix, Operator, Result, Solver, SolverKind, Triplets, Vector, gather, submatrix};
use crate::methods::Preparation;
use crate::problem::Material;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Discretisation {
    /// N, coarse cells along a side.
    pub coarse: usize,
    /// M, fine cells along a side of each.
    pub ratio: usize,
    pub penalty: f64,
    pub k: f64,
    pub solver: SolverKind,
    /// The medium, if there is one. Then f = 1 and `k` has no effect.
    pub material: Option<Material>,
}

impl Discretisation {
    pub fn fine_grid(&self) -> Quads {
        Quads(self.coarse * self.ratio)
    }

    /// Plain DG on the whole fine grid: with one fine cell to a coarse one there is nothing to eliminate.
    pub fn full(self) -> Self {
        Self { coarse: self.coarse * self.ratio, ratio: 1, ..self }
    }

    /// The coarse space V_H.
    pub fn coarse_space(&self) -> Bilinear {
        Bilinear::broken(Quads(self.coarse))
    }

    /// The part of V_{H,h} on one coarse cell.
    pub fn fine_space(&self, cell: [usize; 2]) -> Bilinear {
        Bilinear::broken(self.fine_grid()).on(Block::of_cell(cell, self.ratio)).clamped()
    }

    /// F_c and F_f, for f = 2 (kπ)² sin(kπx) sin(kπy) or f = 1.
    fn loads(&self) -> (Vector, DMatrix<f64>) {
        let (n, frequency) = (self.coarse, self.k * PI);
        let parts = 2 + (16.0 * self.k / self.fine_grid().0 as f64) as usize;
        let factor = |x: f64| {
            if self.material.is_some() { 1.0 } else { 2f64.sqrt() * frequency * (frequency * x).sin() }
        };
        let along = |space: Bilinear| space.line_load(0, factor);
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
    /// K_ff⁻¹ times `block`.
    response: DMatrix<f64>,
    /// The cell's term of K_cf K_ff⁻¹ K_cfᵀ.
    complement: DMatrix<f64>,
}

/// A cell's block of K_ff.
struct Local {
    matrix: Matrix,
    solver: Solver,
}

/// Where in the medium a cell starts, and which of its sides lie on ∂Ω. Cells differ in nothing else.
type Kind = ([usize; 2], [[bool; 2]; 2]);

/// The upscaled system. It can be solved once it is [prepared](Self::prepare).
pub struct System {
    pub discretisation: Discretisation,
    form: Form,
    /// K_cc.
    pub coarse_block: Matrix,
    locals: HashMap<[usize; 2], Local>,
    couplings: HashMap<Kind, Coupling>,
    /// A cell of each kind that has no coupling yet.
    pending: Vec<[usize; 2]>,
    pub coarse_load: Vector,
    pub fine_load: DMatrix<f64>,
}

impl System {
    pub fn new(discretisation: Discretisation) -> Self {
        let (coarse, (coarse_load, fine_load)) = (discretisation.coarse_space(), discretisation.loads());
        let form = Form::new(discretisation.fine_grid(), discretisation.penalty, discretisation.material);
        // A coarse function has no jumps inside its cell, so the coarse edges are all that count.
        let (coarse_block, (locals, couplings, pending)) =
            (form.matrix(&coarse, &coarse), Default::default());
        let mut system =
            Self { discretisation, form, coarse_block, locals, couplings, pending, coarse_load, fine_load };
        let mut kinds = HashSet::new();
        let is_new = |cell: &[usize; 2]| discretisation.ratio > 1 && kinds.insert(system.kind(*cell));
        system.pending = coarse.grid.cells().filter(is_new).collect();
        system
    }

    /// Eliminates the fine unknowns of one more kind of cell.
    pub fn prepare(&mut self) -> Result<Option<Preparation>> {
        let Some(cell) = self.pending.pop() else { return Ok(None) };
        let (kind @ (start, _), fine) = (self.kind(cell), self.discretisation.fine_space(cell));
        if !self.locals.contains_key(&start) {
            let matrix = self.form.matrix(&fine, &fine);
            self.locals.insert(
                start,
                Local { solver: Solver::new(matrix.clone(), self.discretisation.solver)?, matrix },
            );
        }
        let mixed = self.form.matrix(&self.discretisation.coarse_space(), &fine);
        let all: Vec<usize> = (0..mixed.ncols()).collect();
        let block = DMatrix::from(&submatrix(&mixed, &self.neighbours(cell), &all)).transpose();
        let response = self.locals[&start].solver.apply_many(block.clone())?;
        self.couplings.insert(kind, Coupling { complement: block.tr_mul(&response), block, response });
        Ok(Some(Preparation {
            solved: self.couplings.len(),
            total: self.couplings.len() + self.pending.len(),
        }))
    }

    fn kind(&self, cell: [usize; 2]) -> Kind {
        let Discretisation { coarse, ratio, .. } = self.discretisation;
        (cell.map(|i| i * ratio % self.form.repeat), cell.map(|i| [i == 0, i + 1 == coarse]))
    }

    fn local(&self, number: usize) -> Option<&Local> {
        let n = self.discretisation.coarse;
        self.locals.get(&self.kind([number % n, number / n]).0)
    }

    /// The block of K_ff for the cell with this number.
    pub fn fine_block(&self, number: usize) -> Cow<'_, Matrix> {
        self.local(number)
            .map_or_else(|| Cow::Owned(Matrix::zeros(0, 0)), |local| Cow::Borrowed(&local.matrix))
    }

    /// Applies an operator of each cell to its column.
    fn by_cells(&self, fine: &DMatrix<f64>, operator: fn(&Local) -> &dyn Operator) -> Result<DMatrix<f64>> {
        let mut result = fine.clone();
        for (number, mut column) in result.column_iter_mut().enumerate() {
            let Some(local) = self.local(number) else { continue };
            column.copy_from(&operator(local).apply(&column.clone_owned())?);
        }
        Ok(result)
    }

    /// K_cc − K_cf K_ff⁻¹ K_cfᵀ.
    fn schur_complement(&self) -> Matrix {
        let mut schur = Triplets::from(&self.coarse_block);
        for (_, neighbours, coupling) in self.couplings() {
            for (&j, column) in neighbours.iter().zip(coupling.complement.column_iter()) {
                // Half of a neighbour's functions vanish on the common edge. Their zeros would only add fill.
                let entries = neighbours.iter().zip(&column).filter(|(_, entry)| **entry != 0.0);
                entries.for_each(|(&i, entry)| schur.push(i, j, -entry));
            }
        }
        Matrix::from(&schur)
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
        let local = self.fine_load.nrows();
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
        self.by_cells(&self.fine_load, |local| &local.solver)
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
        Solver::new(self.schur_complement(), self.discretisation.solver)?.solve(self.reduced_load(local))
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
    pub fn residual(&self, coarse: &Vector, fine: &DMatrix<f64>) -> Result<f64> {
        let mut on_cells = &self.fine_load - self.by_cells(fine, |local| &local.matrix)?;
        for (cell, neighbours, coupling) in self.couplings() {
            on_cells.column_mut(cell).gemv(-1.0, &coupling.block, &gather(coarse, &neighbours), 1.0);
        }
        Ok((self.reduced_load(fine) - &self.coarse_block * coarse).norm().hypot(on_cells.norm()))
    }

    /// a_h(u, u).
    pub fn energy(&self, coarse: &Vector, fine: &DMatrix<f64>) -> Result<f64> {
        let mixed = (&self.coarse_load - self.reduced_load(fine)).dot(coarse);
        let on_cells = fine.dot(&self.by_cells(fine, |local| &local.matrix)?);
        Ok(coarse.dot(&(&self.coarse_block * coarse)) + 2.0 * mixed + on_cells)
    }
}
