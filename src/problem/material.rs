//! The conductivity on the whole plane.

use super::{Medium, Pattern, Tensor, channels};
use crate::linalg::eigen::random;
use crate::mesh::Point;

/// The share of the tiles of each larger size that are laid.
const LAID: f64 = 0.15;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Texture {
    Periodic(Medium),
    /// Squares of side ε, and on top of them some of side 2ε, 4ε, … up to a side of ¼. Each conducts by
    /// the contrast to a power that is drawn evenly from (0, 1).
    Random {
        seed: u32,
        contrast: f64,
    },
    /// Winding channels of squares of side ε, which conduct by the contrast, in a background of about 1.
    Channels {
        seed: u32,
        contrast: f64,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Material {
    pub texture: Texture,
    /// 1/ε.
    pub periods: usize,
}

impl Material {
    pub fn at(&self, x: Point) -> Tensor {
        // Round-off may put a point of the unit square just outside it.
        let x = x.map(|x| if (-1e-12..1.0 + 1e-12).contains(&x) { x.clamp(0.0, 1.0) } else { x });
        let y = x * self.periods as f64;
        match self.texture {
            Texture::Periodic(medium) => medium.at(y.map(|y| y - y.floor())),
            Texture::Random { seed, contrast } => {
                Tensor::identity() * libm::pow(contrast, self.exponent(seed, self.square(y)))
            }
            Texture::Channels { seed, contrast } => {
                Tensor::identity() * channels::conductivity(seed, contrast, self.periods, self.square(y))
            }
        }
    }

    /// The column and row of the square that holds the point εy. The unit square owns its right and top sides.
    fn square(&self, y: Point) -> [i64; 2] {
        [y.x, y.y].map(|y| i64::from(y.floor() as i32) - i64::from(y == self.periods as f64))
    }

    /// The exponent of the largest tile that covers a square of side ε.
    fn exponent(&self, seed: u32, square: [i64; 2]) -> f64 {
        let draw = |level: u32, purpose: usize, [i, j]: [i64; 2]| {
            // An index tells 1024 × 1024 tiles apart, so each further block of that size has its own seed.
            let block = ((i >> 10) * 0x9e37_79b1 + (j >> 10) * 0x85eb_ca6b) as u32;
            let index = ((level as usize * 4 + purpose) << 20) + (((j & 1023) << 10) + (i & 1023)) as usize;
            (random((seed ^ block).into(), index) + 1.0) / 2.0
        };
        let tile = |level: u32| {
            // Each size has its own offset, so that no grid follows the edges of all tiles.
            let offset = |axis: usize| (draw(level, 2, [axis as i64, 0]) * f64::from(1 << level)) as i64;
            [0, 1].map(|axis| (square[axis] + offset(axis)) >> level)
        };
        let largest = (self.periods / 4).max(1).ilog2();
        let level = (1..=largest).rev().find(|&level| draw(level, 1, tile(level)) < LAID).unwrap_or(0);
        draw(level, 0, tile(level))
    }

    pub fn contrast(&self) -> f64 {
        match self.texture {
            Texture::Periodic(Medium { contrast, .. })
            | Texture::Random { contrast, .. }
            | Texture::Channels { contrast, .. } => contrast,
        }
    }

    pub fn period(&self) -> Option<Medium> {
        if let Texture::Periodic(medium) = self.texture { Some(medium) } else { None }
    }

    pub fn is_smooth(&self) -> bool {
        self.period().is_some_and(|medium| medium.pattern == Pattern::Paper)
    }

    /// A grid resolves the material's jumps if its cells per period are a multiple of this.
    pub fn grain(&self) -> usize {
        self.period().map_or(1, |medium| medium.pattern.grain())
    }

    /// The number of cells after which the material repeats, on a grid with this many cells along a side.
    pub fn repeat(&self, cells: usize) -> usize {
        let is_whole =
            |count: &usize| self.period().is_some() && (count * self.periods).is_multiple_of(cells);
        (1..cells).find(is_whole).unwrap_or(cells)
    }
}
