//! LDLᵀ factorisations of four small matrices that have their entries in the same places, computed and used side by side.
//!
//! Subdomains of one shape have such matrices, whatever their coefficients. A sparse solve spends most of its time on
//! reading indices and on waiting for the previous addition. A pack does both once for its four matrices, and the
//! arithmetic runs in SIMD. So a solve with all four takes no longer than a solve with one factor of its own.

use std::array::from_fn;
use std::ops::Range;
use std::rc::Rc;

use faer::sparse::linalg::cholesky::SymbolicCholeskyRaw;
use rustc_hash::FxHashMap;

use super::cholesky::analyse_by_columns;
use crate::interrupt::checkpoint;
use crate::linalg::operator::Lanes;
use crate::linalg::{Matrix, Result};

/// The number of matrices in a pack. A matrix's place in its pack is its lane.
pub const LANES: usize = 4;

/// A larger matrix is not packed, because its factor has dense blocks that faer handles better.
pub const MAX_PACKED_ROWS: usize = 20_000;

/// One number for each matrix of a pack.
type Numbers = [f64; LANES];

/// The matrices' numbers, in groups that have their entries in the same places.
pub fn by_pattern<'a>(matrices: impl IntoIterator<Item = &'a Matrix>) -> Vec<Vec<usize>> {
    let (mut groups, mut numbers) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for (index, matrix) in matrices.into_iter().enumerate() {
        let number = *numbers.entry([matrix.row_offsets(), matrix.col_indices()]).or_insert(groups.len());
        groups.resize_with(numbers.len(), Vec::new);
        groups[number].push(index);
    }
    groups
}

/// The order of elimination, and the places of the entries of L below its diagonal.
pub struct Pattern {
    /// The unknown that is eliminated at each step, and for each unknown its step.
    order: Vec<usize>,
    steps: Vec<usize>,
    /// The entries of column j have the numbers `offsets[j]..offsets[j + 1]`.
    offsets: Vec<usize>,
    /// The row of each entry. The rows of a column ascend.
    rows: Vec<u32>,
    /// For each row, the column and the number of each of its entries.
    entries_by_row: Vec<Vec<[u32; 2]>>,
}

impl Pattern {
    pub fn of(matrix: &Matrix) -> Result<Rc<Self>> {
        let (len, analysis) = (matrix.nrows(), analyse_by_columns(matrix)?);
        let (SymbolicCholeskyRaw::Simplicial(factor), Some(permutation)) = (analysis.raw(), analysis.perm())
        else {
            unreachable!("the analysis is by columns, in the order of minimum degree")
        };
        let (mut offsets, mut rows, mut entries_by_row) = (vec![0], Vec::new(), vec![Vec::new(); len]);
        for (column, ends) in factor.col_ptr().windows(2).enumerate() {
            for &row in &factor.row_idx()[ends[0] + 1..ends[1]] {
                entries_by_row[row].push([column as u32, rows.len() as u32]);
                rows.push(row as u32);
            }
            offsets.push(rows.len());
        }
        let (order, steps) = permutation.arrays();
        Ok(Rc::new(Self { order: order.to_vec(), steps: steps.to_vec(), offsets, rows, entries_by_row }))
    }

    fn column(&self, j: usize) -> Range<usize> {
        self.offsets[j]..self.offsets[j + 1]
    }
}

pub struct Pack {
    pattern: Rc<Pattern>,
    /// The entries of L below its diagonal, which holds ones.
    lower: Vec<Numbers>,
    /// The diagonal of D.
    pivots: Vec<Numbers>,
}

#[inline(always)]
fn times(a: Numbers, b: Numbers) -> Numbers {
    from_fn(|lane| a[lane] * b[lane])
}

#[inline(always)]
fn minus(a: Numbers, b: Numbers) -> Numbers {
    from_fn(|lane| a[lane] - b[lane])
}

/// Subtracts `factor` times a sparse column from `x`.
#[inline(always)]
fn subtract_column(x: &mut [Numbers], rows: &[u32], values: &[Numbers], factor: Numbers) {
    for (&row, &value) in rows.iter().zip(values) {
        x[row as usize] = minus(x[row as usize], times(value, factor));
    }
}

impl Pack {
    /// Factors one to four symmetric matrices with this pattern, without pivoting. Spare lanes repeat the first matrix.
    pub fn new(pattern: &Rc<Pattern>, matrices: &[&Matrix]) -> Self {
        checkpoint();
        let (len, (offsets, columns, _)) = (pattern.order.len(), matrices[0].csr_data());
        let given: [&[f64]; LANES] = from_fn(|lane| matrices.get(lane).unwrap_or(&matrices[0]).values());
        let (mut lower, mut pivots) = (Vec::with_capacity(pattern.rows.len()), Vec::with_capacity(len));
        // Column j of the matrix, less what the earlier columns of L contribute to it.
        let mut column = vec![[0.0; LANES]; len];
        for (j, &unknown) in pattern.order.iter().enumerate() {
            for entry in offsets[unknown]..offsets[unknown + 1] {
                column[pattern.steps[columns[entry]]] = from_fn(|lane| given[lane][entry]);
            }
            for [earlier, entry] in pattern.entries_by_row[j].iter().map(|pair| pair.map(|i| i as usize)) {
                let (rest, factor) =
                    (entry..pattern.offsets[earlier + 1], times(lower[entry], pivots[earlier]));
                subtract_column(&mut column, &pattern.rows[rest.clone()], &lower[rest], factor);
            }
            let reciprocal = column[j].map(f64::recip);
            pivots.push(column[j]);
            let rows = pattern.rows[pattern.column(j)].iter();
            lower.extend(rows.map(|&row| times(std::mem::take(&mut column[row as usize]), reciprocal)));
        }
        Self { pattern: pattern.clone(), lower, pivots }
    }

    pub fn size(&self) -> usize {
        self.pivots.len()
    }

    /// The number of negative eigenvalues of a lane's matrix, which by Sylvester's law of inertia is the number of its
    /// negative pivots. `None` if a pivot has vanished.
    pub fn negative_eigenvalues(&self, lane: usize) -> Option<usize> {
        let pivots = || self.pivots.iter().map(|pivot| pivot[lane]);
        pivots().all(|x| x.is_finite() && x != 0.0).then(|| pivots().filter(|&x| x < 0.0).count())
    }

    /// Replaces x by L⁻ᵀ D⁻¹ L⁻¹ x.
    fn substitute(&self, x: &mut [Numbers]) {
        let column =
            |j: usize| (&self.pattern.rows[self.pattern.column(j)], &self.lower[self.pattern.column(j)]);
        for j in 0..x.len() {
            let ((rows, values), known) = (column(j), x[j]);
            subtract_column(x, rows, values, known);
        }
        for j in (0..x.len()).rev() {
            let ((rows, values), pivot) = (column(j), self.pivots[j]);
            // The nearest rows come last, because their values have only just been computed.
            let entries = rows.iter().zip(values).rev();
            x[j] = entries.fold(from_fn(|lane| x[j][lane] / pivot[lane]), |rest, (&row, &value)| {
                minus(rest, times(value, x[row as usize]))
            });
        }
    }
}

impl Lanes for Pack {
    fn apply_in_place(&self, lanes: &[usize], sides: &mut [f64]) {
        checkpoint();
        let mut queues: [Vec<&mut [f64]>; LANES] = Default::default();
        lanes.iter().zip(sides.chunks_mut(self.size())).for_each(|(&lane, side)| queues[lane].push(side));
        while queues.iter().any(|queue| !queue.is_empty()) {
            let (mut sides, mut x) = (queues.each_mut().map(Vec::pop), vec![[0.0; LANES]; self.size()]);
            for (lane, side) in sides.iter().enumerate() {
                let Some(side) = side else { continue };
                side.iter().zip(&self.pattern.steps).for_each(|(&value, &step)| x[step][lane] = value);
            }
            self.substitute(&mut x);
            for (lane, side) in sides.iter_mut().enumerate() {
                let Some(side) = side else { continue };
                side.iter_mut().zip(&self.pattern.steps).for_each(|(value, &step)| *value = x[step][lane]);
            }
        }
    }
}
