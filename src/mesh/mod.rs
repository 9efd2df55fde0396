//! Grids, point location and the intersection of two grids.

mod crossings;
mod cutting;
pub mod delaunay;
mod domain;
mod file;
pub(crate) mod flips;
mod frame;
mod geometry;
mod locator;
mod nest;
mod outline;
mod partition;
mod partitioner;
mod seams;
mod triangulation;

pub use crossings::{PieceCount, count_pieces};
pub use cutting::{Cutter, Polygon, clip, fan};
pub use domain::{CoarseGrid, Domain};
pub use file::{FARTHEST, MeshFile, encoding};
pub use frame::Frame;
pub use geometry::{GEOMETRIC_TOLERANCE, Point, Rect, Triangle, ordered, point};
pub use locator::Locator;
pub use nest::{Nest, Patch, ancestors, parents};
pub use outline::{FreeSides, NamedSide, Outline, lies_on};
pub use partition::{Partition, Piece};
pub use partitioner::graph_partition;
pub use seams::{Seam, UnionFind};
pub use triangulation::{Lattice, Mesh};
