//! Relative errors of complex P1 functions.

use super::{Helmholtz, PlaneWave};
use crate::fem::Jet;
use crate::fem::norms::{Comparison, Norms};
use crate::fem::quadrature::{DEGREE_2, DEGREE_5, Rule};
use crate::linalg::ComplexVector;
use crate::mesh::{Locator, Point, Triangle};
use crate::methods::subdomains::linear;

impl Helmholtz {
    /// The real and the imaginary part of u on one triangle.
    fn on_triangle(&self, u: &ComplexVector, triangle: usize) -> impl Fn(Point) -> [Jet; 2] + use<> {
        let mesh = &self.model.mesh.mesh;
        let (shape, values) = (mesh.triangle(triangle), mesh.triangles[triangle].map(|node| u[node]));
        let (real, imaginary) = (linear(&shape, values.map(|z| z.re)), linear(&shape, values.map(|z| z.im)));
        move |p| [real(p), imaginary(p)]
    }

    /// The errors of u relative to another function on the same mesh.
    pub fn distance(&self, u: &ComplexVector, truth: &ComplexVector) -> Norms {
        let mut sums = Comparison::default();
        for (t, shape) in self.model.mesh.mesh.shapes().enumerate() {
            compare(&mut sums, &shape, &DEGREE_2, self.on_triangle(u, t), self.on_triangle(truth, t));
        }
        sums.relative()
    }

    pub fn errors_against(&self, u: &ComplexVector, exact: PlaneWave) -> Norms {
        let mut sums = Comparison::default();
        for (t, shape) in self.model.mesh.mesh.shapes().enumerate() {
            compare(&mut sums, &shape, &DEGREE_5, self.on_triangle(u, t), |p| exact.jets(p));
        }
        sums.relative()
    }

    /// The function with the plane wave's values at the nodes.
    pub fn interpolate(&self, exact: PlaneWave) -> ComplexVector {
        ComplexVector::from_vec(self.forms.positions.iter().map(|&p| exact.at(p)).collect())
    }

    /// How far u is from the solution `refined` on a refinement of the mesh, relatively and in H¹.
    pub fn change_on_refining(&self, u: &ComplexVector, finer: &Self, refined: &ComplexVector) -> f64 {
        let (mesh, mut sums) = (&self.model.mesh, Comparison::default());
        let locator = Locator::new(&mesh.mesh);
        for (t, shape) in finer.model.mesh.mesh.shapes().enumerate() {
            let own = self.on_triangle(u, mesh.triangle_at(&locator, shape.centroid()));
            compare(&mut sums, &shape, &DEGREE_2, own, finer.on_triangle(refined, t));
        }
        sums.relative().h1
    }
}

fn compare(
    sums: &mut Comparison,
    shape: &Triangle,
    rule: &Rule,
    u: impl Fn(Point) -> [Jet; 2],
    truth: impl Fn(Point) -> [Jet; 2],
) {
    let points = rule.on(shape).chain(shape.0.map(|corner| (corner, 0.0)));
    points.for_each(|(p, weight)| sums.add_complex(weight, u(p), truth(p)));
}
