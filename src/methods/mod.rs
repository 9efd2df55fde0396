//! The mathematics of each method, behind one stepping interface.

pub mod bases;
mod cache;
pub mod homogenized;
pub mod hybrid;
mod linear_system;
mod method;
pub mod multigrid;
pub mod patches;
pub mod periodic;
pub mod rectangle;
pub mod stokes;
pub mod subdomains;
pub mod typed;
pub mod upscaling;
pub mod waves;

pub use cache::{Cache, Reusable, once};
pub use linear_system::{LinearSystem, PlainSolver, Rivals};
pub use method::{ErrorKind, Iterate, Iteration, MAX_UNKNOWNS, Method, Preparation, Stage};
