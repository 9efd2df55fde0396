//! Continuous Lagrange spaces on triangles.

use super::assembly::Assembler;
use super::forms::laplace;
use super::quadrature::{DEGREE_1, DEGREE_2, DEGREE_5};
use super::{Element, Jet, Space};
use crate::linalg::{Matrix, Vector, graph_laplacian};
use crate::mesh::{FreeSides, Lattice, Mesh, Point, Triangle};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Degree {
    P1,
    P2,
}

/// A polynomial of degree 2 at most, by its Taylor expansion.
#[derive(Clone, Copy)]
pub struct Quadratic {
    origin: Point,
    jet: Jet,
    hessian: Option<nalgebra::Matrix2<f64>>,
}

impl Quadratic {
    #[inline]
    pub fn at(&self, p: Point) -> Jet {
        let offset = p - self.origin;
        let bend = self.hessian.map_or(Point::zeros(), |hessian| hessian * offset);
        Jet {
            value: self.jet.value + (self.jet.gradient + bend / 2.0).dot(&offset),
            gradient: self.jet.gradient + bend,
        }
    }

    /// The sum, expanded about this one's origin.
    #[inline]
    pub fn plus(self, other: &Self) -> Self {
        let hessian = self.hessian.into_iter().chain(other.hessian).reduce(|a, b| a + b);
        Self { origin: self.origin, jet: self.jet + other.at(self.origin), hessian }
    }
}

/// Nodes are numbered as in the mesh; for P2 the edge midpoints follow.
pub struct Lagrange {
    pub mesh: Mesh,
    /// For each node, whether it lies on the boundary, less its free sides.
    pub on_boundary: Vec<bool>,
    /// For P2, the node opposite each corner of each triangle.
    midpoints: Vec<[usize; 3]>,
    /// Where those nodes are.
    middles: Vec<Point>,
}

impl Lagrange {
    pub fn new(mesh: Mesh, degree: Degree) -> Self {
        Self::with_free_sides(mesh, degree, &FreeSides::default())
    }

    pub fn with_free_sides(mesh: Mesh, degree: Degree, free: &FreeSides) -> Self {
        let mut edges = mesh.edges();
        for (t, side) in
            Vec::from_iter((!free.is_empty()).then(|| edges.boundary_sides()).into_iter().flatten())
        {
            edges.on_boundary[edges.of_triangle[t][side]] = !free.holds(mesh.triangle(t).edges()[side]);
        }
        let mut on_boundary = vec![false; mesh.nodes.len()];
        for (ends, _) in edges.ends.iter().zip(&edges.on_boundary).filter(|(_, outer)| **outer) {
            ends.iter().for_each(|&node| on_boundary[node] = true);
        }
        let (mut midpoints, mut middles) = Default::default();
        if degree == Degree::P2 {
            midpoints =
                edges.of_triangle.iter().map(|three| three.map(|edge| edge + mesh.nodes.len())).collect();
            middles = edges.ends.iter().map(|&[a, b]| (mesh.nodes[a] + mesh.nodes[b]) / 2.0).collect();
            on_boundary.extend(edges.on_boundary);
        }
        Self { mesh, on_boundary, midpoints, middles }
    }

    /// The same, where the mesh may be known to consist of these lattices, each with its whole outline fixed.
    pub fn on_grid(mesh: Mesh, degree: Degree, free: &FreeSides, clamped: Option<&[Lattice]>) -> Self {
        let Some(lattices) = clamped.filter(|_| degree == Degree::P1) else {
            return Self::with_free_sides(mesh, degree, free);
        };
        Self::with_boundary(mesh, lattices.iter().flat_map(Lattice::on_outline).collect())
    }

    /// The P1 space on a mesh whose boundary nodes are known.
    pub fn with_boundary(mesh: Mesh, on_boundary: Vec<bool>) -> Self {
        Self { mesh, on_boundary, midpoints: Vec::new(), middles: Vec::new() }
    }

    #[inline]
    pub fn node(&self, node: usize) -> Point {
        self.mesh.nodes.get(node).copied().unwrap_or_else(|| self.middles[node - self.mesh.nodes.len()])
    }

    /// Whether it is P1.
    pub fn is_linear(&self) -> bool {
        self.midpoints.is_empty()
    }

    pub fn interior(&self) -> Vec<usize> {
        (0..self.len()).filter(|&node| !self.on_boundary[node]).collect()
    }

    #[inline(always)]
    pub fn element(&self, triangle: usize) -> LagrangeElement {
        let shape = self.mesh.triangle(triangle);
        let [a, b, c] = self.mesh.triangles[triangle];
        let (nodes, len) = match self.midpoints.get(triangle) {
            Some(&[d, e, f]) => ([a, b, c, d, e, f], 6),
            None => ([a, b, c, 0, 0, 0], 3),
        };
        LagrangeElement { shape, gradients: shape.gradients(), nodes, len }
    }

    /// Those of a triangle's element, which need not be made for them.
    #[inline(always)]
    pub fn nodes_of(&self, triangle: usize) -> impl Iterator<Item = &usize> {
        self.mesh.triangles[triangle].iter().chain(self.midpoints.get(triangle).into_iter().flatten())
    }

    /// The gradient on a triangle of the linear function with these nodal values.
    #[inline(always)]
    pub fn slope(&self, triangle: usize, values: &Vector) -> Point {
        let ([a, b, c], u) = (self.mesh.triangles[triangle], values.as_slice());
        let [_, towards_b, towards_c] = self.mesh.triangle(triangle).gradients();
        towards_b * (u[b] - u[a]) + towards_c * (u[c] - u[a])
    }

    /// That function's values at the corners of a triangle within.
    #[inline(always)]
    pub fn heights(&self, triangle: usize, values: &Vector, &Triangle([a, b, c]): &Triangle) -> [f64; 3] {
        let (first, slope) = (self.mesh.triangles[triangle][0], self.slope(triangle, values));
        let (origin, height) = (self.mesh.nodes[first], values.as_slice()[first]);
        [
            height + slope.dot(&(a - origin)),
            height + slope.dot(&(b - origin)),
            height + slope.dot(&(c - origin)),
        ]
    }

    /// The nodal values of `function` on the boundary, and zero inside.
    pub fn boundary_values(&self, function: impl Fn(Point) -> f64) -> Vector {
        Vector::from_fn(self.len(), |i, _| if self.on_boundary[i] { function(self.node(i)) } else { 0.0 })
    }

    /// ∫ φ for the basis of P1. Unlike quadrature, it keeps a symmetric problem symmetric to the last bit.
    pub fn hat_integrals(&self) -> Vector {
        let mut integrals = Vector::zeros(self.len());
        for (corners, shape) in self.mesh.triangles.iter().zip(self.mesh.shapes()) {
            corners.iter().for_each(|&node| integrals[node] += shape.area() / 3.0);
        }
        integrals
    }

    /// The matrix of ∫ ∇u·∇v.
    pub fn laplacian(&self) -> Matrix {
        if !self.is_linear() {
            let mut assembler = Assembler::square(self.len());
            self.elements().for_each(|element| element.add_laplace(&element, &element.shape, &mut assembler));
            return assembler.finish();
        }
        // For P1 an edge has the weight ½ cot α from each angle α opposite it.
        let edges = self.mesh.edges();
        let mut weights = vec![0.0; edges.ends.len()];
        for (shape, &[a, b, c]) in self.mesh.shapes().zip(&edges.of_triangle) {
            let ([p, q, r], area) = (shape.gradients(), shape.area());
            weights[a] -= area * q.dot(&r);
            weights[b] -= area * r.dot(&p);
            weights[c] -= area * p.dot(&q);
        }
        graph_laplacian(self.len(), &edges.ends, &weights)
    }
}

impl Space for Lagrange {
    type Element = LagrangeElement;

    fn len(&self) -> usize {
        self.on_boundary.len()
    }

    fn elements(&self) -> impl Iterator<Item = LagrangeElement> {
        (0..self.mesh.triangles.len()).map(|triangle| self.element(triangle))
    }
}

/// The basis functions that live on one triangle.
#[derive(Clone, Copy)]
pub struct LagrangeElement {
    pub shape: Triangle,
    gradients: [Point; 3],
    nodes: [usize; 6],
    len: usize,
}

impl LagrangeElement {
    /// The basis functions' gradients, if the element is linear.
    pub fn constant_gradients(&self) -> Option<&[Point; 3]> {
        (self.len == 3).then_some(&self.gradients)
    }

    /// Adds ∫ ∇u·∇v over `shape`, for the test functions of this element. Linear elements need no quadrature.
    #[inline]
    pub fn add_laplace(&self, trial: &Self, shape: &Triangle, assembler: &mut Assembler) {
        let Some((tests, trials)) = self.constant_gradients().zip(trial.constant_gradients()) else {
            let rule = if self.len == 3 || trial.len == 3 { DEGREE_1 } else { DEGREE_2 };
            return assembler.add(self, trial, rule.on(shape), |_| laplace);
        };
        let area = shape.area();
        for (&row, v) in self.nodes.iter().zip(tests) {
            for (&column, u) in trial.nodes.iter().zip(trials) {
                assembler.add_entry(row, column, area * u.dot(v));
            }
        }
    }

    /// The linear function with these values at the corners.
    #[inline(always)]
    fn linear(&self, values: &Vector) -> Quadratic {
        let (g, u) = (&self.gradients, |i: usize| values[self.nodes[i]]);
        let gradient = g[1] * (u(1) - u(0)) + g[2] * (u(2) - u(0));
        Quadratic { origin: self.shape.0[0], jet: Jet { value: u(0), gradient }, hessian: None }
    }

    /// The function with these nodal values, in a form that is quick to evaluate.
    #[inline]
    pub fn polynomial(&self, values: &Vector) -> Quadratic {
        let (origin, g, u) = (self.shape.0[0], self.gradients, |i: usize| values[self.nodes[i]]);
        if self.len == 3 {
            return self.linear(values);
        }
        let hessian = (0..3).map(|i| {
            let (j, k) = ((i + 1) % 3, (i + 2) % 3);
            (g[i] * g[i].transpose() * u(i) + (g[j] * g[k].transpose() + g[k] * g[j].transpose()) * u(i + 3))
                * 4.0
        });
        Quadratic { origin, jet: self.evaluate(values, origin), hessian: Some(hessian.sum()) }
    }

    /// The function with these nodal values, at `p`.
    #[inline]
    pub fn evaluate(&self, values: &Vector, p: Point) -> Jet {
        if self.len == 3 {
            return self.linear(values).at(p);
        }
        self.nodes()
            .iter()
            .zip(self.basis(p))
            .fold(Jet::default(), |sum, (&node, phi)| sum + phi * values[node])
    }
}

impl Element for LagrangeElement {
    type Value = Jet;
    type Basis = [Jet; 6];

    fn nodes(&self) -> &[usize] {
        &self.nodes[..self.len]
    }

    #[inline]
    fn basis(&self, p: Point) -> [Jet; 6] {
        let g = self.gradients;
        let offset = p - self.shape.0[0];
        let l = [1.0 + g[0].dot(&offset), g[1].dot(&offset), g[2].dot(&offset)];
        let mut basis = [Jet::default(); 6];
        for i in 0..3 {
            if self.len == 3 {
                basis[i] = Jet { value: l[i], gradient: g[i] };
            } else {
                let (j, k) = ((i + 1) % 3, (i + 2) % 3);
                basis[i] = Jet { value: l[i] * (2.0 * l[i] - 1.0), gradient: g[i] * (4.0 * l[i] - 1.0) };
                basis[i + 3] = Jet { value: l[j] * l[k], gradient: g[j] * l[k] + g[k] * l[j] } * 4.0;
            }
        }
        basis
    }

    fn points(&self) -> impl Iterator<Item = (Point, f64)> {
        (if self.len == 3 { DEGREE_2 } else { DEGREE_5 }).on(&self.shape)
    }
}
