//! The load that a given flux puts on the free sides of Ω.

use std::collections::BTreeMap;

use super::Discretisation;
use crate::fem::assembly::add_load;
use crate::fem::quadrature::gauss;
use crate::fem::{Lagrange, LagrangeElement};
use crate::linalg::Vector;
use crate::mesh::{Mesh, Point, Rect, Triangle, point};
use crate::problem::Quadrature;

const MAX_PARTS: f64 = 256.0;

/// The free edges of a grid on Ω, by their triangles.
pub struct FreeEdges(BTreeMap<usize, Vec<[Point; 2]>>);

impl FreeEdges {
    pub fn of(mesh: &Mesh, discretisation: &Discretisation) -> Self {
        let (sides, mut edges) = (&discretisation.coarse.free, BTreeMap::<_, Vec<_>>::new());
        for (t, side) in (!sides.is_empty()).then(|| mesh.boundary_sides()).into_iter().flatten() {
            let edge = mesh.triangle(t).edges()[side];
            if sides.holds(edge) {
                edges.entry(t).or_default().push(edge);
            }
        }
        Self(edges)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Points and weights along the free edges of `part`, which lies in this triangle, each with the flux that is given there.
    pub fn fluxes(
        &self,
        discretisation: &Discretisation,
        triangle: usize,
        part: &Triangle,
    ) -> Vec<(Point, f64, f64)> {
        let (problem, mut points) = (&discretisation.problem, Vec::new());
        for &[a, b] in self.0.get(&triangle).into_iter().flatten() {
            let tangent = (b - a).normalize();
            let is_on_edge =
                |p: &Point| tangent.perp(&(p - a)).abs() < discretisation.coarse.domain.tolerance();
            for [from, to] in part.edges().into_iter().filter(|ends| ends.iter().all(is_on_edge)) {
                // The length is signed, so that the edges of a sliver along the side cancel.
                let length = tangent.dot(&(to - from));
                let parts = match discretisation.quadrature {
                    Quadrature::Accurate => {
                        4.0 * length.abs() / problem.resolution(&Rect::around([from, to]))
                    }
                    Quadrature::Paper => 1.0,
                };
                for (t, weight) in gauss(parts.ceil().clamp(1.0, MAX_PARTS) as usize) {
                    let p = from.lerp(&to, t);
                    points.push((p, weight * length, problem.flux(p, point(tangent.y, -tangent.x))));
                }
            }
        }
        points
    }
}

/// Adds ∫ g_N φ along the free edges of the `wanted` triangles of a space on Ω.
pub fn add_flux_load(
    load: &mut Vector,
    space: &Lagrange,
    wanted: impl Fn(usize) -> bool,
    discretisation: &Discretisation,
) {
    let free = FreeEdges::of(&space.mesh, discretisation);
    for (t, element) in free.0.keys().filter(|&&t| wanted(t)).map(|&t| (t, space.element(t))) {
        add_fluxes(load, &element, &free.fluxes(discretisation, t, &element.shape));
    }
}

/// Adds ∫ g_N φ for an element's basis functions.
pub fn add_fluxes(load: &mut Vector, element: &LagrangeElement, fluxes: &[(Point, f64, f64)]) {
    add_load(load, element, fluxes.iter().map(|&(p, weight, flux)| (p, weight * flux)), |_| |v| v.value);
}
