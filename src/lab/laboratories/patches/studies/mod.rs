//! The studies of the patch methods.

pub mod angle;
pub mod cost;
pub mod multiplier_tables;
pub mod nesting;
pub mod race;
pub mod rate_map;
pub mod refinement;
pub mod sweep_tables;
