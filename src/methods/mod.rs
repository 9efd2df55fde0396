//! The mathematics of each method, behind one stepping interface.

pub mod bases;
mod cache;
pub mod hybrid;
mod method;
pub mod multiplier;
pub mod patches;
pub mod schwarz;
pub mod stokes;
pub mod subdomains;
pub mod two_grid;
pub mod upscaling;

pub use cache::{Cache, once};
pub use method::{ErrorKind, Iterate, Iteration, MAX_UNKNOWNS, Method, Preparation, Stage};
