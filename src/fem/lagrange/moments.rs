//! The integrals of a load over a triangle that give the load vector of any linear element on it.

use super::LagrangeElement;
use crate::linalg::Vector;
use crate::mesh::{Point, Triangle};

#[derive(Clone, Copy)]
pub struct Moments {
    /// ∫ f.
    pub sum: f64,
    /// ∫ f (x − x₀), where x₀ is the triangle's first corner.
    pub first: Point,
}

impl Moments {
    /// The moments over `shape`, taken about the first corner of another triangle.
    #[inline(always)]
    pub fn about(self, shape: &Triangle, other: &Triangle) -> Self {
        Self { first: self.first + (shape.0[0] - other.0[0]) * self.sum, ..self }
    }

    /// Adds the load on `shape` to its own corners, which are these nodes.
    #[inline(always)]
    pub fn add_to_corners(self, shape: &Triangle, [a, b, c]: [usize; 3], load: &mut [f64]) {
        let [_, towards_b, towards_c] = shape.gradients();
        let (at_b, at_c) = (towards_b.dot(&self.first), towards_c.dot(&self.first));
        load[a] += self.sum - at_b - at_c;
        load[b] += at_b;
        load[c] += at_c;
    }

    /// Adds the load on `shape` to the nodes of a linear element that holds it.
    #[inline(always)]
    pub fn add_to_element(self, shape: &Triangle, element: &LagrangeElement, load: &mut Vector) {
        let (gradients, nodes) = (&element.gradients, element.corners());
        let moment = self.about(shape, &element.shape).first;
        (0..3).for_each(|k| load[nodes[k]] += gradients[k].dot(&moment));
        load[nodes[0]] += self.sum;
    }
}
