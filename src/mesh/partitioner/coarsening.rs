//! Ever coarser copies of a graph, by heavy-edge matching.

use super::graph::Graph;
use super::split::Split;
use crate::linalg::eigen::random;

pub struct Hierarchy<'a> {
    finest: &'a Graph,
    /// Each coarser graph, and for each vertex of the graph before it, the vertex that it became.
    levels: Vec<(Graph, Vec<usize>)>,
}

impl<'a> Hierarchy<'a> {
    /// Coarsens until at most `size` vertices are left, or until few of them find a partner.
    pub fn new(finest: &'a Graph, size: usize, seed: u64) -> Self {
        let mut hierarchy = Self { finest, levels: Vec::new() };
        let heaviest = 2 * finest.total_weight() / size as i64;
        while hierarchy.coarsest().len() > size {
            let fine = hierarchy.coarsest();
            let level = contract(fine, &matching(fine, heaviest, seed));
            if level.0.len() > fine.len() - fine.len().div_ceil(10) {
                break;
            }
            hierarchy.levels.push(level);
        }
        hierarchy
    }

    pub fn coarsest(&self) -> &Graph {
        self.levels.last().map_or(self.finest, |level| &level.0)
    }

    /// Carries a partition of the coarsest graph to the finest, and improves it on every level.
    pub fn uncoarsen(&self, mut owners: Vec<usize>, parts: usize, improve: impl Fn(&mut Split)) -> Split<'a> {
        for (graph, parents) in self.levels.iter().rev() {
            let mut split = Split::new(graph, owners, parts);
            improve(&mut split);
            owners = parents.iter().map(|&parent| split.owners[parent]).collect();
        }
        let mut split = Split::new(self.finest, owners, parts);
        improve(&mut split);
        split
    }
}

/// For each vertex, its partner or itself. A vertex takes the free neighbour with the heaviest edge for its weight,
/// which keeps the coarse vertices round and alike in size. No pair weighs more than `heaviest`.
fn matching(graph: &Graph, heaviest: i64, seed: u64) -> Vec<usize> {
    let mut partners = Vec::from_iter(0..graph.len());
    for vertex in 0..graph.len() {
        if partners[vertex] != vertex {
            continue;
        }
        let is_free =
            |other| partners[other] == other && graph.weights[vertex] + graph.weights[other] <= heaviest;
        let rating = |&(other, edge): &(usize, i64)| {
            (((edge * edge) << 16) / graph.weights[other], random(seed, vertex + other).to_bits())
        };
        if let Some((other, _)) = graph.neighbours(vertex).filter(|edge| is_free(edge.0)).max_by_key(rating) {
            (partners[vertex], partners[other]) = (other, vertex);
        }
    }
    partners
}

/// The graph in which partners are one vertex, and the vertex that each became.
fn contract(graph: &Graph, partners: &[usize]) -> (Graph, Vec<usize>) {
    let pairs = || partners.iter().copied().enumerate().filter(|(first, second)| first <= second);
    let mut parents = vec![0; graph.len()];
    for (parent, (first, second)) in pairs().enumerate() {
        (parents[first], parents[second]) = (parent, parent);
    }
    let (mut coarse, mut row) = (Graph::new(), Vec::<(usize, i64)>::new());
    for (first, second) in pairs() {
        let members = &[first, second][..if first == second { 1 } else { 2 }];
        for &member in members {
            for (other, weight) in graph.neighbours(member).filter(|edge| parents[edge.0] != parents[first]) {
                match row.iter_mut().find(|edge| edge.0 == parents[other]) {
                    Some(edge) => edge.1 += weight,
                    None => row.push((parents[other], weight)),
                }
            }
        }
        coarse.push(members.iter().map(|&member| graph.weights[member]).sum(), row.drain(..));
    }
    (coarse, parents)
}
