//! The coarse matrix a(Φ_j, Φ_i), summed over the coarse cells with the fine grid's integrals.

use super::basis::Basis;
use super::layout::Layout;
use crate::fem::Bilinear;
use crate::fem::quads::Block;
use crate::linalg::Matrix;
use crate::methods::rectangle::FineOperator;

pub struct Stiffness {
    pub matrix: Matrix,
    /// The number of cells that have been added so far.
    cells: usize,
}

impl Stiffness {
    pub fn new(layout: Layout) -> Self {
        let (nodes, mut offsets, mut columns) = (layout.free_nodes(), vec![0], Vec::new());
        for node in nodes.cells() {
            columns.extend(nodes.indices_of(layout.partners(node)));
            offsets.push(columns.len());
        }
        let zeros = vec![0.0; columns.len()];
        let matrix = Matrix::try_from_csr_data(nodes.len(), nodes.len(), offsets, columns, zeros);
        Self { matrix: matrix.expect("nodes are numbered row by row"), cells: 0 }
    }

    /// Adds the terms of the next coarse cell, and returns whether there was one.
    pub fn add_next_cell(&mut self, fine: &FineOperator, basis: &Basis) -> bool {
        let (layout, n) = (basis.layout, basis.layout.coarse.size[0]);
        if self.cells == layout.coarse.whole().len() {
            return false;
        }
        let cell = [self.cells % n, self.cells / n];
        let nodes = layout.free_nodes_on(cell);
        let piece = &basis.piece(cell).select_columns(&layout.nodes_on(cell).indices_of(nodes));
        let on_cell = fine.matrix(Bilinear::continuous(fine.grid).on(Block::of_cell(cell, layout.ratio)));
        let energies = piece.transpose() * (&on_cell * piece);
        for (node, energies) in nodes.cells().zip(energies.column_iter()) {
            let (partners, mut row) =
                (layout.partners(node), self.matrix.row_mut(layout.free_nodes().index_of(node)));
            let values = row.values_mut();
            nodes
                .cells()
                .zip(&energies)
                .for_each(|(other, energy)| values[partners.index_of(other)] += energy);
        }
        self.cells += 1;
        true
    }
}
