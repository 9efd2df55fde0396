//! What DG upscaling costs.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::unit_cell_cost;
use crate::methods::upscaling::Grids;

/// The dimensions of V_H and of V_{H,h} together.
pub fn unknowns(Grids { coarse, ratio }: Grids) -> f64 {
    coarse.count() * (4.0 + (2.0 * ratio as f64 - 2.0).powi(2))
}

/// A cell's four unknowns meet those of its four neighbours, and in the Schur complement those of their neighbours too.
const DG: Sparsity = Sparsity::Denser(4.0);
const SCHUR_COMPLEMENT: Sparsity = Sparsity::Denser(7.0);

/// Assembling the terms of the cells and of the edges, for one unknown.
const FORM_NANOSECONDS: f64 = 3000.0;

pub fn estimate(&Settings { ref problem, wave, grids, penalty, solver, .. }: &Settings) -> Estimate {
    let (Grids { coarse, ratio }, diffusion) = (grids, problem.diffusion(grids.fine()));
    let (n, cells) = (unknowns(grids), coarse.count());
    // For an inner CG, a large penalty acts like a contrast.
    let contrast = 100.0 * penalty.max(1.0) * problem.contrast();
    let local = System { unknowns: (2.0 * ratio as f64 - 2.0).powi(2), sparsity: DG, solver, contrast };
    let schur =
        System { unknowns: 4.0 * cells, sparsity: if ratio > 1 { SCHUR_COMPLEMENT } else { DG }, ..local };
    // Cells differ by their place in the medium, and their couplings also by the walls that they touch.
    let repeat = diffusion.coefficient.repeat(diffusion.grid);
    let places = |axis: usize| {
        (1..coarse.size[axis])
            .find(|count| (count * ratio).is_multiple_of(repeat[axis]))
            .unwrap_or(coarse.size[axis])
    };
    let kinds =
        |walls: usize| (0..2).map(|axis| coarse.size[axis].min(places(axis) + walls) as f64).product::<f64>();
    let (matrices, couplings) = (kinds(0), kinds(2));
    let stated_cells = if wave.is_some() { 0.0 } else { diffusion.grid.count() };
    let integrals =
        problem.cost_of_formulas().integral(stated_cells) + Cost::each(600.0, 64.0) * stated_cells;
    let coupling = local.solve_in_batch() * 20.0
        + Cost::each(FORM_NANOSECONDS, 320.0) * local.unknowns
        + Cost::each(40.0, 0.0) * cells;
    let full = System { unknowns: 4.0 * cells * (ratio as f64).powi(2), ..local };
    let assembled = |system: System| system.factor() + Cost::each(FORM_NANOSECONDS, 300.0) * system.unknowns;
    Estimate {
        setup: assembled(local) * matrices + coupling * couplings + Cost::each(100.0, 60.0) * n + integrals,
        step: assembled(schur) + schur.solve() + local.solve() * cells + Cost::each(200.0, 24.0) * n,
        steps: 1.0,
        errors: Cost::each(900.0, 0.0) * n,
        // A larger one is refused when it is asked for.
        reference: (assembled(full) + full.solve()) * f64::from(grids.allow_full_dg()),
        analysis: diffusion.period().map_or(Cost::default(), |(_, cells)| unit_cell_cost(cells)),
    }
}
