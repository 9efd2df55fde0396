//! The arrays from which restricted Schwarz for waves can be rebuilt.

use crate::lab::prelude::*;
use crate::linalg::Transfer;
use crate::methods::waves::WaveSchwarz;

/// K, M and M_Γ, of which A = K − k² M − ik M_Γ is made.
pub const MATRICES: &[NamedMatrix<WaveSchwarz>] = &[
    ("diffusion", |method| method.helmholtz().forms.stiffness.clone()),
    ("mass", |method| method.helmholtz().forms.mass.clone()),
    ("absorption", |method| method.helmholtz().forms.edge_mass.clone()),
];

pub fn add(method @ WaveSchwarz { schwarz, load, .. }: &WaveSchwarz, arrays: &mut Arrays) {
    let helmholtz = method.helmholtz();
    arrays.matrix("stiffness", &*helmholtz.matrix);
    arrays.complex_vector("load", load);
    arrays.points("nodes", &helmholtz.forms.positions);
    arrays.matrix("Z", schwarz.basis.clone());
    for (index, subspace) in schwarz.locals.iter().enumerate() {
        let local = schwarz.local_problem(index);
        arrays.subdomain(index, helmholtz.model.select(&local.unknowns).restriction(), subspace.weights());
        arrays.member("A", index + 1, &local.forms.matrix(helmholtz.k));
    }
}
