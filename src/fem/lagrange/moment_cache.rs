//! The load's moments over whole triangles, kept so that a moved patch need not integrate them again.

use super::Moments;
use crate::mesh::Lattice;

/// Grids with more triangles are too slow to drag, and keeping their moments would only cost memory.
const MAX_TRIANGLES: usize = 150_000;

/// The moments of one load over each triangle of a mesh, once they have been integrated. By default it keeps none.
#[derive(Default)]
pub struct MomentCache(Vec<Option<Moments>>);

impl MomentCache {
    /// Makes room for a mesh with so many triangles, unless they are too many.
    pub fn reserve(&mut self, triangles: usize) -> &mut Self {
        self.0.resize(if triangles <= MAX_TRIANGLES { triangles } else { 0 }, None);
        self
    }

    #[inline]
    pub fn get(&mut self, triangle: usize, integrate: impl FnOnce() -> Moments) -> Moments {
        match self.0.get_mut(triangle) {
            Some(slot) => *slot.get_or_insert_with(integrate),
            None => integrate(),
        }
    }

    /// Renumbers the cache from the mesh of the lattices `before` to that of the lattices `after`. It keeps the moments of
    /// the cells that a lattice shares with its predecessor.
    pub fn follow(&mut self, before: &[Lattice], after: &[Lattice]) {
        let count = |lattice: &Lattice| 2 * lattice.cells[0] * lattice.cells[1];
        let old = std::mem::take(self);
        self.reserve(after.iter().map(count).sum());
        if old.0.is_empty() || self.0.is_empty() {
            return;
        }
        let (mut from, mut to) = (0, 0);
        for (before, after) in before.iter().zip(after) {
            if let Some(offset) = after.offset_from(before) {
                let shared = |axis: usize| {
                    (0..after.cells[axis]).filter_map(move |i| {
                        Some((i, i.checked_add_signed(offset[axis]).filter(|&i| i < before.cells[axis])?))
                    })
                };
                for ((j, old_j), (i, old_i)) in shared(1).flat_map(|row| shared(0).map(move |at| (row, at))) {
                    let (at, old_at) =
                        (to + 2 * (j * after.cells[0] + i), from + 2 * (old_j * before.cells[0] + old_i));
                    self.0[at..at + 2].copy_from_slice(&old.0[old_at..old_at + 2]);
                }
            }
            (from, to) = (from + count(before), to + count(after));
        }
    }
}
