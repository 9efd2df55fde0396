//! Grids, point location and the intersection of two grids.

pub mod delaunay;
mod domain;
mod file;
mod geometry;
mod locator;
mod partition;
mod seams;
mod triangulation;

pub use domain::{CoarseGrid, Domain};
pub use file::{FARTHEST, MeshFile};
pub use geometry::{Point, Rect, TOUCH, Triangle, ordered, point};
pub use locator::Locator;
pub use partition::{Piece, Polygon, clip, fan, intersect, partition};
pub use seams::Seam;
pub use triangulation::{Lattice, Mesh};
