//! What one subdomain contributes to a preconditioner: its weights, its correction and its coarse functions.

use std::rc::Rc;

use super::decomposition::Subdomain;
use super::method::Parts;
use super::{ManySubdomains, Modes, Scheme};
use crate::Result;
use crate::linalg::{Operator, Vector, apply, apply_transpose, scatter};
use crate::mesh::Point;
use crate::methods::Iterate;
use crate::methods::subdomains::Piece;

impl ManySubdomains {
    /// The number of the subdomain at a place, or of the nearest one.
    pub fn subdomain_at(&self, place: Point) -> usize {
        self.decomposition.parts[self.model.mesh.triangle_near(place)]
    }

    /// The eigenpairs of each subdomain, if the coarse space is GenEO's.
    pub fn modes(&self) -> &[Rc<Modes>] {
        if let Parts::Overlapping(parts) = self.scheme.parts() { &parts.coarse.modes } else { &[] }
    }

    pub fn coarse_unknowns(&self) -> usize {
        match self.scheme.parts() {
            Parts::Overlapping(parts) => parts.coarse.len(),
            Parts::Touching(parts) => parts.coarse.len(),
        }
    }

    /// The primal nodes of a method without overlap. For any other method, the nodes that three or more subdomains share.
    pub fn cross_points(&self) -> Vec<Point> {
        let is_crossing = |&node: &usize| self.decomposition.multiplicities[node] > 2;
        let nodes = match self.scheme.parts() {
            Parts::Touching(parts) => parts.primal.clone(),
            Parts::Overlapping(_) => self.model.free_nodes().filter(is_crossing).collect(),
        };
        nodes.into_iter().map(|node| self.model.mesh.mesh.nodes[node]).collect()
    }

    /// On the whole mesh, the function with these values at some unknowns and zero at all other nodes.
    fn spread(&self, unknowns: &[usize], values: &[f64]) -> Piece {
        let values = scatter(&Vector::from_column_slice(values), unknowns, self.model.len());
        self.model.piece(self.model.mesh.whole(), &values)
    }

    /// The subdomain's part of the partition of unity that the method uses.
    pub fn weights(&self, number: usize) -> Piece {
        let (model, Subdomain { own, widened, inner, weights }) =
            (&self.model, &self.decomposition.subdomains[number]);
        let at_inner_nodes = |values: &[f64]| self.spread(&model.unknowns_at(widened, inner), values);
        match (&self.scheme, self.scheme.parts()) {
            (_, Parts::Touching(parts)) => {
                self.spread(&model.unknowns_at(own, &model.free_places(own)), parts.shares(number))
            }
            (Scheme::Restricted(..), _) => at_inner_nodes(&self.decomposition.shares(number)),
            _ => at_inner_nodes(&Vec::from_iter(inner.iter().map(|&place| weights[place]))),
        }
    }

    /// The correction that a subdomain, or with `None` the coarse space, makes for an iterate's residual.
    pub fn correction(&self, iterate: &Iterate, number: Option<usize>) -> Result<Vec<Piece>> {
        let (model, u) = (&self.model, &iterate.vectors[0]);
        let residual = || &model.load - apply(model.stiffness(), u);
        match self.scheme.parts() {
            Parts::Overlapping(parts) => {
                let space = match (number, &self.scheme) {
                    (None, _) => parts.coarse.subspace.clone(),
                    (Some(number), Scheme::Restricted(..)) => Some(parts.restricted_local(number)),
                    (Some(number), _) => Some(parts.locals[number].clone()),
                };
                let correction = space.map(|space| space.apply(&residual())).transpose()?;
                Ok(correction.iter().map(|z| model.piece(model.mesh.whole(), z)).collect())
            }
            Parts::Touching(parts) => {
                let forces = match self.scheme {
                    Scheme::FetiDp(_) => {
                        -apply_transpose(&parts.jump, &self.preconditioner.apply(&apply(&parts.jump, u))?)
                    }
                    _ => apply_transpose(&parts.mean, &residual()),
                };
                let space = number.map_or(&parts.coarse, |number| &parts.locals[number]);
                Ok(parts.pieces(model, &space.apply(&forces)?))
            }
        }
    }

    /// The coarse function of this rank that belongs to the subdomain at `place`, or to the nearest corner or primal node.
    /// There may be none.
    pub fn coarse_function(&self, place: Point, rank: usize) -> Vec<Piece> {
        let nearest = |points: Vec<Point>| {
            // Of equally near points, the last one wins.
            (0..points.len())
                .rev()
                .min_by(|&i, &j| (points[i] - place).norm().total_cmp(&(points[j] - place).norm()))
        };
        match self.scheme.parts() {
            Parts::Overlapping(parts) => {
                let homes = &parts.coarse.homes;
                let number = nearest(homes.iter().filter_map(|home| home.corner).collect());
                let home = homes.get(number.unwrap_or_else(|| self.subdomain_at(place)));
                Vec::from_iter(
                    home.and_then(|home| Some(self.spread(&home.support, home.functions.get(rank)?))),
                )
            }
            Parts::Touching(parts) => {
                nearest(self.cross_points()).filter(|_| rank == 0).map_or(Vec::new(), |point| {
                    let unit = scatter(&Vector::repeat(1, 1.0), &[point], parts.coarse.len());
                    parts.pieces(&self.model, &parts.coarse.prolong(&unit))
                })
            }
        }
    }
}
