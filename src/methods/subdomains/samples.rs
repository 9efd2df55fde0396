//! A problem's formulas, integrated on a mesh.

use std::rc::Rc;

use nalgebra::{Matrix3, Vector3};

use super::LinkedMesh;
use crate::Result;
use crate::fem::quadrature::gauss;
use crate::linalg::Vector;
use crate::mesh::{Point, Rect, point};
use crate::problem::{Problem, Quadrature, Variation};

/// The most parts into which a free edge is cut to integrate the flux.
const MAX_EDGE_PARTS: f64 = 256.0;

pub struct Samples {
    pub mesh: Rc<LinkedMesh>,
    pub problem: Rc<dyn Problem>,
    /// The means of a and c on each triangle.
    pub coefficients: Vec<[f64; 2]>,
    /// ∫ (c − its mean) φᵢ φⱼ on each triangle on which c varies.
    pub uneven_masses: Vec<Option<Box<Matrix3<f64>>>>,
    /// ∫ f φ at all nodes, with ∫ g_N φ along the free sides.
    pub load: Vector,
    /// For each node, whether u is given there.
    pub is_fixed: Vec<bool>,
    /// The values of u at the fixed nodes, and zero at the others.
    pub given: Vector,
    pub variation: Variation,
}

impl Samples {
    /// u is given on every edge of ∂Ω that is not free. `is_free` gets the ends of an edge.
    pub fn new(
        problem: Rc<dyn Problem>,
        mesh: Rc<LinkedMesh>,
        is_free: impl Fn([Point; 2]) -> bool,
    ) -> Result<Self> {
        let (nodes, triangles) = (mesh.mesh.nodes.len(), mesh.len());
        let mut samples = Self {
            coefficients: Vec::with_capacity(triangles),
            uneven_masses: Vec::with_capacity(triangles),
            load: Vector::zeros(nodes),
            is_fixed: vec![false; nodes],
            given: Vector::zeros(nodes),
            variation: Variation::default(),
            mesh: mesh.clone(),
            problem,
        };
        samples.integrate_over_triangles();
        for ends in mesh.boundary() {
            if is_free(ends.map(|node| mesh.mesh.nodes[node])) {
                samples.add_flux(ends);
                continue;
            }
            for node in ends {
                samples.is_fixed[node] = true;
                samples.given[node] = samples.problem.solution(mesh.mesh.nodes[node]).value;
            }
        }
        samples.problem.check_values()?;
        Ok(samples)
    }

    fn integrate_over_triangles(&mut self) {
        let (problem, mesh, mut points, mut values) =
            (&*self.problem, &self.mesh.mesh, Vec::new(), Vec::new());
        for (shape, corners) in mesh.shapes().zip(&mesh.triangles) {
            points.clear();
            Quadrature::Accurate.over(&shape, problem, |p, weight| points.push((p, weight)));
            let [_, second, third] = shape.gradients();
            let basis = |p: Point| {
                let [s, t] = [second, third].map(|gradient| gradient.dot(&(p - shape.0[0])));
                Vector3::new(1.0 - s - t, s, t)
            };
            let loads: Vector3<f64> =
                points.iter().map(|&(p, weight)| basis(p) * (weight * problem.load(p))).sum();
            corners.iter().zip(&loads).for_each(|(&node, load)| self.load[node] += load);

            values.clear();
            let varying = points.iter().take(if problem.is_laplace() { 1 } else { points.len() });
            values.extend(varying.map(|&(p, _)| Point::from(problem.coefficients(p))));
            let samples = || points.iter().zip(&values);
            // Summing the differences from one value keeps a constant exact.
            let change: Point = samples().map(|((_, weight), value)| (value - values[0]) * *weight).sum();
            let mean = values[0] + change / shape.area();
            self.coefficients.push(mean.into());
            self.variation.add_triangle(samples().map(|(&(_, weight), value)| (value.x, weight)));
            let uneven_mass = |(&(p, weight), value): (&(Point, f64), &Point)| {
                basis(p) * basis(p).transpose() * (weight * (value.y - mean.y))
            };
            let is_uneven = values.iter().any(|value| value.y != mean.y);
            self.uneven_masses.push(is_uneven.then(|| Box::new(samples().map(uneven_mass).sum())));
        }
    }

    /// Adds ∫ g_N φ along a free edge, which has Ω to its left.
    fn add_flux(&mut self, ends: [usize; 2]) {
        let [a, b] = ends.map(|node| self.mesh.mesh.nodes[node]);
        let (length, normal) = ((b - a).norm(), point(b.y - a.y, a.x - b.x).normalize());
        let parts = 4.0 * length / self.problem.resolution(&Rect::around([a, b]));
        for (t, weight) in gauss(parts.ceil().clamp(1.0, MAX_EDGE_PARTS) as usize) {
            let flux = weight * length * self.problem.flux(a.lerp(&b, t), normal);
            self.load[ends[0]] += (1.0 - t) * flux;
            self.load[ends[1]] += t * flux;
        }
    }
}
