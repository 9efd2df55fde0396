//! What the multiplier method and the patch iterators share: a coarse grid on Ω, fine grids on the patches,
//! and functions that have a part on each.

mod analysis;
mod composite;
mod discretisation;
mod errors;
mod free_sides;
mod global_grid;
mod grids;
mod indicator;
mod interface;
mod loads;
mod local_errors;
mod nesting;
mod reference;
mod reuse;

pub use composite::{Composite, StoppingNorm, TwoGrid};
pub use discretisation::Discretisation;
pub use global_grid::{GlobalGrid, SingleGridSolution};
pub use grids::Grids;
pub use indicator::Indicator;
pub use interface::{Interface, Segment, Side};
pub use local_errors::LocalError;
pub use nesting::Nesting;
pub use reference::Reference;
