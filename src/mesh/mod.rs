//! Grids, point location and the intersection of two grids.

mod delaunay;
mod geometry;
mod locator;
mod partition;
mod triangulation;

pub use delaunay::delaunay;
pub use geometry::{Point, Rect, TOUCH, Triangle, point};
pub use locator::Locator;
pub use partition::{Piece, clip, fan, intersect, partition};
pub use triangulation::{Lattice, Mesh};
