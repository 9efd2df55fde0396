//! Products with, and parts of, matrices and vectors.

use super::{Matrix, Triplets, Vector};

/// A x.
pub fn apply(matrix: &Matrix, x: &Vector) -> Vector {
    let (offsets, columns, values) = matrix.csr_data();
    let x = x.as_slice();
    let row = |range: &[usize]| {
        let entries = columns[range[0]..range[1]].iter().zip(&values[range[0]..range[1]]);
        entries.map(|(&j, a)| a * x[j]).sum()
    };
    Vector::from_vec(offsets.windows(2).map(row).collect())
}

/// Aᵀ x.
pub fn apply_transpose(matrix: &Matrix, x: &Vector) -> Vector {
    let mut product = Vector::zeros(matrix.ncols());
    add_transposed_product(matrix, x.as_slice(), product.as_mut_slice());
    product
}

/// Adds Aᵀ x to `sum`.
pub(super) fn add_transposed_product(matrix: &Matrix, x: &[f64], sum: &mut [f64]) {
    for (row, factor) in matrix.row_iter().zip(x) {
        row.col_indices().iter().zip(row.values()).for_each(|(&j, a)| sum[j] += a * factor);
    }
}

/// The entries of `x` at `indices`.
pub fn gather(x: &Vector, indices: &[usize]) -> Vector {
    Vector::from_vec(indices.iter().map(|&i| x[i]).collect())
}

/// The vector of length `len` with `values` at `indices` and zero elsewhere.
pub fn scatter(values: &Vector, indices: &[usize], len: usize) -> Vector {
    let mut x = Vector::zeros(len);
    for (&i, &value) in indices.iter().zip(values.iter()) {
        x[i] = value;
    }
    x
}

/// The block with these rows and these ascending columns, without its zero entries.
///
/// Right triangles give exact zeros across their diagonals, which would only add fill to a factorisation.
pub fn submatrix(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    let mut position = vec![usize::MAX; matrix.ncols()];
    for (new, &old) in columns.iter().enumerate() {
        position[old] = new;
    }
    let most = rows.iter().map(|&i| matrix.row(i).nnz()).sum();
    let (mut offsets, mut indices, mut values) =
        (vec![0], Vec::with_capacity(most), Vec::with_capacity(most));
    for &i in rows {
        let row = matrix.row(i);
        for (&j, &a) in row.col_indices().iter().zip(row.values()) {
            if position[j] != usize::MAX && a != 0.0 {
                indices.push(position[j]);
                values.push(a);
            }
        }
        offsets.push(indices.len());
    }
    Matrix::try_from_csr_data(rows.len(), columns.len(), offsets, indices, values)
        .expect("ascending columns keep each row sorted")
}

/// The matrix with these entries, of which those at one place are summed.
pub fn from_entries(
    rows: usize,
    columns: usize,
    entries: impl IntoIterator<Item = (usize, usize, f64)>,
) -> Matrix {
    let mut triplets = Triplets::new(rows, columns);
    entries.into_iter().for_each(|(i, j, value)| triplets.push(i, j, value));
    Matrix::from(&triplets)
}
