//! The named matrices and vectors from which a reader can rebuild a method in another program.

use crate::linalg::{
    ComplexMatrix, ComplexVector, Matrix, diagonal_matrix, from_entries, map_entries, parts_of,
};
use crate::mesh::Point;
use crate::words::{grouped, say};

/// Each subdomain has two matrices, and a ZIP archive holds 65,535 files.
const MAX_SUBDOMAINS: usize = 32_000;

/// The most entries of a basis. As text they take about 350 MB.
const MAX_ENTRIES: usize = 10_000_000;

/// A real or a complex matrix.
pub struct Entries {
    pub real: Matrix,
    /// The imaginary part of a complex matrix. It has the same pattern as the real part.
    pub imaginary: Option<Matrix>,
}

impl From<Matrix> for Entries {
    fn from(real: Matrix) -> Self {
        Self { real, imaginary: None }
    }
}

impl From<&ComplexMatrix> for Entries {
    fn from(matrix: &ComplexMatrix) -> Self {
        Self { real: map_entries(matrix, |z| z.re), imaginary: Some(map_entries(matrix, |z| z.im)) }
    }
}

pub struct NamedArray {
    pub name: String,
    pub entries: Entries,
    /// Whether the array is a vector or a list of points, of which every entry is stored.
    pub is_dense: bool,
}

#[derive(Default)]
pub struct Arrays {
    pub list: Vec<NamedArray>,
    /// A sentence on what has been left out for its size.
    pub omission: Option<String>,
}

// Inlined into every laboratory, these functions would make the page larger.
impl Arrays {
    #[inline(never)]
    pub fn matrix(&mut self, name: &str, matrix: impl Into<Entries>) {
        self.list.push(NamedArray { name: name.into(), entries: matrix.into(), is_dense: false });
    }

    /// One member of a family, such as `P2`.
    #[inline(never)]
    pub fn member(&mut self, family: &str, number: usize, matrix: impl Into<Entries>) {
        self.matrix(&format!("{family}{number}"), matrix);
    }

    /// The restriction R and the weights D of a subdomain. `index` counts from 0, and the names from 1.
    #[inline(never)]
    pub fn subdomain(&mut self, index: usize, restriction: Matrix, weights: Option<&[f64]>) {
        self.member("R", index + 1, restriction);
        if let Some(weights) = weights {
            self.member("D", index + 1, diagonal_matrix(weights));
        }
    }

    /// A matrix of one column.
    pub fn vector(&mut self, name: &str, values: &[f64]) {
        self.dense(name, full_matrix(1, values).into());
    }

    pub fn complex_vector(&mut self, name: &str, values: &ComplexVector) {
        let [real, imaginary] = parts_of(values).map(|part| full_matrix(1, part.as_slice()));
        self.dense(name, Entries { real, imaginary: Some(imaginary) });
    }

    /// A matrix with a row (x, y) for each point.
    #[inline(never)]
    pub fn points(&mut self, name: &str, points: &[Point]) {
        self.dense(name, full_matrix(2, &Vec::from_iter(points.iter().flat_map(|p| [p.x, p.y]))).into());
    }

    #[inline(never)]
    fn dense(&mut self, name: &str, entries: Entries) {
        self.list.push(NamedArray { name: name.into(), entries, is_dense: true });
    }

    /// Whether the matrices of so many subdomains may be added. If not, the omission is noted.
    pub fn admits_subdomains(&mut self, count: usize) -> bool {
        self.admits("warning.many-restrictions", count, MAX_SUBDOMAINS)
    }

    /// Whether a basis with so many entries may be added. If not, the omission is noted.
    pub fn admits_basis(&mut self, entries: usize) -> bool {
        self.admits("warning.large-basis", entries, MAX_ENTRIES)
    }

    #[inline(never)]
    fn admits(&mut self, id: &str, count: usize, most: usize) -> bool {
        if count > most {
            self.omission = Some(say!(id, count = grouped(count as f64), most = grouped(most as f64)));
        }
        count <= most
    }
}

/// The matrix with so many columns that stores all of these entries, zeros included.
#[inline(never)]
fn full_matrix(columns: usize, by_rows: &[f64]) -> Matrix {
    let entries = by_rows.iter().enumerate().map(|(k, &value)| (k / columns, k % columns, value));
    from_entries(by_rows.len() / columns, columns, entries)
}
