//! What the methods for periodic media share: the unit cell with its effective tensor, the choice of coarse space, and the
//! homogenised solution.

mod cell;
mod homogenised;

pub use cell::UnitCell;
pub use homogenised::Homogenised;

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
