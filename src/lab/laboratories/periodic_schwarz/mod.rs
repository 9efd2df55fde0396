//! What the two Schwarz methods for periodic problems share: that for diffusion, and that for Stokes flow.

mod settings;
pub mod studies;
mod verdict;

pub use settings::{COARSE, PeriodicSchwarz};

pub use verdict::judge_periodic;
