//! A direct solver without a factorisation, for the five-point Laplacian on a rectangle with Dirichlet conditions.
//!
//! A sine transform along y leaves one tridiagonal system along x for each mode.

use super::sine::SineTransform;
use crate::linalg::{FivePoint, Matrix};

/// On a smaller grid, Cholesky is as quick.
const MIN_UNKNOWNS: usize = 250;

pub struct GridSolver {
    /// The number of unknowns along x,, which runs fastest, and along y.
    shape: [usize; 2],
    /// The negative of the stencil's entry for the neighbours along x.
    along_x: f64,
    transform: SineTransform,
    /// For each mode, the diagonal of its tridiagonal system over `along_x`, less 2.
    shifts: Vec<f64>,
    /// The inverse pivots of those systems, by position along x and then by mode.
    pivots: Vec<f64>,
}

impl GridSolver {
    /// A solver for the stencil with −`weights` at the neighbours along x and y, if that beats Cholesky.
    fn new(shape @ [nx, ny]: [usize; 2], [along_x, along_y]: [f64; 2]) -> Option<Self> {
        let len = nx * ny;
        if len < MIN_UNKNOWNS || SineTransform::cost(ny + 1) > 30 + len / 2000 {
            return None;
        }
        let shift = |k: usize| {
            4.0 * along_y / along_x * (std::f64::consts::FRAC_PI_2 * k as f64 / (ny + 1) as f64).sin().powi(2)
        };
        let (shifts, mut pivots): (Vec<f64>, _) = ((1..=ny).map(shift).collect(), vec![0.0; len]);
        for (at, shift) in (0..len).zip(shifts.iter().cycle()) {
            pivots[at] = 1.0 / (2.0 + shift - if at < ny { 0.0 } else { pivots[at - ny] });
        }
        Some(Self { shape, along_x, transform: SineTransform::new(ny + 1), shifts, pivots })
    }

    /// A solver for the inner nodes of a stencil's lattice, if that beats Cholesky.
    pub fn of_stencil(stencil: &FivePoint) -> Option<Self> {
        let shape = stencil.cells.map(|cells| cells - 1);
        shape.iter().all(|&len| len > 1).then(|| Self::new(shape, stencil.weights)).flatten()
    }

    /// A solver for this matrix, if it is such a stencil's up to round-off.
    pub fn recognise(matrix: &Matrix) -> Option<Self> {
        let (len, first) = (matrix.nrows(), matrix.get_row(0)?);
        let (&[0, 1, nx], &[_, right, above]) = (first.col_indices(), first.values()) else { return None };
        let diagonal = -2.0 * (right + above);
        let is_row = |(at, row): (usize, nalgebra_sparse::csr::CsrRow<f64>)| {
            let i = at % nx;
            let stencil = [
                (at >= nx).then(|| (at - nx, above)),
                (i > 0).then(|| (at - 1, right)),
                Some((at, diagonal)),
                (i + 1 < nx).then_some((at + 1, right)),
                (at + nx < len).then_some((at + nx, above)),
            ];
            let mut entries = row.col_indices().iter().zip(row.values());
            let matches = |(column, weight): (usize, f64)| {
                entries
                    .next()
                    .is_some_and(|(&j, a)| j == column && (a - weight).abs() <= 1e-12 * weight.abs())
            };
            stencil.into_iter().flatten().all(matches) && entries.next().is_none()
        };
        let is_grid =
            right < 0.0 && above < 0.0 && len.is_multiple_of(nx) && matrix.row_iter().enumerate().all(is_row);
        is_grid.then(|| Self::new([nx, len / nx], [-right, -above])).flatten()
    }

    pub fn size(&self) -> usize {
        self.shape[0] * self.shape[1]
    }

    pub fn solve_in_place(&self, values: &mut [f64]) {
        let [nx, ny] = self.shape;
        self.transform.apply(values, nx);
        let scale = 2.0 / ((ny + 1) as f64 * self.along_x);
        // Eight modes are solved together: each step of one depends on the step before, and would stall the processor.
        for (group, rows) in values.chunks_mut(8 * nx).enumerate() {
            let (modes, mut carried) = (rows.len() / nx, [0.0; 8]);
            let pivots = |i: usize| &self.pivots[i * ny + 8 * group..][..modes];
            for i in 0..nx {
                for (mode, (carry, pivot)) in carried.iter_mut().zip(pivots(i)).enumerate() {
                    *carry = (scale * rows[mode * nx + i] + *carry) * pivot;
                    rows[mode * nx + i] = *carry;
                }
            }
            carried = [0.0; 8];
            for i in (0..nx).rev() {
                for (mode, (carry, pivot)) in carried.iter_mut().zip(pivots(i)).enumerate() {
                    *carry = rows[mode * nx + i] + *carry * pivot;
                    rows[mode * nx + i] = *carry;
                }
            }
        }
        self.transform.apply(values, nx);
    }

    /// The entries of the inverse between these unknowns, from each mode's Green's function in closed form.
    pub fn inverse_between(&self, unknowns: &[usize]) -> nalgebra::DMatrix<f64> {
        let [nx, ny] = self.shape;
        let n = nx + 1;
        // By distance t and mode: (ρᵗ + ρ²ⁿ⁻ᵗ) scaled, where ρ is the decay per node. Two mirror images of it
        // make up the Green's function.
        let mut images = vec![0.0; (n + 1) * ny];
        for (mode, shift) in self.shifts.iter().enumerate() {
            let spread = (shift * (4.0 + shift)).sqrt();
            let decay = 2.0 / (2.0 + shift + spread);
            // Powers that no longer matter are dropped before they become slow subnormal numbers.
            let powers: Vec<f64> =
                std::iter::successors(Some(1.0), |x| Some(if *x > 1e-40 { x * decay } else { 0.0 }))
                    .take(2 * n + 1)
                    .collect();
            let scale = 2.0 / ((ny + 1) as f64 * self.along_x * spread * (1.0 - powers[2 * n]));
            (0..=n).for_each(|t| images[t * ny + mode] = scale * (powers[t] + powers[2 * n - t]));
        }
        let image = |t: usize| &images[t.min(2 * n - t) * ny..][..ny];
        let sines: Vec<Vec<f64>> =
            (1..=ny).map(|j| (1..=ny).map(|mode| self.transform.sine(j * mode)).collect()).collect();
        let mut inverse = nalgebra::DMatrix::zeros(unknowns.len(), unknowns.len());
        for (a, &p) in unknowns.iter().enumerate() {
            for (b, &q) in unknowns[..=a].iter().enumerate() {
                let (near, far) = (image((p % nx).abs_diff(q % nx)), image(p % nx + q % nx + 2));
                // Four sums at once, since each addition to one waits for the last.
                let [near, far, s, t] =
                    [near, far, &sines[p / nx], &sines[q / nx]].map(|row| row.as_chunks::<4>());
                let mut sums = [0.0; 4];
                for ((near, far), (s, t)) in near.0.iter().zip(far.0).zip(s.0.iter().zip(t.0)) {
                    (0..4).for_each(|i| sums[i] += (near[i] - far[i]) * s[i] * t[i]);
                }
                (0..ny % 4).for_each(|i| sums[i] += (near.1[i] - far.1[i]) * s.1[i] * t.1[i]);
                inverse[(a, b)] = sums.iter().sum();
                inverse[(b, a)] = inverse[(a, b)];
            }
        }
        inverse
    }
}
