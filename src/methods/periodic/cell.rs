//! The cell problems and the effective tensor. Equations are numbered as in Neuss's abstract.

use std::cell::OnceCell;

use crate::fem::forms::diffusion;
use crate::fem::quads::Quads;
use crate::fem::{Bilinear, Dirichlet, Element, Space, Stencil};
use crate::linalg::{LinalgError, Result, SolverKind, Vector};
use crate::mesh::Point;
use crate::methods::once;
use crate::problem::{Medium, Tensor};

pub struct UnitCell {
    pub medium: Medium,
    pub grid: Quads,
    pub stencil: Stencil,
    /// The correctors N₁ and N₂: periodic, with mean zero.
    correctors: [Vector; 2],
    /// The effective tensor A⁰.
    pub tensor: Tensor,
    /// The harmonic and the arithmetic mean of A, between which A⁰ lies.
    pub bounds: [Tensor; 2],
    lower: OnceCell<Tensor>,
}

/// The stencil, the correctors, the effective tensor and its bounds.
type CellSolution = (Stencil, [Vector; 2], Tensor, [Tensor; 2]);

fn homogenise(
    coefficient: impl Fn(Point) -> Tensor,
    cells: usize,
    solver: SolverKind,
) -> Result<CellSolution> {
    let space = Bilinear::continuous(Quads(cells));
    let stencil = Stencil::of_period(&space.matrix(|y| diffusion(coefficient(y))));
    // (5): ∫ A ∇Nₖ·∇v = −∫ A eₖ·∇v for periodic v.
    let loads = [0, 1].map(|k| {
        space.periodic().vector(|y| {
            let flux = coefficient(y) * Point::ith(k, 1.0);
            move |v| -flux.dot(&v.gradient)
        })
    });
    // Holding one node fixes the constant, which is then taken out again.
    let problem = Dirichlet::new(stencil.periodic(), (1..cells * cells).collect(), solver)?;
    let correctors = [problem.solve(&loads[0])?, problem.solve(&loads[1])?].map(|n| n.add_scalar(-n.mean()));

    let inverse = |a: Tensor| a.try_inverse().ok_or(LinalgError::Indefinite);
    let (mut mean, mut mean_inverse) = (Tensor::zeros(), Tensor::zeros());
    for element in space.elements() {
        for (a, weight) in element.points().map(|(y, weight)| (coefficient(y), weight)) {
            (mean, mean_inverse) = (mean + a * weight, mean_inverse + inverse(a)? * weight);
        }
    }
    let tensor = mean - Tensor::from_fn(|i, j| loads[i].dot(&correctors[j]));
    Ok((stencil, correctors, tensor.symmetric_part(), [inverse(mean_inverse)?, mean]))
}

impl UnitCell {
    pub fn new(medium: Medium, cells: usize, solver: SolverKind) -> Result<Self> {
        let (stencil, correctors, tensor, bounds) = homogenise(|y| medium.at(y), cells, solver)?;
        Ok(Self { medium, grid: Quads(cells), stencil, correctors, tensor, bounds, lower: OnceCell::new() })
    }

    /// A lower bound. The true A⁰ lies between this and the computed one, if the grid integrates A exactly.
    ///
    /// A cell problem minimises an energy, so a grid overestimates A⁰. In the plane, the medium A / det A has the
    /// effective tensor A⁰ / det A⁰ (Keller's duality), and to overestimate that is to underestimate A⁰.
    pub fn lower(&self) -> crate::Result<Tensor> {
        let dual = |a: Tensor| a / a.determinant();
        let solve = || Ok(dual(homogenise(|y| dual(self.medium.at(y)), self.grid.0, SolverKind::Direct)?.2));
        once(&self.lower, solve).copied()
    }

    /// The most by which the computed A⁰ is off in any direction, relatively: from the true one where a formula is
    /// known, and else from the lower bound.
    pub fn error(&self) -> crate::Result<f64> {
        let truth = self.medium.exact_tensor().map_or_else(|| self.lower(), Ok)?;
        let root =
            truth.cholesky().and_then(|factor| factor.l().try_inverse()).ok_or(LinalgError::Indefinite)?;
        Ok((root * (self.tensor - truth) * root.transpose()).symmetric_eigenvalues().amax())
    }

    /// N₁ and N₂ at a node of any grid that repeats the cell's.
    pub fn corrector(&self, node: [usize; 2]) -> Point {
        let space = Bilinear::continuous(self.grid).periodic();
        self.correctors.each_ref().map(|values| space.nodal_value(values.as_slice(), node)).into()
    }
}
