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

/// One of the charts that a family lists in its `traces`.
#[derive(Debug, Clone)]
pub struct Strip {
    /// The lines along which it runs, laid end to end.
    pub path: Path,
    pub curves: Vec<Curve>,
    /// Whether the first iterations stay behind the present one.
    pub has_trail: bool,
}

impl Strip {
    /// Charts along one path. Those of a single curve have room for a trail.
    pub fn along(path: Path, charts: Vec<Vec<Curve>>) -> Vec<Self> {
        charts
            .into_iter()
            .map(|curves| Self { path: path.clone(), has_trail: curves.len() == 1, curves })
            .collect()
    }
}
