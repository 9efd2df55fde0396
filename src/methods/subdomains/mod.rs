//! The classical subdomain methods, for P1 elements on a uniform grid over the unit square.

pub mod many;
mod model;
mod piece;
pub mod two;

pub use model::{Model, Samples};
pub use piece::Piece;
