//! The symmetric interior penalty form,
//!
//! ```text
//! a_h(u, v) = Σ_cells ∫ A∇u·∇v + Σ_edges ∫ γ {n·An} ⟦u⟧·⟦v⟧ − ⟦u⟧·{A∇v} − {A∇u}·⟦v⟧
//! ```
//!
//! with the weighted means of Ern, Stephansen and Zunino, so that the γ that it needs does not grow with the contrast.
//! For that to hold within a cell too, A is replaced by its mean over each.

use crate::fem::forms::diffusion;
use crate::fem::quads::{Quads, gauss_points};
use crate::fem::{Bilinear, dg};
use crate::linalg::{Matrix, Solver, SolverKind};
use crate::problem::{Material, Tensor};

/// With γ h above this, the form is coercive on every grid and in every isotropic medium.
pub const SAFE_PENALTY: f64 = 2.0;
/// The bound on γ h for any medium.
/// A flux then holds the derivative along the edge, whose square may be three times its mean there.
pub const SAFE_ANISOTROPIC_PENALTY: f64 = 6.0;

pub struct Form {
    grid: Quads,
    gamma: f64,
    /// The medium repeats after this many cells.
    pub repeat: usize,
    /// A on each of those cells. Without a medium there are none, and A = 1.
    means: Vec<Tensor>,
}

impl Form {
    /// The form with γ = `penalty` / h.
    pub fn new(grid: Quads, penalty: f64, material: Option<Material>) -> Self {
        let repeat = material.map_or(1, |material| material.repeat(grid.0));
        let means = |material: Material| {
            let mean =
                |cell| gauss_points(1).map(|(p, weight)| material.at(grid.place(cell, p)) * weight).sum();
            Quads(repeat).cells().map(mean).collect()
        };
        Self { grid, gamma: penalty * grid.0 as f64, repeat, means: material.map(means).unwrap_or_default() }
    }

    pub fn matrix(&self, test: &Bilinear, trial: &Bilinear) -> Matrix {
        let (n, gamma) = (self.repeat, self.gamma);
        let a =
            |[i, j]: [usize; 2]| self.means.get(j % n * n + i % n).copied().unwrap_or_else(Tensor::identity);
        let grid = if self.means.is_empty() { trial.grid } else { self.grid };
        dg::matrix([test, trial], grid, &a, diffusion, |across| {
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
        Solver::new(Form::new(space.grid, penalty, None).matrix(&space, &space), SolverKind::Cholesky).is_ok()
    };
    let bisect = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if is_coercive(middle) { (low, middle) } else { (middle, high) }
    };
    (0..24).fold((0.0, 2.0 * SAFE_PENALTY), bisect).1
}
