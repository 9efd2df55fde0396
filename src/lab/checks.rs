//! The refusals that several laboratories make.

use super::scenario::{number, require};
use crate::Result;
use crate::words::grouped;

/// Refuses a length, such as a cell size, of which the unit length is not a whole multiple. `id` names the refusal.
pub fn check_divides_one(key: &str, length: f64, id: &str) -> Result<()> {
    let count = (1.0 / length).round();
    require!((length * count - 1.0).abs() <= 1e-9, key, id, nearest = number::format_fraction(1.0 / count));
    Ok(())
}

/// Refuses a problem with more than `most` unknowns. `id` names the refusal.
pub fn check_unknowns(key: &str, unknowns: f64, most: f64, id: &str) -> Result<()> {
    require!(unknowns <= most, key, id, unknowns = grouped(unknowns), most = grouped(most));
    Ok(())
}
