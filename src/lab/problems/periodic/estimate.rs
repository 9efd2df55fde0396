//! What the solves on a fine grid of the medium cost.

use crate::lab::prelude::*;

/// Q1 elements on so many cells, in a medium whose materials conduct by 1 and by `contrast`.
pub fn bilinear_system(cells: f64, solver: SolverKind, contrast: f64) -> System {
    System { unknowns: cells, sparsity: Sparsity::NinePoint, solver, contrast: contrast.max(1.0 / contrast) }
}

/// The direct solution on a fine grid of so many cells.
pub fn fine_solution_cost(cells: f64) -> Cost {
    let system = System::direct(cells, Sparsity::NinePoint);
    system.factor() + system.solve()
}

/// The cell problems with so many cells a side, and those that bound their error.
pub fn unit_cell_cost(ratio: usize) -> Cost {
    let cells = (ratio as f64).powi(2);
    (fine_solution_cost(cells) + Cost::each(12_000.0, 300.0) * cells).repeated(2.0)
}
