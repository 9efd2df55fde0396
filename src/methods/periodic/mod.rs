//! What the methods for periodic media share: the unit cell with its effective tensor, the choice of coarse space, and the
//! model problem −div(A ∇u) = 1 on the unit square.

mod cell;
mod load;

pub use cell::{SMOOTH, UnitCell};
pub use load::{solve_directly, unit_load};

/// The coarse space of a two-level preconditioner on the grid of periods.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CoarseSpace {
    /// u_H + ε Σ Nₖ ∂u_H/∂xₖ, with the homogenised operator.
    Corrector,
    /// The same functions, with the Galerkin operator Zᵀ S Z.
    Galerkin,
    /// u_H, with the Galerkin operator: the usual two-level method, which knows nothing of homogenisation.
    Plain,
    None,
}
