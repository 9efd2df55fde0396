//! A method's matrix in blocks that belong to parts of the domain, for the view `matrix`.

use serde::Serialize;

use crate::mesh::Point;
use crate::plot::sparsity::OrderedMatrix;

/// Orders the matrix of a method of type `M`. The place of the user's marker chooses a block.
pub type OrderMatrix<M> = for<'a> fn(&'a M, Point) -> (OrderedMatrix<'a>, MatrixLegend);

/// What the page needs beside the matrix's pixels.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct MatrixLegend {
    /// What the picture shows, in some sentences.
    pub caption: String,
    /// The diagonal blocks, in order. None is empty.
    pub blocks: Vec<MatrixBlock>,
    /// The index of the block that the marker chooses.
    pub chosen: Option<usize>,
}

/// A diagonal block, and the part of the domain that it belongs to.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct MatrixBlock {
    /// The number of its subdomain, from 1. The block of the interfaces has none.
    pub subdomain: Option<usize>,
    /// Its first row, and the row after its last.
    pub rows: [usize; 2],
    /// The indices of the blocks whose columns have entries in its rows.
    pub coupled: Vec<usize>,
    /// The closed lines round its subdomain, or the interfaces.
    pub lines: Vec<Vec<[f64; 2]>>,
    /// A place at which the marker chooses this block.
    pub inside: Option<[f64; 2]>,
}
