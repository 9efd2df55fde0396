//! Products with, and parts of, matrices and vectors.

use nalgebra::DVector;
use nalgebra_sparse::CsrMatrix;

use super::{Matrix, Scalar, Triplets, Vector};
use crate::interrupt::checkpoint;

/// A x.
pub fn apply<T: Scalar>(matrix: &CsrMatrix<T>, x: &DVector<T>) -> DVector<T> {
    checkpoint();
    let mut product = DVector::zeros(matrix.nrows());
    add_product(matrix, x.as_slice(), product.as_mut_slice());
    product
}

/// Adds A x to `sum`.
pub(super) fn add_product<T: Scalar>(matrix: &CsrMatrix<T>, x: &[T], sum: &mut [T]) {
    let (offsets, columns, values) = matrix.csr_data();
    for (sum, ends) in sum.iter_mut().zip(offsets.windows(2)).filter(|(_, ends)| ends[0] < ends[1]) {
        *sum += row_times(&columns[ends[0]..ends[1]], &values[ends[0]..ends[1]], x);
    }
}

/// A row times x. A long row, as nested patches have them, is summed in four parts, so that no addition waits for the last.
#[inline]
fn row_times<T: Scalar>(columns: &[usize], values: &[T], x: &[T]) -> T {
    const LONG_ROW: usize = 24;
    let plain =
        |columns: &[usize], values: &[T]| -> T { columns.iter().zip(values).map(|(&j, &a)| a * x[j]).sum() };
    // On a grid most rows have five entries, and a loop of known length is unrolled.
    if let (Ok(columns), Ok(values)) = (<&[usize; 5]>::try_from(columns), <&[T; 5]>::try_from(values)) {
        return plain(columns, values);
    }
    if columns.len() < LONG_ROW {
        return plain(columns, values);
    }
    let ((columns, last_columns), (values, last_values)) =
        (columns.as_chunks::<4>(), values.as_chunks::<4>());
    let mut parts = [plain(last_columns, last_values), T::zero(), T::zero(), T::zero()];
    for (columns, values) in columns.iter().zip(values) {
        (0..4).for_each(|k| parts[k] += values[k] * x[columns[k]]);
    }
    parts.into_iter().sum()
}

/// Aᵀ x.
pub fn apply_transpose(matrix: &Matrix, x: &Vector) -> Vector {
    let mut product = Vector::zeros(matrix.ncols());
    add_transposed_product(matrix, x.as_slice(), product.as_mut_slice());
    product
}

/// Adds Aᵀ x to `sum`.
pub fn add_transposed_product<T: Scalar>(matrix: &CsrMatrix<T>, x: &[T], sum: &mut [T]) {
    let (offsets, columns, values) = matrix.csr_data();
    for (&factor, ends) in x.iter().zip(offsets.windows(2)).filter(|(x, _)| !x.is_zero()) {
        let entries = columns[ends[0]..ends[1]].iter().zip(&values[ends[0]..ends[1]]);
        entries.for_each(|(&j, &a)| sum[j] += a * factor);
    }
}

/// The entries of `x` at `indices`.
pub fn gather(x: &Vector, indices: &[usize]) -> Vector {
    let x = x.as_slice();
    Vector::from_vec(indices.iter().map(|&i| x[i]).collect())
}

/// The vector of length `len` with `values` at `indices` and zero elsewhere.
pub fn scatter(values: &Vector, indices: &[usize], len: usize) -> Vector {
    let mut x = vec![0.0; len];
    for (&i, &value) in indices.iter().zip(values.as_slice()) {
        x[i] = value;
    }
    Vector::from_vec(x)
}

/// The block with these rows and these ascending columns, without its zero entries.
///
/// Right triangles give exact zeros across their diagonals, which would only add fill to a factorisation.
pub fn submatrix(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    let (offsets, indices, values) = matrix.csr_data();
    let row = |i: usize| (offsets[i]..offsets[i + 1]).map(|k| (indices[k], values[k]));
    block_of(row, matrix.ncols(), rows.iter().map(|&i| row(i).len()).sum(), rows, columns)
}

/// Like [`submatrix`], for a matrix of this width that is given by its rows. `most` bounds the block's number of entries.
pub(super) fn block_of<Row: Iterator<Item = (usize, f64)>>(
    row: impl Fn(usize) -> Row,
    width: usize,
    most: usize,
    rows: &[usize],
    columns: &[usize],
) -> Matrix {
    let mut position = vec![usize::MAX; width];
    for (new, &old) in columns.iter().enumerate() {
        position[old] = new;
    }
    let (mut offsets, mut indices, mut values) =
        (vec![0], Vec::with_capacity(most), Vec::with_capacity(most));
    for &i in rows {
        for (j, a) in row(i) {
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

/// The matrix with these values on its diagonal. Zeros are not stored.
pub fn diagonal_matrix(values: &[f64]) -> Matrix {
    let entries = values.iter().enumerate().filter(|(_, x)| **x != 0.0).map(|(i, &x)| (i, i, x));
    from_entries(values.len(), values.len(), entries)
}

/// Pᵀ A P for a positive definite A, without the entries that cancel.
pub fn galerkin_matrix(matrix: &Matrix, prolongation: &Matrix) -> Matrix {
    let product = prolongation.transpose() * (matrix * prolongation);
    let sizes = Vec::from_iter(product.diagonal_as_csr().values().iter().map(|x| x.abs().sqrt()));
    product.filter(|i, j, x| x.abs() > 1e-14 * sizes[i] * sizes[j])
}

/// The matrix of Σ w (uᵢ − uⱼ)(vᵢ − vⱼ) over distinct edges (i, j) with weights w. An edge without weight has no entries.
pub fn graph_laplacian(len: usize, edges: &[[usize; 2]], weights: &[f64]) -> Matrix {
    let weighty = || edges.iter().zip(weights).filter(|(_, weight)| **weight != 0.0);
    let mut offsets = vec![0; len + 1];
    weighty().flat_map(|(ends, _)| ends).for_each(|&i| offsets[i + 1] += 1);
    (0..len).for_each(|i| offsets[i + 1] += offsets[i] + 1);
    // Each row begins with its diagonal entry.
    let (mut unsorted, mut free) = (vec![(0, 0.0); offsets[len]], offsets.clone());
    (0..len).for_each(|i| unsorted[offsets[i]].0 = i);
    for (&[from, to], &weight) in weighty() {
        for [i, j] in [[from, to], [to, from]] {
            free[i] += 1;
            unsorted[free[i]] = (j, -weight);
            unsorted[offsets[i]].1 += weight;
        }
    }
    // Transposing sorts the rows, and leaves a symmetric matrix as it is.
    let (mut indices, mut values) = (vec![0; unsorted.len()], vec![0.0; unsorted.len()]);
    free.copy_from_slice(&offsets);
    for (i, ends) in offsets.windows(2).enumerate() {
        for &(j, entry) in &unsorted[ends[0]..ends[1]] {
            (indices[free[j]], values[free[j]]) = (i, entry);
            free[j] += 1;
        }
    }
    Matrix::try_from_csr_data(len, len, offsets, indices, values).expect("rows are sorted")
}
