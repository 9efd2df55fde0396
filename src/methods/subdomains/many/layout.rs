//! The ways in which the triangles of a mesh are dealt out to subdomains, and how a subdomain is widened.

use std::ops::Range;
use std::rc::Rc;

use crate::mesh::{MeshFile, Point, Rect, graph_partition, point};
use crate::methods::subdomains::{LinkedMesh, Region};

#[derive(Debug, Clone, PartialEq)]
pub enum Layout {
    /// Equal boxes over the bounding box of Ω, in so many columns and rows. A cell belongs to the box of its centre.
    Boxes([usize; 2]),
    /// A triangle belongs to the centre that is nearest to its centroid.
    Centres(Vec<Point>),
    /// A graph partition into so many parts.
    Automatic(usize),
    /// The partitions or surfaces of the file from which the mesh was refined.
    File(Rc<MeshFile>),
}

impl Layout {
    /// The number of subdomains, of which some may be empty.
    pub fn count(&self) -> usize {
        match self {
            Self::Boxes([columns, rows]) => columns * rows,
            Self::Centres(centres) => centres.len(),
            Self::Automatic(parts) => *parts,
            Self::File(file) => file.regions().1,
        }
    }

    pub fn boxes(&self, mesh: &LinkedMesh) -> Option<Boxes> {
        if let Self::Boxes(counts) = *self { Some(Boxes { bounds: mesh.bounds, counts }) } else { None }
    }

    /// For each triangle, the number of its subdomain.
    pub fn parts(&self, mesh: &LinkedMesh) -> Vec<usize> {
        match self {
            Self::Boxes(counts) => {
                let boxes = Boxes { bounds: mesh.bounds, counts: *counts };
                let part = |t: usize| boxes.number(boxes.at(mesh.cell_centre(t)).0);
                match mesh.lattice {
                    Some(_) => {
                        Vec::from_iter((0..mesh.len()).step_by(2).map(|t| [part(t); 2])).into_flattened()
                    }
                    None => (0..mesh.len()).map(part).collect(),
                }
            }
            Self::Centres(centres) => {
                let nearest = |p: Point| {
                    let distances = centres.iter().map(|centre| (centre - p).norm_squared()).enumerate();
                    distances
                        .fold((0, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
                        .0
                };
                mesh.mesh.shapes().map(|shape| nearest(shape.centroid())).collect()
            }
            Self::Automatic(parts) => graph_partition(&mesh.mesh, *parts),
            Self::File(file) => {
                // Refining puts the children of each triangle one after the other.
                let (regions, _) = file.regions();
                (0..mesh.len()).map(|t| regions[t / (mesh.len() / regions.len())]).collect()
            }
        }
    }

    /// The triangles of each widened subdomain. On a structured mesh a box stays a box, with `overlap` more cells on each
    /// side. Otherwise each unit of overlap adds the triangles that share a node with the subdomain.
    pub fn widened(&self, mesh: &LinkedMesh, own: &[Region], overlap: usize) -> Vec<Vec<usize>> {
        if let Some(boxes) = self.boxes(mesh).filter(|_| mesh.lattice.is_some()) {
            let mut lists = vec![Vec::new(); own.len()];
            // Each cell holds two consecutive triangles.
            for t in (0..mesh.len()).step_by(2) {
                let [columns, rows] = boxes.near(mesh.cell_centre(t), overlap as f64 * mesh.spacing);
                rows.for_each(|j| {
                    columns.clone().for_each(|i| lists[boxes.number([i, j])].extend([t, t + 1]))
                });
            }
            return lists;
        }
        // The last subdomain that has taken each triangle.
        let mut takers = vec![usize::MAX; mesh.len()];
        let widen = |(number, region): (usize, &Region)| {
            let (mut triangles, mut front) = (region.triangles.clone(), region.nodes.clone());
            triangles.iter().for_each(|&t| takers[t] = number);
            for _ in 0..overlap {
                let (before, touching) =
                    (triangles.len(), front.iter().flat_map(|&node| mesh.triangles_at(node)));
                triangles.extend(touching.filter(|&t| std::mem::replace(&mut takers[t], number) != number));
                front = triangles[before..].iter().flat_map(|&t| mesh.mesh.triangles[t]).collect();
            }
            triangles
        };
        own.iter().enumerate().map(widen).collect()
    }
}

/// Equal boxes. A box is indexed by its column and its row, and a corner by those of the box to its upper right.
#[derive(Debug, Clone, Copy)]
pub struct Boxes {
    pub bounds: Rect,
    /// The numbers of columns and of rows.
    pub counts: [usize; 2],
}

impl Boxes {
    /// The number of a box's subdomain, row by row from the lower left.
    pub fn number(&self, [i, j]: [usize; 2]) -> usize {
        j * self.counts[0] + i
    }

    /// The width and the height of a box.
    pub fn size(&self) -> Point {
        point(self.bounds.width() / self.counts[0] as f64, self.bounds.height() / self.counts[1] as f64)
    }

    pub fn corner(&self, [i, j]: [usize; 2]) -> Point {
        self.bounds.corners()[0] + self.size().component_mul(&point(i as f64, j as f64))
    }

    /// The box that holds `p`, and the place of `p` in that box, from 0 to 1 along each axis.
    pub fn at(&self, p: Point) -> ([usize; 2], [f64; 2]) {
        let place = (p - self.bounds.corners()[0]).component_div(&self.size());
        let index = [0, 1].map(|axis| (place[axis] as usize).min(self.counts[axis] - 1));
        (index, [0, 1].map(|axis| place[axis] - index[axis] as f64))
    }

    /// The columns and the rows of the boxes that come within `margin` of `p` along both axes.
    fn near(&self, p: Point, margin: f64) -> [Range<usize>; 2] {
        let [first, last] = [-margin, margin].map(|shift| self.at(p.add_scalar(shift)).0);
        [0, 1].map(|axis| first[axis]..last[axis] + 1)
    }
}
