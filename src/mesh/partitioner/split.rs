//! A graph's vertices in parts, and the weights that a part may have.

use super::graph::Graph;

/// The least and the most that a part should weigh.
#[derive(Clone, Copy)]
pub struct Limits {
    pub least: i64,
    pub most: i64,
}

impl Limits {
    /// The limits widened by half of the graph's heaviest vertex, since a coarse graph cannot meet them exactly.
    pub fn relaxed(self, graph: &Graph) -> Self {
        let margin = graph.weights.iter().max().map_or(0, |heaviest| heaviest / 2);
        Self { least: self.least - margin, most: self.most + margin }
    }
}

/// A partition of a graph.
pub struct Split<'a> {
    pub graph: &'a Graph,
    /// For each vertex, its part.
    pub owners: Vec<usize>,
    /// For each part, the weight of its vertices.
    pub weights: Vec<i64>,
}

impl<'a> Split<'a> {
    pub fn new(graph: &'a Graph, owners: Vec<usize>, parts: usize) -> Self {
        let mut weights = vec![0; parts];
        owners.iter().zip(&graph.weights).for_each(|(&part, weight)| weights[part] += weight);
        Self { graph, owners, weights }
    }

    pub fn assign(&mut self, vertex: usize, part: usize) {
        self.weights[self.owners[vertex]] -= self.graph.weights[vertex];
        self.weights[part] += self.graph.weights[vertex];
        self.owners[vertex] = part;
    }

    /// By how much the cut shrinks if the vertex moves to another part.
    pub fn gain(&self, vertex: usize, part: usize) -> i64 {
        self.connection(vertex, part) - self.connection(vertex, self.owners[vertex])
    }

    /// The weight of the edges from a vertex into a part.
    pub fn connection(&self, vertex: usize, part: usize) -> i64 {
        self.graph.neighbours(vertex).filter(|edge| self.owners[edge.0] == part).map(|edge| edge.1).sum()
    }

    /// The weight of the edges between parts.
    pub fn cut(&self) -> i64 {
        let edges =
            |vertex| self.graph.neighbours(vertex).filter(move |e| self.owners[e.0] < self.owners[vertex]);
        (0..self.graph.len()).flat_map(edges).map(|edge| edge.1).sum()
    }

    /// By how much two parts together lie above their limits, and by how much below.
    pub fn violation(&self, pair: [usize; 2], limits: [Limits; 2]) -> [i64; 2] {
        let [a, b] = pair.map(|part| self.weights[part]);
        [
            (a - limits[0].most).max(0) + (b - limits[1].most).max(0),
            (limits[0].least - a).max(0) + (limits[1].least - b).max(0),
        ]
    }
}
