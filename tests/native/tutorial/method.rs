//! The two-grid method for −div(A ∇u) = 1: a Jacobi step, a coarse correction, and another Jacobi step.

use std::rc::Rc;

use crate::Result;
use crate::fem::norms::Norms;
use crate::fem::quads::{Block, Quads};
use crate::fem::{Bilinear, Space, forms::diffusion};
use crate::iteration::{Multiplicative, Richardson, Solve, Spectrum, Stopping, Subspace};
use crate::linalg::{FnOperator, Matrix, Operator, Solver, SolverKind, Vector};
use crate::mesh::Point;
use crate::methods::{Cache, ErrorKind, Iterate, Iteration, Method};
use crate::problem::Tensor;

pub struct TwoGrid {
    pub space: Bilinear,
    stiffness: Rc<Matrix>,
    load: Vector,
    cycle: Rc<Multiplicative>,
    solve: Solve,
}

impl TwoGrid {
    pub fn new(coarse: Quads, a: impl Fn(Point) -> Tensor, stopping: Stopping) -> Result<Self> {
        let space = Bilinear::continuous(Quads(2 * coarse.0)).clamped();
        let stiffness = Rc::new(space.matrix(|x| diffusion(a(x))));
        let load = space.vector(|_| |v| v.value);

        let supports = coarse.inner_nodes().map(|node| Block::around_node(node, 2));
        let hat = |i: usize| 1.0 - i.abs_diff(2) as f64 / 2.0;
        let hats = space.translates(supports, |[i, j]| hat(i) * hat(j));
        let matrix = Bilinear::continuous(coarse).clamped().integrated_in(2).matrix(|x| diffusion(a(x)));
        let coarse = Subspace::new(hats, Rc::new(Solver::new(matrix, SolverKind::Direct)?));

        let diagonal = Vector::from_row_slice(stiffness.diagonal_as_csr().values());
        let jacobi = FnOperator::new(space.len(), move |r| Ok(r.component_div(&diagonal) * (8.0 / 9.0)));
        let cycle =
            Rc::new(Multiplicative::of(stiffness.clone(), [jacobi.clone()]).then(coarse).then(jacobi));
        let solve = Solve::new(Richardson::new(stiffness.clone(), cycle.clone(), load.clone()), stopping);
        Ok(Self { space, stiffness, load, cycle, solve })
    }
}

impl Method for TwoGrid {
    fn iterate(&mut self) -> Result<Iteration> {
        Ok(Iteration::single(self.solve.advance()?, "two-grid", self.solve.driver.solution()))
    }

    fn spectrum(&self) -> Result<Spectrum> {
        Ok(Spectrum::of_richardson(&self.stiffness, &self.cycle)?)
    }

    fn errors(&self, u: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        if kind != ErrorKind::Reference {
            return Ok(None);
        }
        let direct = Solver::new(Matrix::clone(&self.stiffness), SolverKind::Direct)?.apply(&self.load)?;
        let computed = |cell| self.space.corner_values(u.vectors[0].as_slice(), cell);
        let truth = |cell| self.space.corner_values(direct.as_slice(), cell);
        Ok(Some(self.space.grid.distance(&computed, &truth)))
    }

    fn energy(&self, Iterate { vectors, .. }: &Iterate) -> Result<f64> {
        Ok(vectors[0].dot(&self.stiffness.apply(&vectors[0])?))
    }

    fn unknowns(&self) -> usize {
        self.space.len()
    }
}
