//! The nodes and elements that a file lists, and the triangulation that they make.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::cursor::{Cursor, Read};
use super::labels::Labels;
use super::regions::{self, Tags};
use crate::mesh::{Mesh, Point, Rect, Triangle, point};
use crate::words::say;

pub const MAX_TRIANGLES: usize = 100_000;

/// A file's contents under the file's own numbers.
#[derive(Default)]
pub struct Listing {
    pub nodes: HashMap<i64, [f64; 3]>,
    faces: Vec<Face>,
    /// Each face's place, by its corners in order. Gmsh 2.2 repeats an element for each physical group that holds it.
    seen: HashMap<Corners, usize>,
    /// The place of the latest element, if it is a face.
    latest: Option<usize>,
    /// Whether some faces had further nodes, which were dropped.
    pub was_curved: bool,
    pub labels: Labels,
}

type Corners = arrayvec::ArrayVec<i64, 4>;

/// A triangle or a quadrilateral.
struct Face {
    number: i64,
    corners: Corners,
    tags: Option<Tags>,
}

/// A mesh of anticlockwise triangles on the nodes that are used, in the order of the file's numbers.
pub struct Triangulated {
    pub mesh: Mesh,
    /// For each triangle, its region.
    pub regions: Vec<usize>,
    /// What the user is told of the repairs.
    pub notices: Vec<String>,
    /// The file's number of each node.
    pub numbers: Vec<i64>,
}

impl Listing {
    /// The listing of triangles that each come with their region.
    pub fn of(nodes: &[Point], triangles: &[([usize; 3], usize)], labels: Labels) -> Self {
        let face = |(number, &(corners, region)): (i64, &([usize; 3], usize))| Face {
            number,
            corners: corners.iter().map(|&node| node as i64).collect(),
            tags: Some(Tags::labelled(region as i64)),
        };
        let places = nodes.iter().map(|p| [p.x, p.y, 0.0]);
        Self {
            nodes: (0..).zip(places).collect(),
            faces: (1..).zip(triangles).map(face).collect(),
            labels,
            ..Self::default()
        }
    }

    pub fn add_node(&mut self, file: &mut Cursor, number: i64, dimension: usize) -> Read<()> {
        let place =
            [file.coordinate()?, file.coordinate()?, if dimension == 3 { file.coordinate()? } else { 0.0 }];
        self.nodes
            .insert(number, place)
            .map_or(Ok(()), |_| Err(file.fault(say!("fault.mesh.node-twice", number))))
    }

    /// Reads an element's `count` nodes, each of `width` bytes in binary. The first are its corners, of which a point
    /// or a line is said to have none. Returns the ends of a line.
    pub fn add_element(
        &mut self,
        file: &mut Cursor,
        number: i64,
        [corners, count]: [usize; 2],
        width: usize,
    ) -> Read<Option<[i64; 2]>> {
        let mut node = || file.whole(width, "fault.mesh.item.node-number");
        let face: Corners = (0..corners).map(|_| node()).collect::<Read<_>>()?;
        let ends = if corners == 0 && count > 1 { Some([node()?, node()?]) } else { None };
        (corners + ends.map_or(0, |_| 2)..count).try_for_each(|_| node().map(|_| ()))?;
        let mut sorted = face.clone();
        sorted.sort_unstable();
        self.latest = (corners > 0).then(|| *self.seen.entry(sorted).or_insert(self.faces.len()));
        if self.latest == Some(self.faces.len()) {
            self.was_curved |= count > corners;
            self.faces.push(Face { number, corners: face, tags: None });
        }
        if self.faces.len() > MAX_TRIANGLES { Err(too_many()) } else { Ok(ends) }
    }

    /// Gives the latest element its tags, if it is a face. A repeated face keeps its first tags, and gains the groups.
    pub fn tag(&mut self, tags: &Tags) {
        if let Some(face) = self.latest {
            let own = self.faces[face].tags.get_or_insert_with(|| tags.clone());
            tags.groups.iter().for_each(|&group| own.join(group));
        }
    }
}

fn too_many() -> String {
    say!("fault.mesh.too-many", most = MAX_TRIANGLES)
}

/// The two axes of the coordinate plane in which these places lie.
fn plane(places: &[[f64; 3]]) -> Read<[usize; 2]> {
    let spread = |axis: usize| Rect::around(places.iter().map(|place| point(place[axis], 0.0))).width();
    let spreads = [0, 1, 2].map(spread);
    let is_flat =
        |&(normal, _): &(usize, _)| spreads[normal] <= 1e-6 * spreads[0].max(spreads[1]).max(spreads[2]);
    let flat = [(2, [0, 1]), (1, [0, 2]), (0, [1, 2])].into_iter().find(is_flat);
    flat.map(|(_, axes)| axes).ok_or_else(|| say!("fault.mesh.not-flat"))
}

pub fn triangulate(Listing { nodes, faces, was_curved, .. }: &Listing) -> Read<Triangulated> {
    if faces.is_empty() {
        return Err(say!("fault.mesh.empty"));
    }
    let used: Vec<i64> = faces
        .iter()
        .flat_map(|face| face.corners.iter().copied())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect();
    let place =
        |number: &i64| nodes.get(number).copied().ok_or_else(|| say!("fault.mesh.unlisted-node", number));
    let places: Vec<[f64; 3]> = used.iter().map(place).collect::<Read<_>>()?;
    let axes = plane(&places)?;
    let mut mesh = Mesh {
        nodes: places.iter().map(|place| point(place[axes[0]] + 0.0, place[axes[1]] + 0.0)).collect(),
        triangles: Vec::new(),
    };
    let width = Rect::around(mesh.nodes.iter().copied()).width();
    let (mut edges, mut origins, untagged) = (HashSet::new(), Vec::new(), Tags::default());
    for Face { number, corners, tags } in faces {
        let corners: Vec<usize> =
            corners.iter().map(|corner| used.partition_point(|node| node < corner)).collect();
        let shape = |triangle: [usize; 3]| Triangle(triangle.map(|node| mesh.nodes[node]));
        let halves = match corners[..] {
            // A diagonal lies inside if both halves turn the same way.
            [a, b, c, d] if shape([a, b, c]).area() * shape([a, c, d]).area() > 0.0 => {
                vec![[a, b, c], [a, c, d]]
            }
            [a, b, c, d] => vec![[a, b, d], [b, c, d]],
            _ => vec![[corners[0], corners[1], corners[2]]],
        };
        for (shape, [a, b, c]) in halves.into_iter().map(|half| (shape(half), half)).collect::<Vec<_>>() {
            if shape.area().abs() <= 1e-8 * shape.diameter().powi(2) || shape.diameter() < 1e-7 * width {
                return Err(say!("fault.mesh.degenerate", number));
            }
            let [a, b, c] = if shape.area() > 0.0 { [a, b, c] } else { [a, c, b] };
            if ![[a, b], [b, c], [c, a]].into_iter().all(|edge| edges.insert(edge)) {
                return Err(say!("fault.mesh.folded", number));
            }
            mesh.triangles.push([a, b, c]);
            origins.push(tags.as_ref().unwrap_or(&untagged));
        }
        if mesh.triangles.len() > MAX_TRIANGLES {
            return Err(too_many());
        }
    }
    let [first, second] = axes.map(|axis| ["x", "y", "z"][axis]);
    let notices = [
        faces.iter().any(|face| face.corners.len() == 4).then(|| say!("fault.mesh.quadrilaterals-split")),
        was_curved.then(|| say!("fault.mesh.straightened")),
        (axes != [0, 1]).then(|| say!("fault.mesh.other-plane", first, second)),
    ];
    let notices = notices.into_iter().flatten().collect();
    Ok(Triangulated { mesh, regions: regions::number(&origins), notices, numbers: used })
}
