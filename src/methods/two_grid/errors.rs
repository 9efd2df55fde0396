//! The three kinds of error of a composite function.

use super::{Composite, Plain};
use crate::Result;
use crate::fem::norms::{Comparison, Norms};
use crate::fem::quadrature::{DEGREE_2, DEGREE_5, Rule, adaptive};
use crate::fem::{Element, Jet, Space};
use crate::linalg::Vector;
use crate::mesh::{Point, Triangle, intersect};
use crate::methods::ErrorKind;

impl Composite<'_> {
    /// `None` if they need an exact solution and there is none.
    pub fn errors(&self, kind: ErrorKind) -> Result<Option<Norms>> {
        let problem = self.grids.problem();
        let errors = match kind {
            ErrorKind::Exact => problem.is_solved().then(|| self.against_exact()),
            ErrorKind::Nodal => problem.is_solved().then(|| self.against_nodal_values()),
            ErrorKind::Reference => Some(self.against(self.grids.reference()?)),
        };
        problem.check_values().map(|()| errors)
    }

    fn against_exact(&self) -> Norms {
        let problem = self.grids.problem();
        let mut comparison = Comparison::default();
        for piece in self.grids.pieces() {
            let u = self.on(&piece);
            let mut add = |p, weight| comparison.add(weight, u(p), problem.solution(p));
            // Coarser quadrature than for the load is enough, since an error is read to three or four digits.
            adaptive(&piece.shape, &|region| 1.5 * problem.resolution(region), &mut add);
            extreme_points(&piece.shape).for_each(|p| add(p, 0.0));
        }
        comparison.relative()
    }

    /// The function's values at the coarse and at the fine nodes.
    fn nodal_values(&self) -> [Vector; 2] {
        let grids = self.grids;
        let mut computed = [self.coarse.clone(), Vector::zeros(grids.fine.len())];
        for piece in grids.inner_pieces() {
            let (u, coarse) = (self.on(&piece), grids.coarse.space.element(piece.coarse));
            let triangles = grids.partition.fine_triangles(&piece);
            let holds = |p: Point| {
                coarse.shape.depth(p) > -1e-9
                    && triangles.clone().all(|t| grids.fine.mesh.triangle(t).depth(p) > -1e-9)
            };
            for fine in triangles.clone().map(|t| grids.fine.element(t)) {
                for &node in fine.nodes().iter().filter(|&&node| holds(grids.fine.node(node))) {
                    computed[1][node] = u(grids.fine.node(node)).value;
                }
            }
            // A coarse triangle that γ cuts has nodes under the patch, where the fine part counts too.
            for &node in coarse.nodes().iter().filter(|_| self.additive) {
                let p = grids.coarse.space.node(node);
                if holds(p) {
                    computed[0][node] = u(p).value;
                }
            }
        }
        computed
    }

    /// The H¹ seminorm of the interpolant: on the fine grid in a patch, and on the coarse grid outside.
    pub fn nodal_seminorm(&self) -> f64 {
        let [coarse, fine] = self.nodal_values();
        Composite { coarse: &coarse, fine: Some(&fine), additive: false, ..*self }
            .distance_squared(None)
            .sqrt()
    }

    /// The error of the function's nodal interpolant against that of the exact solution.
    fn against_nodal_values(&self) -> Norms {
        let (grids, computed) = (self.grids, self.nodal_values());
        let exact = [&grids.coarse.space, &grids.fine]
            .map(|space| Vector::from_fn(space.len(), |i, _| grids.problem().solution(space.node(i)).value));
        let (mut comparison, rule) =
            (Comparison::default(), if grids.discretisation.is_linear() { DEGREE_2 } else { DEGREE_5 });
        for piece in grids.pieces() {
            let (coarse, fine) = grids.elements(&piece);
            let (element, level) = fine.map_or((coarse, 0), |fine| (fine, 1));
            let interpolants =
                |p| (element.evaluate(&computed[level], p), element.evaluate(&exact[level], p));
            compare_polynomials(&mut comparison, &rule, &piece.shape, interpolants);
        }
        for piece in grids.pieces().step_by(1 + grids.pieces().len() / 50) {
            comparison.note(grids.problem().solution(piece.shape.centroid()).value);
        }
        comparison.relative()
    }

    fn against(&self, Plain { level, values }: &Plain) -> Norms {
        let is_linear = level.space.len() == level.space.mesh.nodes.len();
        let (mut comparison, rule) = (Comparison::default(), if is_linear { DEGREE_2 } else { DEGREE_5 });
        for piece in self.grids.pieces() {
            let u = self.on(&piece);
            intersect(&piece.shape, &level.space.mesh, &level.locator, |part, triangle| {
                let element = level.space.element(triangle);
                compare_polynomials(&mut comparison, &rule, &part, |p| (u(p), element.evaluate(values, p)));
            });
        }
        comparison.relative()
    }
}

fn compare_polynomials(
    sums: &mut Comparison,
    rule: &Rule,
    shape: &Triangle,
    pair: impl Fn(Point) -> (Jet, Jet),
) {
    for (p, weight) in rule.on(shape).chain(extreme_points(shape).map(|p| (p, 0.0))) {
        let (computed, truth) = pair(p);
        sums.add(weight, computed, truth);
    }
}

/// Corners and edge midpoints, where errors tend to be largest and quadrature rules have no points.
fn extreme_points(shape: &Triangle) -> impl Iterator<Item = Point> + use<> {
    shape.0.into_iter().chain(shape.edges().map(|[a, b]| (a + b) / 2.0))
}
