//! What the page needs to know of the plane on which a field is drawn, and the handles that a user can drag on it.
//!
//! A handle is a kind of widget, and names the key that it sets. The page builds each kind without knowing which method
//! it serves: `Rectangles` with the key `patch` are the patches, and a `Line` with the key `cut` parts two subdomains.

use serde::Serialize;

use crate::mesh::Rect;
use crate::words::text;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Geometry {
    pub domain: Rect,
    /// The side of a coarse cell. Handles snap to its multiples, and the arrow keys move them by it.
    pub cell: f64,
    /// Where a slice starts, unless there are `Points`, in which case it goes through the first of them.
    pub slice: f64,
    /// The line under a slice, which says how to move it.
    pub slice_hint: &'static str,
    /// Whether the field is best seen as a surface.
    pub surface: bool,
    /// There is at most one handle of each kind.
    pub handles: Vec<Handle>,
}

impl Geometry {
    /// A domain with nothing to drag.
    pub fn new(domain: Rect, cell: f64) -> Self {
        Self {
            domain,
            cell,
            slice: 0.0,
            slice_hint: text("gesture.slice"),
            surface: false,
            handles: Vec::new(),
        }
    }

    pub fn sliced_at(self, slice: f64) -> Self {
        Self { slice, ..self }
    }

    /// Makes the hint under a slice explain the grey lines that stand for interfaces.
    pub fn with_interfaces(self) -> Self {
        Self { slice_hint: text("gesture.slice-across"), ..self }
    }

    pub fn with(mut self, handles: impl IntoIterator<Item = Handle>) -> Self {
        self.handles.extend(handles);
        self
    }
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Handle {
    /// Rectangles that can be moved, resized, added and removed.
    Rectangles {
        key: &'static str,
        items: Vec<Rectangle>,
        /// The key of their angles, if they can be turned and can lie in each other.
        angle_key: Option<&'static str>,
        /// Whether their sides must lie on multiples of the geometry's `cell`.
        snaps: bool,
        most: usize,
    },
    /// Points that can be moved, added and removed.
    Points { key: &'static str, places: Vec<[f64; 2]>, most: usize, role: PointRole },
    /// Parts of the boundary that a click switches between fixed and free. With `absorbs`, a part that is not free
    /// absorbs waves, and a free part reflects them.
    Sides { key: &'static str, absorbs: bool, parts: Vec<BoundaryPart> },
    /// A ring that chooses what is drawn, such as a subdomain. It sets no key. `hint` says what it chooses.
    /// If it chooses a coarse node, it snaps to the multiples of the geometry's `cell` that lie within `nodes`.
    Marker { start: [f64; 2], hint: &'static str, nodes: Option<Rect> },
    /// A vertical line, `at` cells from the left of a domain that is `cells` wide, and perhaps a band around it.
    Line { key: &'static str, cells: usize, at: usize, band: Option<Band> },
    /// A brush that paints bars of whole cells. `cells` counts the cells across the geometry's `domain`, and up it.
    Brush { key: &'static str, cells: [usize; 2], bars: Vec<Rect> },
}

impl Handle {
    /// A marker whose hint has the id `gesture.<chooses>`.
    pub fn marker(start: [f64; 2], chooses: &str) -> Self {
        Self::Marker { start, hint: text(&format!("gesture.{chooses}")), nodes: None }
    }

    /// A marker that chooses one of the coarse nodes within a rectangle.
    pub fn node_marker(start: [f64; 2], nodes: Rect) -> Self {
        Self::Marker { start, hint: text("gesture.node"), nodes: Some(nodes) }
    }
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Rectangle {
    /// The rectangle before it is turned.
    pub rect: Rect,
    /// The angle by which it is turned about its centre, in degrees and anticlockwise.
    pub angle: f64,
    /// The index of the rectangle in which it lies.
    pub parent: Option<usize>,
    /// 1 without a parent, and otherwise one more than the parent's.
    pub level: usize,
    /// The cells of its grid, along its own x and y.
    pub cells: [usize; 2],
}

/// What a point stands for.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum PointRole {
    Peak,
    /// The place from which a formula measures r and θ.
    Centre,
    /// The centre of a subdomain, to which the nearest triangles belong.
    Subdomain,
    /// A source of waves.
    Source,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoundaryPart {
    pub name: String,
    pub edges: Vec<[[f64; 2]; 2]>,
    pub free: bool,
    /// The value of the handle's key that makes a free part fixed, or a fixed part free.
    pub switched: String,
}

/// The band around a line. Its width is counted in cells, and is the value of `key`.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Band {
    pub key: &'static str,
    pub width: usize,
    pub least_width: usize,
}
