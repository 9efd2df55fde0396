//! Diffusion through a medium that varies on the small scale ε: −div(A ∇u) = 1 on the unit square.

mod estimate;
mod medium;
pub mod portrait;

pub use estimate::{bilinear_system, fine_solution_cost, unit_cell_cost};
pub use medium::*;
