//! Seams: lines along which a mesh's boundary lies against itself, so that triangles touch without being connected.

use std::collections::{BTreeMap, HashMap};

use super::{Locator, Mesh, Point, Rect};
use crate::linalg::sort_by_number;

/// A node lies on an edge if it is off it by less than this share of the smallest height of the edge's triangle.
/// That allows for files with six digits.
const GAP: f64 = 1e-4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seam {
    /// A seam between two bodies that share no edge.
    Parting,
    /// A seam within one body, where a node of one side lies inside an edge of the other.
    Hanging,
    /// A seam within one body, with the same nodes on both sides.
    Crack,
}

/// Disjoint sets of numbers that can be merged (union–find). Each set is known by its least number.
pub struct UnionFind(Vec<usize>);

impl UnionFind {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn of(&mut self, mut number: usize) -> usize {
        while self.0[number] != number {
            self.0[number] = self.0[self.0[number]];
            number = self.0[number];
        }
        number
    }

    pub fn merge(&mut self, a: usize, b: usize) {
        let (a, b) = (self.of(a), self.of(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// An edge on the boundary, with its triangle to the left.
struct Border {
    triangle: usize,
    /// The edge's ends and, in order between them, the other side's nodes that lie on it.
    nodes: Vec<usize>,
}

/// A stretch between two nodes along which two borders lie against each other.
struct Contact {
    seam: Seam,
    borders: [usize; 2],
    /// At each end, the nodes of the two sides.
    ends: [[usize; 2]; 2],
}

pub struct Seams {
    borders: Vec<Border>,
    /// For each node, the first one at the same place.
    places: Vec<usize>,
    contacts: Vec<Contact>,
}

impl Seams {
    pub fn find(mesh: &Mesh, locator: &Locator) -> Self {
        let edges = mesh.edges();
        let (mut bodies, mut owners) = (UnionFind::new(mesh.triangles.len()), vec![None; edges.ends.len()]);
        let (mut borders, mut is_outer) = (Vec::new(), vec![false; mesh.nodes.len()]);
        for (triangle, corners) in mesh.triangles.iter().enumerate() {
            for (i, &edge) in edges.of_triangle[triangle].iter().enumerate() {
                bodies.merge(*owners[edge].get_or_insert(triangle), triangle);
                if edges.on_boundary[edge] {
                    is_outer[corners[(i + 1) % 3]] = true;
                    borders
                        .push(Border { triangle, nodes: vec![corners[(i + 1) % 3], corners[(i + 2) % 3]] });
                }
            }
        }
        let mut places = UnionFind::new(mesh.nodes.len());
        for border in &mut borders {
            border.meet(mesh, locator, &is_outer, &mut places);
        }
        let places: Vec<usize> = (0..mesh.nodes.len()).map(|node| places.of(node)).collect();

        // The two sides of a seam run along it in opposite directions.
        let (mut waiting, mut contacts) = (HashMap::new(), Vec::new());
        for (i, border) in borders.iter().enumerate() {
            for (a, b) in border.nodes.windows(2).map(|pair| (pair[0], pair[1])) {
                let Some((j, other_a, other_b)) = waiting.remove(&(places[b], places[a])) else {
                    waiting.insert((places[a], places[b]), (i, a, b));
                    continue;
                };
                let other: &Border = &borders[j];
                let seam = if bodies.of(border.triangle) != bodies.of(other.triangle) {
                    Seam::Parting
                } else if border.nodes.len() + other.nodes.len() > 4 {
                    Seam::Hanging
                } else {
                    Seam::Crack
                };
                contacts.push(Contact { seam, borders: [i, j], ends: [[a, other_b], [b, other_a]] });
            }
        }
        Self { borders, places, contacts }
    }

    /// The kinds of seam that there are, each with its stretches.
    pub fn kinds(&self, mesh: &Mesh) -> BTreeMap<Seam, Vec<[Point; 2]>> {
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        for contact in &self.contacts {
            kinds.entry(contact.seam).or_default().push(contact.ends.map(|[node, _]| mesh.nodes[node]));
        }
        kinds
    }

    /// The first node at the same place as this one.
    pub fn place(&self, node: usize) -> usize {
        self.places[node]
    }

    /// The boundary in stretches that have no node inside, between the first nodes at their ends' places.
    pub fn stretches(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let pairs = self.borders.iter().flat_map(|border| border.nodes.windows(2));
        pairs.map(|pair| [self.places[pair[0]], self.places[pair[1]]])
    }

    /// The triangles with every seam closed but cracks: nodes at one place become one, and hanging nodes split triangles.
    /// Each comes with the number of the mesh's triangle that it lies in.
    pub fn joined(&self, mesh: &Mesh) -> Vec<([usize; 3], usize)> {
        let (mut nodes, mut inner) = (UnionFind::new(mesh.nodes.len()), HashMap::new());
        for contact in self.contacts.iter().filter(|contact| contact.seam != Seam::Crack) {
            contact.ends.iter().for_each(|&[a, b]| nodes.merge(a, b));
            for along in contact
                .borders
                .map(|i| &self.borders[i].nodes[..])
                .into_iter()
                .filter(|along| along.len() > 2)
            {
                inner.insert([along[0], along[along.len() - 1]], along);
            }
        }
        let (mut pending, mut done): (Vec<_>, _) =
            (mesh.triangles.iter().copied().zip(0..mesh.triangles.len()).rev().collect(), Vec::new());
        while let Some(([a, b, c], origin)) = pending.pop() {
            let divided = |[from, to, apex]: [usize; 3]| Some((inner.remove(&[from, to])?, apex));
            match [[a, b, c], [b, c, a], [c, a, b]].into_iter().find_map(divided) {
                Some((along, apex)) => {
                    pending.extend(along.windows(2).map(|pair| ([pair[0], pair[1], apex], origin)))
                }
                None => done.push(([a, b, c].map(|node| nodes.of(node)), origin)),
            }
        }
        done
    }
}

impl Border {
    /// Adds the boundary nodes that lie on this edge, and notes those that lie at its ends.
    fn meet(&mut self, mesh: &Mesh, locator: &Locator, is_outer: &[bool], places: &mut UnionFind) {
        let (ends, shape) = ([self.nodes[0], self.nodes[1]], mesh.triangle(self.triangle));
        let ([a, b], gap) = (ends.map(|node| mesh.nodes[node]), GAP * 2.0 * shape.area() / shape.diameter());
        let (length, direction) = ((b - a).norm(), (b - a).normalize());
        let mut inside = Vec::new();
        for node in locator
            .near(Rect::around([a, b]).grown(gap))
            .flat_map(|t| mesh.triangles[t])
            .filter(|&node| is_outer[node])
        {
            let offset = mesh.nodes[node] - a;
            match direction.dot(&offset) {
                _ if direction.perp(&offset).abs() > gap => {}
                along if along.abs() <= gap => places.merge(node, ends[0]),
                along if (along - length).abs() <= gap => places.merge(node, ends[1]),
                along if (0.0..length).contains(&along) => inside.push((along, node)),
                _ => {}
            }
        }
        sort_by_number(&mut inside, |p| p.0);
        inside.dedup_by(|p, q| p.0 - q.0 <= gap);
        self.nodes.splice(1..1, inside.into_iter().map(|(_, node)| node));
    }
}
