//! BDDC's preconditioner in its three stages, so that each can be drawn.

use super::{ManySubdomains, Scheme};
use crate::Result;
use crate::linalg::{Operator, apply, apply_transpose};
use crate::methods::Iterate;
use crate::methods::subdomains::Piece;

impl ManySubdomains {
    /// What BDDC makes of an iterate's residual r, which is zero inside the subdomains:
    ///
    /// 1. the torn solution w = Ã⁻¹ Eᵀ r, which jumps across the interfaces;
    /// 2. its average v = E w, which has a kink beside each interface;
    /// 3. the correction z, which has the values of v on the interfaces and is harmonic inside the subdomains.
    ///
    /// Any other method has no such stages, and gets three empty lists.
    pub fn bddc_stages(&self, iterate: &Iterate) -> Result<[Vec<Piece>; 3]> {
        let Scheme::Bddc(parts) = &self.scheme else { return Ok(Default::default()) };
        let model = &self.model;
        let residual = &model.load - apply(model.stiffness(), &iterate.vectors[0]);
        let torn = parts.inverse().apply(&apply_transpose(&parts.mean, &residual))?;
        let average = apply(&parts.mean, &torn);
        let correction = &average + parts.inside(&(residual - apply(model.stiffness(), &average)))?;
        let whole = |values| vec![model.piece(model.mesh.whole(), values)];
        Ok([parts.pieces(model, &torn), whole(&average), whole(&correction)])
    }
}
