//! The basis functions that live on one cell or one edge.

use crate::mesh::Point;

/// Stands for a node that has no unknown, such as one on a clamped boundary.
pub const ABSENT: usize = usize::MAX;

/// The most basis functions of an element: those of two squares that share an edge.
pub const MAX_NODES: usize = 8;

pub trait Element {
    /// What a form sees of a basis function at a point.
    type Value: Copy;
    /// The values of all the element's basis functions.
    type Basis: AsRef<[Self::Value]>;

    /// The numbers of the basis functions in their space.
    fn nodes(&self) -> &[usize];

    /// The basis functions at `p`, in the order of [`nodes`](Self::nodes).
    fn basis(&self, p: Point) -> Self::Basis;

    /// Quadrature points and weights that integrate the product of two basis functions exactly.
    fn points(&self) -> impl Iterator<Item = (Point, f64)>;
}
