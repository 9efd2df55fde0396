//! The terms of a(·, ·) within one level: on the coarse grid, or on the patches of one depth.
//!
//! A coefficient that varies is integrated over the pieces, as in the mixed terms. If the blocks did not share their
//! quadrature points, the system that they make up could be indefinite. The Laplacian is exact on any triangles.

use super::Overlay;
use crate::fem::lagrange::Structure;
use crate::fem::{Degree, Lagrange, Space, WeakForm};
use crate::linalg::Symmetric;
use crate::mesh::Piece;

impl Overlay<'_> {
    /// a(φ_H, ψ_H) for all coarse nodes.
    pub fn coarse_matrix(&self, form: &impl WeakForm) -> Symmetric {
        if form.is_laplace() {
            return self.coarse.stiffness(form);
        }
        self.coarse.stiffness_over(form, &mut self.pieces().map(|piece| (piece.coarse, piece.shape)))
    }

    /// a(φ_h, ψ_h) on each level of patches, from the outermost inwards. Each matrix has a row for every fine node.
    pub fn level_matrices(&self, form: &impl WeakForm) -> Vec<Symmetric> {
        let levels = 1..=self.nest.depth();
        if !form.is_laplace() {
            let matrix = |level: usize| {
                let part =
                    |piece: Piece| Some((self.partition.fine_triangles(&piece).nth(level - 1)?, piece.shape));
                self.fine.stiffness_over(form, &mut self.inner_pieces().filter_map(part))
            };
            return levels.map(matrix).collect();
        }
        if let Structure::Lattice(_) = self.fine.structure {
            return vec![self.fine.stiffness(form)];
        }
        // Rotation does not change the Laplacian, but rotated coordinates would leave round-off where it has zeros.
        let degree = if self.fine.is_linear() { Degree::P1 } else { Degree::P2 };
        let upright = self.nest.upright_mesh().map(|mesh| Lagrange::new(mesh, degree));
        let space = upright.as_ref().unwrap_or(self.fine);
        let parts = |level| self.nest.triangles_of(level).map(|t| (t, space.mesh.triangle(t)));
        levels.map(|level| space.stiffness_over(form, &mut parts(level))).collect()
    }

    /// The free nodes of the patches on one level.
    pub fn free_nodes(&self, level: usize) -> Vec<usize> {
        if self.nest.depth() == 1 {
            return self.fine.interior();
        }
        let mut is_own = vec![false; self.fine.len()];
        for t in self.nest.triangles_of(level) {
            self.fine.nodes_of(t).for_each(|&node| is_own[node] = true);
        }
        (0..self.fine.len()).filter(|&node| is_own[node] && !self.fine.on_boundary[node]).collect()
    }
}
