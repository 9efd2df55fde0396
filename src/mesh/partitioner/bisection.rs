//! The first partition, by cutting a graph in two again and again.

use super::coarsening::Hierarchy;
use super::graph::Graph;
use super::refinement::Refiner;
use super::split::{Limits, Split};
use crate::linalg::eigen::random;

/// A bisection coarsens its graph to this many vertices.
const COARSEST: usize = 48;
/// A bisection is the best of this many, each with a coarsening of its own.
const TRIES: u64 = 4;
/// On the coarsest graph, a side is grown from this many vertices in turn.
const SEEDS: usize = 3;

/// For each vertex, its part.
pub fn recursive(graph: &Graph, parts: usize, limits: Limits) -> Vec<usize> {
    let mut owners = vec![0; graph.len()];
    if parts == 1 || graph.len() <= 1 {
        return owners;
    }
    let counts = [parts / 2, parts - parts / 2];
    let sides = bisect(graph, counts.map(|count| side_limits(graph.total_weight(), count, parts, limits)));
    for (side, first) in [(0, 0), (1, counts[0])] {
        let vertices = Vec::from_iter((0..graph.len()).filter(|&vertex| sides[vertex] == side));
        let inner = recursive(&graph.restricted(&vertices), counts[side], limits);
        vertices.iter().zip(inner).for_each(|(&vertex, part)| owners[vertex] = first + part);
    }
    owners
}

/// The limits of a side that will hold `count` of the `parts`. It leaves the later bisections their share of the slack.
fn side_limits(total: i64, count: usize, parts: usize, limits: Limits) -> Limits {
    let bisections = 1 + i64::from(count.next_power_of_two().ilog2());
    let (count, parts) = (count as i64, parts as i64);
    let (floor, ceiling) = (total * count / parts, (total * count + parts - 1) / parts);
    Limits {
        least: floor - (floor - count * limits.least).max(0) / bisections,
        most: ceiling + (count * limits.most - ceiling).max(0) / bisections,
    }
}

/// For each vertex, its side: 0 or 1.
fn bisect(graph: &Graph, limits: [Limits; 2]) -> Vec<usize> {
    let on = |graph: &Graph| limits.map(|side| side.relaxed(graph));
    let refine = |split: &mut Split| Refiner::new(split.graph).refine_bisection(split, on(split.graph));
    let best = |splits: &mut dyn Iterator<Item = Split>| {
        let score = |split: &Split| (split.violation([0, 1], on(split.graph)), split.cut());
        splits.min_by_key(score).map(|split| split.owners).unwrap_or_default()
    };
    best(&mut (0..TRIES).map(|attempt| {
        let hierarchy = Hierarchy::new(graph, COARSEST, attempt);
        let coarsest = hierarchy.coarsest();
        // Refinement grows a side that is too light, by the vertices that add least to the cut.
        let grown = |seed| {
            let mut split = Split::new(coarsest, vec![1; coarsest.len()], 2);
            split.assign((random(attempt, seed).abs() * (coarsest.len() - 1) as f64).round() as usize, 0);
            refine(&mut split);
            split
        };
        hierarchy.uncoarsen(best(&mut (0..SEEDS).map(grown)), 2, refine)
    }))
}
