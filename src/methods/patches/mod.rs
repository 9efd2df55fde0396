//! Methods that correct a coarse grid by fine grids on patches. `two_grid` holds the grids that both kinds share.

pub mod multiplier;
pub mod sweeps;
pub mod two_grid;
