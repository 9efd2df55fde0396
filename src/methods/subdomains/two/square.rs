//! The model on the unit square with u given on all its sides, in terms of blocks of cells.
//!
//! Its unknowns are the values at the inner nodes, row by row.

use std::rc::Rc;

use crate::fem::quads::{Block, Quads};
use crate::linalg::{Matrix, Selection};
use crate::methods::subdomains::{Model, Region};

#[derive(Clone)]
pub struct Square {
    pub model: Rc<Model>,
    pub grid: Quads,
}

impl Square {
    /// The nodes of a block, its sides included, that are not on ∂Ω.
    pub fn free(&self, block: Block) -> Block {
        block.nodes().within(self.grid.whole().inner_nodes())
    }

    /// The number of an inner node's unknown.
    pub fn unknown(&self, node: [usize; 2]) -> usize {
        self.grid.whole().inner_nodes().index_of(node)
    }

    /// The unknowns of a block of inner nodes.
    pub fn select(&self, nodes: Block) -> Selection {
        self.model.select(&self.grid.whole().inner_nodes().indices_of(nodes))
    }

    pub fn region(&self, block: Block) -> Rc<Region> {
        let cells = self.grid.whole().indices_of(block).into_iter();
        Rc::new(Region::new(&self.model.mesh.mesh, cells.flat_map(|cell| [2 * cell, 2 * cell + 1]).collect()))
    }

    /// A block's matrix at its [`free`](Self::free) nodes: nothing holds it on the sides that lie inside Ω.
    pub fn neumann(&self, block: Block) -> Matrix {
        self.model.neumann(&self.region(block))
    }

    /// A block's matrix for the functions that vanish on its sides.
    pub fn dirichlet(&self, block: Block) -> Matrix {
        self.model.dirichlet(&self.grid.whole().inner_nodes().indices_of(block.inner_nodes()))
    }
}
