//! P1 and P2 elements on triangles.

mod element;
mod moments;
pub mod p1;
mod quadratic;
mod space;

pub use element::LagrangeElement;
pub use moments::Moments;
pub use quadratic::Quadratic;
pub use space::{Degree, Lagrange};
