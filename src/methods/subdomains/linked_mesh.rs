//! A mesh that knows which triangles meet at each node and across each edge.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Region;
use crate::linalg::sort_by_number;
use crate::mesh::{Domain, Lattice, Locator, Mesh, Point, Rect};

/// Stands for the missing neighbour across an edge of ∂Ω.
const OUTSIDE: u32 = u32::MAX;

pub struct LinkedMesh {
    pub mesh: Mesh,
    pub bounds: Rect,
    /// For a structured mesh: the square cells over its bounding box. Each cell in Ω holds two consecutive triangles, the
    /// lower one first, and cells and nodes are numbered row by row from the lower left.
    pub lattice: Option<Lattice>,
    /// The side of a square with the area of two average triangles.
    pub spacing: f64,
    /// These two are made when they are first needed. Multigrid on a rectangle needs neither.
    whole: OnceCell<Rc<Region>>,
    links: OnceCell<Links>,
}

struct Links {
    /// The triangles at node `n` are `at_nodes[offsets[n]..offsets[n + 1]]`.
    offsets: Vec<u32>,
    at_nodes: Vec<u32>,
    /// For each triangle, its neighbour across the edge opposite each corner.
    neighbours: Vec<[u32; 3]>,
}

impl Links {
    fn new(mesh: &Mesh) -> Self {
        let mut offsets = vec![0; mesh.nodes.len() + 1];
        mesh.triangles.iter().flatten().for_each(|&node| offsets[node + 1] += 1);
        (0..mesh.nodes.len()).for_each(|node| offsets[node + 1] += offsets[node]);
        let (mut at_nodes, mut next) = (vec![0; 3 * mesh.triangles.len()], offsets.clone());
        for (corner, &node) in mesh.triangles.as_flattened().iter().enumerate() {
            at_nodes[next[node] as usize] = (corner / 3) as u32;
            next[node] += 1;
        }
        let mut links = Self { offsets, at_nodes, neighbours: Vec::new() };
        let across = |t: usize, side: usize| {
            let [from, to] = [1, 2].map(|step| mesh.triangles[t][(side + step) % 3]);
            let is_neighbour = |&other: &usize| other != t && mesh.triangles[other].contains(&to);
            links.triangles_at(from).find(is_neighbour).map_or(OUTSIDE, |other| other as u32)
        };
        links.neighbours = (0..mesh.triangles.len()).map(|t| [0, 1, 2].map(|side| across(t, side))).collect();
        links
    }

    fn triangles_at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.at_nodes[self.offsets[node] as usize..self.offsets[node + 1] as usize]
            .iter()
            .map(|&t| t as usize)
    }
}

impl LinkedMesh {
    /// A built-in domain with so many cells to a unit of length, or a file's mesh with each edge in so many parts.
    pub fn on(domain: &Domain, cells: usize) -> Self {
        if let Domain::File(file) = domain {
            return Self::new(file.mesh.subdivided(cells), None);
        }
        let rect = domain.bounds();
        Self::structured(
            domain,
            [rect.width(), rect.height()].map(|side| (side * cells as f64).round() as usize),
        )
    }

    /// A built-in domain with so many cells across its bounding box, and up it.
    pub fn structured(domain: &Domain, cells: [usize; 2]) -> Self {
        let lattice = Lattice { rect: domain.bounds(), cells };
        let mesh = Mesh::structured(&[lattice]);
        if domain.notch().is_none() {
            return Self::new(mesh, Some(lattice));
        }
        let inside = (0..mesh.triangles.len()).filter(|&t| domain.contains(mesh.triangle(t).centroid()));
        Self::new(Region::new(&mesh, inside.collect()).as_mesh(&mesh), Some(lattice))
    }

    fn new(mesh: Mesh, lattice: Option<Lattice>) -> Self {
        let area: f64 = mesh.shapes().map(|shape| shape.area()).sum();
        Self {
            bounds: mesh.bounds(),
            spacing: (2.0 * area / mesh.triangles.len() as f64).sqrt(),
            whole: OnceCell::new(),
            links: OnceCell::new(),
            mesh,
            lattice,
        }
    }

    /// The region of all triangles.
    pub fn whole(&self) -> &Rc<Region> {
        self.whole.get_or_init(|| Rc::new(Region::new(&self.mesh, (0..self.len()).collect())))
    }

    #[inline]
    fn links(&self) -> &Links {
        self.links.get_or_init(|| Links::new(&self.mesh))
    }

    /// The cells along x and y, if the mesh is structured and fills its bounding box.
    pub fn rectangle(&self) -> Option<[usize; 2]> {
        self.lattice.map(|lattice| lattice.cells).filter(|[nx, ny]| self.len() == 2 * nx * ny)
    }

    /// The number of triangles.
    pub fn len(&self) -> usize {
        self.mesh.triangles.len()
    }

    pub fn triangles_at(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.links().triangles_at(node)
    }

    /// The triangle across the edge that lies opposite the corner `side`, unless that edge is on ∂Ω.
    pub fn neighbour(&self, triangle: usize, side: usize) -> Option<usize> {
        Some(self.links().neighbours[triangle][side])
            .filter(|&other| other != OUTSIDE)
            .map(|other| other as usize)
    }

    /// The nodes at the ends of that edge, with the triangle to their left.
    pub fn ends(&self, triangle: usize, side: usize) -> [usize; 2] {
        [1, 2].map(|step| self.mesh.triangles[triangle][(side + step) % 3])
    }

    /// The length of that edge. On a structured mesh, equal edges have equal lengths to the last bit.
    pub fn edge_length(&self, triangle: usize, side: usize) -> f64 {
        let [from, to] = self.ends(triangle, side).map(|node| self.mesh.nodes[node]);
        let in_cells = |h: f64| h * (to - from).map(|x| (x / h).round()).norm();
        self.lattice.map_or((to - from).norm(), |lattice| in_cells(lattice.spacing()[1]))
    }

    /// A triangle's area. On a structured mesh, all areas are equal to the last bit.
    pub fn area(&self, triangle: usize) -> f64 {
        self.lattice
            .map_or_else(|| self.mesh.triangle(triangle).area(), |lattice| lattice.spacing()[1].powi(2) / 2.0)
    }

    /// The edges of ∂Ω by their ends, with Ω to their left.
    pub fn boundary(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let sides = match self.rectangle() {
            Some(cells) => rim_of_rectangle(cells),
            None => self.sides().filter(|&(t, side)| self.neighbour(t, side).is_none()).collect(),
        };
        sides.into_iter().map(|(t, side)| self.ends(t, side))
    }

    /// The edges between triangles with different labels, each once.
    pub fn edges_between(&self, label: impl Fn(usize) -> usize) -> Vec<[Point; 2]> {
        let parts = |&(t, side): &(usize, usize)| {
            self.neighbour(t, side).is_some_and(|other| t < other && label(t) != label(other))
        };
        let sides = match self.rectangle() {
            Some(cells) => sides_between(cells, &label),
            None => self.sides().filter(parts).collect(),
        };
        sides.into_iter().map(|(t, side)| self.ends(t, side).map(|node| self.mesh.nodes[node])).collect()
    }

    fn sides(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..3 * self.len()).map(|k| (k / 3, k % 3))
    }

    /// The last triangle that holds `p`, or for a point outside Ω the one with the nearest centroid.
    pub fn triangle_near(&self, p: Point) -> usize {
        let shape = |t: usize| self.mesh.triangle(t);
        let holds = |&t: &usize| shape(t).bounds().contains(p) && shape(t).depth(p) >= -1e-9;
        let distance = |t: &usize| (shape(*t).centroid() - p).norm_squared();
        let nearest = || (0..self.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        (0..self.len()).rfind(holds).unwrap_or_else(nearest)
    }

    /// Like [`triangle_near`](Self::triangle_near), but quick for a point in Ω.
    pub fn triangle_at(&self, locator: &Locator, p: Point) -> usize {
        locator.locate(&self.mesh, p).unwrap_or_else(|| self.triangle_near(p))
    }

    /// The centre of a triangle's square cell, or on an unstructured mesh its own centroid.
    pub fn cell_centre(&self, triangle: usize) -> Point {
        let shape = self.mesh.triangle(triangle);
        if self.lattice.is_some() { shape.bounds().centre() } else { shape.centroid() }
    }

    /// The closed lines that bound some triangles, with those triangles to their left. A straight stretch has no inner points.
    pub fn outline(&self, triangles: &[usize]) -> Vec<Vec<Point>> {
        // A mark for every triangle of the mesh would cost too much for each of many small subdomains.
        let first = triangles.iter().copied().min().unwrap_or(0);
        let mut marks = vec![false; triangles.iter().max().map_or(0, |last| last + 1 - first)];
        triangles.iter().for_each(|&t| marks[t - first] = true);
        let is_inside = |t: usize| marks.get(t.wrapping_sub(first)) == Some(&true);
        let is_rim =
            |&(t, side): &(usize, usize)| self.neighbour(t, side).is_none_or(|other| !is_inside(other));
        let sides = triangles.iter().flat_map(|&t| [(t, 0), (t, 1), (t, 2)]);
        let mut edges =
            std::collections::BTreeSet::from_iter(sides.filter(is_rim).map(|(t, side)| self.ends(t, side)));
        let mut lines = Vec::new();
        while let Some(&[mut node, _]) = edges.first() {
            let mut line = vec![self.mesh.nodes[node]];
            while let Some(&edge) = edges.range([node, 0]..[node + 1, 0]).next() {
                edges.remove(&edge);
                node = edge[1];
                let next = self.mesh.nodes[node];
                if let [.., a, b] = line[..]
                    && (b - a).perp(&(next - b)).abs() <= 1e-9 * (b - a).dot(&(next - b))
                {
                    line.pop();
                }
                line.push(next);
            }
            lines.push(line);
        }
        lines
    }
}

/// The sides of triangles that lie on the outline of a structured rectangle, in the order of the triangles.
fn rim_of_rectangle([nx, ny]: [usize; 2]) -> Vec<(usize, usize)> {
    let lower = |i: usize, j: usize| 2 * (j * nx + i);
    let bottom_and_top = (0..nx).flat_map(|i| [(lower(i, 0), 2), (lower(i, ny - 1) + 1, 0)]);
    let left_and_right = (0..ny).flat_map(|j| [(lower(0, j) + 1, 1), (lower(nx - 1, j), 0)]);
    let mut sides = Vec::from_iter(bottom_and_top.chain(left_and_right));
    sort_by_number(&mut sides, |&(t, side)| (3 * t + side) as f64);
    sides
}

/// The sides of triangles of a structured rectangle beyond which lies a later triangle with another label.
fn sides_between([nx, ny]: [usize; 2], label: impl Fn(usize) -> usize) -> Vec<(usize, usize)> {
    let mut sides = Vec::new();
    for j in 0..ny {
        for i in 0..nx {
            let (lower, upper) = (2 * (j * nx + i), 2 * (j * nx + i) + 1);
            let right = (i + 1 < nx && label(lower) != label(upper + 2)).then_some((lower, 0));
            let diagonal = (label(lower) != label(upper)).then_some((lower, 1));
            let top = (j + 1 < ny && label(upper) != label(lower + 2 * nx)).then_some((upper, 0));
            if right.or(diagonal).or(top).is_some() {
                sides.extend([right, diagonal, top].into_iter().flatten());
            }
        }
    }
    sides
}
