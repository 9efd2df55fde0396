//! Many subdomains: Schwarz preconditioners on overlapping ones, and substructuring on those that only touch.

mod coarse;
mod colouring;
mod decomposition;
mod geneo;
mod layout;
mod method;
mod overlapping;
mod parts;
mod primal;
mod shared;
mod stages;
mod substructures;
mod tally;

pub use coarse::{Coarse, CoarseSpace};
pub use colouring::coupled_sets;
pub use decomposition::Decomposition;
pub use geneo::Modes;
pub use layout::{Boxes, Layout};
pub use method::{ManySubdomains, Parts, Scheme};
pub use overlapping::Overlapping;
pub use shared::{LocalData, Shared};
pub use substructures::{Substructures, Weights};
