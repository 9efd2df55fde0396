//! Fiduccia and Mattheyses's refinement of the cut between two parts.
//!
//! A pass moves the vertex with the best gain again and again, even at a loss, and each vertex once at most.
//! It then goes back to the best partition that it has seen.

use std::collections::{BTreeMap, BinaryHeap};

use super::connection::can_leave;
use super::graph::Graph;
use super::split::{Limits, Split};

/// The most passes over one pair of parts.
const PASSES: usize = 8;
/// The most rounds over all pairs.
const ROUNDS: usize = 3;
/// The ticket of a vertex that has moved in this pass.
const MOVED: usize = usize::MAX;

pub struct Refiner {
    keeps_connected: bool,
    /// For each side, the vertices that may leave it, as gain, ticket and vertex. Of equal gains the latest comes
    /// first, so that a run of moves follows the cut.
    queues: [BinaryHeap<(i64, usize, usize)>; 2],
    /// For each vertex, the ticket of its valid entry in a queue.
    tickets: Vec<usize>,
    last_ticket: usize,
}

impl Refiner {
    pub fn new(graph: &Graph) -> Self {
        Self {
            keeps_connected: false,
            queues: Default::default(),
            tickets: vec![0; graph.len()],
            last_ticket: 0,
        }
    }

    pub fn keeping_parts_connected(graph: &Graph) -> Self {
        Self { keeps_connected: true, ..Self::new(graph) }
    }

    pub fn refine_bisection(&mut self, split: &mut Split, limits: [Limits; 2]) {
        for _ in 0..PASSES {
            let vertices = 0..split.graph.len();
            let on_cut = |&vertex: &usize| split.connection(vertex, 1 - split.owners[vertex]) > 0;
            let mut candidates = Vec::from_iter(vertices.clone().filter(on_cut));
            // Sides that do not touch can be balanced only by a new cut.
            if candidates.is_empty() && split.violation([0, 1], limits) != [0, 0] {
                candidates.extend(vertices);
            }
            if !self.pass(split, [0, 1], limits, &candidates) {
                break;
            }
        }
    }

    /// Refines every pair of parts that touch, and again those of which one has changed.
    pub fn refine_all_pairs(&mut self, split: &mut Split, limits: Limits) {
        let mut has_changed = vec![true; split.weights.len()];
        for _ in 0..ROUNDS {
            let is_due = std::mem::replace(&mut has_changed, vec![false; split.weights.len()]);
            for ([a, b], candidates) in interfaces(split) {
                if (is_due[a] || is_due[b]) && self.pass(split, [a, b], [limits; 2], &candidates) {
                    (has_changed[a], has_changed[b]) = (true, true);
                }
            }
            if !has_changed.contains(&true) {
                break;
            }
        }
    }

    /// Returns whether the pair has improved: first in its balance, and then in its cut.
    fn pass(
        &mut self,
        split: &mut Split,
        pair: [usize; 2],
        limits: [Limits; 2],
        candidates: &[usize],
    ) -> bool {
        self.queues.iter_mut().for_each(BinaryHeap::clear);
        candidates.iter().for_each(|&vertex| self.offer(split, pair, vertex));
        // A step along the cut pays only once it has reached the cut's end, so a longer cut gets more moves.
        let patience = 8 + candidates.len();
        let (mut moves, mut kept, mut growth) = (Vec::new(), 0, 0);
        let mut best = (split.violation(pair, limits), growth);
        while moves.len() < kept + patience
            && let Some((side, gain, vertex)) = self.next_move(split, pair, limits)
        {
            split.assign(vertex, pair[1 - side]);
            self.tickets[vertex] = MOVED;
            moves.push((vertex, pair[side]));
            growth -= gain;
            split.graph.neighbours(vertex).for_each(|(other, _)| self.offer(split, pair, other));
            let score = (split.violation(pair, limits), growth);
            if score < best {
                (best, kept) = (score, moves.len());
            }
        }
        moves.iter().for_each(|&(vertex, _)| self.tickets[vertex] = 0);
        moves[kept..].iter().for_each(|&(vertex, part)| split.assign(vertex, part));
        kept > 0
    }

    /// Queues a vertex with its present gain, if it lies in the pair and has not moved.
    fn offer(&mut self, split: &Split, pair: [usize; 2], vertex: usize) {
        let Some(side) = pair.iter().position(|&part| part == split.owners[vertex]) else { return };
        if self.tickets[vertex] != MOVED {
            self.last_ticket += 1;
            self.tickets[vertex] = self.last_ticket;
            self.queues[side].push((split.gain(vertex, pair[1 - side]), self.last_ticket, vertex));
        }
    }

    /// The side, the gain and the vertex of the best move. Outside the limits, only moves towards them are allowed.
    fn next_move(
        &mut self,
        split: &Split,
        pair: [usize; 2],
        limits: [Limits; 2],
    ) -> Option<(usize, i64, usize)> {
        let surplus = |side: usize| split.weights[pair[side]] - limits[side].most;
        let lack = |side: usize| limits[side].least - split.weights[pair[side]];
        let urgency = |side: usize| surplus(side).max(lack(1 - side));
        loop {
            let side = if urgency(0).max(urgency(1)) > 0 {
                usize::from(urgency(1) > urgency(0))
            } else {
                let offer = |side: usize| self.queues[side].peek().map(|entry| (entry.0, urgency(side)));
                usize::from(offer(1) > offer(0))
            };
            let (gain, ticket, vertex) = self.queues[side].pop()?;
            let keeps_connected = || split.connection(vertex, pair[1 - side]) > 0 && can_leave(split, vertex);
            if self.tickets[vertex] == ticket && (!self.keeps_connected || keeps_connected()) {
                return Some((side, gain, vertex));
            }
        }
    }
}

/// For each pair of parts that touch, the vertices of either that touch the other.
fn interfaces(split: &Split) -> BTreeMap<[usize; 2], Vec<usize>> {
    let mut interfaces = BTreeMap::<_, Vec<_>>::new();
    for (vertex, &own) in split.owners.iter().enumerate() {
        for other in
            split.graph.neighbours(vertex).map(|edge| split.owners[edge.0]).filter(|&part| part != own)
        {
            let vertices = interfaces.entry([own.min(other), own.max(other)]).or_default();
            if vertices.last() != Some(&vertex) {
                vertices.push(vertex);
            }
        }
    }
    interfaces
}
