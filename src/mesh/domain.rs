//! Domains, and the coarse grids on them.

use std::borrow::Cow;
use std::rc::Rc;

use super::delaunay::{conform, delaunay};
use super::{Frame, FreeSides, Lattice, Locator, Mesh, MeshFile, NamedSide, Outline, Point, Rect};
use crate::words::say;
use crate::{Error, Result};

#[derive(Debug, Clone, PartialEq)]
pub enum Domain {
    Square(Rect),
    /// (−1, 1)² without its lower left quarter.
    LShape,
    File(Rc<MeshFile>),
}

/// The quarter of the square that the L-shape lacks.
const NOTCH: Rect = Rect::new(-1.0, 0.0, -1.0, 0.0);

impl Domain {
    pub fn bounds(&self) -> Rect {
        match self {
            Self::Square(rect) => *rect,
            Self::LShape => Rect::new(-1.0, 1.0, -1.0, 1.0),
            Self::File(file) => file.bounds,
        }
    }

    /// Lines closer than this count as the same line.
    pub fn tolerance(&self) -> f64 {
        self.bounds().tolerance()
    }

    pub fn notch(&self) -> Option<Rect> {
        (*self == Self::LShape).then_some(NOTCH)
    }

    /// The corners of a built-in domain, anticlockwise. For a file, those of its bounds.
    pub fn corners(&self) -> Vec<Point> {
        let outer = self.bounds().corners();
        match self.notch().map(|notch| notch.corners()) {
            Some([_, below, inner, left]) => [&outer[1..], &[left, inner, below]].concat(),
            None => outer.into(),
        }
    }

    pub fn outline(&self) -> Cow<'_, Outline> {
        let names: &[&str] = match self {
            Self::File(file) => return Cow::Borrowed(&file.outline),
            Self::Square(_) => &["bottom", "right", "top", "left"],
            Self::LShape => &["right", "top", "left", "notch-top", "notch-right", "bottom"],
        };
        let corners = self.corners();
        let side =
            |(i, name): (usize, &&str)| NamedSide { name: (*name).to_owned(), label: None, edges: vec![i] };
        Cow::Owned(Outline {
            edges: (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]]).collect(),
            bodies: vec![0; corners.len()],
            sides: names.iter().enumerate().map(side).collect(),
        })
    }

    /// The notch, if `rect` reaches into it.
    pub fn notch_under(&self, rect: &Rect) -> Option<Rect> {
        self.notch().filter(|notch| notch.overlaps(rect))
    }

    /// Whether `p` lies in the domain or on its boundary.
    pub fn contains(&self, p: Point) -> bool {
        match self {
            Self::Square(rect) => rect.contains(p),
            Self::LShape => self.bounds().contains(p) && p.max() >= 0.0,
            Self::File(file) => file.locator.locate(&file.mesh, p).is_some(),
        }
    }

    /// Whether a point of the closed domain lies on its boundary.
    pub fn borders(&self, p: Point) -> bool {
        let near = Rect::around([p]).grown(self.tolerance());
        match self {
            Self::File(file) => file.outline.edges.iter().any(|&edge| near.cut(edge).is_some()),
            _ => near.corners().iter().any(|&corner| !self.contains(corner)),
        }
    }

    /// The fine grid of a patch. On the L-shape it is stretched to have lines through the corner, and cut off there.
    pub fn patch_mesh(&self, patch: &Lattice) -> Mesh {
        let mut mesh = Mesh::structured(&[*patch]);
        let Some(notch) = self.notch_under(&patch.rect) else { return mesh };
        let (Rect { x0, x1, y0, y1 }, row) = (patch.rect, patch.cells[0] + 1);
        for (axis, (low, high)) in
            [(x0, x1), (y0, y1)].into_iter().enumerate().filter(|(_, span)| span.1 > 0.0)
        {
            let n = patch.cells[axis] as f64;
            let before = (n * low / (low - high)).round().clamp(1.0, n - 1.0);
            for (node, p) in mesh.nodes.iter_mut().enumerate() {
                let i = [node % row, node / row][axis] as f64 - before;
                p[axis] = if i < 0.0 { low * (-i / before) } else { high * (i / (n - before)) };
            }
        }
        mesh.retaining(|shape| !notch.contains(shape.centroid()))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct CoarseGrid {
    pub domain: Domain,
    /// The number of cells along x and y. For a file, the parts into which each edge is divided.
    pub cells: [usize; 2],
    /// If given, the grid is unstructured and has edges along each of these.
    pub outlines: Option<Vec<Frame>>,
    pub free: Rc<FreeSides>,
}

impl CoarseGrid {
    /// The structured grid, or the file's own subdivided, whose cells are nearest to these sizes.
    pub fn plain(domain: Domain, spacing: [f64; 2]) -> Self {
        let (sides, step) = match &domain {
            Domain::File(file) => (spacing.map(|size| file.spacing * size / spacing[0].min(spacing[1])), 1.0),
            other => (
                [other.bounds().width(), other.bounds().height()],
                if other.notch().is_some() { 2.0 } else { 1.0 },
            ),
        };
        let cells =
            [0, 1].map(|axis| ((sides[axis] / spacing[axis] / step).round().clamp(1.0, 1e9) * step) as usize);
        Self { domain, cells, outlines: None, free: Rc::default() }
    }

    /// Whether u is given at a point.
    pub fn fixes(&self, p: Point) -> bool {
        self.domain.borders(p) && self.free.fixes(p)
    }

    /// The mesh size H.
    pub fn spacing(&self) -> f64 {
        (if let Domain::File(file) = &self.domain { file.spacing } else { self.domain.bounds().width() })
            / self.cells[0] as f64
    }

    /// An estimate of the number of nodes, without making the grid.
    pub fn nodes(&self) -> f64 {
        let per_cell = match &self.domain {
            Domain::File(file) => file.mesh.triangles.len() as f64 / 2.0,
            _ if self.outlines.is_some() => 2.0 / 3f64.sqrt(),
            _ => 1.0,
        };
        per_cell * self.cells[0] as f64 * self.cells[1] as f64
    }

    /// Whether the grid is unstructured, with no triangle much longer than the average one. A generated grid always is.
    pub fn is_quasi_uniform(&self) -> bool {
        let Domain::File(file) = &self.domain else { return self.outlines.is_some() };
        file.mesh.shapes().all(|shape| shape.diameter() <= 2.5 * file.spacing)
    }

    /// The grid, if it is a whole lattice with no free side.
    pub fn clamped_lattice(&self) -> Option<Lattice> {
        let Domain::Square(rect) = self.domain else { return None };
        (self.outlines.is_none() && self.free.is_empty()).then_some(Lattice { rect, cells: self.cells })
    }

    /// The locator of the grid's [mesh](Self::mesh).
    pub fn locator(&self, mesh: &Mesh) -> Locator {
        match self.clamped_lattice() {
            Some(Lattice { rect, cells: [nx, ny] }) if nx == ny => Locator::of_square(rect, nx),
            _ => Locator::new(mesh),
        }
    }

    pub fn mesh(&self) -> Result<Mesh> {
        let (rect, notch) = (self.domain.bounds(), self.domain.notch());
        let mesh = match (&self.domain, &self.outlines) {
            (Domain::File(file), Some(outlines)) if !outlines.is_empty() => {
                conform(&file.mesh.subdivided(self.cells[0]), outlines).map_err(|p| {
                    Error::at("meshFile", say!("fault.mesh.crossing", x = p.x as f32, y = p.y as f32))
                })?
            }
            (Domain::File(file), _) => file.mesh.subdivided(self.cells[0]),
            (_, Some(outlines)) => delaunay(
                &rect,
                self.spacing(),
                &outlines.iter().copied().chain(notch.map(Frame::upright)).collect::<Vec<_>>(),
            ),
            (_, None) => Mesh::structured(&[Lattice { rect, cells: self.cells }]),
        };
        Ok(notch
            .into_iter()
            .fold(mesh, |mesh, notch| mesh.retaining(|shape| !notch.contains(shape.centroid()))))
    }
}
