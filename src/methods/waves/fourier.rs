//! The factor by which the stationary iteration on two subdomains multiplies an error of one frequency.
//!
//! Let x run across the cut and y along it. For a constant a, the matrix maps an error φⱼ e^(iξy) on the grid columns j to
//! a function of the same form. With θ = ξh, κ = k/√a and m = κ²h²/12, the φⱼ of an error without a residual satisfy
//!
//! ```text
//! −β φⱼ₋₁ + 2d φⱼ − β φⱼ₊₁ = 0,   d = 2 − cos θ − m (3 + cos θ),   β = |1 + m (1 + e^(iθ))|,
//! ```
//!
//! after a change of phase that removes the slant of the cells' diagonals. On a boundary column only the triangles of one
//! side count, which leaves (d − g) φⱼ − β φⱼ₋₁. Here g = iκh (2 + cos θ)/3 for the impedance condition, and 0 on a side that
//! reflects.

use super::schwarz::LocalProblem;
use super::{RestrictedSchwarz, Transmission};
use crate::Result;
use crate::iteration::{Additive, error_propagator, modulus};
use crate::linalg::{Complex, ComplexVector, Operator, apply};

/// Two subdomains side by side in a strip with a constant a.
#[derive(Debug, Clone, Copy)]
pub struct Waveguide {
    /// κ = k/√a.
    pub wavenumber: f64,
    pub h: f64,
    /// For each subdomain: its cells from its own end of the strip to the cut, and whether that end absorbs.
    pub halves: [(usize, bool); 2],
    /// The cells by which each subdomain reaches beyond the cut.
    pub overlap: usize,
    pub transmission: Transmission,
}

impl Waveguide {
    /// The exact factor of the discrete iteration for the frequency ξ. An error needs two iterations to return to a
    /// subdomain, so this is the square root of the factor of that round trip.
    pub fn factor(&self, frequency: f64) -> f64 {
        self.halves
            .map(|(cells, absorbs)| self.handed_on(frequency, cells, absorbs))
            .iter()
            .product::<f64>()
            .sqrt()
    }

    /// The data that one subdomain hands to the other, over the data that it has received, in modulus.
    fn handed_on(&self, frequency: f64, cells: usize, absorbs: bool) -> f64 {
        let (theta, kh) = (frequency * self.h, self.wavenumber * self.h);
        let (m, cos) = (kh * kh / 12.0, theta.cos());
        let (d, beta) = (2.0 - cos - m * (3.0 + cos), modulus(1.0 + m * (1.0 + Complex::cis(theta))));
        let g = Complex::i() * kh * (2.0 + cos) / 3.0;
        // The data on a subdomain's border, from φ there and on the next column inside that subdomain.
        let data = |border: Complex, inside: Complex| match self.transmission {
            Transmission::Dirichlet => modulus(border),
            Transmission::Impedance => modulus((d - g) * border - beta * inside),
        };
        // φ on the columns j − 1 and j, starting at the subdomain's own end of the strip.
        let (mut before, mut now) = (Complex::from(beta), d - g * f64::from(absorbs));
        let mut handed_on = 0.0;
        for column in 1..cells + self.overlap {
            if column - 1 == cells - self.overlap {
                handed_on = data(before, now);
            }
            // φ can grow sixfold in a step, so everything is scaled to keep it in range.
            let size = modulus(before) + modulus(now);
            (before, now, handed_on) = (now / size, (2.0 * d / beta * now - before) / size, handed_on / size);
        }
        handed_on / data(now, before)
    }

    /// The factor for the differential equation on two half-planes, from whose far ends no wave returns.
    pub fn factor_of_half_planes(&self, frequency: f64) -> f64 {
        let (kappa, width) = (self.wavenumber, 2.0 * self.overlap as f64 * self.h);
        let across = (frequency * frequency - kappa * kappa).abs().sqrt();
        match self.transmission {
            _ if frequency >= kappa => (-across * width).exp(),
            Transmission::Dirichlet => 1.0,
            Transmission::Impedance => (kappa - across) / (kappa + across),
        }
    }
}

/// For each frequency ξ, the factor per iteration that two iterations of the method itself have on an error cos ξy. `axis` is the coordinate
/// that runs across the cut.
pub fn measured_factors(schwarz: &RestrictedSchwarz, axis: usize, frequencies: &[f64]) -> Result<Vec<f64>> {
    let (helmholtz, first) = (&schwarz.helmholtz, &schwarz.decomposition.subdomains[0].own);
    let LocalProblem { unknowns, forms } = schwarz.local_problem(0);
    let (local_matrix, locals) = (forms.matrix(helmholtz.k), Additive::of(schwarz.locals.clone()));
    let (iteration, corner) =
        (error_propagator(&helmholtz.matrix, &locals), helmholtz.model.mesh.bounds.corners()[0]);
    let measure = |&frequency: &f64| {
        let mode = |node: usize| (frequency * (helmholtz.forms.positions[node] - corner)[1 - axis]).cos();
        // The mode's share in (A₁R₁ − R₁A) e, which is the data that the first subdomain takes from an error e.
        let received = |error: &ComplexVector| {
            let data = apply(&local_matrix, &error.select_rows(&unknowns))
                - apply(&helmholtz.matrix, error).select_rows(&unknowns);
            modulus(data.iter().zip(&unknowns).map(|(value, &node)| value * mode(node)).sum())
        };
        let in_second =
            |node: usize, _| Complex::from(if first.place_of(node).is_some() { 0.0 } else { mode(node) });
        let error = ComplexVector::from_fn(iteration.size(), in_second);
        Ok((received(&iteration.apply(&iteration.apply(&error)?)?) / received(&error)).sqrt())
    };
    frequencies.iter().map(measure).collect()
}
