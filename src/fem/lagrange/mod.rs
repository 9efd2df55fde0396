//! P1 and P2 elements on triangles, and the assembly of a scalar problem with them.

mod element;
mod loads;
mod matrices;
mod moment_cache;
mod moments;
pub mod p1;
mod quadratic;
mod space;
mod weak_form;

pub use element::LagrangeElement;
pub(super) use loads::add_load_by_quadrature;
pub(super) use matrices::laplace_rule;
pub use moment_cache::MomentCache;
pub use moments::Moments;
pub use quadratic::Quadratic;
pub(super) use space::Structure;
pub use space::{Degree, Lagrange};
pub use weak_form::WeakForm;
