//! Triangulations and their edges.

use super::{Point, Rect, Triangle, point};

/// A rectangle cut into `cells[0]` × `cells[1]` equal cells.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lattice {
    pub rect: Rect,
    pub cells: [usize; 2],
}

impl Lattice {
    pub fn spacing(&self) -> [f64; 2] {
        [self.rect.width() / self.cells[0] as f64, self.rect.height() / self.cells[1] as f64]
    }

    pub fn node(&self, i: usize, j: usize) -> Point {
        // Written so that the first and last nodes are exactly the rectangle's ends.
        let between = |a: f64, b: f64, t: f64| a * (1.0 - t) + b * t;
        let (Rect { x0, x1, y0, y1 }, [nx, ny]) = (self.rect, self.cells);
        point(between(x0, x1, i as f64 / nx as f64), between(y0, y1, j as f64 / ny as f64))
    }

    /// For each node, row by row, whether it lies on the rectangle's outline.
    pub fn on_outline(&self) -> impl Iterator<Item = bool> + use<> {
        let [nx, ny] = self.cells;
        (0..=ny).flat_map(move |j| (0..=nx).map(move |i| i == 0 || j == 0 || i == nx || j == ny))
    }

    /// How many cells this lattice lies beyond another, if both are parts of one but for round-off.
    pub fn offset_from(&self, other: &Self) -> Option<[isize; 2]> {
        let (corner, origin) = (self.node(0, 0), other.node(0, 0));
        let along = |axis: usize| {
            let (own, step) = (self.spacing()[axis], other.spacing()[axis]);
            let cells = ((corner[axis] - origin[axis]) / step).round();
            let drift = (corner[axis] - origin[axis] - cells * step).abs()
                + (own - step).abs() * self.cells[axis] as f64;
            (drift < 1e-12 * step).then_some(cells as isize)
        };
        Some([along(0)?, along(1)?])
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    /// Each triangle's node numbers, anticlockwise.
    pub triangles: Vec<[usize; 3]>,
}

/// The edges of a [`Mesh`], each numbered once.
pub struct Edges {
    pub ends: Vec<[usize; 2]>,
    /// For each triangle, the edge opposite each corner.
    pub of_triangle: Vec<[usize; 3]>,
    pub on_boundary: Vec<bool>,
}

impl Edges {
    /// The edges on the boundary, as in [`Mesh::boundary_sides`].
    pub fn boundary_sides(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let sides = self.of_triangle.as_flattened().iter().enumerate();
        sides.filter(|(_, edge)| self.on_boundary[**edge]).map(|(side, _)| (side / 3, side % 3))
    }
}

impl Mesh {
    /// One grid over all the lattices, each cell split from its lower left to its upper right.
    pub fn structured(lattices: &[Lattice]) -> Self {
        let mut mesh = Self::default();
        for lattice in lattices {
            let ([nx, ny], first) = (lattice.cells, mesh.nodes.len());
            mesh.nodes.reserve((nx + 1) * (ny + 1));
            mesh.triangles.reserve(2 * nx * ny);
            mesh.nodes.extend((0..=ny).flat_map(|j| (0..=nx).map(move |i| lattice.node(i, j))));
            for a in (0..ny).flat_map(|j| (0..nx).map(move |i| first + j * (nx + 1) + i)) {
                let above = a + nx + 1;
                mesh.triangles.extend([[a, a + 1, above + 1], [a, above + 1, above]]);
            }
        }
        mesh
    }

    #[inline]
    pub fn triangle(&self, index: usize) -> Triangle {
        let [a, b, c] = self.triangles[index];
        Triangle([self.nodes[a], self.nodes[b], self.nodes[c]])
    }

    pub fn shapes(&self) -> impl Iterator<Item = Triangle> + '_ {
        (0..self.triangles.len()).map(|t| self.triangle(t))
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.nodes.iter().copied())
    }

    pub fn append(&mut self, other: Self) {
        let first = self.nodes.len();
        if first == 0 {
            return *self = other;
        }
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(|node| first + node)));
        self.nodes.extend(other.nodes);
    }

    /// The triangles that pass the test, and their nodes.
    pub fn retaining(self, keep: impl Fn(&Triangle) -> bool) -> Self {
        let (mut kept, mut numbers) = (Self::default(), vec![None; self.nodes.len()]);
        for (corners, _) in self.triangles.iter().zip(self.shapes()).filter(|(_, shape)| keep(shape)) {
            let corners = corners.map(|node| {
                *numbers[node].get_or_insert_with(|| {
                    kept.nodes.push(self.nodes[node]);
                    kept.nodes.len() - 1
                })
            });
            kept.triangles.push(corners);
        }
        kept
    }

    /// The mesh with every edge in `parts` equal parts, and every triangle in `parts`² similar ones.
    pub fn subdivided(&self, parts: usize) -> Self {
        let mut finer = Self { nodes: self.nodes.clone(), triangles: Vec::new() };
        // A new node is known by the old ones that it lies between, and their shares in it.
        let mut numbers = rustc_hash::FxHashMap::default();
        for &corners in &self.triangles {
            let mut node = |i: usize, j: usize| {
                let mut shares = [(parts - i - j, corners[0]), (i, corners[1]), (j, corners[2])]
                    .map(|s| if s.0 == 0 { (0, 0) } else { s });
                shares.sort_unstable();
                if shares[2].0 == parts {
                    return shares[2].1;
                }
                *numbers.entry(shares).or_insert_with(|| {
                    finer.nodes.push(
                        shares.iter().map(|&(share, old)| self.nodes[old] * share as f64).sum::<Point>()
                            / parts as f64,
                    );
                    finer.nodes.len() - 1
                })
            };
            for (i, j) in (0..parts).flat_map(|j| (0..parts - j).map(move |i| (i, j))) {
                finer.triangles.push([node(i, j), node(i + 1, j), node(i, j + 1)]);
                if i + j + 1 < parts {
                    finer.triangles.push([node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]);
                }
            }
        }
        finer
    }

    /// The edges on the boundary, each as its triangle and the corner opposite it.
    pub fn boundary_sides(&self) -> Vec<(usize, usize)> {
        self.edges().boundary_sides().collect()
    }

    /// The edges on the boundary by their ends, with the mesh to their left.
    pub fn boundary(&self) -> Vec<[usize; 2]> {
        let ends = |(t, side): (usize, usize)| [1, 2].map(|step| self.triangles[t][(side + step) % 3]);
        self.boundary_sides().into_iter().map(ends).collect()
    }

    pub fn edges(&self) -> Edges {
        // Each node heads a linked list of the edges to its higher-numbered neighbours.
        const END: usize = usize::MAX;
        // By Euler's formula, unless there are holes.
        let count = self.nodes.len() + self.triangles.len();
        let (mut head, mut next) = (vec![END; self.nodes.len()], Vec::with_capacity(count));
        let (mut ends, mut on_boundary) =
            (Vec::<[usize; 2]>::with_capacity(count), Vec::with_capacity(count));
        let mut number = |a: usize, b: usize| {
            let (low, high) = (a.min(b), a.max(b));
            let mut edge = head[low];
            while edge != END {
                if ends[edge][1] == high {
                    on_boundary[edge] = false;
                    return edge;
                }
                edge = next[edge];
            }
            next.push(head[low]);
            head[low] = ends.len();
            ends.push([low, high]);
            on_boundary.push(true);
            head[low]
        };
        let of_triangle =
            self.triangles.iter().map(|&[a, b, c]| [number(b, c), number(c, a), number(a, b)]).collect();
        Edges { ends, of_triangle, on_boundary }
    }
}
