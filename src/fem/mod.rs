//! Elements, quadrature, assembly and norms.

pub mod assembly;
mod dirichlet;
pub mod field;
pub mod norms;
pub mod quadrature;
pub mod quads;
mod space;

pub use dirichlet::Dirichlet;
pub use space::{Degree, Element, Jet, Quadratic, Space};
