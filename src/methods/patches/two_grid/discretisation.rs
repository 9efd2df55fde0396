//! A problem with its grids and elements, and its forms on any triangle.

use std::rc::Rc;

use crate::Result;
use crate::fem::assembly::{Assembler, add_load};
use crate::fem::{Degree, Dirichlet, Lagrange, LagrangeElement, Space, five_point};
use crate::linalg::{SolverKind, Symmetric, Vector};
use crate::mesh::{CoarseGrid, Lattice, Nest, Patch, Rect, Triangle};
use crate::problem::{Problem, Quadrature};

#[derive(Debug, Clone)]
pub struct Discretisation {
    pub problem: Rc<dyn Problem>,
    pub coarse: CoarseGrid,
    /// Inside the domain, and apart unless one holds the other.
    pub patches: Vec<Patch>,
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
        self.patches.iter().flat_map(Patch::spacing).fold(self.coarse.spacing(), f64::min)
    }

    /// The L-shape's notch, if it takes triangles from this patch, and stretches the rest.
    pub(super) fn notch_under(&self, patch: &Patch) -> Option<Rect> {
        self.coarse.domain.notch_under(&patch.frame.rect).filter(|_| patch.frame.is_upright())
    }

    pub(super) fn is_notched(&self) -> bool {
        self.patches.iter().any(|patch| self.notch_under(patch).is_some())
    }

    /// Whether some patch lies in another.
    pub fn is_nested(&self) -> bool {
        self.patches.iter().any(|patch| patch.parent.is_some())
    }

    /// Whether both grids have P1 elements.
    pub fn is_linear(&self) -> bool {
        self.degrees == [Degree::P1; 2]
    }

    /// One space for all the patches, whose grids overlap where one holds another.
    pub(super) fn fine_space(&self) -> (Nest, Lagrange) {
        let (nest, mesh) = Nest::new(&self.coarse.domain, &self.patches);
        (nest, Lagrange::on_grid(mesh, self.degrees[1], &self.coarse.free, self.clamped_patches().as_deref()))
    }

    /// A uniform grid with cells of the patches' finest size over all of Ω.
    pub fn uniform_grid(&self) -> CoarseGrid {
        let finest = |axis: usize| self.patches.iter().map(|patch| patch.spacing()[axis]).reduce(f64::min);
        let spacing = [0, 1].map(|axis| finest(axis).unwrap_or(self.coarse.spacing() / self.ratio));
        CoarseGrid {
            free: self.coarse.free.clone(),
            ..CoarseGrid::plain(self.coarse.domain.clone(), spacing)
        }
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

    /// The form's matrix on a space, assembled over these parts of its triangles.
    fn matrix(&self, space: &Lagrange, parts: impl Iterator<Item = (usize, Triangle)>) -> Result<Symmetric> {
        let mut assembler = Assembler::square(space.len());
        for (element, shape) in parts.map(|(t, shape)| (space.element(t), shape)) {
            self.add_form(&mut assembler, &element, &element, &shape);
        }
        self.problem.check_values()?;
        Ok(assembler.finish().into())
    }

    /// The operator of that matrix on the `free` nodes.
    pub fn operator(
        &self,
        space: &Lagrange,
        free: Vec<usize>,
        parts: impl Iterator<Item = (usize, Triangle)>,
    ) -> Result<Dirichlet> {
        Ok(Dirichlet::new(self.matrix(space, parts)?, free, self.solver)?)
    }

    /// The same on all the inner nodes of a space on this grid over Ω.
    pub fn whole_operator(
        &self,
        space: &Lagrange,
        grid: &CoarseGrid,
        parts: impl Iterator<Item = (usize, Triangle)>,
    ) -> Result<Dirichlet> {
        let is_linear = space.is_linear();
        if let Some(lattice) = grid.clamped_lattice().filter(|_| is_linear && self.problem.is_laplace()) {
            return Ok(five_point(lattice, space.interior(), self.solver)?);
        }
        let nodes = (is_linear && grid.is_even()).then_some(&space.mesh.nodes[..]);
        let matrix =
            if self.problem.is_laplace() { space.laplacian().into() } else { self.matrix(space, parts)? };
        Ok(Dirichlet::placed(matrix, space.interior(), self.solver, nodes)?)
    }

    /// The patches' lattices, if they are whole and no side of Ω is free.
    pub(super) fn clamped_patches(&self) -> Option<Vec<Lattice>> {
        (!self.is_notched() && self.coarse.free.is_empty())
            .then(|| self.patches.iter().map(Patch::lattice).collect())
    }

    /// Adds ∫ f φ over `shape` to each load, for the basis functions of the elements beside it.
    pub fn add_load<const N: usize>(
        &self,
        shape: &Triangle,
        mut targets: [(&[LagrangeElement], &mut Vector); N],
    ) {
        let problem = &*self.problem;
        if targets.iter().flat_map(|target| target.0).all(|element| element.constant_gradients().is_some()) {
            let moments = self.quadrature.moments(shape, problem);
            for (elements, load) in targets {
                elements.iter().for_each(|element| moments.spread(shape, element, load));
            }
            return;
        }
        self.quadrature.over(shape, problem, |x, weight| {
            let f = problem.load(x);
            for (elements, load) in &mut targets {
                elements
                    .iter()
                    .for_each(|element| add_load(load, element, [(x, weight)], |_| |v| f * v.value));
            }
        });
    }
}
