//! The interior penalty method on (0, 1), written out by hand as a check on the assembler.
//!
//! On a grid of squares the form in the plane is A ⊗ M + M ⊗ A, with this method's stiffness and mass matrices.

use std::f64::consts::PI;

use crate::fem::quadrature::gauss;
use crate::linalg::{Matrix, Vector, from_entries};

/// Unknowns 2c and 2c + 1 are the values at the left and the right end of cell c.
pub struct Line {
    pub stiffness: Matrix,
    pub mass: Matrix,
    /// ∫ sin(kπx) φ.
    pub load: Vector,
}

impl Line {
    pub fn new(cells: usize, penalty: f64, k: f64) -> Self {
        let (h, len) = (1.0 / cells as f64, 2 * cells);
        let block =
            |weights: [f64; 2]| (0..len).flat_map(move |i| [(i, i, weights[0]), (i, i ^ 1, weights[1])]);
        let mut entries: Vec<_> = block([1.0 / h, -1.0 / h]).collect();
        for node in 0..=cells {
            // The cells beside the node, and for each unknown its share in the jump and in the mean slope.
            let sides =
                [node.checked_sub(1).map(|c| (c, [0.0, 1.0])), (node < cells).then_some((node, [-1.0, 0.0]))];
            let slope = 1.0 / (h * sides.iter().flatten().count() as f64);
            let shares: Vec<(usize, f64, f64)> = sides
                .into_iter()
                .flatten()
                .flat_map(|(c, jump)| [(2 * c, jump[0], -slope), (2 * c + 1, jump[1], slope)])
                .collect();
            for (&(i, jump_v, slope_v), &(j, jump_u, slope_u)) in
                shares.iter().flat_map(|v| shares.iter().map(move |u| (v, u)))
            {
                entries.push((i, j, penalty / h * jump_u * jump_v - jump_u * slope_v - slope_u * jump_v));
            }
        }
        let moment = |i: usize| -> f64 {
            let hat = |t: f64| if i.is_multiple_of(2) { 1.0 - t } else { t };
            gauss(2 + (16.0 * k * h) as usize)
                .map(|(t, weight)| weight * h * hat(t) * (k * PI * h * ((i / 2) as f64 + t)).sin())
                .sum()
        };
        Self {
            stiffness: from_entries(len, len, entries),
            mass: from_entries(len, len, block([h / 3.0, h / 6.0])),
            load: Vector::from_fn(len, |i, _| moment(i)),
        }
    }
}

/// A ⊗ M + M ⊗ A: the Laplacian, from the stiffness and the mass matrix of a line. The x index runs fastest.
pub fn kronecker_sum(stiffness: &Matrix, mass: &Matrix) -> Matrix {
    let (rows, columns) = (mass.nrows(), mass.ncols());
    let (mut offsets, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    // Both factors on one pattern, so that each row of the result comes out sorted.
    let paired: Vec<Vec<(usize, f64, f64)>> = {
        let (a, m) = (stiffness + mass * 0.0, mass + stiffness * 0.0);
        let row = |(a, m): (nalgebra_sparse::csr::CsrRow<f64>, nalgebra_sparse::csr::CsrRow<f64>)| {
            a.col_indices().iter().zip(a.values()).zip(m.values()).map(|((&j, &a), &m)| (j, a, m)).collect()
        };
        a.row_iter().zip(m.row_iter()).map(row).collect()
    };
    for (along_y, along_x) in paired.iter().flat_map(|y| paired.iter().map(move |x| (y, x))) {
        for (&(l, a_y, m_y), &(k, a_x, m_x)) in
            along_y.iter().flat_map(|y| along_x.iter().map(move |x| (y, x)))
        {
            let entry = a_x * m_y + m_x * a_y;
            if entry != 0.0 {
                indices.push(l * columns + k);
                values.push(entry);
            }
        }
        offsets.push(indices.len());
    }
    Matrix::try_from_csr_data(rows * rows, columns * columns, offsets, indices, values)
        .expect("rows are sorted")
}
