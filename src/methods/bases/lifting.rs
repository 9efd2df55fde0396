//! The function G that carries the boundary data.
//!
//! G is Σ g(z) Φ_z over the coarse nodes z of the fixed sides, which needs only the basis, and a remainder. Let r be the fine
//! function that is g less its coarse interpolant on the fixed sides, and zero at all other nodes. The remainder is
//! r − Σ_T q_T, where q_T solves the local problem of T for the right side
//!
//! ```text
//! MsFEM   a_T(r, w)                       without oversampling, so that G is continuous
//! LOD     a_T(r, w) − ∫_{∂T ∩ free sides} g_N w
//! ```
//!
//! as Henning and Målqvist propose for LOD. With no load and enough layers, LOD then gives the fine solution. Only cells at the
//! boundary have a q_T, and none has one if g is linear on the coarse edges and the flux is zero. The plain method has no remainder.

use nalgebra::{DMatrix, Vector4};

use super::layout::{Kind, Layout, LocalProblem};
use super::local::{Neighbourhoods, space_around};
use crate::Result;
use crate::fem::Space;
use crate::fem::quads::{Block, CORNERS, at_corners};
use crate::linalg::{SolverKind, Vector};
use crate::methods::Preparation;
use crate::methods::rectangle::FineProblem;

/// A value of r is round-off if it is below this share of the greatest |g|.
const ROUND_OFF: f64 = 1e-14;

pub struct Lifting {
    layout: Layout,
    /// r − Σ q_T, at the [fine nodes of each coarse cell](Layout::corners).
    pub remainder: Vector,
    /// One problem for each cell T that has a q_T. Those with the same neighbourhood follow each other.
    problems: Vec<LocalProblem>,
    solved: usize,
    neighbourhoods: Neighbourhoods,
}

/// r at a fine node of a coarse cell.
fn rest_of_g(fine: &FineProblem, layout: Layout, cell @ [i, j]: [usize; 2], node: [usize; 2]) -> f64 {
    if layout.fine().nodes_off(layout.fixed).contains(node) {
        return 0.0;
    }
    let term = |[a, b]: [usize; 2]| {
        fine.boundary.at([i + a, j + b].map(|i| i * layout.ratio)) * layout.shape(cell, [a, b], node)
    };
    let rest = fine.boundary.at(node) - CORNERS.map(term).iter().sum::<f64>();
    if rest.abs() > ROUND_OFF * fine.boundary.size { rest } else { 0.0 }
}

/// The integrals of the flux that a fine cell adds to a local problem. Those of MsFEM vanish on all coarse edges.
fn flux_on(fine: &FineProblem, layout: Layout, cell: [usize; 2]) -> Vector4<f64> {
    fine.loads.of_flux.get(&cell).filter(|_| layout.is_lod()).copied().unwrap_or_else(Vector4::zeros)
}

impl Lifting {
    pub fn new(fine: &FineProblem, mut layout: Layout, solver: SolverKind) -> Self {
        if let Kind::Msfem { oversampling } = &mut layout.kind {
            *oversampling = 0;
        }
        let has_data = |&cell: &[usize; 2]| {
            let block = Block::of_cell(cell, layout.ratio);
            layout.coarse.sides_of(Block::of_cell(cell, 1)).as_flattened().contains(&true)
                && (block.nodes().cells().any(|node| rest_of_g(fine, layout, cell, node) != 0.0)
                    || block.cells().any(|at| flux_on(fine, layout, at) != Vector4::zeros()))
        };
        let apart = |LocalProblem { neighbourhood, cells }| {
            cells
                .into_iter()
                .filter(has_data)
                .map(move |cell| LocalProblem { neighbourhood, cells: vec![cell] })
        };
        let problems = layout.problems().into_iter().flat_map(apart).collect();
        let (remainder, neighbourhoods) =
            (Vector::zeros(layout.values()), Neighbourhoods::new(layout, solver));
        Self { layout, remainder, problems, solved: 0, neighbourhoods }
    }

    /// Adds r − q_T for the next cell T, and returns whether there was one.
    pub fn advance(&mut self, fine: &FineProblem) -> Result<bool> {
        let Some(problem) = self.problems.get(self.solved) else {
            self.neighbourhoods.clear();
            return Ok(false);
        };
        let (layout, cell) = (self.layout, problem.cells[0]);
        let (space, own) = (space_around(layout, cell), Block::of_cell(cell, layout.ratio));
        let rest = |node| rest_of_g(fine, layout, cell, node);
        let load = space.assemble_on(own, |at| {
            (fine.operator.element(at) * Vector4::from(at_corners(at, rest)) - flux_on(fine, layout, at))
                .into()
        });
        let neighbourhood = self.neighbourhoods.of(&fine.operator, problem)?;
        let q = neighbourhood.solve(DMatrix::from_column_slice(space.len(), 1, load.as_slice()))?;
        for other in layout.reached(cell).cells() {
            for (row, node) in Block::of_cell(other, layout.ratio).nodes().cells().enumerate() {
                let r = if other == cell { rest(node) } else { 0.0 };
                self.remainder[layout.first_value(other) + row] += r - space.nodal_value(q.as_slice(), node);
            }
        }
        self.solved += 1;
        Ok(true)
    }

    pub fn progress(&self) -> Preparation {
        Preparation { solved: self.solved, total: self.problems.len() }
    }
}
