//! What a multiscale basis and its solution cost.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{bilinear_system, fine_solution_cost, unit_cell_cost};
use crate::methods::bases::{Kind, LocalWork};

pub fn estimate(settings @ Settings { medium, ratio, kind, solver, .. }: &Settings) -> Estimate {
    let (layout, cells) = (settings.layout(), (settings.fine_cells() as f64).powi(2));
    let (middle, LocalWork { factored, solved }) = ([layout.coarse.0 / 2; 2], layout.local_work());
    let largest = bilinear_system(
        layout.refined(layout.neighbourhood(middle)).len() as f64,
        *solver,
        medium.material.contrast(),
    );
    // The basis functions that live on one coarse cell. For LOD each is also a constraint of the local problem.
    let functions = layout.nodes_on(middle).len() as f64;
    let constraints = if matches!(kind, Kind::Lod { .. }) { functions } else { 0.0 };
    let factors = if *kind == Kind::Plain {
        Cost::default()
    } else {
        largest.factor().repeated(factored / largest.unknowns)
    };
    let solves = largest.solve_in_batch() * (1.4 * solved / largest.unknowns)
        + Cost::each(60.0 + constraints.sqrt(), 0.0) * solved
        + Cost::memory(24.0 * constraints * largest.unknowns);
    let coarse_matrix = Cost::each(300.0 + 30.0 * functions + functions.powi(2), 40.0) * cells
        + Cost::memory(8.0 * layout.storage());
    let density = layout.partners(middle.map(|i| i.max(1))).len() as f64 / 5.0;
    let coarse = System {
        unknowns: layout.inner_nodes().len() as f64,
        sparsity: Sparsity::Denser(density.max(1.0)),
        ..largest
    };
    Estimate {
        setup: factors + solves + coarse_matrix,
        step: coarse.factor() + coarse.solve() + Cost::each(40.0 + 4.0 * functions, 24.0) * cells,
        steps: 1.0,
        errors: Cost::each(1200.0, 0.0) * cells,
        reference: fine_solution_cost(cells),
        analysis: unit_cell_cost(*ratio),
    }
}
