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
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    pub nodes: Vec<Point>,
    /// Node numbers, anticlockwise.
    pub triangles: Vec<[usize; 3]>,
}

/// The edges of a [`Mesh`], each numbered once.
pub struct Edges {
    pub ends: Vec<[usize; 2]>,
    /// For each triangle, the edge opposite each corner.
    pub of_triangle: Vec<[usize; 3]>,
    pub on_boundary: Vec<bool>,
}

impl Mesh {
    /// One grid over all the lattices, each cell split from its lower left to its upper right.
    pub fn structured(lattices: &[Lattice]) -> Self {
        let mut mesh = Self::default();
        for lattice in lattices {
            let ([nx, ny], first) = (lattice.cells, mesh.nodes.len());
            mesh.nodes.extend((0..=ny).flat_map(|j| (0..=nx).map(move |i| lattice.node(i, j))));
            for a in (0..ny).flat_map(|j| (0..nx).map(move |i| first + j * (nx + 1) + i)) {
                let above = a + nx + 1;
                mesh.triangles.extend([[a, a + 1, above + 1], [a, above + 1, above]]);
            }
        }
        mesh
    }

    pub fn triangle(&self, index: usize) -> Triangle {
        Triangle(self.triangles[index].map(|node| self.nodes[node]))
    }

    pub fn edges(&self) -> Edges {
        // Each node heads a linked list of the edges to its higher-numbered neighbours.
        const END: usize = usize::MAX;
        let (mut head, mut next) = (vec![END; self.nodes.len()], Vec::new());
        let (mut ends, mut on_boundary) = (Vec::<[usize; 2]>::new(), Vec::new());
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
