//! Takes weight off the parts that are too heavy.

use std::collections::VecDeque;

use super::connection::can_leave;
use super::split::Split;
use crate::linalg::sort_by_number;

/// A vertex and the part that it moves to.
type Move = (usize, usize);

/// Brings every part down to the weight `most`. That always succeeds if the vertices are single triangles.
pub fn unload(split: &mut Split, most: i64) {
    // A vertex stays in the list of a part that it has left.
    let mut members = vec![Vec::new(); split.weights.len()];
    split.owners.iter().enumerate().for_each(|(vertex, &part)| members[part].push(vertex));
    for part in 0..members.len() {
        while split.weights[part] > most
            && let Some(moves) =
                chain(split, &members, part, most).or_else(|| jump(split, &members[part], part, most))
        {
            for (vertex, to) in moves {
                split.assign(vertex, to);
                members[to].push(vertex);
            }
        }
    }
}

/// The shortest chain of parts from `source` to a part with room, in which each hands a vertex to the next and
/// stays connected.
fn chain(split: &mut Split, members: &[Vec<usize>], source: usize, most: i64) -> Option<Vec<Move>> {
    // For each part that the search has reached, the vertex that it would get.
    let mut gifts: Vec<Option<usize>> = vec![None; members.len()];
    let mut front = VecDeque::from([source]);
    while let Some(part) = front.pop_front() {
        let lightest =
            gifts[part].map_or(0, |gift| split.graph.weights[gift] - (most - split.weights[part]).max(0));
        let giver = gifts[part].map(|gift| (gift, split.owners[gift]));
        giver.inspect(|&(gift, _)| split.assign(gift, part));
        let mut offers = offers(split, &members[part], part);
        offers.retain(|&(vertex, to)| {
            let is_new = to != source && gifts[to].is_none();
            let is_taken = is_new && split.graph.weights[vertex] >= lightest && can_leave(split, vertex);
            if is_taken {
                gifts[to] = Some(vertex);
            }
            is_taken
        });
        giver.inspect(|&(gift, owner)| split.assign(gift, owner));
        if let Some(&last) = offers.iter().find(|&&offer| fits(split, offer, most)) {
            let earlier = |&(vertex, _): &Move| Some((gifts[split.owners[vertex]]?, split.owners[vertex]));
            return Some(std::iter::successors(Some(last), earlier).collect());
        }
        front.extend(offers.iter().map(|offer| offer.1));
    }
    None
}

/// The moves from a part to the parts that it touches, with the best gain first.
fn offers(split: &Split, members: &[usize], part: usize) -> Vec<Move> {
    let mut offers = Vec::new();
    for &vertex in members.iter().filter(|&&vertex| split.owners[vertex] == part) {
        let others = split.graph.neighbours(vertex).map(|edge| split.owners[edge.0]);
        offers.extend(others.filter(|&to| to != part).map(|to| (vertex, to)));
    }
    sort_by_number(&mut offers, |&(vertex, to)| -split.gain(vertex, to) as f64);
    offers
}

/// The last resort, which may leave a part in pieces: one triangle moves to a part with room, however far away.
fn jump(split: &Split, members: &[usize], part: usize, most: i64) -> Option<Vec<Move>> {
    let lightest = (0..split.weights.len()).min_by_key(|&other| split.weights[other])?;
    let far =
        members.iter().filter(|&&vertex| split.owners[vertex] == part).map(|&vertex| (vertex, lightest));
    let moves = far.chain(offers(split, members, part));
    let possible = moves.filter(|&offer| split.graph.weights[offer.0] == 1 && fits(split, offer, most));
    possible.max_by_key(|&(vertex, to)| split.gain(vertex, to)).map(|best| vec![best])
}

fn fits(split: &Split, (vertex, to): Move, most: i64) -> bool {
    split.weights[to] + split.graph.weights[vertex] <= most
}
