//! Winding channels that run from left to right, as old river beds do in rock.

use crate::linalg::eigen::random;

/// The conductivity of a square of side ε.
pub fn conductivity(seed: u32, contrast: f64, _periods: usize, [column, row]: [i64; 2]) -> f64 {
    let bend = 2.0 * libm::sin(column as f64 / 3.0 + 3.0 * random(seed.into(), 0));
    if (row as f64 + bend).rem_euclid(8.0) < 2.0 { contrast } else { 1.0 }
}
