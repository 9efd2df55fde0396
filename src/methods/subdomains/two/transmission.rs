//! The optimised Schwarz iteration as small dense matrices on the two interfaces, for any Robin parameter p.
//!
//! One solve for each node of an interface gives them. A trial of p then needs no solve on a subdomain, so that the
//! search for the best p can afford many trials.

use nalgebra::DMatrix;

use super::Square;
use super::side::{Side, line_mass};
use super::{Cut, Exchange, Pair};
use crate::linalg::eigen::spectral_radius;
use crate::linalg::{FnOperator, Result, SolverKind, Transfer, Vector};

/// The fluxes and values that result from values w on a subdomain's interface, when there is no load.
struct Response {
    /// S w, the flux on the same interface.
    own_flux: DMatrix<f64>,
    /// F w and V w, the flux and the values on the other subdomain's interface.
    other_flux: DMatrix<f64>,
    other_values: DMatrix<f64>,
}

impl Response {
    fn new(own: &Side, other: &Side, no_load: &Vector) -> Result<Self> {
        let len = own.interface.len();
        let [mut own_flux, mut other_flux, mut other_values] = [(); 3].map(|()| DMatrix::zeros(len, len));
        for node in 0..len {
            let u = own.solve(&Vector::from_fn(len, |i, _| f64::from(i == node)), no_load)?;
            own_flux.set_column(node, &own.own_flux(&u));
            other_flux.set_column(node, &other.outer_flux(&u, no_load));
            other_values.set_column(node, &other.interface.restricted(&u));
        }
        Ok(Self { own_flux, other_flux, other_values })
    }
}

pub struct Transmission {
    responses: [Response; 2],
    /// M, the mass matrix of an interface.
    mass: DMatrix<f64>,
}

impl Transmission {
    pub fn new(square: &Square, cut: Cut) -> Result<Self> {
        let pair = Pair::new(square, cut, Exchange::Parallel, SolverKind::Direct)?;
        let ([left, right], no_load) = (&pair.sides, Vector::zeros(square.model.len()));
        Ok(Self {
            responses: [Response::new(left, right, &no_load)?, Response::new(right, left, &no_load)?],
            mass: DMatrix::from(&line_mass(square.grid.0, 1.0)),
        })
    }

    /// The spectral radius of one iteration, or `None` if its eigenvalue solve does not settle.
    ///
    /// Each subdomain turns the Robin data λ that it gets into the data (F + p M V)(S + p M)⁻¹ λ for the other one.
    pub fn radius(&self, p: f64) -> Result<Option<f64>> {
        let robin = &self.mass * p;
        let factors = self.responses.each_ref().map(|side| (&side.own_flux + &robin).cholesky());
        let [Some(left), Some(right)] = factors else { return Ok(None) };
        let round_trip = FnOperator::new(self.mass.nrows(), |data| {
            Ok([&left, &right].iter().zip(&self.responses).fold(data.clone(), |data, (factor, side)| {
                let values = factor.solve(&data);
                &side.other_flux * &values + &robin * (&side.other_values * &values)
            }))
        });
        Ok(spectral_radius(&round_trip)?.map(f64::sqrt))
    }
}
