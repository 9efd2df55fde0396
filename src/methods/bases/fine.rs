//! The problem with Q1 elements on a grid that resolves the medium.

use std::cell::OnceCell;

use nalgebra::Matrix4;

use crate::Result;
use crate::fem::forms::diffusion;
use crate::fem::norms::Norms;
use crate::fem::quads::{Block, Quads};
use crate::fem::{Bilinear, Space, assembly::Assembler};
use crate::linalg::{Matrix, SolverKind, Vector};
use crate::mesh::Point;
use crate::methods::once;
use crate::methods::periodic::{UnitCell, solve_directly};
use crate::problem::{Material, Tensor};

pub struct FineProblem {
    pub material: Material,
    pub grid: Quads,
    /// ε/h.
    ratio: usize,
    /// The stiffness matrix of each cell of a period or, in a random medium, of a cell in each square of side ε.
    elements: Vec<Matrix4<f64>>,
    solution: OnceCell<Vector>,
    unit_cell: OnceCell<UnitCell>,
}

/// The stiffness matrix of each cell of a grid. In the plane it does not depend on the cell's size.
fn element_matrices(grid: Quads, conductivity: &dyn Fn(Point) -> Tensor) -> Vec<Matrix4<f64>> {
    let of_cell = |cell| {
        let matrix =
            Bilinear::continuous(grid).on(Block::of_cell(cell, 1)).matrix(|x| diffusion(conductivity(x)));
        let mut dense = Matrix4::zeros();
        matrix.triplet_iter().for_each(|(i, j, &entry)| dense[(i, j)] = entry);
        dense
    };
    grid.cells().map(of_cell).collect()
}

impl FineProblem {
    pub fn new(material: Material, ratio: usize) -> Self {
        let elements = match material.period() {
            Some(medium) => element_matrices(Quads(ratio), &|y| medium.at(y)),
            None => element_matrices(Quads(material.periods), &|x| material.at(x)),
        };
        let (solution, unit_cell) = Default::default();
        Self { material, grid: Quads(material.periods * ratio), ratio, elements, solution, unit_cell }
    }

    /// The fine space V_h.
    pub fn space(&self) -> Bilinear {
        Bilinear::continuous(self.grid).clamped()
    }

    pub fn element(&self, [i, j]: [usize; 2]) -> &Matrix4<f64> {
        let m = self.ratio;
        let is_periodic = self.material.period().is_some();
        &self.elements[if is_periodic { j % m * m + i % m } else { j / m * self.material.periods + i / m }]
    }

    /// The stiffness matrix of a space on some of its cells.
    pub fn matrix(&self, space: Bilinear) -> Matrix {
        let mut assembler = Assembler::square(space.len());
        for (corners, local) in space.block.cells().map(|cell| (space.corners(cell), self.element(cell))) {
            assembler.add_local(corners, corners, |i, j| local[(i, j)]);
        }
        assembler.finish()
    }

    /// The fine solution u_h.
    pub fn solution(&self) -> Result<&Vector> {
        once(&self.solution, || solve_directly(&self.space(), self.matrix(self.space())))
    }

    /// The relative error against u_h, of a function that is given at each cell's corners.
    pub fn error(&self, computed: &dyn Fn([usize; 2]) -> [f64; 4]) -> Result<Norms> {
        Ok(self.space().compare(computed, self.solution()?.as_slice()))
    }

    /// The cell problems, if the medium has a period.
    pub fn unit_cell(&self) -> Result<Option<&UnitCell>> {
        let solve =
            |medium| once(&self.unit_cell, || Ok(UnitCell::new(medium, self.ratio, SolverKind::Direct)?));
        self.material.period().map(solve).transpose()
    }
}
