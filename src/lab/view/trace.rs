//! Functions along interfaces.

use serde::Serialize;

use crate::Result;
use crate::mesh::Point;
use crate::methods::Iterate;

/// The id of a chart along the interfaces, and the function that makes it from a method, an iterate and the marker.
pub type Trace<M> = (&'static str, fn(&M, &Iterate, Point) -> Result<Strip>);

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

/// The curves of one chart along the interfaces.
#[derive(Debug, Clone)]
pub struct Strip {
    /// The lines along which it runs, laid end to end.
    pub path: Path,
    pub curves: Vec<Curve>,
    /// Whether the first iterations stay behind the present one.
    pub has_trail: bool,
}

impl Strip {
    /// A chart of a single curve has room for a trail.
    pub fn new(path: Path, curves: impl Into<Vec<Curve>>) -> Self {
        let curves = curves.into();
        Self { path, has_trail: curves.len() == 1, curves }
    }
}
