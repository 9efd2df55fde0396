//! Graphs with weights on their vertices and edges.

use crate::mesh::Mesh;

/// On a structured grid, a slanted cut has no more edges than an upright one, although it is longer. So a cell's diagonal
/// weighs a little more than other edges, and the parts come out round and not as slanted stripes.
const EDGE_WEIGHT: i64 = 5;
const DIAGONAL_WEIGHT: i64 = 6;

/// An undirected graph in compressed rows.
pub struct Graph {
    /// For each vertex, the number of triangles that it stands for.
    pub weights: Vec<i64>,
    starts: Vec<usize>,
    /// Each edge's far end, and the total weight of the mesh's edges that it stands for.
    edges: Vec<[u32; 2]>,
}

impl Graph {
    pub fn new() -> Self {
        Self { weights: Vec::new(), starts: vec![0], edges: Vec::new() }
    }

    /// The graph with a vertex for each triangle, and an edge where two triangles share one.
    pub fn dual(mesh: &Mesh) -> Self {
        let edges = mesh.edges();
        // The sum of an edge's two triangles, less one of them, is the other.
        let mut sums = vec![0; edges.ends.len()];
        for (triangle, sides) in edges.of_triangle.iter().enumerate() {
            sides.iter().for_each(|&edge| sums[edge] += triangle);
        }
        // For each edge, the number of right or obtuse angles that lie opposite it.
        let mut wide_angles = vec![0; edges.ends.len()];
        for (shape, sides) in mesh.shapes().zip(&edges.of_triangle) {
            let squares = shape.edges().map(|[a, b]| (b - a).norm_squared());
            let is_wide = |side: usize| 2.0 * squares[side] >= (1.0 - 1e-9) * squares.iter().sum::<f64>();
            (0..3).for_each(|side| wide_angles[sides[side]] += usize::from(is_wide(side)));
        }
        let weight = |edge: usize| if wide_angles[edge] == 2 { DIAGONAL_WEIGHT } else { EDGE_WEIGHT };
        let mut graph = Self::new();
        for (triangle, sides) in edges.of_triangle.iter().enumerate() {
            let inner = sides.iter().filter(|&&edge| !edges.on_boundary[edge]);
            graph.push(1, inner.map(|&edge| (sums[edge] - triangle, weight(edge))));
        }
        graph
    }

    /// Adds a vertex with its neighbours and the weights of the edges to them.
    pub fn push(&mut self, weight: i64, neighbours: impl Iterator<Item = (usize, i64)>) {
        self.weights.push(weight);
        self.edges.extend(neighbours.map(|(vertex, weight)| [vertex as u32, weight as u32]));
        self.starts.push(self.edges.len());
    }

    pub fn len(&self) -> usize {
        self.weights.len()
    }

    pub fn total_weight(&self) -> i64 {
        self.weights.iter().sum()
    }

    /// A vertex's neighbours, each with the weight of the edge to it.
    pub fn neighbours(&self, vertex: usize) -> impl Iterator<Item = (usize, i64)> + '_ {
        let row = &self.edges[self.starts[vertex]..self.starts[vertex + 1]];
        row.iter().map(|&[other, weight]| (other as usize, weight.into()))
    }

    /// The graph on some of the vertices, in their order.
    pub fn restricted(&self, vertices: &[usize]) -> Self {
        let (mut graph, mut numbers) = (Self::new(), vec![None; self.len()]);
        vertices.iter().enumerate().for_each(|(number, &vertex)| numbers[vertex] = Some(number));
        for &vertex in vertices {
            let kept = self.neighbours(vertex).filter_map(|(other, weight)| Some((numbers[other]?, weight)));
            graph.push(self.weights[vertex], kept);
        }
        graph
    }
}
