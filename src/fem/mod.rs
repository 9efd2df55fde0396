//! Elements, quadrature, assembly and norms.

pub mod assembly;
mod dirichlet;
pub mod field;
mod jet;
mod lagrange;
pub mod norms;
mod quad_field;
pub mod quadrature;
pub mod quads;
pub mod stencil;

pub use dirichlet::Dirichlet;
pub use jet::Jet;
pub use lagrange::{Degree, Lagrange, LagrangeElement, Quadratic};
pub use quad_field::QuadField;
