//! The problem of the multiscale methods: −div(A ∇u) = f on a rectangle, with u = g on its fixed sides and a given flux on
//! the others.
//!
//! The operator and the data are kept apart, because a method keeps all that depends only on the operator when the data change.

mod coefficient;
mod data;
mod fine;
mod operator;

pub use coefficient::{Coefficient, Periodic};
pub use data::Data;
pub use fine::FineProblem;
pub use operator::{Diffusion, FineOperator};
