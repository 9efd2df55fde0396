//! The local matrices of linear elements, which need no quadrature.
//!
//! [`laplacian_row`] is the one place where the P1 Laplacian is written. Assembly by elements and by edges, the mixed
//! terms of two grids and the five-point stencil all take their entries from it.

use crate::linalg::FivePoint;
use crate::mesh::{Lattice, Point, Triangle, point};

/// A row for each corner of the test triangle, and a column for each corner of the trial triangle.
pub type LocalMatrix = [[f64; 3]; 3];

/// ∫ ∇u·∇v over a region of this area, for one function v and three functions u, given by their constant gradients.
#[inline(always)]
pub fn laplacian_row(v: &Point, u: &[Point; 3], area: f64) -> [f64; 3] {
    [area * u[0].dot(v), area * u[1].dot(v), area * u[2].dot(v)]
}

/// ∫ ∇u·∇v over a region of this area, for the basis functions with these [gradients](Triangle::gradients).
#[inline(always)]
pub fn laplacian(test: &[Point; 3], trial: &[Point; 3], area: f64) -> LocalMatrix {
    let row = |i: usize| laplacian_row(&test[i], trial, area);
    [row(0), row(1), row(2)]
}

/// ∫ ∇u·∇v over a triangle, for its own basis functions.
#[inline(always)]
pub fn stiffness(shape: &Triangle) -> LocalMatrix {
    let gradients = shape.gradients();
    laplacian(&gradients, &gradients, shape.area())
}

/// ∫ u v over a triangle of this area.
#[inline]
pub fn mass(area: f64) -> LocalMatrix {
    let (own, other) = (area * (1.0 / 6.0), area * (1.0 / 12.0));
    [[own, other, other], [other, own, other], [other, other, own]]
}

/// ∫ (∂u/∂x_axis) v over a triangle.
#[inline]
pub fn derivative(shape: &Triangle, axis: usize) -> LocalMatrix {
    [shape.gradients().map(|gradient| shape.area() * (gradient[axis] / 3.0)); 3]
}

/// The Laplacian on a lattice. An inner edge lies in two equal right triangles, and their hypotenuses carry no weight.
pub fn five_point(lattice: &Lattice) -> FivePoint {
    // The matrix depends on the cell's shape alone. With the width 1, a square's weights are exact.
    let [width, height] = lattice.spacing();
    let local = stiffness(&Triangle([point(0.0, 0.0), point(1.0, 0.0), point(0.0, height / width)]));
    FivePoint { cells: lattice.cells, weights: [-2.0 * local[0][1], -2.0 * local[0][2]] }
}
