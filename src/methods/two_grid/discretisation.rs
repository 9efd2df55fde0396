//! A problem with its grids and elements, and its forms on any triangle.

use std::rc::Rc;

use super::moments::Moments;
use crate::Result;
use crate::fem::assembly::{Assembler, add_load};
use crate::fem::{Degree, Dirichlet, Lagrange, LagrangeElement, Space};
use crate::linalg::{SolverKind, Vector};
use crate::mesh::{CoarseGrid, Lattice, Mesh, Point, Triangle};
use crate::problem::{Problem, Quadrature};

#[derive(Debug, Clone)]
pub struct Discretisation {
    pub problem: Rc<dyn Problem>,
    pub coarse: CoarseGrid,
    /// Disjoint, and inside the domain.
    pub patches: Vec<Lattice>,
    /// H/h, which sizes the reference grid where there is no patch.
    pub ratio: f64,
    /// On the coarse grid and on the fine one.
    pub degrees: [Degree; 2],
    pub quadrature: Quadrature,
    pub solver: SolverKind,
}

impl Discretisation {
    /// The shortest side of a cell.
    pub fn finest(&self) -> f64 {
        self.patches.iter().flat_map(Lattice::spacing).fold(self.coarse.spacing(), f64::min)
    }

    /// Whether the L-shape's notch takes triangles from a patch, and stretches the rest.
    pub(super) fn is_notched(&self) -> bool {
        self.patches.iter().any(|patch| self.coarse.domain.notch_under(&patch.rect).is_some())
    }

    /// Whether both grids have P1 elements.
    pub fn is_linear(&self) -> bool {
        self.degrees == [Degree::P1; 2]
    }

    pub(super) fn fine_space(&self) -> Lagrange {
        let mut mesh = Mesh::default();
        self.patches.iter().for_each(|patch| mesh.append(self.coarse.domain.patch_mesh(patch)));
        if self.degrees[1] == Degree::P1 && !self.is_notched() {
            Lagrange::with_boundary(mesh, self.patches.iter().flat_map(Lattice::on_outline).collect())
        } else {
            Lagrange::new(mesh, self.degrees[1])
        }
    }

    /// A uniform grid with cells of the patches' finest size over all of Ω.
    pub fn uniform_grid(&self) -> CoarseGrid {
        let finest = |axis: usize| self.patches.iter().map(|patch| patch.spacing()[axis]).reduce(f64::min);
        CoarseGrid::plain(
            self.coarse.domain.clone(),
            [0, 1].map(|axis| finest(axis).unwrap_or(self.coarse.spacing() / self.ratio)),
        )
    }

    /// Adds a(u, v) over `shape`, which lies in both elements.
    pub fn add_form(
        &self,
        assembler: &mut Assembler,
        test: &LagrangeElement,
        trial: &LagrangeElement,
        shape: &Triangle,
    ) {
        if self.problem.is_laplace() {
            return test.add_laplace(trial, shape, assembler);
        }
        let mut points = Vec::new();
        self.quadrature.over(shape, &*self.problem, |x, weight| points.push((x, weight)));
        assembler.add(test, trial, points, |x| {
            let [a, c] = self.problem.coefficients(x);
            move |u, v| a * u.gradient.dot(&v.gradient) + c * u.value * v.value
        });
    }

    /// The operator on a space's inner nodes, assembled over these parts of its triangles.
    pub fn operator(
        &self,
        space: &Lagrange,
        parts: impl Iterator<Item = (usize, Triangle)>,
    ) -> Result<Dirichlet> {
        let mut assembler = Assembler::square(space.len());
        for (element, shape) in parts.map(|(t, shape)| (space.element(t), shape)) {
            self.add_form(&mut assembler, &element, &element, &shape);
        }
        self.problem.check_values()?;
        Ok(Dirichlet::new(assembler.finish(), space.interior(), self.solver)?)
    }

    pub(super) fn moments(&self, problem: &dyn Problem, shape: &Triangle) -> Moments {
        let (mut sum, mut first) = (0.0, Point::zeros());
        self.quadrature.over(shape, problem, |p, weight| {
            let mass = weight * problem.load(p);
            (sum, first) = (sum + mass, first + (p - shape.0[0]) * mass);
        });
        Moments { sum, first }
    }

    /// Adds ∫ f φ over `shape` to each load, for the basis functions of the element beside it.
    pub fn add_load<const N: usize>(
        &self,
        problem: &dyn Problem,
        shape: &Triangle,
        mut targets: [(&LagrangeElement, &mut Vector); N],
    ) {
        if targets.iter().all(|(element, _)| element.constant_gradients().is_some()) {
            let moments = self.moments(problem, shape);
            return targets.into_iter().for_each(|(element, load)| moments.spread(shape, element, load));
        }
        self.quadrature.over(shape, problem, |x, weight| {
            let f = problem.load(x);
            for (element, load) in &mut targets {
                add_load(load, *element, [(x, weight)], |_| |v| f * v.value);
            }
        });
    }
}
