//! A problem's formulas, integrated on a mesh.

use std::rc::Rc;

use nalgebra::{Matrix3, Vector3};

use super::LinkedMesh;
use crate::Result;
use crate::fem::quadrature::{DEGREE_2, gauss};
use crate::linalg::Vector;
use crate::mesh::{Lattice, Point, Rect, Triangle, point};
use crate::problem::{Problem, Quadrature, Variation};

/// The most parts into which a free edge is cut to integrate the flux.
const MAX_EDGE_PARTS: f64 = 256.0;

/// The coefficients are evaluated for several triangles at once, as soon as they have this many quadrature points.
const BATCH_POINTS: usize = 192;

/// Three points give the mean of a coefficient to about seven digits on a triangle that is this share of the size on which
/// the problem's data vary.
const TINY_TRIANGLE: f64 = 0.01;

pub struct Samples {
    pub mesh: Rc<LinkedMesh>,
    pub problem: Rc<dyn Problem>,
    /// The mean of a on each triangle.
    pub diffusions: Rc<Vec<f64>>,
    /// The mean of c on each triangle, up to the last one on which it is not zero.
    reactions: Vec<f64>,
    /// ∫ (c − its mean) φᵢ φⱼ on each triangle on which c varies, up to the last such triangle.
    uneven_masses: Vec<Option<Box<Matrix3<f64>>>>,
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
        let nodes = mesh.mesh.nodes.len();
        let mut samples = Self {
            diffusions: Rc::default(),
            reactions: Vec::new(),
            uneven_masses: Vec::new(),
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

    /// The mean of c on a triangle.
    #[inline]
    pub fn reaction(&self, triangle: usize) -> f64 {
        self.reactions.get(triangle).copied().unwrap_or(0.0)
    }

    pub fn has_reaction(&self) -> bool {
        !self.reactions.is_empty()
    }

    /// ∫ (c − its mean) φᵢ φⱼ on a triangle, unless c is constant there.
    pub fn uneven_mass(&self, triangle: usize) -> Option<&Matrix3<f64>> {
        self.uneven_masses.get(triangle)?.as_deref()
    }

    /// Whether three points on each triangle suffice. A load that varies needs more, since it is multiplied by φ.
    fn has_tiny_triangles(&self) -> bool {
        let diameter = |lattice: Lattice| Point::from(lattice.spacing()).norm();
        let most = || TINY_TRIANGLE * self.problem.resolution(&self.mesh.bounds);
        self.problem.constant_load().is_some()
            && self.mesh.lattice.is_some_and(|lattice| diameter(lattice) <= most())
    }

    fn integrate_over_triangles(&mut self) {
        let (problem, mesh, are_tiny) = (self.problem.clone(), self.mesh.clone(), self.has_tiny_triangles());
        let (constant_load, mut diffusions) = (problem.constant_load(), Vec::with_capacity(mesh.len()));
        // The quadrature points of several triangles, and for each triangle the range of its own.
        let (mut points, mut weights, mut ranges, mut values) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (t, (shape, corners)) in mesh.mesh.shapes().zip(&mesh.mesh.triangles).enumerate() {
            let first = points.len();
            let mut add_point = |p, weight| {
                points.push(p);
                weights.push(weight);
            };
            if are_tiny {
                DEGREE_2.on(&shape).for_each(|(p, weight)| add_point(p, weight));
            } else {
                Quadrature::Accurate.over(&shape, &*problem, add_point);
            }
            ranges.push(first..points.len());

            let loads = match constant_load {
                Some(f) => Vector3::repeat(f * mesh.area(t) / 3.0),
                None => {
                    let (basis, own) = (basis(&shape), points[first..].iter().zip(&weights[first..]));
                    own.map(|(&p, weight)| basis(p) * (weight * problem.load(p))).sum()
                }
            };
            (0..3).for_each(|k| self.load.as_mut_slice()[corners[k]] += loads[k]);

            if points.len() >= BATCH_POINTS || t + 1 == mesh.len() {
                values.resize(points.len(), [0.0; 2]);
                problem.coefficients_at(&points, &mut values);
                for own in ranges.drain(..) {
                    let (points, weights, values) =
                        (&points[own.clone()], &weights[own.clone()], &values[own]);
                    self.add_reaction(diffusions.len(), points, weights, values);
                    diffusions.push(mean(weights, values, 0));
                    self.variation
                        .add_triangle(values.iter().zip(weights).map(|([a, _], &weight)| (*a, weight)));
                }
                points.clear();
                weights.clear();
            }
        }
        self.diffusions = Rc::new(diffusions);
    }

    /// Keeps the integrals of c on a triangle, unless c vanishes there. `values` has a and c at each quadrature point.
    #[inline]
    fn add_reaction(&mut self, triangle: usize, points: &[Point], weights: &[f64], values: &[[f64; 2]]) {
        if values.iter().all(|&[_, c]| c == 0.0) {
            return;
        }
        let mean = mean(weights, values, 1);
        self.reactions.resize(triangle, 0.0);
        self.reactions.push(mean);
        if values.iter().any(|&[_, c]| c != mean) {
            let basis = basis(&self.mesh.mesh.triangle(triangle));
            let share = |k: usize| {
                basis(points[k]) * basis(points[k]).transpose() * (weights[k] * (values[k][1] - mean))
            };
            self.uneven_masses.resize(triangle, None);
            self.uneven_masses.push(Some(Box::new((0..points.len()).map(share).sum())));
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

/// The three P1 basis functions of a triangle.
fn basis(shape: &Triangle) -> impl Fn(Point) -> Vector3<f64> + use<> {
    let ([_, second, third], corner) = (shape.gradients(), shape.0[0]);
    move |p| {
        let [s, t] = [second, third].map(|gradient| gradient.dot(&(p - corner)));
        Vector3::new(1.0 - s - t, s, t)
    }
}

/// The weighted mean of a (0) or of c (1). Summing the differences from one value keeps a constant exact.
#[inline]
fn mean(weights: &[f64], values: &[[f64; 2]], which: usize) -> f64 {
    let first = values[0][which];
    let change: f64 = values.iter().zip(weights).map(|(value, weight)| (value[which] - first) * weight).sum();
    first + change / weights.iter().sum::<f64>()
}
