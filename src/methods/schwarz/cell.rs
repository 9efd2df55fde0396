//! The cell problems (5) and the effective tensor (4).

use super::stencil::Stencil;
use crate::fem::Dirichlet;
use crate::fem::quads::{CORNERS, Quads, basis, gauss_points};
use crate::linalg::{LinalgError, SolverKind, Vector};
use crate::problem::{Medium, Tensor};

pub struct UnitCell {
    pub medium: Medium,
    pub grid: Quads,
    pub stencil: Stencil,
    /// N₁ and N₂: periodic, with mean zero.
    correctors: [Vector; 2],
    /// A⁰.
    pub tensor: Tensor,
    /// The harmonic and the arithmetic mean of A, between which A⁰ lies.
    pub bounds: [Tensor; 2],
}

impl UnitCell {
    pub fn new(medium: Medium, cells: usize, solver: SolverKind) -> Result<Self, LinalgError> {
        let (grid, stencil) = (Quads(cells), Stencil::new(cells, 1, |y| medium.at(y)));
        let mut loads = [(); 2].map(|()| Vector::zeros(cells * cells));
        let (mut mean, mut mean_inverse) = (Tensor::zeros(), Tensor::zeros());
        let h = 1.0 / cells as f64;
        for (cell @ [i, j], (local, weight)) in
            grid.cells().flat_map(|cell| gauss_points(1).map(move |p| (cell, p)))
        {
            let a = medium.at(grid.place(cell, local));
            mean += a * (weight * h * h);
            mean_inverse += a.try_inverse().ok_or(LinalgError::Indefinite)? * (weight * h * h);
            for (phi, [c, d]) in basis(local).iter().zip(CORNERS) {
                let flux = a * phi.gradient * (weight * h);
                (0..2).for_each(|k| loads[k][(j + d) % cells * cells + (i + c) % cells] -= flux[k]);
            }
        }
        // Holding one node fixes the constant, which is then taken out again.
        let problem = Dirichlet::new(stencil.periodic(), (1..cells * cells).collect(), solver)?;
        let correctors =
            [problem.solve(&loads[0])?, problem.solve(&loads[1])?].map(|n| n.add_scalar(-n.mean()));
        let tensor = mean - Tensor::from_fn(|i, j| loads[i].dot(&correctors[j]));
        let bounds = [mean_inverse.try_inverse().ok_or(LinalgError::Indefinite)?, mean];
        Ok(Self { medium, grid, stencil, correctors, tensor: tensor.symmetric_part(), bounds })
    }

    /// N₁ and N₂ at a node of the grid that repeats the cell's.
    pub fn corrector(&self, [i, j]: [usize; 2]) -> [f64; 2] {
        let n = self.grid.0;
        [0, 1].map(|k| self.correctors[k][j % n * n + i % n])
    }
}
