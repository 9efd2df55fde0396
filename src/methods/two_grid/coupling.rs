//! The terms of a(·, ·) between functions on different grids.

use super::Grids;
use crate::fem::Space;
use crate::fem::assembly::Assembler;
use crate::linalg::{Matrix, Symmetric, from_entries};

impl Grids {
    /// The mixed terms a(φ_H, φ_h), with a row for each coarse node and a column for each fine one.
    /// Pieces in coarse triangles that are not `wanted` are left out.
    pub fn coupling(&self, wanted: impl Fn(usize) -> bool) -> Matrix {
        let mut assembler = Assembler::mixed(self.coarse.space.len(), self.fine.len());
        for piece in self.inner_pieces().filter(|piece| wanted(piece.coarse)) {
            let coarse = self.coarse.space.element(piece.coarse);
            for t in self.partition.fine_triangles(&piece) {
                self.discretisation.add_form(&mut assembler, &coarse, &self.fine.element(t), &piece.shape);
            }
        }
        assembler.finish()
    }

    /// a(φ_h, ψ_h) for all fine nodes, with the mixed terms between the levels.
    pub fn fine_matrix(&self) -> Symmetric {
        if let [only] = &self.on_patches[..] {
            return only.matrix.clone();
        }
        let mut assembler = Assembler::mixed(self.fine.len(), self.fine.len());
        for piece in self.inner_pieces() {
            let elements =
                Vec::from_iter(self.partition.fine_triangles(&piece).map(|t| self.fine.element(t)));
            for (i, inner) in elements.iter().enumerate() {
                elements[..i].iter().for_each(|outer| {
                    self.discretisation.add_form(&mut assembler, outer, inner, &piece.shape)
                });
            }
        }
        let mixed = assembler.finish();
        let levels = Vec::from_iter(self.on_patches.iter().map(|level| level.matrix.entries()));
        let levels = levels.iter().flat_map(|level| level.triplet_iter());
        let both = mixed.triplet_iter().flat_map(|(i, j, entry)| [(i, j, entry), (j, i, entry)]);
        Symmetric::from(from_entries(
            self.fine.len(),
            self.fine.len(),
            levels.chain(both).map(|(i, j, &entry)| (i, j, entry)),
        ))
    }
}
