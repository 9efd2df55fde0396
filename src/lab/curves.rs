//! Functions along interfaces.

use serde::Serialize;

/// A straight part of an interface.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stretch {
    pub name: String,
    pub ends: [[f64; 2]; 2],
    /// Arc length at both ends.
    pub arc: [f64; 2],
}

pub type Path = Vec<Stretch>;

#[derive(Debug, Clone)]
pub struct Curve {
    pub id: &'static str,
    /// Unbroken runs of (arc length, value). None at all while the function is not yet defined.
    pub runs: Vec<Vec<[f64; 2]>>,
}

#[derive(Debug, Clone, Default)]
pub struct Traces {
    /// The interfaces, laid end to end.
    pub path: Path,
    /// The curves of each chart that the module lists in its `TRACES`.
    pub strips: Vec<Vec<Curve>>,
}
