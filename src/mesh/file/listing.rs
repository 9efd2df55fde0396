//! The nodes and elements that a file lists, and the triangulation that they make.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::MOST_TRIANGLES;
use super::cursor::{Cursor, Read};
use crate::mesh::{Mesh, Rect, Triangle, point};
use crate::words::{say, text};

/// A file's contents under the file's own numbers.
#[derive(Default)]
pub struct Listing {
    pub nodes: HashMap<i64, [f64; 3]>,
    /// The number and the corners of each triangle or quadrilateral.
    pub faces: Vec<(i64, Vec<i64>)>,
    /// Whether some faces had further nodes, which were dropped.
    pub was_curved: bool,
}

impl Listing {
    pub fn add_node(&mut self, file: &mut Cursor, number: i64, dimension: usize) -> Read<()> {
        let place =
            [file.coordinate()?, file.coordinate()?, if dimension == 3 { file.coordinate()? } else { 0.0 }];
        self.nodes
            .insert(number, place)
            .map_or(Ok(()), |_| Err(file.fault(say!("fault.mesh.node-twice", number))))
    }

    /// Reads the nodes of an element of one of Gmsh's types.
    pub fn add_element(&mut self, file: &mut Cursor, number: i64, kind: i64, width: usize) -> Read<()> {
        let (count, corners) = match kind {
            15 => (1, 0),
            1 => (2, 0),
            8 => (3, 0),
            26..=28 => (kind - 22, 0),
            2 => (3, 3),
            9 => (6, 3),
            20 | 21 => (kind - 11, 3),
            22 => (12, 3),
            23 | 24 => (15, 3),
            25 => (21, 3),
            3 => (4, 4),
            16 => (8, 4),
            10 => (9, 4),
            4..=7 | 11..=14 | 17..=19 | 29..=31 => {
                return Err(file.fault(text("fault.mesh.solid")));
            }
            _ => {
                return Err(file.fault(say!("fault.mesh.element-type", number, kind)));
            }
        };
        let nodes: Vec<i64> =
            (0..count).map(|_| file.whole(width, "fault.mesh.item.node-number")).collect::<Read<_>>()?;
        if corners > 0 {
            self.was_curved |= nodes.len() > corners;
            self.faces.push((number, nodes[..corners].to_vec()));
        }
        Ok(())
    }
}

/// Anticlockwise triangles on the nodes that are used, in the order of their numbers.
pub fn triangulate(Listing { nodes, faces, was_curved }: &Listing) -> Read<(Mesh, Vec<&'static str>)> {
    let used: Vec<i64> =
        faces.iter().flat_map(|face| face.1.iter().copied()).collect::<BTreeSet<_>>().into_iter().collect();
    let place =
        |number: &i64| nodes.get(number).copied().ok_or_else(|| say!("fault.mesh.unlisted-node", number));
    let places: Vec<[f64; 3]> = used.iter().map(place).collect::<Read<_>>()?;
    let mut mesh = Mesh {
        nodes: places.iter().map(|&[x, y, _]| point(x + 0.0, y + 0.0)).collect(),
        triangles: Vec::new(),
    };
    let width = Rect::around(mesh.nodes.iter().copied()).width();
    if places.iter().any(|place| (place[2] - places[0][2]).abs() > 1e-9 * width) {
        return Err(say!("fault.mesh.not-flat"));
    }
    let (mut seen, mut edges) = (HashSet::new(), HashSet::new());
    for (number, corners) in faces {
        let corners: Vec<usize> =
            corners.iter().map(|corner| used.partition_point(|node| node < corner)).collect();
        // Format 2.2 repeats an element for each physical group that holds it.
        if !seen.insert(corners.iter().copied().collect::<BTreeSet<_>>()) {
            continue;
        }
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
        }
        if mesh.triangles.len() > MOST_TRIANGLES {
            return Err(say!("fault.mesh.too-many", most = MOST_TRIANGLES));
        }
    }
    if mesh.triangles.is_empty() {
        return Err(say!("fault.mesh.empty"));
    }
    let notices = [
        (faces.iter().any(|face| face.1.len() == 4), text("fault.mesh.quadrilaterals-split")),
        (*was_curved, text("fault.mesh.straightened")),
    ];
    Ok((mesh, notices.into_iter().filter(|notice| notice.0).map(|notice| notice.1).collect()))
}
