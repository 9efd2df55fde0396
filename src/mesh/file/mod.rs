//! Coarse grids from files.

mod cursor;
pub mod encoding;
mod entities;
mod formats;
mod labels;
mod listing;
mod recognition;
mod regions;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use cursor::{Cursor, Read};
use labels::Labels;
use listing::{Listing, Triangulated, triangulate};
use recognition::FileFormat;

use super::seams::{Seam, Seams};
use super::{Locator, Mesh, NamedSide, Outline, Point, Polygon, Rect, clip};
use crate::words::{say, text};

pub const MAX_BYTES: usize = 20_000_000;
/// The largest coordinate, and the inverse of the smallest width. Powers of lengths stay far from overflow.
pub const FARTHEST: f64 = 1e12;
/// The most pairs of triangles that the search for overlaps compares. Only slivers that crowd round a point take more.
const MAX_COMPARISONS: usize = 30_000_000;

/// The triangles, each with its region, and the labels with the seams closed, and later the mesh that they make.
type Closed = (Vec<([usize; 3], usize)>, Labels, OnceCell<Read<Rc<MeshFile>>>);

/// A valid triangulation, and what was done to the file to get it.
pub struct MeshFile {
    pub mesh: Mesh,
    pub notices: Vec<String>,
    /// Whether the file names groups of curves without their lines, so that its labels are the numbers of curves.
    pub has_lost_groups: bool,
    pub bounds: Rect,
    pub locator: Locator,
    pub outline: Outline,
    /// The nodes at the ends of the outline's edges.
    ends: Vec<[usize; 2]>,
    /// For each triangle, its region.
    regions: Vec<usize>,
    /// The side of a square with the area of two average triangles.
    pub spacing: f64,
    /// The kinds of seam that the mesh has, each with its stretches.
    pub seams: BTreeMap<Seam, Vec<[Point; 2]>>,
    /// The mesh with its seams closed, or `None` if closing them changes nothing.
    closed: Option<Closed>,
    /// A hash of the nodes, the triangles and their regions, so that comparing two large files takes no time.
    fingerprint: u64,
}

impl MeshFile {
    /// Reads a mesh from a file's text, from its bytes as `base64:…`, or from [`write`](Self::write)'s form.
    pub fn parse(text: &str) -> Read<Self> {
        if text.len() > MAX_BYTES / 3 * 4 + 16 {
            return Err(say!("fault.mesh.too-large", most = MAX_BYTES / 1_000_000));
        }
        match text.strip_prefix("base64:") {
            Some(encoded) => {
                Self::read(&encoding::from_base64(encoded).ok_or_else(|| say!("fault.mesh.base64"))?)
            }
            None if text.contains(';') && !text.contains(['\n', '\r', '$']) => {
                Self::new(formats::compact(text)?)
            }
            None => Self::read(text.as_bytes()),
        }
    }

    pub fn read(bytes: &[u8]) -> Read<Self> {
        let (format, bytes) = recognise(bytes);
        Self::new(match format {
            Some(FileFormat::Gmsh) => formats::gmsh(Cursor::new(&bytes))?,
            Some(FileFormat::FreeFem) => formats::freefem(Cursor::new(&bytes))?,
            Some(FileFormat::Medit) => formats::medit(Cursor::new(&bytes))?,
            Some(FileFormat::Foreign(name, advice)) => {
                return Err(say!("fault.mesh.foreign", name, advice = text(advice)));
            }
            None => return Err(say!("fault.mesh.unknown-format")),
        })
    }

    /// Whether a file holds a mesh, in a format that is read or not.
    pub fn is_mesh(bytes: &[u8]) -> bool {
        recognise(bytes).0.is_some()
    }

    fn new(listing: Listing) -> Read<Self> {
        let Triangulated { mesh, regions, mut notices, numbers } = triangulate(&listing)?;
        let bounds = mesh.bounds();
        if bounds.width().max(bounds.height()) < 1.0 / FARTHEST || bounds.reach() > FARTHEST {
            return Err(say!("fault.mesh.extent"));
        }
        if bounds.reach() > 1e6 * bounds.unit() {
            return Err(say!("fault.mesh.far-out"));
        }
        if Locator::size(&mesh) > 200 * mesh.triangles.len() + 10_000 {
            return Err(say!("fault.mesh.thin"));
        }
        let locator = Locator::new(&mesh);
        let mut comparisons = 0;
        for (t, centre) in mesh.shapes().map(|shape| shape.centroid()).enumerate() {
            let mut others = locator.near(Rect::around([centre])).inspect(|_| comparisons += 1);
            if others.any(|other| other != t && mesh.triangle(other).depth(centre) > 1e-9) {
                return Err(say!("fault.mesh.overlap", x = centre.x as f32, y = centre.y as f32));
            }
            drop(others);
            if comparisons > MAX_COMPARISONS {
                return Err(say!("fault.mesh.thin"));
            }
        }
        let (outline, ends) = listing.labels.outline(&mesh, &numbers);
        notices.extend(
            thin_overlap(&mesh, &locator, &outline.edges)
                .map(|p| say!("fault.mesh.thin-overlap", x = p.x as f32, y = p.y as f32)),
        );
        let mut hasher = DefaultHasher::new();
        (&mesh.triangles, &regions, mesh.nodes.iter().flatten().map(|x| x.to_bits()).collect::<Vec<_>>())
            .hash(&mut hasher);
        let spacing =
            (2.0 * mesh.shapes().map(|shape| shape.area()).sum::<f64>() / mesh.triangles.len() as f64).sqrt();
        let found = Seams::find(&mesh, &locator);
        let seams = found.kinds(&mesh);
        let joined = || found.joined(&mesh).into_iter().map(|(corners, t)| (corners, regions[t])).collect();
        Ok(Self {
            closed: seams
                .keys()
                .any(|&seam| seam != Seam::Crack)
                .then(|| (joined(), labels_when_joined(&outline, &ends, &found), OnceCell::new())),
            seams,
            outline,
            ends,
            regions,
            fingerprint: hasher.finish(),
            spacing,
            notices,
            has_lost_groups: listing.labels.has_lost_groups,
            bounds,
            locator,
            mesh,
        })
    }

    /// For each triangle, the number of the file's partition or surface that it lies in, counted from 0 without gaps;
    /// and how many there are (1 if the file has none).
    pub fn regions(&self) -> (&[usize], usize) {
        (&self.regions, self.regions.iter().max().map_or(1, |last| last + 1))
    }

    /// Whether the mesh has seams other than cracks.
    pub fn has_seams(&self) -> bool {
        self.closed.is_some()
    }

    /// The mesh with every seam closed but cracks, if it has such seams.
    pub fn joined(&self) -> Option<&Read<Rc<Self>>> {
        let (triangles, labels, file) = self.closed.as_ref()?;
        Some(
            file.get_or_init(|| {
                Self::new(Listing::of(&self.mesh.nodes, triangles, labels.clone())).map(Rc::new)
            }),
        )
    }

    pub fn write(&self) -> String {
        let places: Vec<String> = self.mesh.nodes.iter().flatten().map(f64::to_string).collect();
        let corners: Vec<String> = self.mesh.triangles.iter().flatten().map(usize::to_string).collect();
        let side = |NamedSide { name, label, edges }: &NamedSide| {
            let ends: String =
                edges.iter().flat_map(|&edge| self.ends[edge]).map(|node| format!(",{node}")).collect();
            format!(";{},{name}{ends}", label.unwrap_or_default())
        };
        format!(
            "{};{}{}{}",
            places.join(","),
            corners.join(","),
            self.outline.sides.iter().map(side).collect::<String>(),
            regions::write(&self.regions)
        )
    }
}

/// A place where an edge of the boundary runs through the inside of a triangle. That shows an overlap of two surfaces
/// which is too thin to hold the centre of any triangle.
fn thin_overlap(mesh: &Mesh, locator: &Locator, boundary: &[[Point; 2]]) -> Option<Point> {
    // Nodes that are given to six digits miss a seam by less than this share of a triangle's height.
    const DEPTH: f64 = 1e-3;
    boundary.iter().find_map(|&edge| {
        locator.near(Rect::around(edge)).map(|t| mesh.triangle(t)).find_map(|shape| {
            let inside =
                shape.edges().into_iter().fold(Polygon::from_iter(edge), |part, side| clip(&part, side, 0.0));
            let middle = Rect::around(inside.iter().copied()).centre();
            (!inside.is_empty() && shape.depth(middle) > DEPTH).then_some(middle)
        })
    })
}

/// The labels after the seams are closed. An edge that ends on a seam may have that end replaced by the first node there.
fn labels_when_joined(outline: &Outline, ends: &[[usize; 2]], seams: &Seams) -> Labels {
    let mut labels = Labels::default();
    for NamedSide { name, label, edges } in &outline.sides {
        let label = label.unwrap_or_default();
        labels.name(label, name);
        let both = |&edge: &usize| [ends[edge], ends[edge].map(|node| seams.place(node))];
        labels.lines.extend(edges.iter().flat_map(both).map(|ends| (label, ends.map(|node| node as i64))));
    }
    labels
}

/// A file's format, and its content with text in UTF-8 and with line feeds.
fn recognise(bytes: &[u8]) -> (Option<FileFormat>, Cow<'_, [u8]>) {
    if let Some(format) = recognition::of_binary(bytes) {
        return (Some(format), bytes.into());
    }
    let bytes = encoding::plain_text(bytes);
    (recognition::of_text(&bytes), bytes)
}

impl fmt::Debug for MeshFile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "MeshFile({:x})", self.fingerprint)
    }
}

impl PartialEq for MeshFile {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint && self.outline.sides == other.outline.sides
    }
}
