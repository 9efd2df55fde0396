//! Whether the fine grids are nested in the grids below them.

use serde::Serialize;

use super::Grids;
use crate::mesh::Piece;

/// How the fine grid lies on the coarse one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Nesting {
    /// The patch is a union of coarse triangles, and each of those a union of fine ones.
    Nested,
    /// The patch is a union of coarse triangles.
    Conforming,
    /// The patch's outline cuts coarse triangles.
    Neither,
}

impl Grids {
    /// For each fine triangle, whether it lies wholly in a patch of the next level.
    pub fn covered_fine(&self) -> Vec<bool> {
        let of_patch = |(patch, span): (usize, &std::ops::Range<usize>)| {
            let is_covered = self.nest.cover_test(Some(patch));
            span.clone().map(move |t| is_covered(&self.fine.mesh.triangle(t)))
        };
        self.nest.spans.iter().enumerate().flat_map(of_patch).collect()
    }

    pub fn nesting(&self) -> Nesting {
        let is_solid = |piece: &Piece| piece.shape.area() > self.tolerance() * piece.shape.diameter();
        let is_nested = self.discretisation.is_nested();
        let covered_fine = if is_nested { self.covered_fine() } else { Vec::new() };
        let is_cut = |&number: &usize| {
            !self.covered[self.partition.coarse_triangle(number)]
                || is_nested && self.partition.outer_triangles(&self.piece(number)).any(|t| !covered_fine[t])
        };
        let sticks_out = |piece: &Piece| {
            let mut outer = self.coarse.space.mesh.triangle(piece.coarse);
            self.partition.fine_triangles(piece).map(|t| self.fine.mesh.triangle(t)).any(|inner| {
                let outer = std::mem::replace(&mut outer, inner);
                inner.0.iter().any(|&p| outer.depth(p) <= -1e-8)
            })
        };
        let may_stick_out = |piece: &Piece| !piece.is_whole || is_nested;
        if self.partition.inner().filter(is_cut).any(|number| is_solid(&self.piece(number))) {
            Nesting::Neither
        } else if self.inner_pieces().filter(may_stick_out).filter(is_solid).any(|piece| sticks_out(&piece)) {
            Nesting::Conforming
        } else {
            Nesting::Nested
        }
    }
}
