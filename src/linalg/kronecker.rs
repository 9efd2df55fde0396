//! Operators on a square grid that are sums of products of operators on a line.

use super::Matrix;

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
