//! The interior penalty method on (0, 1).
//!
//! On a grid of squares the form in the plane is A ⊗ M + M ⊗ A, with this method's stiffness and mass matrices,
//! and each of the poster's spaces is the square of a space on the line.

use std::f64::consts::PI;

use nalgebra::DMatrix;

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

    /// The penalty above which the form is coercive on this many cells, on the line and so in the plane.
    pub fn least_penalty(cells: usize) -> f64 {
        // The weakest function lives at the boundary, and does not notice cells beyond these.
        let cells = cells.min(12);
        let is_coercive =
            |penalty| DMatrix::from(&Self::new(cells, penalty, 0.0).stiffness).cholesky().is_some();
        let bisect = |(low, high): (f64, f64), _| {
            let middle = (low + high) / 2.0;
            if is_coercive(middle) { (low, middle) } else { (middle, high) }
        };
        (0..24).fold((0.0, 4.0), bisect).1
    }
}

/// The linear functions on `coarse` cells, as columns of values on `ratio` times as many.
pub fn coarse_basis(coarse: usize, ratio: usize) -> Matrix {
    let entries = (0..2 * coarse * ratio).flat_map(|i| {
        let (cell, t) = (i / 2 / ratio, (i / 2 % ratio + i % 2) as f64 / ratio as f64);
        [(i, 2 * cell, 1.0 - t), (i, 2 * cell + 1, t)]
    });
    from_entries(2 * coarse * ratio, 2 * coarse, entries)
}

/// The unknowns whose functions vanish at the ends of their coarse cell.
pub fn bubbles(coarse: usize, ratio: usize) -> Vec<usize> {
    (0..coarse).flat_map(|cell| 2 * cell * ratio + 1..2 * (cell + 1) * ratio - 1).collect()
}
