//! Cuts a mesh into parts of nearly equal size with few edges between them, by Karypis and Kumar's multilevel scheme.
//!
//! The dual graph is coarsened, the coarsest graph is cut by recursive bisection, and the cut is improved on each
//! finer graph in turn. All weights are whole numbers, so every platform makes the same choices.

mod balance;
mod bisection;
mod coarsening;
mod connection;
mod graph;
mod numbering;
mod refinement;
mod split;

use coarsening::Hierarchy;
use graph::Graph;
use refinement::Refiner;
use split::{Limits, Split};

use super::Mesh;

/// How far a part's size may be from the mean, in per cent.
const TOLERANCE: i64 = 5;
/// Coarsening stops at this many vertices for each part, or at [`COARSEST`] in all if that is more.
const COARSEST_PER_PART: usize = 24;
const COARSEST: usize = 2048;

/// For each triangle, the number of its part, below `parts`. Deterministic on every platform. With more parts than
/// triangles some parts are empty.
///
/// No part has more than 1.05 times the mean number of triangles, or the ceiling of the mean where that is more.
/// The parts are numbered row by row from the lower left.
pub fn graph_partition(mesh: &Mesh, parts: usize) -> Vec<usize> {
    let parts = parts.min(mesh.triangles.len());
    if parts <= 1 {
        return vec![0; mesh.triangles.len()];
    }
    numbering::row_by_row(mesh, &partition(&Graph::dual(mesh), parts), parts)
}

fn partition(graph: &Graph, parts: usize) -> Vec<usize> {
    let limits = limits(graph.total_weight(), parts as i64);
    let hierarchy = Hierarchy::new(graph, COARSEST.max(COARSEST_PER_PART * parts), 0);
    let mut owners = bisection::recursive(hierarchy.coarsest(), parts, limits);
    connection::absorb_fragments(hierarchy.coarsest(), &mut owners);
    let split = hierarchy.uncoarsen(owners, parts, |split| improve(split, limits.relaxed(split.graph)));
    split.owners
}

fn limits(total: i64, parts: i64) -> Limits {
    let share = |per_cent: i64| total * per_cent / (100 * parts);
    Limits {
        least: (share(100 - TOLERANCE) + 1).min(total / parts),
        most: share(100 + TOLERANCE).max((total + parts - 1) / parts),
    }
}

/// Shortens the cut and restores the balance on one level.
fn improve(split: &mut Split, limits: Limits) {
    let mut refiner = Refiner::keeping_parts_connected(split.graph);
    refiner.refine_all_pairs(split, limits);
    if split.weights.iter().any(|&weight| weight > limits.most) {
        balance::unload(split, limits.most);
        refiner.refine_all_pairs(split, limits);
    }
}
