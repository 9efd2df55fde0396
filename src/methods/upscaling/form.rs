//! The symmetric interior penalty form,
//!
//! ```text
//! a_h(u, v) = Σ_cells ∫ A∇u·∇v + Σ_edges ∫ γ {n·An} ⟦u⟧·⟦v⟧ − ⟦u⟧·{A∇v} − {A∇u}·⟦v⟧
//! ```
//!
//! with the weighted means of Ern, Stephansen and Zunino, so that the γ that it needs does not grow with the contrast.
//! For that to hold within a cell too, A is replaced by its mean over each. Edges on free sides have no terms.

use nalgebra::Vector4;

use crate::Result;
use crate::fem::forms::diffusion;
use crate::fem::quads::{Quads, basis, gauss_points};
use crate::fem::{ALL_SIDES, Bilinear, OuterEdge, QuadGrid, Sides, dg};
use crate::linalg::{Matrix, Solver, SolverKind};
use crate::mesh::Point;
use crate::methods::rectangle::{Diffusion, Periodic};
use crate::problem::Tensor;

/// With γ h above this, the form is coercive on every grid and in every isotropic medium.
pub const SAFE_PENALTY: f64 = 2.0;
/// The bound on γ h for any medium.
/// A flux then holds the derivative along the edge, whose square may be three times its mean there.
pub const SAFE_ANISOTROPIC_PENALTY: f64 = 6.0;

pub struct Form {
    grid: QuadGrid,
    pub fixed: Sides,
    gamma: f64,
    /// A on each cell.
    pub means: Periodic<Tensor>,
}

impl Form {
    /// The form with γ = `penalty` / h.
    pub fn new(&Diffusion { grid, fixed, ref coefficient }: &Diffusion, penalty: f64) -> Result<Self> {
        let points = Vec::from_iter(gauss_points(1));
        let means =
            coefficient.tabulate(grid, |a| points.iter().map(|&(local, weight)| a(local) * weight).sum())?;
        Ok(Self { fixed, means, ..Self::of_laplacian(grid, penalty) })
    }

    fn of_laplacian(grid: QuadGrid, penalty: f64) -> Self {
        let means = Periodic::uniform(Tensor::identity());
        Self { grid, fixed: ALL_SIDES, gamma: penalty * grid.density as f64, means }
    }

    /// γ n·An on an edge of ∂Ω.
    pub fn penalty_on(&self, edge: OuterEdge) -> f64 {
        self.gamma * self.means.at(edge.cell)[(edge.axis, edge.axis)]
    }

    /// γ (n·An) v − A∇v·n for the four functions v of a cell, at a point of its edge on ∂Ω. Boundary values are integrated against it.
    pub fn boundary_terms(&self, edge: OuterEdge, local: Point) -> Vector4<f64> {
        let conormal = self.means.at(edge.cell) * edge.normal() * self.grid.density as f64;
        basis(local).map(|v| self.penalty_on(edge) * v.value - conormal.dot(&v.gradient)).into()
    }

    pub fn matrix(&self, test: &Bilinear, trial: &Bilinear) -> Matrix {
        let gamma = self.gamma;
        // A uniform A needs no finer cells than those of the functions.
        let grid = if self.means.repeat == [1, 1] { trial.grid } else { self.grid };
        dg::matrix([test, trial], grid, self.fixed, &|cell| *self.means.at(cell), diffusion, |across| {
            move |u, v| {
                gamma * across * u.jump.dot(&v.jump) - u.jump.dot(&v.mean_flux) - u.mean_flux.dot(&v.jump)
            }
        })
    }
}

/// The γ h above which the form is coercive on a grid with this many cells along a side.
pub fn least_penalty(cells: usize) -> f64 {
    // The function that loses coercivity first lives at the boundary, and does not notice cells beyond these.
    let space = Bilinear::broken(Quads(cells.min(12)));
    let is_coercive = |penalty: f64| {
        Solver::new(Form::of_laplacian(space.grid, penalty).matrix(&space, &space), SolverKind::Cholesky)
            .is_ok()
    };
    let bisect = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if is_coercive(middle) { (low, middle) } else { (middle, high) }
    };
    (0..24).fold((0.0, 2.0 * SAFE_PENALTY), bisect).1
}
