//! Makes each part one piece, and keeps it so.

use std::collections::{HashMap, VecDeque};

use arrayvec::ArrayVec;

use super::graph::Graph;
use super::split::Split;
use crate::mesh::seams::UnionFind;

/// The search for a way round a vertex gives up after this many others.
const DETOUR: usize = 24;

/// Whether a vertex can leave its part without emptying it or cutting it in two. It errs towards no.
pub fn can_leave(split: &Split, vertex: usize) -> bool {
    let part = split.owners[vertex];
    let within = |of| split.graph.neighbours(of).map(|edge| edge.0).filter(|&v| split.owners[v] == part);
    let Some(first) = within(vertex).next() else {
        return split.weights[part] > split.graph.weights[vertex];
    };
    let (mut reached, mut next) = (ArrayVec::<usize, DETOUR>::from_iter([first]), 0);
    while !within(vertex).all(|neighbour| reached.contains(&neighbour)) {
        let Some(&from) = reached.get(next) else { return false };
        for other in within(from) {
            if other != vertex && !reached.contains(&other) && reached.try_push(other).is_err() {
                return false;
            }
        }
        next += 1;
    }
    true
}

/// Leaves each part its heaviest piece in each component of the graph, and lets those pieces grow over the others.
pub fn absorb_fragments(graph: &Graph, owners: &mut [usize]) {
    let (mut components, mut pieces) = (UnionFind::new(graph.len()), UnionFind::new(graph.len()));
    for vertex in 0..graph.len() {
        for (other, _) in graph.neighbours(vertex) {
            components.merge(vertex, other);
            if owners[vertex] == owners[other] {
                pieces.merge(vertex, other);
            }
        }
    }
    let mut weights = vec![0; graph.len()];
    (0..graph.len()).for_each(|vertex| weights[pieces.of(vertex)] += graph.weights[vertex]);
    let (mut heaviest, mut is_kept) = (HashMap::new(), vec![false; graph.len()]);
    for piece in (0..graph.len()).filter(|&piece| weights[piece] > 0) {
        let known = heaviest.entry([owners[piece], components.of(piece)]).or_insert(piece);
        if weights[piece] > weights[*known] {
            *known = piece;
        }
    }
    heaviest.into_values().for_each(|piece| is_kept[piece] = true);
    let mut is_settled = Vec::from_iter((0..graph.len()).map(|vertex| is_kept[pieces.of(vertex)]));
    let mut front = VecDeque::from_iter((0..graph.len()).filter(|&vertex| is_settled[vertex]));
    while let Some(vertex) = front.pop_front() {
        for (other, _) in graph.neighbours(vertex) {
            if !std::mem::replace(&mut is_settled[other], true) {
                owners[other] = owners[vertex];
                front.push_back(other);
            }
        }
    }
}
