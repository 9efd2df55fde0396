//! Work of many runs that fills in charts and tables as it goes.

mod findings;
mod offer;
pub mod orders;
mod sweep;
mod table;

pub use findings::{Figure, Findings};
pub use offer::{Offer, Study};
pub use orders::{Orders, enough, refinement, size_axis};
pub use sweep::sweep;
pub use table::{Cell, Table};
