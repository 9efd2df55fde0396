//! Many subdomains: Schwarz preconditioners on overlapping boxes, and substructuring on boxes that only touch.

mod boxes;
mod coarse;
mod method;
mod overlapping;
mod parts;
mod shared;
mod substructures;

pub use boxes::Boxes;
pub use coarse::{Coarse, CoarseSpace, Modes};
pub use method::{Krylov, MAX_ARNOLDI_UNKNOWNS, ManySubdomains, Scheme};
pub use overlapping::Overlapping;
pub use substructures::Substructures;
