//! The primal nodes of BDDC and FETI-DP: those at which the subdomains stay joined when they are torn apart.

use super::Decomposition;
use crate::mesh::UnionFind;
use crate::methods::subdomains::Model;

/// The primal nodes, ascending. They are the free nodes that three or more subdomains share, those at which an interface
/// ends on a free side, and then as few more as are needed to tie every connected piece of a subdomain to a fixed node.
/// So every local problem has one solution, and every other node of an interface has exactly two copies.
pub fn primal_nodes(model: &Model, decomposition: &Decomposition) -> Vec<usize> {
    let multiplicities = &decomposition.multiplicities;
    let mut is_on_boundary = vec![false; multiplicities.len()];
    model.mesh.boundary().flatten().for_each(|node| is_on_boundary[node] = true);

    // Each subdomain has its own copy of each of its nodes. The number 0 stands for the ground.
    let copies: usize = decomposition.subdomains.iter().map(|subdomain| subdomain.own.nodes.len()).sum();
    let (mut bodies, mut first_copy) = (UnionFind::new(1 + copies), 1);
    // The first copy of each node, and each further copy of a free node with that node.
    let (mut originals, mut twins) = (vec![0; multiplicities.len()], Vec::new());
    for region in decomposition.subdomains.iter().map(|subdomain| &subdomain.own) {
        for (_, [a, b, c]) in region.elements() {
            [b, c].into_iter().for_each(|other| bodies.merge(first_copy + a, first_copy + other));
        }
        for (&node, copy) in region.nodes.iter().zip(first_copy..) {
            match (model.unknown(node), originals[node]) {
                (None, _) => bodies.merge(copy, 0),
                (Some(_), 0) => originals[node] = copy,
                _ => twins.push((node, copy)),
            }
        }
        first_copy += region.nodes.len();
    }

    let (corners, others): (Vec<_>, Vec<_>) =
        twins.into_iter().partition(|&(node, _)| multiplicities[node] > 2 || is_on_boundary[node]);
    corners.iter().for_each(|&(node, copy)| bodies.merge(originals[node], copy));
    let mut primal = Vec::from_iter(corners.into_iter().map(|(node, _)| node));
    for (node, copy) in others {
        if bodies.of(originals[node]) != bodies.of(copy) {
            bodies.merge(originals[node], copy);
            primal.push(node);
        }
    }
    primal.sort_unstable();
    primal.dedup();
    primal
}
