//! The classical subdomain methods, for P1 elements: on two halves of the unit square, and on many parts of any mesh.

mod hierarchy;
mod linked_mesh;
pub mod many;
mod model;
mod piece;
mod preconditioned;
mod region;
mod samples;
mod stencil_levels;
pub mod two;

pub use hierarchy::{NestedGrids, halvings};
pub use linked_mesh::LinkedMesh;
pub use model::Model;
pub use piece::{Piece, linear};
pub use preconditioned::{CostReport, Preconditioned, Preconditioner, Start};
pub use region::Region;
pub use samples::Samples;
