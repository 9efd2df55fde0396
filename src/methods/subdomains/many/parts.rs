//! What one box contributes to a preconditioner: its weights, its correction and its coarse functions.

use std::rc::Rc;

use super::method::Parts;
use super::{ManySubdomains, Modes, Scheme};
use crate::Result;
use crate::linalg::{Operator, Vector, apply, apply_transpose, scatter};
use crate::mesh::Point;
use crate::methods::Iterate;
use crate::methods::subdomains::Piece;

impl ManySubdomains {
    /// The eigenpairs of each box, if the coarse space is GenEO's.
    pub fn modes(&self) -> &[Rc<Modes>] {
        if let Parts::Overlapping(parts) = self.scheme.parts() { &parts.coarse.modes } else { &[] }
    }

    pub fn coarse_unknowns(&self) -> usize {
        match self.scheme.parts() {
            Parts::Overlapping(parts) => parts.coarse.functions.len(),
            Parts::Touching(parts) => parts.coarse.len(),
        }
    }

    /// The box's part of the partition of unity that the method uses.
    pub fn weights(&self, index: [usize; 2]) -> Piece {
        let (grid, boxes) = (self.model.grid, &self.boxes);
        let is_smooth = matches!(self.scheme, Scheme::Additive(_) | Scheme::Multiplicative(..));
        Piece::new(grid, grid.whole(), |node| match node {
            _ if !grid.whole().inner_nodes().contains(node) => 0.0,
            _ if is_smooth => boxes.weight(index, node),
            _ => boxes.share(index, node),
        })
    }

    /// The correction that a box, or with `None` the coarse space, makes for an iterate's residual.
    pub fn correction(&self, iterate: &Iterate, index: Option<[usize; 2]>) -> Result<Vec<Piece>> {
        let (model, u) = (&self.model, &iterate.vectors[0]);
        let residual = || &model.load - apply(&model.stiffness, u);
        match self.scheme.parts() {
            Parts::Overlapping(parts) => {
                let is_restricted = matches!(self.scheme, Scheme::Restricted(..));
                let local =
                    index.map(
                        |index| {
                            if is_restricted { parts.restricted_local(index) } else { parts.local(index) }
                        },
                    );
                let correction =
                    local.or_else(|| parts.coarse.subspace.clone()).map(|space| space.apply(&residual()));
                Ok(correction.transpose()?.iter().map(|z| model.piece(model.grid.whole(), z)).collect())
            }
            Parts::Touching(parts) => {
                let forces = match self.scheme {
                    Scheme::FetiDp(_) => {
                        -apply_transpose(&parts.jump, &self.preconditioner.apply(&apply(&parts.jump, u))?)
                    }
                    _ => apply_transpose(&parts.mean, &residual()),
                };
                let space =
                    index.map_or(&parts.coarse, |index| &parts.locals[self.boxes.all().index_of(index)]);
                Ok(parts.pieces(model, &space.apply(&forces)?))
            }
        }
    }

    /// The coarse function of this rank that belongs to the box at `place`, or to the nearest cross point. There may be none.
    pub fn coarse_function(&self, place: Point, rank: usize) -> Vec<Piece> {
        let (model, point) = (&self.model, self.boxes.nearest_cross_point(place));
        match self.scheme.parts() {
            Parts::Overlapping(parts) => {
                let home = if parts.coarse.is_nodal { point } else { Some(self.boxes.at(place)) };
                let found = parts.coarse.functions.iter().filter(|f| Some(f.home) == home && f.rank == rank);
                found.map(|f| Piece::spread(model.grid, model.grid.whole(), f.nodes, &f.values)).collect()
            }
            Parts::Touching(parts) => point.filter(|_| rank == 0).map_or(Vec::new(), |point| {
                let unit = scatter(
                    &Vector::repeat(1, 1.0),
                    &[self.boxes.cross_points().index_of(point)],
                    parts.coarse.len(),
                );
                parts.pieces(model, &parts.coarse.prolong(&unit))
            }),
        }
    }
}
