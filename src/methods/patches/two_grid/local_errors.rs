//! The residual indicator of [`Indicator`](super::Indicator), for a function of linear elements on all the levels.
//!
//! It is taken on each triangle that no finer patch covers, with one sample of the flux's jump on each edge.

use super::Composite;
use crate::fem::Jet;
use crate::fem::quadrature::adaptive;
use crate::mesh::{Point, Rect, Triangle, point};

/// A triangle's share of the squared error, up to a factor that is about the same for all.
pub struct LocalError {
    pub bounds: Rect,
    pub level: usize,
    pub square: f64,
}

impl Composite<'_> {
    /// The function's value and gradient at `p`, or `None` outside Ω.
    fn at(&self, p: Point) -> Option<Jet> {
        let coarse = self.grids.coarse.element_at(p)?.evaluate(self.coarse, p);
        Some(coarse + self.fine.map_or(Jet::default(), |fine| self.grids.fine_part_at(fine, p, usize::MAX)))
    }

    fn local_error(&self, shape: Triangle, level: usize) -> LocalError {
        let (problem, centre) = (self.grids.problem(), shape.centroid());
        let (u, mut residual, mut mean) = (self.at(centre).unwrap_or_default(), 0.0, 0.0);
        adaptive(&shape, &|region| problem.resolution(region), &mut |p, weight| {
            let [a, c] = problem.coefficients(p);
            residual += weight * (problem.load(p) - c * (u.value + u.gradient.dot(&(p - centre)))).powi(2);
            mean += weight * a / shape.area();
        });
        let on_edge = |edge @ [a, b]: [Point; 2]| {
            // The sample lies off the edge's middle, because a finer neighbour has a node there.
            let (p, outward) = (a.lerp(&b, 0.47), point(b.y - a.y, a.x - b.x));
            let (own, beyond) = (mean * u.gradient.dot(&outward), p + outward * 1e-3);
            match self.at(beyond) {
                Some(other) => {
                    let a = problem.coefficients(p + outward * 0.2)[0];
                    (own - a * other.gradient.dot(&outward)).powi(2) / (mean + a)
                }
                None if self.grids.discretisation.coarse.free.holds(edge) => {
                    (own - problem.flux(p, outward.normalize()) * outward.norm()).powi(2) / mean
                }
                None => 0.0,
            }
        };
        let square =
            2.0 * shape.area() * residual / mean + shape.edges().into_iter().map(on_edge).sum::<f64>();
        LocalError { bounds: shape.bounds(), level, square }
    }

    pub fn local_errors(&self) -> Vec<LocalError> {
        let (grids, mut shares) = (self.grids, Vec::new());
        let coarse = (None, &grids.coarse.space.mesh, 0..grids.covered.len());
        let fine =
            grids.nest.spans.iter().enumerate().map(|(i, span)| (Some(i), &grids.fine.mesh, span.clone()));
        for (patch, mesh, triangles) in [coarse].into_iter().chain(fine) {
            let (children, level) =
                (grids.nest.children(patch), patch.map_or(0, |i| grids.nest.patches[i].level));
            let is_bare =
                |shape: &Triangle| children.iter().all(|child| !child.contains(shape.centroid(), 0.0));
            shares.extend(
                triangles
                    .map(|t| mesh.triangle(t))
                    .filter(is_bare)
                    .map(|shape| self.local_error(shape, level)),
            );
        }
        shares
    }
}
