//! The matrix of a [`WeakForm`] on a Lagrange space, by the fastest way that the form and the mesh allow.

use super::{Lagrange, LagrangeElement, Structure, WeakForm, p1};
use crate::fem::Space;
use crate::fem::assembly::Assembler;
use crate::fem::forms::{diffusion_reaction, laplace};
use crate::fem::quadrature::{DEGREE_1, DEGREE_2, Rule};
use crate::linalg::{Matrix, Symmetric, graph_laplacian};
use crate::mesh::Triangle;

/// The cheapest rule that integrates ∇u·∇v exactly for two elements.
pub fn laplace_rule(test: &LagrangeElement, trial: &LagrangeElement) -> Rule {
    if test.is_linear() || trial.is_linear() { DEGREE_1 } else { DEGREE_2 }
}

impl Assembler {
    /// Adds a(u, v) over `shape`, which lies in both elements.
    pub fn add_form(
        &mut self,
        form: &impl WeakForm,
        test: &LagrangeElement,
        trial: &LagrangeElement,
        shape: &Triangle,
    ) {
        if form.is_laplace() {
            return self.add_laplacian(test, trial, shape);
        }
        if test.is_linear() && trial.is_linear() {
            return self.add_linear_form(form, test, trial, shape);
        }
        let mut points = Vec::new();
        form.quadrature(shape, |x, weight| points.push((x, weight)));
        self.add(test, trial, points, |x| diffusion_reaction(form.coefficients(x)));
    }

    /// The gradients of linear elements are constant, so the diffusion needs only the integral of a.
    fn add_linear_form(
        &mut self,
        form: &impl WeakForm,
        test: &LagrangeElement,
        trial: &LagrangeElement,
        shape: &Triangle,
    ) {
        let (mut integral, mut reactions) = (0.0, Vec::new());
        form.quadrature_with_coefficients(shape, |x, weight, [a, c]| {
            integral += weight * a;
            if c != 0.0 {
                reactions.push((x, weight * c));
            }
        });
        let local = p1::laplacian(&test.gradients, &trial.gradients, integral);
        self.add_local(test.corners(), trial.corners(), |i, j| local[i][j]);
        if !reactions.is_empty() {
            self.add(test, trial, reactions, |_| |u, v| u.value * v.value);
        }
    }

    #[inline]
    fn add_laplacian(&mut self, test: &LagrangeElement, trial: &LagrangeElement, shape: &Triangle) {
        if test.is_linear() && trial.is_linear() {
            let local = p1::laplacian(&test.gradients, &trial.gradients, shape.area());
            self.add_local(test.corners(), trial.corners(), |i, j| local[i][j]);
        } else {
            self.add(test, trial, laplace_rule(test, trial).on(shape), |_| laplace);
        }
    }
}

impl Lagrange {
    /// The matrix of a(u, v) on all nodes.
    pub fn stiffness(&self, form: &impl WeakForm) -> Symmetric {
        match &self.structure {
            _ if !form.is_laplace() => self.stiffness_over(form, &mut self.mesh.shapes().enumerate()),
            Structure::Lattice(lattice) if self.is_linear() => Symmetric::FivePoint(p1::five_point(lattice)),
            _ => self.laplacian().into(),
        }
    }

    /// The matrix of a(u, v), integrated over these parts only. Each comes with the number of the triangle that holds it.
    pub fn stiffness_over(
        &self,
        form: &impl WeakForm,
        parts: &mut dyn Iterator<Item = (usize, Triangle)>,
    ) -> Symmetric {
        let mut assembler = Assembler::square(self.len());
        for (element, shape) in parts.map(|(t, shape)| (self.element(t), shape)) {
            assembler.add_form(form, &element, &element, &shape);
        }
        assembler.finish().into()
    }

    /// The matrix of ∫ ∇u·∇v, with its entries stored.
    pub fn laplacian(&self) -> Matrix {
        if !self.is_linear() {
            let mut assembler = Assembler::square(self.len());
            self.elements().for_each(|element| assembler.add_laplacian(&element, &element, &element.shape));
            return assembler.finish();
        }
        // The rows add up to zero, so one number for each edge gives the matrix, and no entry has to be searched for.
        let edges = self.mesh.edges();
        let mut weights = vec![0.0; edges.ends.len()];
        for (shape, &[a, b, c]) in self.mesh.shapes().zip(&edges.of_triangle) {
            let local = p1::stiffness(&shape);
            weights[a] -= local[1][2];
            weights[b] -= local[2][0];
            weights[c] -= local[0][1];
        }
        graph_laplacian(self.len(), &edges.ends, &weights)
    }
}
