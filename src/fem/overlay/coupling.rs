//! The terms of a(·, ·) between the coarse functions and those of the patches.

use super::Overlay;
use crate::fem::assembly::Assembler;
use crate::fem::{Space, WeakForm, p1};
use crate::linalg::Matrix;
use crate::mesh::Point;

impl Overlay<'_> {
    /// The mixed terms a(φ_H, φ_h), with a row for each coarse node and a column for each fine one.
    /// Pieces in coarse triangles that are not `wanted` are left out.
    pub fn coupling(&self, form: &impl WeakForm, wanted: &dyn Fn(usize) -> bool) -> Matrix {
        let mut assembler = Assembler::mixed(self.coarse.len(), self.fine.len());
        if self.is_linear() && form.is_laplace() {
            self.add_by_coarse_triangles(&mut assembler, wanted);
        } else {
            for piece in self.inner_pieces().filter(|piece| wanted(piece.coarse)) {
                let coarse = self.coarse.element(piece.coarse);
                for t in self.partition.fine_triangles(&piece) {
                    assembler.add_form(form, &coarse, &self.fine.element(t), &piece.shape);
                }
            }
        }
        assembler.finish()
    }

    /// Adds the P1 Laplacian's terms. On a coarse triangle K, ∇φ_H is constant and the term is ∇φ_H · ∫_K ∇φ_h. Summing
    /// that integral first, the sparse matrix is searched once for each fine node instead of once for each piece.
    fn add_by_coarse_triangles(&self, assembler: &mut Assembler, wanted: &dyn Fn(usize) -> bool) {
        let (coarse, fine) = (&self.coarse.mesh, &self.fine.mesh);
        let overlaps = Overlaps::new(self);
        // ∫_K ∇φ_h for each fine node, and the nodes that have one.
        let (mut integrals, mut reached) = (vec![None::<Point>; fine.nodes.len()], Vec::new());
        for holder in (0..coarse.triangles.len()).filter(|&t| !overlaps.of(t).is_empty() && wanted(t)) {
            for &(t, area) in overlaps.of(holder) {
                let (nodes, gradients) = (fine.triangles[t], fine.triangle(t).gradients());
                for k in 0..3 {
                    *integrals[nodes[k]].get_or_insert_with(|| {
                        reached.push(nodes[k]);
                        Point::zeros()
                    }) += gradients[k] * area;
                }
            }
            let gradients = coarse.triangle(holder).gradients();
            for node in reached.drain(..) {
                // The integral already has the area in it.
                let terms = p1::laplacian_row(&integrals[node].take().unwrap_or_default(), &gradients, 1.0);
                for (&row, term) in coarse.triangles[holder].iter().zip(terms) {
                    assembler.add_entry(row, node, term);
                }
            }
        }
    }
}

/// The pieces under the patches, sorted by their coarse triangles.
struct Overlaps {
    /// Where each coarse triangle's entries begin, and then where the last ones end.
    offsets: Vec<usize>,
    /// A fine triangle that holds a piece, and the piece's area.
    entries: Vec<(usize, f64)>,
}

impl Overlaps {
    /// Sorts by counting. A piece has an entry for each patch that holds it.
    fn new(overlay: &Overlay) -> Self {
        let (partition, triangles) = (overlay.partition, overlay.coarse.mesh.triangles.len());
        let is_nested = overlay.nest.depth() > 1;
        let mut offsets = vec![0; triangles + 1];
        for number in partition.inner() {
            let levels = if is_nested { partition.fine_triangles(&overlay.piece(number)).count() } else { 1 };
            offsets[partition.coarse_triangle(number) + 1] += levels;
        }
        (0..triangles).for_each(|t| offsets[t + 1] += offsets[t]);
        let (mut entries, mut next) = (vec![(0, 0.0); offsets[triangles]], offsets.clone());
        for number in partition.inner() {
            let piece = overlay.piece(number);
            partition.fine_triangles(&piece).for_each(|t| {
                entries[next[piece.coarse]] = (t, piece.shape.area());
                next[piece.coarse] += 1;
            });
        }
        Self { offsets, entries }
    }

    fn of(&self, coarse_triangle: usize) -> &[(usize, f64)] {
        &self.entries[self.offsets[coarse_triangle]..self.offsets[coarse_triangle + 1]]
    }
}
