//! The P1 and P2 elements.

use super::Quadratic;
use crate::fem::quadrature::{DEGREE_2, DEGREE_5};
use crate::fem::{Element, Jet};
use crate::linalg::Vector;
use crate::mesh::{Point, Triangle};

/// The basis functions that live on one triangle.
#[derive(Clone, Copy)]
pub struct LagrangeElement {
    pub shape: Triangle,
    /// The gradients of the barycentric coordinates.
    pub(super) gradients: [Point; 3],
    /// The element's nodes, of which the first `len` count: three corners, and for P2 three midpoints.
    pub(super) nodes: [usize; 6],
    pub(super) len: usize,
}

impl LagrangeElement {
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.len == 3
    }

    /// The nodes at the triangle's corners.
    #[inline]
    pub fn corners(&self) -> [usize; 3] {
        [self.nodes[0], self.nodes[1], self.nodes[2]]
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
        if self.is_linear() {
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
        if self.is_linear() {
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
            if self.is_linear() {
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
        (if self.is_linear() { DEGREE_2 } else { DEGREE_5 }).on(&self.shape)
    }
}
