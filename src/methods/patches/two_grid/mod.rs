//! What the multiplier method and the patch iterators share: a coarse grid on Ω, fine grids on the patches,
//! and functions that have a part on each.

mod between_levels;
mod composite;
mod coupling;
mod discretisation;
mod errors;
mod estimate;
mod free_sides;
mod grids;
mod indicator;
mod interface;
mod level;
mod loads;
mod reference;

pub use composite::{Composite, Gauge, TwoGrid};
pub use discretisation::Discretisation;
pub use estimate::Share;
pub use grids::{Grids, Nesting};
pub use indicator::Indicator;
pub use interface::{Interface, Segment, Side};
pub use level::{Level, Plain};
pub use loads::Loads;
pub use reference::Reference;
