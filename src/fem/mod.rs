//! Finite element spaces, quadrature, assembly and norms.

pub mod assembly;
mod bilinear;
pub mod dg;
mod dirichlet;
mod element;
pub mod field;
pub mod forms;
mod jet;
mod lagrange;
pub mod norms;
mod overlay;
mod quad_field;
mod quad_grid;
pub mod quadrature;
pub mod quads;
mod space;
mod stencil;

pub use bilinear::{Bilinear, Square};
pub use dirichlet::Dirichlet;
pub use element::{ABSENT, Element};
pub use jet::Jet;
pub use lagrange::{Degree, Lagrange, LagrangeElement, MomentCache, Moments, Quadratic, WeakForm, p1};
pub use overlay::{KnownMoments, Loads, Overlay};
pub use quad_field::QuadField;
pub use quad_grid::{ALL_SIDES, OuterEdge, QuadGrid, Sides};
pub use space::Space;
pub use stencil::Stencil;
