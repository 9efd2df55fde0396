//! What DG upscaling costs.

use crate::lab::prelude::*;
use crate::lab::problems::periodic::unit_cell_cost;
use crate::methods::upscaling::{Discretisation, MAX_FULL_UNKNOWNS};

/// The dimensions of V_H and of V_{H,h} together.
pub fn unknowns(Discretisation { coarse, ratio, .. }: Discretisation) -> f64 {
    [2, 2 * ratio - 2].map(|side| ((side * coarse) as f64).powi(2)).iter().sum()
}

/// A cell's four unknowns meet those of its four neighbours, and in the Schur complement those of their neighbours too.
const DG: Sparsity = Sparsity::Denser(4.0);
const SCHUR_COMPLEMENT: Sparsity = Sparsity::Denser(7.0);

/// Assembling the terms of the cells and of the edges, for one unknown.
const FORM_NANOSECONDS: f64 = 3000.0;

pub fn estimate(
    discretisation @ Discretisation { coarse, ratio, penalty, solver, material, .. }: Discretisation,
) -> Estimate {
    let (n, cells) = (unknowns(discretisation), (coarse as f64).powi(2));
    // For an inner CG, a large penalty acts like a contrast.
    let contrast = 100.0
        * penalty.max(1.0)
        * material.map_or(1.0, |material| material.contrast().max(1.0 / material.contrast()));
    let local = System { unknowns: (2.0 * ratio as f64 - 2.0).powi(2), sparsity: DG, solver, contrast };
    let schur =
        System { unknowns: 4.0 * cells, sparsity: if ratio > 1 { SCHUR_COMPLEMENT } else { DG }, ..local };
    // Cells differ by their place in the medium, and their couplings also by the walls that they touch.
    let repeat = material.map_or(1, |material| material.repeat(coarse * ratio));
    let places = (1..coarse).find(|count| (count * ratio).is_multiple_of(repeat)).unwrap_or(coarse);
    let [matrices, couplings] = [places, coarse.min(places + 2)].map(|count| (count as f64).powi(2));
    let coupling = local.solve_in_batch() * 20.0
        + Cost::each(FORM_NANOSECONDS, 320.0) * local.unknowns
        + Cost::each(40.0, 0.0) * cells;
    let full = System { unknowns: 4.0 * cells * (ratio as f64).powi(2), ..local };
    let assembled = |system: System| system.factor() + Cost::each(FORM_NANOSECONDS, 300.0) * system.unknowns;
    Estimate {
        setup: assembled(local) * matrices + coupling * couplings + Cost::each(100.0, 60.0) * n,
        step: assembled(schur) + schur.solve() + local.solve() * cells + Cost::each(200.0, 24.0) * n,
        steps: 1.0,
        errors: Cost::each(900.0, 0.0) * n,
        // A larger one is refused when it is asked for.
        reference: (assembled(full) + full.solve()) * f64::from(full.unknowns <= MAX_FULL_UNKNOWNS),
        analysis: material
            .map_or(Cost::default(), |material| unit_cell_cost(coarse * ratio / material.periods)),
    }
}
