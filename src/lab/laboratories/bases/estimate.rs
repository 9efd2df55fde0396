//! What a multiscale basis and its solution cost.

use super::settings::Settings;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{bilinear_system, fine_solution_cost, unit_cell_cost};
use crate::methods::bases::{Kind, LocalWork};

pub fn estimate(settings @ Settings { problem, kind, solver, .. }: &Settings) -> Estimate {
    let (layout, cells) = (settings.layout(), settings.fine_grid().count());
    let (middle, LocalWork { factored, solved }) =
        (layout.coarse.size.map(|cells| cells / 2), layout.local_work());
    let largest = bilinear_system(
        layout.refined(layout.neighbourhood(middle)).len() as f64,
        *solver,
        problem.contrast(),
    );
    // The basis functions that live on one coarse cell. For LOD each is also a constraint of the local problem.
    let functions = layout.free_nodes_on(middle).len() as f64;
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
        unknowns: layout.free_nodes().len() as f64,
        sparsity: Sparsity::Denser(density.max(1.0)),
        ..largest
    };
    // Boundary data that the coarse grid cannot hold need a second factorisation at each cell along ∂Ω.
    let has_boundary_data = problem.boundary.varies() || !problem.flux.is_constant(0.0);
    let rim = 2.0 * (layout.coarse.size[0] + layout.coarse.size[1]) as f64 * largest.unknowns;
    let share = if has_boundary_data && factored > 0.0 { (rim / factored).min(1.0) } else { 0.0 };
    let lifting = Cost::time(share * (factors + solves).seconds);
    let elements = Cost::each(600.0, 128.0) * (layout.repeat[0] * layout.repeat[1]) as f64;
    let integrals = elements + problem.cost_of_formulas().integral(cells) + Cost::memory(32.0) * cells;
    Estimate {
        setup: integrals + factors + solves + lifting + coarse_matrix + coarse.factor(),
        step: coarse.solve() + Cost::each(200.0 + 6.0 * functions, 48.0) * cells,
        steps: 1.0,
        errors: Cost::each(1200.0, 0.0) * cells,
        reference: fine_solution_cost(cells),
        analysis: settings.diffusion().period().map_or(Cost::default(), |(_, cells)| unit_cell_cost(cells)),
    }
}
