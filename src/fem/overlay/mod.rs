//! Assembly for a coarse space with fine spaces on patches over it.
//!
//! Integrals are taken over the pieces of the grids' intersection, on which all basis functions are polynomials. Each
//! function here chooses its fast path itself, and the tests hold it against plain quadrature over the pieces.

mod between_levels;
mod coupling;
mod levels;
mod loads;

pub use loads::{KnownMoments, Loads};

use super::Lagrange;
use crate::mesh::{Nest, Partition, Piece};

#[derive(Clone, Copy)]
pub struct Overlay<'a> {
    pub coarse: &'a Lagrange,
    /// One space for all the patches of the nest.
    pub fine: &'a Lagrange,
    pub nest: &'a Nest,
    pub partition: &'a Partition,
}

impl Overlay<'_> {
    fn is_linear(&self) -> bool {
        self.coarse.is_linear() && self.fine.is_linear()
    }

    #[inline(always)]
    fn piece(&self, number: usize) -> Piece {
        self.partition.piece(number, [&self.coarse.mesh, &self.fine.mesh])
    }

    fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.partition.pieces([&self.coarse.mesh, &self.fine.mesh])
    }

    /// The pieces under a patch.
    fn inner_pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.partition.inner().map(|number| self.piece(number))
    }
}
