//! The symmetric interior penalty form,
//!
//! ```text
//! a_h(u, v) = Σ_cells ∫ ∇u·∇v + Σ_edges ∫ γ ⟦u⟧·⟦v⟧ − ⟦u⟧·{∇v} − {∇u}·⟦v⟧
//! ```

use crate::fem::forms::laplace;
use crate::fem::quads::Quads;
use crate::fem::{Bilinear, dg};
use crate::linalg::{Matrix, Solver, SolverKind};

/// With γ h above this, the form is coercive on every grid.
pub const SAFE_PENALTY: f64 = 2.0;

pub fn interior_penalty(test: &Bilinear, trial: &Bilinear, gamma: f64) -> Matrix {
    dg::matrix(
        test,
        trial,
        |_| laplace,
        |_| |u, v| gamma * u.jump.dot(&v.jump) - u.jump.dot(&v.mean_gradient) - u.mean_gradient.dot(&v.jump),
    )
}

/// The γ h above which the form is coercive on a grid with this many cells along a side.
pub fn least_penalty(cells: usize) -> f64 {
    // The function that loses coercivity first lives at the boundary, and does not notice cells beyond these.
    let space = Bilinear::broken(Quads(cells.min(12)));
    let is_coercive = |penalty: f64| {
        Solver::new(interior_penalty(&space, &space, penalty * space.grid.0 as f64), SolverKind::Cholesky)
            .is_ok()
    };
    let bisect = |(low, high): (f64, f64), _| {
        let middle = (low + high) / 2.0;
        if is_coercive(middle) { (low, middle) } else { (middle, high) }
    };
    (0..24).fold((0.0, 2.0 * SAFE_PENALTY), bisect).1
}
