//! What the two Schwarz methods for periodic problems share: that for diffusion, and that for Stokes flow.

mod settings;
mod verdict;

pub use settings::{COARSE, PeriodicSchwarz};

pub use verdict::judge_periodic;
