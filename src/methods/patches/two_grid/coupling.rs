//! The terms of a(·, ·) between the coarse functions and those of the patches.

use super::Grids;
use crate::fem::Space;
use crate::fem::assembly::Assembler;
use crate::linalg::Matrix;
use crate::mesh::Point;

impl Grids {
    /// The mixed terms a(φ_H, φ_h), with a row for each coarse node and a column for each fine one.
    /// Pieces in coarse triangles that are not `wanted` are left out.
    pub fn coupling(&self, wanted: impl Fn(usize) -> bool) -> Matrix {
        if self.discretisation.is_linear() && self.problem().is_laplace() {
            return self.linear_coupling(wanted).finish();
        }
        let mut assembler = Assembler::mixed(self.coarse.space.len(), self.fine.len());
        for piece in self.inner_pieces().filter(|piece| wanted(piece.coarse)) {
            let coarse = self.coarse.space.element(piece.coarse);
            for t in self.partition.fine_triangles(&piece) {
                self.discretisation.add_form(&mut assembler, &coarse, &self.fine.element(t), &piece.shape);
            }
        }
        assembler.finish()
    }

    /// The same for the Laplacian of linear elements. On a coarse triangle K, ∇φ_H is constant and the term is ∇φ_H · ∫_K ∇φ_h.
    fn linear_coupling(&self, wanted: impl Fn(usize) -> bool) -> Assembler {
        let (coarse, fine) = (&self.coarse.space.mesh, &self.fine.mesh);
        // The fine triangles that meet each coarse one, with the areas that they share, by a counting sort.
        let mut ends = vec![0; coarse.triangles.len() + 1];
        let depth = self.nest.depth();
        self.partition.inner().for_each(|number| ends[self.partition.coarse_triangle(number) + 1] += depth);
        (1..ends.len()).for_each(|t| ends[t] += ends[t - 1]);
        let starts = ends.clone();
        let mut overlaps = vec![(0, 0.0); ends[coarse.triangles.len()]];
        for number in self.partition.inner() {
            let piece = self.piece(number);
            self.partition.fine_triangles(&piece).for_each(|t| {
                overlaps[ends[piece.coarse]] = (t, piece.shape.area());
                ends[piece.coarse] += 1;
            });
        }
        let mut assembler = Assembler::mixed(coarse.nodes.len(), fine.nodes.len());
        let (mut integrals, mut reached) = (vec![None::<Point>; fine.nodes.len()], Vec::new());
        for holder in (0..coarse.triangles.len()).filter(|&t| starts[t] < ends[t] && wanted(t)) {
            for &(t, area) in &overlaps[starts[holder]..ends[holder]] {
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
                let integral = integrals[node].take().unwrap_or_default();
                for (&row, gradient) in coarse.triangles[holder].iter().zip(&gradients) {
                    assembler.add_entry(row, node, gradient.dot(&integral));
                }
            }
        }
        assembler
    }
}
