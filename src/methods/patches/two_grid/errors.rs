//! The three kinds of error of a composite function.

use super::{Composite, SingleGridSolution};
use crate::Result;
use crate::fem::norms::{Comparison, Norms};
use crate::fem::quadrature::{DEGREE_2, DEGREE_5, Rule, resolve};
use crate::fem::{Element, Quadratic, Space};
use crate::linalg::Vector;
use crate::mesh::{Cutter, Point, Triangle};
use crate::methods::ErrorKind;

impl Composite<'_> {
    /// The relative errors, or `None` if they need an exact solution and there is none.
    pub fn errors(&self, kind: ErrorKind) -> Result<Option<Norms>> {
        let problem = self.grids.problem();
        let errors = match kind {
            ErrorKind::Exact => problem.has_exact_solution().then(|| self.against_exact()),
            ErrorKind::Nodal => problem.has_exact_solution().then(|| self.against_nodal_values()),
            ErrorKind::Reference => Some(self.against(self.grids.reference()?)),
        };
        problem.check_values().map(|()| errors)
    }

    fn against_exact(&self) -> Norms {
        let problem = self.grids.problem();
        let (spaces, exact) = ([&self.grids.coarse.space, &self.grids.fine], self.grids.exact_values());
        let mut comparison = Comparison::default();
        for piece in self.grids.pieces() {
            let u = self.polynomial(&piece);
            // Coarser quadrature than for the load is enough, since an error is read to three or four digits.
            resolve(&piece.shape, &|region| 1.5 * problem.resolution(region), &mut |part, rule| {
                problem.compare(&u, part, rule, &mut comparison)
            });
            // The corners of a whole piece are nodes, which it shares with its neighbours.
            let (points, mut values) = (extreme_points(&piece.shape), [0.0; 6]);
            let known = if piece.is_whole { 3 } else { 0 };
            let (level, t) = piece.fine.map_or((0, piece.coarse), |t| (1, t));
            (0..known).for_each(|i| values[i] = exact[level][spaces[level].mesh.triangles[t][i]]);
            problem.values(&points[known..], &mut values[known..]);
            points.iter().zip(values).for_each(|(&p, truth)| comparison.sample(u.at(p).value, truth));
        }
        comparison.relative()
    }

    /// The function's values at the coarse and at the fine nodes.
    fn nodal_values(&self) -> [Vector; 2] {
        let grids = self.grids;
        let mut computed = [self.coarse.clone(), Vector::zeros(grids.fine.len())];
        let is_plain = grids.discretisation.is_linear() && !grids.discretisation.is_nested();
        for number in grids.partition.inner() {
            let piece = grids.piece(number);
            if let Some(t) = piece.fine.filter(|_| is_plain && piece.is_whole) {
                for (&node, value) in grids.fine.mesh.triangles[t].iter().zip(self.corner_values(&piece)) {
                    computed[1][node] = value;
                }
                let (reach, corners) = (
                    piece.shape.bounds().grown(grids.tolerance()),
                    grids.coarse.space.mesh.triangle(piece.coarse).0,
                );
                if !corners.iter().any(|&p| reach.contains(p)) {
                    continue;
                }
            }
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
        let exact = grids.exact_values();
        let mut comparison = Comparison::default();
        for piece in grids.pieces() {
            let (space, t, level) =
                piece.fine.map_or((&grids.coarse.space, piece.coarse, 0), |t| (&grids.fine, t, 1));
            let (computed, exact) = (&computed[level], &exact[level]);
            if grids.discretisation.is_linear() {
                let linear =
                    |values| (space.values_at_corners(t, values, &piece.shape), space.gradient(t, values));
                comparison.add_linear(piece.shape.area(), linear(computed), linear(exact));
            } else {
                let interpolants = [computed, exact].map(|values| space.element(t).polynomial(values));
                compare_polynomials(&mut comparison, &DEGREE_5, &piece.shape, &interpolants);
            }
        }
        for piece in grids.pieces().step_by(1 + grids.pieces().len() / 50) {
            comparison.note(grids.problem().solution(piece.shape.centroid()).value);
        }
        comparison.relative()
    }

    fn against(&self, SingleGridSolution { grid: level, values }: &SingleGridSolution) -> Norms {
        let (mut comparison, rule) =
            (Comparison::default(), if level.space.is_linear() { DEGREE_2 } else { DEGREE_5 });
        let mut cutter = Cutter::new(&level.space.mesh, &level.locator);
        for piece in self.grids.pieces() {
            let u = self.polynomial(&piece);
            cutter.cut(&piece.shape, |part, triangle| {
                let truth = level.space.element(triangle).polynomial(values);
                compare_polynomials(&mut comparison, &rule, &part, &[u, truth]);
            });
        }
        comparison.relative()
    }
}

fn compare_polynomials(
    sums: &mut Comparison,
    rule: &Rule,
    shape: &Triangle,
    [computed, truth]: &[Quadratic; 2],
) {
    rule.on(shape).for_each(|(p, weight)| sums.add(weight, computed.at(p), truth.at(p)));
    extreme_points(shape).iter().for_each(|&p| sums.sample(computed.at(p).value, truth.at(p).value));
}

/// Corners and edge midpoints, where errors tend to be largest and quadrature rules have no points.
#[inline]
fn extreme_points(&Triangle([a, b, c]): &Triangle) -> [Point; 6] {
    [a, b, c, (b + c) / 2.0, (c + a) / 2.0, (a + b) / 2.0]
}
