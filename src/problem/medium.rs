//! Periodic coefficients, on the unit cell Y = (0, 1)².

use std::f64::consts::TAU;

use nalgebra::Matrix2;

use crate::mesh::Point;

pub type Tensor = Matrix2<f64>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pattern {
    /// 1, whatever the contrast.
    Uniform,
    /// 1 / ((2 + p sin 2πy₁)(2 + p sin 2πy₂)), with p = 1.8 in the paper.
    Paper,
    /// The contrast for y₁ > ½, and 1 otherwise.
    Laminate,
    Checkerboard,
    /// The contrast in a central square of area ¼.
    Inclusion,
    /// For y₁ > ½, fibres along the diagonal that conduct by the contrast along and by 1 across.
    Anisotropic,
    /// The contrast in the cells of an 8 × 8 grid whose bits are set, row by row from the top left and the highest bit.
    Painted(u64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Medium {
    pub pattern: Pattern,
    /// One material's conductivity over the other's, or the greatest over the least.
    pub contrast: f64,
}

impl Pattern {
    /// A grid resolves the pattern's jumps if its cells per period are a multiple of this.
    pub fn grain(self) -> usize {
        match self {
            Self::Uniform | Self::Paper => 1,
            Self::Laminate | Self::Checkerboard | Self::Anisotropic => 2,
            Self::Inclusion => 4,
            Self::Painted(_) => 8,
        }
    }
}

impl Medium {
    /// The p for which the paper's coefficient has this contrast.
    fn amplitude(&self) -> f64 {
        2.0 * (self.contrast.sqrt() - 1.0) / (self.contrast.sqrt() + 1.0)
    }

    pub fn at(&self, y: Point) -> Tensor {
        let c = self.contrast;
        let filled = |is_filled: bool| Tensor::identity() * if is_filled { c } else { 1.0 };
        match self.pattern {
            Pattern::Paper => {
                Tensor::identity() / y.map(|y| 2.0 + self.amplitude() * (TAU * y).sin()).product()
            }
            Pattern::Uniform => filled(false),
            Pattern::Laminate => filled(y.x > 0.5),
            Pattern::Checkerboard => filled((y.x > 0.5) != (y.y > 0.5)),
            Pattern::Inclusion => filled(y.add_scalar(-0.5).amax() < 0.25),
            Pattern::Anisotropic if y.x > 0.5 => Tensor::new(c + 1.0, c - 1.0, c - 1.0, c + 1.0) / 2.0,
            Pattern::Anisotropic => filled(false),
            Pattern::Painted(bits) => {
                let [column, row] = [y.x, y.y].map(|y| ((8.0 * y) as u32).min(7));
                filled(bits >> (8 * row + 7 - column) & 1 == 1)
            }
        }
    }

    /// A⁰, where a formula is known.
    pub fn exact_tensor(&self) -> Option<Tensor> {
        let c = self.contrast;
        Some(match self.pattern {
            Pattern::Paper => Tensor::identity() / (2.0 * (4.0 - self.amplitude().powi(2)).sqrt()),
            Pattern::Uniform => Tensor::identity(),
            Pattern::Checkerboard => Tensor::identity() * c.sqrt(),
            Pattern::Inclusion => Tensor::identity() * ((1.0 + 3.0 * c) / (3.0 + c)).sqrt(),
            // The formula for layers across y₁.
            Pattern::Laminate | Pattern::Anisotropic => {
                let layers = [0.25, 0.75].map(|y| self.at(Point::new(y, 0.5)));
                let mean = |of: fn(&Tensor) -> f64| (of(&layers[0]) + of(&layers[1])) / 2.0;
                let across = 1.0 / mean(|a| 1.0 / a.m11);
                let mixed = across * mean(|a| a.m12 / a.m11);
                Tensor::new(
                    across,
                    mixed,
                    mixed,
                    mean(|a| a.m22 - a.m12 * a.m12 / a.m11) + mixed * mixed / across,
                )
            }
            Pattern::Painted(_) => return None,
        })
    }
}
