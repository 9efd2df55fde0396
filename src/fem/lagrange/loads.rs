//! The load vector of a [`WeakForm`] on a Lagrange space, by the fastest way that the form and the elements allow.

use super::{Lagrange, LagrangeElement, MomentCache, WeakForm};
use crate::fem::Space;
use crate::fem::assembly::add_load;
use crate::linalg::Vector;
use crate::mesh::Triangle;

/// Adds ∫ f φ over `shape` to each load vector, for the basis functions of the elements that are paired with it.
/// f is evaluated once for all of them.
pub fn add_load_by_quadrature<const N: usize>(
    form: &impl WeakForm,
    shape: &Triangle,
    mut targets: [(&[LagrangeElement], &mut Vector); N],
) {
    form.quadrature(shape, |x, weight| {
        let f = form.load(x);
        for (elements, load) in &mut targets {
            elements.iter().for_each(|element| add_load(load, element, [(x, weight)], |_| |v| f * v.value));
        }
    });
}

impl Lagrange {
    /// ∫ f φ over the whole mesh.
    pub fn load(&self, form: &impl WeakForm) -> Vector {
        self.load_over(form, 0..self.mesh.triangles.len(), &mut MomentCache::default())
    }

    /// ∫ f φ over some of the triangles. Linear elements take their moments from `known`, and leave new ones there.
    pub fn load_over(
        &self,
        form: &impl WeakForm,
        triangles: impl Iterator<Item = usize>,
        known: &mut MomentCache,
    ) -> Vector {
        if let Some(f) = form.constant_load().filter(|_| self.is_linear()) {
            return self.constant_load_over(f, triangles);
        }
        let mut load = Vector::zeros(self.len());
        for (t, shape) in triangles.map(|t| (t, self.mesh.triangle(t))) {
            if self.is_linear() {
                known.get(t, || form.moments(&shape)).add_to_corners(
                    &shape,
                    self.mesh.triangles[t],
                    load.as_mut_slice(),
                );
            } else {
                add_load_by_quadrature(form, &shape, [(&[self.element(t)], &mut load)]);
            }
        }
        load
    }

    /// ∫ φ for the basis of P1. Unlike quadrature, this keeps a symmetric problem symmetric to the last bit.
    pub fn hat_integrals(&self) -> Vector {
        self.constant_load_over(1.0, 0..self.mesh.triangles.len())
    }

    fn constant_load_over(&self, f: f64, triangles: impl Iterator<Item = usize>) -> Vector {
        let mut load = vec![0.0; self.len()];
        for t in triangles {
            let third = f * self.mesh.triangle(t).area() / 3.0;
            self.mesh.triangles[t].iter().for_each(|&node| load[node] += third);
        }
        Vector::from_vec(load)
    }
}
