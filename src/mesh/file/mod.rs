//! Coarse grids from files.

mod cursor;
mod formats;
mod listing;

use std::borrow::Cow;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use base64::Engine;
use cursor::{Cursor, Read};
use listing::{Listing, triangulate};

use super::{Locator, Mesh, Point, Rect};
use crate::words::say;

pub const MOST_BYTES: usize = 20_000_000;
pub const MOST_TRIANGLES: usize = 100_000;

/// A valid triangulation, and what was done to the file to get it.
pub struct MeshFile {
    pub mesh: Mesh,
    pub notices: Vec<&'static str>,
    pub bounds: Rect,
    pub locator: Locator,
    pub boundary: Vec<[Point; 2]>,
    /// The side of a square with the area of two average triangles.
    pub spacing: f64,
    fingerprint: u64,
}

impl MeshFile {
    /// From a file's text, from its bytes as `base64:…`, or from [`write`](Self::write)'s form.
    pub fn parse(text: &str) -> Read<Self> {
        if text.len() > MOST_BYTES / 3 * 4 + 16 {
            return Err(say!("fault.mesh.too-large", most = MOST_BYTES / 1_000_000));
        }
        match text.strip_prefix("base64:") {
            Some(encoded) => Self::read(
                &base64::prelude::BASE64_STANDARD.decode(encoded).map_err(|_| say!("fault.mesh.base64"))?,
            ),
            None if text.contains(';') && !text.contains(['\n', '$']) => Self::new(formats::compact(text)?),
            None => Self::read(text.as_bytes()),
        }
    }

    pub fn read(bytes: &[u8]) -> Read<Self> {
        let bytes = in_utf8(bytes);
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        // Old Macs end their lines with a carriage return alone.
        let unix: Vec<u8> = if bytes.contains(&b'\n') {
            Vec::new()
        } else {
            bytes.iter().map(|&b| if b == b'\r' { b'\n' } else { b }).collect()
        };
        let bytes = if unix.is_empty() { bytes } else { &unix };
        Self::new(match bytes.trim_ascii_start().first() {
            Some(b'$') => formats::gmsh(Cursor::new(bytes))?,
            Some(b'0'..=b'9') => formats::freefem(Cursor::new(bytes))?,
            _ => return Err(say!("fault.mesh.unknown-format")),
        })
    }

    fn new(listing: Listing) -> Read<Self> {
        let (mesh, notices) = triangulate(&listing)?;
        let bounds = Rect::around(mesh.nodes.iter().copied());
        if bounds.width().min(bounds.height()) < 0.01 || bounds.corners().iter().any(|p| p.amax() > 1000.0) {
            return Err(say!("fault.mesh.extent"));
        }
        if Locator::size(&mesh) > 200 * mesh.triangles.len() + 10_000 {
            return Err(say!("fault.mesh.thin"));
        }
        let locator = Locator::new(&mesh);
        for (t, centre) in mesh.shapes().map(|shape| shape.centroid()).enumerate() {
            if locator
                .near(Rect::around([centre]))
                .any(|other| other != t && mesh.triangle(other).depth(centre) > 1e-9)
            {
                return Err(say!("fault.mesh.overlap", x = centre.x as f32, y = centre.y as f32));
            }
        }
        let edges = mesh.edges();
        let boundary = edges
            .ends
            .iter()
            .zip(edges.on_boundary)
            .filter(|edge| edge.1)
            .map(|(ends, _)| ends.map(|node| mesh.nodes[node]));
        let mut hasher = DefaultHasher::new();
        (&mesh.triangles, mesh.nodes.iter().flatten().map(|x| x.to_bits()).collect::<Vec<_>>())
            .hash(&mut hasher);
        let spacing =
            (2.0 * mesh.shapes().map(|shape| shape.area()).sum::<f64>() / mesh.triangles.len() as f64).sqrt();
        Ok(Self {
            boundary: boundary.collect(),
            fingerprint: hasher.finish(),
            spacing,
            notices,
            bounds,
            locator,
            mesh,
        })
    }

    pub fn write(&self) -> String {
        let places: Vec<String> = self.mesh.nodes.iter().flatten().map(f64::to_string).collect();
        let corners: Vec<String> = self.mesh.triangles.iter().flatten().map(usize::to_string).collect();
        format!("{};{}", places.join(","), corners.join(","))
    }
}

/// UTF-16 shows by its mark, or by the zero byte beside a first character in ASCII.
fn in_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return bytes.into(),
    };
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>())
        .into_bytes()
        .into()
}

impl fmt::Debug for MeshFile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "MeshFile({:x})", self.fingerprint)
    }
}

impl PartialEq for MeshFile {
    fn eq(&self, other: &Self) -> bool {
        self.mesh == other.mesh
    }
}
