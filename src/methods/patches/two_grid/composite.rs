//! A function with a coarse and a fine part.

use super::{Discretisation, Grids};
use crate::Result;
use crate::fem::forms::diffusion_reaction;
use crate::fem::quadrature::DEGREE_2;
use crate::fem::{Jet, Lagrange, Quadratic};
use crate::iteration::Tally;
use crate::linalg::Vector;
use crate::mesh::{Piece, Point};
use crate::methods::Iterate;

#[derive(Clone, Copy)]
pub struct Composite<'a> {
    pub grids: &'a Grids,
    pub coarse: &'a Vector,
    /// The fine part, or `None` before the first fine solve.
    pub fine: Option<&'a Vector>,
    /// Whether, under a patch, the fine parts are added to the coarse one, or the finest stands in their place.
    pub additive: bool,
}

impl<'a> Composite<'a> {
    /// The polynomial that the function is on `piece`.
    #[inline]
    pub fn polynomial(&self, piece: &Piece) -> Quadratic {
        let coarse = || self.grids.coarse.space.element(piece.coarse).polynomial(self.coarse);
        match piece.fine.zip(self.fine).map(|(t, values)| self.grids.fine.element(t).polynomial(values)) {
            None => coarse(),
            Some(fine) if self.additive => self.with_outer_parts(fine, piece).plus(&coarse()),
            Some(fine) => fine,
        }
    }

    /// `innermost` plus the parts of the patches round the innermost one.
    #[inline]
    pub fn with_outer_parts(&self, innermost: Quadratic, piece: &Piece) -> Quadratic {
        let part = |t| Some(self.grids.fine.element(t).polynomial(self.fine?));
        self.grids
            .partition
            .outer_triangles(piece)
            .filter_map(part)
            .fold(innermost, |sum, part| sum.plus(&part))
    }

    /// The gradient on `piece`, for linear elements.
    #[inline(always)]
    fn gradient(&self, piece: &Piece) -> Point {
        let Grids { coarse, fine, partition, .. } = self.grids;
        match piece.fine.zip(self.fine) {
            Some((t, values)) if !self.additive => fine.gradient(t, values),
            Some((t, values)) => {
                let two = coarse.space.gradient(piece.coarse, self.coarse) + fine.gradient(t, values);
                partition.outer_triangles(piece).fold(two, |sum, t| sum + fine.gradient(t, values))
            }
            None => coarse.space.gradient(piece.coarse, self.coarse),
        }
    }

    /// The values at the corners of `piece`, for linear elements.
    #[inline(always)]
    pub fn corner_values(&self, piece: &Piece) -> [f64; 3] {
        let Grids { coarse, fine, partition, .. } = self.grids;
        let values_at_corners = |space: &Lagrange, t: usize, values: &Vector, is_own: bool| {
            let [a, b, c] = space.mesh.triangles[t];
            if is_own {
                [values[a], values[b], values[c]]
            } else {
                space.values_at_corners(t, values, &piece.shape)
            }
        };
        let below = || {
            values_at_corners(
                &coarse.space,
                piece.coarse,
                self.coarse,
                piece.is_whole && piece.fine.is_none(),
            )
        };
        let Some((t, values)) = piece.fine.zip(self.fine) else { return below() };
        let innermost = values_at_corners(fine, t, values, piece.is_whole);
        if !self.additive {
            return innermost;
        }
        let add = |u: [f64; 3], v: [f64; 3]| [u[0] + v[0], u[1] + v[1], u[2] + v[2]];
        partition
            .outer_triangles(piece)
            .map(|t| values_at_corners(fine, t, values, false))
            .fold(add(innermost, below()), add)
    }

    pub fn on(&self, piece: &Piece) -> impl Fn(Point) -> Jet + use<> {
        let polynomial = self.polynomial(piece);
        move |p| polynomial.at(p)
    }

    /// a(u, u).
    pub fn energy(&self) -> f64 {
        let (Discretisation { problem, quadrature, .. }, mut energy) = (&self.grids.discretisation, 0.0);
        if problem.is_laplace() {
            return self.distance_squared(None);
        }
        for (piece, u) in self.grids.pieces().map(|piece| (piece, self.on(&piece))) {
            quadrature.with_coefficients(&piece.shape, &**problem, |p, weight, coefficients| {
                let u = u(p);
                energy += weight * diffusion_reaction(coefficients)(u, u);
            });
        }
        energy
    }

    /// The relative H¹ error that this correction of the coarse and the fine part would remove.
    pub fn error_removed_by(&self, [coarse, fine]: [&Vector; 2]) -> f64 {
        let correction = Composite { coarse, fine: Some(fine), ..*self };
        let (coarse, fine) = (self.coarse + coarse, self.fine.map(|own| own + fine));
        let corrected = Composite { coarse: &coarse, fine: fine.as_ref(), ..*self };
        // A constant has only round-off for a gradient.
        let size = corrected.distance_squared(None).sqrt().max(1e-9 * coarse.amax()).max(f64::MIN_POSITIVE);
        correction.distance_squared(None).sqrt() / size
    }

    /// ∫ |∇u|², or ∫ |∇(u − `from`)|², summed over the pieces.
    pub fn distance_squared(&self, from: Option<Composite>) -> f64 {
        if self.grids.discretisation.is_linear() {
            let on_piece = |number: usize| {
                let piece = &self.grids.piece(number);
                let gradient =
                    self.gradient(piece) - from.map_or(Point::zeros(), |from| from.gradient(piece));
                piece.shape.area() * gradient.norm_squared()
            };
            return (0..self.grids.pieces().len()).map(on_piece).sum();
        }
        let on_piece = |piece: Piece| {
            let (u, other) = (self.on(&piece), from.map(|from| from.on(&piece)));
            let gradient =
                |p| u(p).gradient - other.as_ref().map_or(Point::zeros(), |other| other(p).gradient);
            DEGREE_2.on(&piece.shape).map(|(p, weight)| weight * gradient(p).norm_squared()).sum::<f64>()
        };
        self.grids.pieces().map(on_piece).sum()
    }
}

/// How a stopping rule measures a function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StoppingNorm {
    Exact,
    /// By the function's values at the nodes, as the iteration counts in both papers on patches imply.
    Nodal,
}

/// What the methods on two grids have in common, so that they can be compared with each other.
pub trait TwoGrid {
    fn grids(&self) -> &Grids;

    fn composite<'a>(&'a self, iterate: &'a Iterate) -> Composite<'a>;

    /// The number of sparse systems solved so far.
    fn solves(&self) -> usize;

    /// The cost of the set-up and of the iterations so far.
    fn tally(&self) -> Result<Tally>;
}
