//! A matrix whose entries are at hand, with the products and sums that `inv` and the parts need.
//!
//! A restriction is kept as its list of unknowns, so that R A Rᵀ takes a time that grows with the subdomain and not with Ω.

use std::rc::Rc;

use crate::linalg::{Matrix, Transfer, Vector, add_transposed_product, from_entries, product_work};

#[derive(Clone)]
pub enum Sparse {
    Matrix(Rc<Matrix>),
    /// The transpose of this matrix.
    Transposed(Rc<Matrix>),
    /// Picks these ascending unknowns out of so many.
    Restriction(Rc<[usize]>, usize),
    /// The transpose of that restriction, which extends by zero.
    Extension(Rc<[usize]>, usize),
}

impl From<Matrix> for Sparse {
    fn from(matrix: Matrix) -> Self {
        Self::Matrix(Rc::new(matrix))
    }
}

/// The matrix of this width with these rows, whose columns must ascend.
fn from_rows<R: Iterator<Item = (usize, f64)>>(width: usize, rows: impl Iterator<Item = R>) -> Matrix {
    let (mut offsets, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in rows {
        for (column, value) in row {
            columns.push(column);
            values.push(value);
        }
        offsets.push(columns.len());
    }
    Matrix::try_from_csr_data(offsets.len() - 1, width, offsets, columns, values).expect("the columns ascend")
}

fn row(matrix: &Matrix, i: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
    let (offsets, columns, values) = matrix.csr_data();
    (offsets[i]..offsets[i + 1]).map(|k| (columns[k], values[k]))
}

impl Sparse {
    pub fn transposed(self) -> Self {
        match self {
            Self::Matrix(matrix) => Self::Transposed(matrix),
            Self::Transposed(matrix) => Self::Matrix(matrix),
            Self::Restriction(unknowns, len) => Self::Extension(unknowns, len),
            Self::Extension(unknowns, len) => Self::Restriction(unknowns, len),
        }
    }

    /// The matrix with all its entries stored.
    pub fn stored(&self) -> Rc<Matrix> {
        match self {
            Self::Matrix(matrix) => matrix.clone(),
            Self::Transposed(matrix) => Rc::new(matrix.transpose()),
            Self::Restriction(unknowns, len) => {
                Rc::new(from_rows(*len, unknowns.iter().map(|&j| [(j, 1.0)].into_iter())))
            }
            Self::Extension(..) => Rc::new(self.clone().transposed().stored().transpose()),
        }
    }

    /// The product, whose multiplications are added to `work`.
    pub fn times(&self, right: &Self, work: &mut f64) -> Self {
        match (self, right) {
            (Self::Restriction(unknowns, _), Self::Matrix(matrix)) => {
                from_rows(matrix.ncols(), unknowns.iter().map(|&i| row(matrix, i))).into()
            }
            (_, Self::Extension(unknowns, _)) => {
                let left = self.stored();
                let picked =
                    |i| row(&left, i).filter_map(|(j, x)| Some((unknowns.binary_search(&j).ok()?, x)));
                from_rows(unknowns.len(), (0..left.nrows()).map(picked)).into()
            }
            _ => {
                let only_picks = self.multiplications() == 0 || right.multiplications() == 0;
                let (left, right) = (self.stored(), right.stored());
                *work += if only_picks { 0.0 } else { product_work(&left, &right) };
                (&*left * &*right).into()
            }
        }
    }

    /// The entries for which `keeps` holds of the row and the column, each multiplied by `scale`. Zeros are dropped.
    pub fn filtered(&self, scale: f64, keeps: &dyn Fn(usize, usize) -> bool) -> Matrix {
        let matrix = self.stored();
        let kept = |i| {
            row(&matrix, i)
                .filter(move |&(j, x)| scale * x != 0.0 && keeps(i, j))
                .map(|(j, x)| (j, scale * x))
        };
        from_rows(matrix.ncols(), (0..matrix.nrows()).map(kept))
    }

    /// All entries, each multiplied by `scale`. Zeros are dropped.
    pub fn scaled(&self, scale: f64) -> Matrix {
        let matrix = self.stored();
        if scale == 1.0 && !matrix.values().contains(&0.0) {
            return Rc::unwrap_or_clone(matrix);
        }
        Self::Matrix(matrix).filtered(scale, &|_, _| true)
    }

    pub fn sum<'a>([rows, columns]: [usize; 2], terms: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut entries = Vec::new();
        for term in terms {
            entries.extend(term.stored().triplet_iter().map(|(i, j, &x)| (i, j, x)));
        }
        from_entries(rows, columns, entries).into()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        match self {
            Self::Matrix(matrix) => matrix.nrows(),
            Self::Transposed(matrix) => matrix.ncols(),
            Self::Restriction(unknowns, _) => unknowns.len(),
            Self::Extension(_, len) => *len,
        }
    }

    /// The multiplications of a product with a vector. Picking and placing entries takes none.
    pub fn multiplications(&self) -> usize {
        if let Self::Matrix(matrix) | Self::Transposed(matrix) = self { matrix.nnz() } else { 0 }
    }

    /// Adds the product with `x` to `sum`.
    pub fn add_product(&self, x: &Vector, sum: &mut Vector) {
        let (x, sum) = (x.as_slice(), sum.as_mut_slice());
        match self {
            Self::Matrix(matrix) => matrix.prolong(x, sum),
            Self::Transposed(matrix) => add_transposed_product(matrix, x, sum),
            Self::Restriction(unknowns, _) => {
                sum.iter_mut().zip(unknowns.iter()).for_each(|(sum, &j)| *sum += x[j])
            }
            Self::Extension(unknowns, _) => x.iter().zip(unknowns.iter()).for_each(|(x, &i)| sum[i] += x),
        }
    }

    /// The entries of `rhs` − (this matrix) `x` in some rows, if the rows are stored.
    pub fn residual_in(&self, rows: &[usize], rhs: &Vector, x: &Vector) -> Option<Vector> {
        let Self::Matrix(matrix) = self else { return None };
        let entry = |&i: &usize| rhs[i] - row(matrix, i).map(|(j, a)| a * x[j]).sum::<f64>();
        Some(Vector::from_vec(rows.iter().map(entry).collect()))
    }
}
