//! What a run of Stokes flow costs.

use super::settings::Settings;
use crate::lab::cost::{gmres_basis, steps};
use crate::lab::prelude::*;
use crate::methods::periodic::CoarseSpace;
use crate::methods::stokes::{Holes, Subspaces};

/// The number of unknowns on so many periods a side: two velocities and a pressure in each cell of fluid.
pub fn unknowns(holes: Holes, periods: usize) -> f64 {
    (3.0 * ((periods * holes.cells) as f64).powi(2) * (1.0 - holes.fraction)).round()
}

/// The velocities' system, with the penalty that stands in for the pressure.
fn penalised(holes: Holes, periods: usize) -> System {
    System::direct(2.0 / 3.0 * unknowns(holes, periods), Sparsity::Quadratic)
}

/// The cost of the flow through so many periods a side, by a direct solve with its steps of refinement.
pub fn direct_flow(holes: Holes, periods: usize) -> Cost {
    let system = penalised(holes, periods);
    system.factor() + system.solve() * 8.0 + Cost::each(2000.0, 500.0) * system.unknowns
}

pub fn estimate(&Settings { periodic, holes, subspaces }: &Settings) -> Estimate {
    let n = unknowns(holes, periodic.periods);
    let periods = periodic.periods as f64;
    let local = penalised(holes, 2);
    let steps_per_digit = match periodic.coarse {
        CoarseSpace::None => 1.5 + 0.4 * periods,
        _ if holes.fraction <= 0.15 => 4.0,
        _ => 2.5,
    };
    // Subdomains of periods are of nine kinds, by the walls that they touch.
    let (factors, solves, slowdown) = match subspaces {
        Subspaces::Periods => (
            local.factor() * (periods - 1.0).powi(2).min(9.0),
            local.solve_in_batch() * (periods - 1.0).powi(2),
            1.0,
        ),
        Subspaces::Vertices => (
            Cost::each(3000.0, 150.0) * n,
            Cost::each(250.0, 0.0) * n,
            1.0 + (holes.cells as f64).powi(2) / 30.0,
        ),
    };
    let steps = steps(slowdown * steps_per_digit, periodic.stopping);
    let basis = gmres_basis(n, steps);
    Estimate {
        setup: direct_flow(holes, 1) + factors + Cost::each(1500.0, 480.0) * n + Cost::memory(basis.bytes),
        step: solves + Cost::each(90.0, 8.0) * n + Cost::time(basis.seconds),
        steps,
        errors: Cost::each(100.0, 0.0) * n,
        reference: direct_flow(holes, periodic.periods),
        analysis: Cost::default(),
    }
}
