//! The keys that every method has.

use super::{Choice, Key, choices, key};
use crate::linalg::SolverKind;

choices!(SolverKind: "direct" => Direct, "cholesky" => Cholesky, "cg" => Cg);

pub const MAX_ITERATIONS: Key = key("maxIterations", "", "max-iterations", "1000").whole(1.0, 100_000.0);

pub const SOLVER: Key = key("solver", "", "solver", "direct").menu(SolverKind::NAMES);

/// The key `tol`. Its meaning names what the method compares with the tolerance.
pub const fn tolerance(meaning: &'static str, default: &'static str) -> Key {
    key("tol", "", meaning, default).number(1e-30, 0.1)
}
