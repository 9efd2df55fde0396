//! Cuts a mesh into parts with about the same number of triangles.

use super::{Mesh, Point, Rect};
use crate::linalg::sort_by_number;

/// For each triangle, the number of its part, below `parts`. Deterministic on every platform. With more parts than
/// triangles some parts are empty.
pub fn graph_partition(mesh: &Mesh, parts: usize) -> Vec<usize> {
    let mut cells: Vec<(Point, usize)> = mesh.shapes().map(|shape| shape.centroid()).zip(0..).collect();
    let (mut owners, mut pending) = (vec![0; cells.len()], vec![(&mut cells[..], 0, parts)]);
    while let Some((cells, first, count)) = pending.pop() {
        if count <= 1 || cells.len() <= 1 {
            cells.iter().for_each(|cell| owners[cell.1] = first);
            continue;
        }
        let bounds = Rect::around(cells.iter().map(|cell| cell.0));
        let (axis, half) = (usize::from(bounds.height() >= bounds.width()), count / 2);
        sort_by_number(cells, |cell| cell.0[axis]);
        let (low, high) = cells.split_at_mut(cells.len() * half / count);
        pending.extend([(low, first, half), (high, first + half, count - half)]);
    }
    owners
}
