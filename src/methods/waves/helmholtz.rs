//! Helmholtz's matrix on the whole domain. It does not depend on the load, so a dragged source keeps it and its factors.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::rc::Rc;

use super::factored::{Factored, Resonance};
use super::forms::{Edge, Forms};
use crate::linalg::{ComplexMatrix, ComplexVector, Matrix, apply, parts_of};
use crate::mesh::FreeSides;
use crate::methods::once;
use crate::methods::subdomains::{Model, Region};
use crate::words::say;
use crate::{Error, Result};

pub struct Helmholtz {
    /// The mesh and the coefficient a. No value of u is given, so every node has an unknown.
    pub model: Rc<Model>,
    pub k: f64,
    /// The edges of ∂Ω that absorb.
    pub absorbing: BTreeSet<Edge>,
    pub forms: Forms,
    /// A = K − k² M − ik M_Γ.
    pub matrix: Rc<ComplexMatrix>,
    factored: OnceCell<Factored>,
}

impl Helmholtz {
    pub fn new(model: Rc<Model>, k: f64, reflecting: &FreeSides) -> Self {
        let mesh = &model.mesh;
        let absorbs = |&(triangle, side): &Edge| {
            mesh.neighbour(triangle, side).is_none()
                && !reflecting.holds(mesh.ends(triangle, side).map(|node| mesh.mesh.nodes[node]))
        };
        let absorbing = BTreeSet::from_iter(edges_of(mesh.whole()).filter(absorbs));
        let forms = Forms::new(&model, mesh.whole(), absorbing.iter().copied());
        Self { matrix: Rc::new(forms.matrix(k)), model, k, absorbing, forms, factored: OnceCell::new() }
    }

    /// The matrices of a subdomain, with the impedance condition where it borders the rest of Ω and where ∂Ω absorbs.
    pub fn forms_on(&self, region: &Region) -> Forms {
        let has_impedance = |edge: &Edge| match self.model.mesh.neighbour(edge.0, edge.1) {
            Some(other) => region.triangles.binary_search(&other).is_err(),
            None => self.absorbing.contains(edge),
        };
        Forms::new(&self.model, region, edges_of(region).filter(has_impedance))
    }

    fn factored(&self) -> Result<&Factored> {
        once(&self.factored, || {
            Factored::new(&self.forms, self.k).map_err(|_| Error::at("k", say!("refusal.resonant-domain")))
        })
    }

    /// A⁻¹ b, by a direct solve.
    pub fn solve(&self, load: &ComplexVector) -> Result<ComplexVector> {
        Ok(self.factored()?.inverse.solve(load.clone()))
    }

    /// The resonance of Ω that is near k, if there is one. Finding it takes the factors of A.
    pub fn resonance(&self) -> Result<Option<Resonance>> {
        if self.forms.is_closed() { Ok(self.factored()?.resonance) } else { Ok(None) }
    }

    /// The cells to a wavelength 2π √a / k, where the wave is slowest.
    pub fn cells_per_wavelength(&self) -> f64 {
        TAU * self.model.range(0)[0].sqrt() / (self.k * self.model.mesh.spacing)
    }

    /// ∫ a |∇u|².
    pub fn energy(&self, u: &ComplexVector) -> f64 {
        quadratic_form(&self.forms.stiffness, u)
    }

    /// k ∫ √a |u|² along the absorbing sides.
    pub fn absorbed_power(&self, u: &ComplexVector) -> f64 {
        self.k * quadratic_form(&self.forms.edge_mass, u)
    }
}

/// u* B u for a real symmetric B.
fn quadratic_form(matrix: &Matrix, u: &ComplexVector) -> f64 {
    parts_of(u).iter().map(|part| part.dot(&apply(matrix, part))).sum()
}

fn edges_of(region: &Region) -> impl Iterator<Item = Edge> + '_ {
    region.triangles.iter().flat_map(|&triangle| [0, 1, 2].map(|side| (triangle, side)))
}
