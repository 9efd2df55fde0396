//! Additive overlapping Schwarz, with a coarse space from homogenisation.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::cell::UnitCell;
use crate::fem::forms::diffusion;
use crate::fem::quads::{CORNERS, Quads, basis};
use crate::fem::{Bilinear, Space, Stencil};
use crate::linalg::{Matrix, Operator, Result, Solver, SolverKind, Vector, from_entries};
use crate::mesh::{Point, point};

/// Subdomains that are solved together, as the columns of one matrix.
const BATCH: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CoarseSpace {
    /// u_H + ε Σ Nₖ ∂u_H/∂xₖ, as in (11), with the homogenised operator.
    Corrector,
    /// The same functions, with the Galerkin operator Zᵀ S Z.
    Galerkin,
    /// u_H, with the Galerkin operator: the usual two-level method, which knows nothing of homogenisation.
    Plain,
    None,
}

pub struct Preconditioner {
    pub cell: Rc<UnitCell>,
    /// 1/ε.
    pub periods: usize,
    /// On 2 × 2 periods. By periodicity this one serves every subdomain.
    local: Rc<Solver>,
    coarse: Option<Coarse>,
}

/// Subdomain [a, b] and coarse basis function [a, b] both surround the coarse node (a + 1, b + 1).
struct Coarse {
    /// The basis function at the fine nodes of its 2 × 2 periods, rim included. All are translates of it.
    shape: Vec<f64>,
    solver: Solver,
}

impl Preconditioner {
    pub fn new(
        cell: Rc<UnitCell>,
        local: Rc<Solver>,
        periods: usize,
        space: CoarseSpace,
        kind: SolverKind,
    ) -> Result<Self> {
        let mut this = Self { cell, periods, local, coarse: None };
        let (cell, shape) = (&this.cell, coarse_shape(&this.cell, space));
        let operator = match space {
            CoarseSpace::Corrector => {
                Bilinear::continuous(Quads(periods)).clamped().matrix(|_| diffusion(cell.tensor))
            }
            CoarseSpace::Galerkin => this.galerkin_matrix(&shape),
            CoarseSpace::Plain => Stencil::of_period(
                &Bilinear::continuous(Quads(1))
                    .integrated_in(cell.grid.0)
                    .matrix(|y| diffusion(cell.medium.at(y))),
            )
            .repeated(periods)
            .matrix(),
            CoarseSpace::None => return Ok(this),
        };
        this.coarse = Some(Coarse { shape, solver: Solver::new(operator, kind)? });
        Ok(this)
    }

    /// Zᵀ S Z. Basis functions more than two nodes apart do not meet, so one product serves every fifth.
    fn galerkin_matrix(&self, shape: &[f64]) -> Matrix {
        let (nodes, side) = (self.subdomains(), self.periods - 1);
        let entries = Quads(side.min(5)).cells().flat_map(|colour| {
            let chosen = nodes.iter().map(|node| f64::from(node.map(|k| k % 5) == colour));
            let functions = self.prolong(shape, &Vector::from_vec(chosen.collect()));
            let products = self.restrict(
                shape,
                &self.cell.stencil.repeated(self.periods).apply(&functions).unwrap_or_default(),
            );
            nodes.iter().enumerate().filter_map(move |(row, node)| {
                let near = |axis: usize| {
                    (node[axis].saturating_sub(2)..side.min(node[axis] + 3)).find(|k| k % 5 == colour[axis])
                };
                Some((row, near(1)? * side + near(0)?, products[row]))
            })
        });
        from_entries(nodes.len(), nodes.len(), entries)
    }

    /// Fine cells along a side of Ω.
    pub fn cells(&self) -> usize {
        self.periods * self.cell.grid.0
    }

    pub fn subdomains(&self) -> Vec<[usize; 2]> {
        Quads(self.periods - 1).cells().collect()
    }

    /// Where each row of a subdomain's inner nodes starts among Ω's.
    fn rows(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = usize> + use<> {
        let (m, n) = (self.cell.grid.0, self.cells() - 1);
        (0..2 * m - 1).map(move |l| (b * m + l) * n + a * m)
    }

    /// Adds the corrections of these subdomains to `sum`.
    pub fn add_local(&self, subdomains: &[[usize; 2]], residual: &Vector, sum: &mut Vector) -> Result<()> {
        let side = 2 * self.cell.grid.0 - 1;
        for batch in subdomains.chunks(BATCH) {
            let starts = || batch.iter().flat_map(|&subdomain| self.rows(subdomain));
            let mut block = DMatrix::zeros(side * side, batch.len());
            for (row, start) in block.as_mut_slice().chunks_mut(side).zip(starts()) {
                row.copy_from_slice(&residual.as_slice()[start..][..side]);
            }
            for (row, start) in self.local.apply_many(block)?.as_slice().chunks(side).zip(starts()) {
                sum.as_mut_slice()[start..].iter_mut().zip(row).for_each(|(total, x)| *total += x);
            }
        }
        Ok(())
    }

    /// Visits a coarse basis function row by row: where the row starts among Ω's inner nodes, and its values.
    fn coarse_rows<'a>(
        &self,
        shape: &'a [f64],
        [a, b]: [usize; 2],
    ) -> impl Iterator<Item = (usize, &'a [f64])> + use<'a> {
        let (m, cells) = (self.cell.grid.0, self.cells());
        let inner = move |first: usize| usize::from(first == 0)..(2 * m + 1).min(cells - first);
        let columns = inner(a * m);
        inner(b * m).map(move |l| {
            (
                (b * m + l - 1) * (cells - 1) + a * m + columns.start - 1,
                &shape[l * (2 * m + 1)..][columns.clone()],
            )
        })
    }

    /// Zᵀ r.
    fn restrict(&self, shape: &[f64], residual: &Vector) -> Vector {
        let dot = |(start, row): (usize, &[f64])| {
            row.iter().zip(&residual.as_slice()[start..]).map(|(p, r)| p * r).sum::<f64>()
        };
        Vector::from_vec(
            self.subdomains().into_iter().map(|node| self.coarse_rows(shape, node).map(dot).sum()).collect(),
        )
    }

    /// Z w.
    fn prolong(&self, shape: &[f64], weights: &Vector) -> Vector {
        let mut sum = Vector::zeros((self.cells() - 1).pow(2));
        for (node, weight) in self.subdomains().into_iter().zip(weights) {
            for (start, row) in self.coarse_rows(shape, node) {
                sum.as_mut_slice()[start..].iter_mut().zip(row).for_each(|(total, p)| *total += weight * p);
            }
        }
        sum
    }

    /// Z S₀⁻¹ Zᵀ r.
    pub fn coarse_correction(&self, residual: &Vector) -> Result<Vector> {
        let Some(Coarse { shape, solver }) = &self.coarse else { return Ok(Vector::zeros(residual.len())) };
        Ok(self.prolong(shape, &solver.solve(self.restrict(shape, residual))?))
    }

    pub fn apply(&self, residual: &Vector) -> Result<Vector> {
        let mut sum = self.coarse_correction(residual)?;
        self.add_local(&self.subdomains(), residual, &mut sum)?;
        Ok(sum)
    }
}

/// The hat function's gradient jumps across coarse edges, so nodes there take the mean of its one-sided values.
fn coarse_shape(cell: &UnitCell, space: CoarseSpace) -> Vec<f64> {
    let m = cell.grid.0;
    let mut shape = vec![0.0; (2 * m + 1) * (2 * m + 1)];
    for ([a, b], node @ [k, l]) in
        CORNERS.into_iter().flat_map(|period| Quads(m + 1).cells().map(move |node| (period, node)))
    {
        // The hat's own node is the opposite corner of this period. With H = ε, ε ∇ is the unit cell's gradient.
        let hat = basis(point(k as f64, l as f64) / m as f64)[3 - a - 2 * b];
        let wiggle = if space != CoarseSpace::Plain { hat.gradient.dot(&cell.corrector(node)) } else { 0.0 };
        let share: f64 = node.iter().map(|&i| if i % m == 0 { 0.5 } else { 1.0 }).product();
        shape[(b * m + l) * (2 * m + 1) + a * m + k] += share * (hat.value + wiggle);
    }
    shape
}
