//! The papers' test problem: narrow peaks on a smooth background.
//!
//! u = cos(kπx) cos(kπy) + η Σ exp(1/ε² − 1/(ε² − r²)) for r < ε, with r measured from each centre.

use std::f64::consts::PI;

use super::Problem;
use super::wave::{complement, sin_pi};
use crate::fem::Jet;
use crate::mesh::{Point, Rect, point};

/// Below exp(−NEGLIGIBLE) of its height a peak is lost in round-off.
const NEGLIGIBLE: f64 = 45.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Peaks {
    pub centres: Vec<Point>,
    pub eps: f64,
    pub eta: f64,
    pub k: f64,
}

impl Peaks {
    /// The radius at which a peak has fallen to exp(−`decay`) of its height.
    pub fn radius(&self, decay: f64) -> f64 {
        let eps2 = self.eps * self.eps;
        eps2 * (decay / (1.0 + decay * eps2)).sqrt()
    }

    /// For each peak that reaches `p`: the offset from its centre, its value, and s = 1/(ε² − r²).
    #[inline(always)]
    fn reaching(&self, p: Point) -> impl Iterator<Item = (Point, f64, f64)> + '_ {
        let eps2 = self.eps * self.eps;
        self.centres.iter().filter_map(move |centre| {
            let offset = p - centre;
            let r2 = offset.norm_squared();
            let s = 1.0 / (eps2 - r2);
            // 1/ε² − s as one quotient, so that nothing overflows or cancels.
            let decay = r2 * s / eps2;
            (r2 < eps2 && decay < NEGLIGIBLE).then(|| (offset, self.eta * (-decay).exp(), s))
        })
    }

    /// u at `p`, given the sines and the cosines of kπx and kπy.
    #[inline(always)]
    fn solution_with(&self, p: Point, [sin_x, sin_y, cos_x, cos_y]: [f64; 4]) -> Jet {
        let background =
            Jet { value: cos_x * cos_y, gradient: point(sin_x * cos_y, cos_x * sin_y) * -(self.k * PI) };
        self.reaching(p).fold(background, |sum, (offset, value, s)| {
            sum + Jet { value, gradient: offset * (-2.0 * s * s * value) }
        })
    }

    /// f at `p`, given the background's value there.
    #[inline(always)]
    fn load_with(&self, p: Point, background: f64) -> f64 {
        let peaks = self.reaching(p).map(|(offset, value, s)| {
            let r2 = offset.norm_squared();
            -4.0 * value * s.powi(4) * (r2 + r2 * r2 - self.eps.powi(4))
        });
        2.0 * (self.k * PI).powi(2) * background + peaks.sum::<f64>()
    }

    /// The background's values.
    fn backgrounds(&self, points: &[Point], values: &mut [f64]) {
        for (points, values) in points.chunks(4).zip(values.chunks_mut(4)) {
            let angle = |i: usize| self.angles(points[(i / 2).min(points.len() - 1)])[2 + i % 2];
            let cosines: [f64; 8] = sin_pi(std::array::from_fn(angle));
            values.iter_mut().zip(cosines.as_chunks().0).for_each(|(u, [x, y])| *u = x * y);
        }
    }

    /// What `sin_pi` takes to give those sines and cosines.
    #[inline(always)]
    fn angles(&self, p: Point) -> [f64; 4] {
        let (x, y) = (self.k * p.x, self.k * p.y);
        [x, y, complement(x), complement(y)]
    }
}

impl Problem for Peaks {
    fn solution(&self, p: Point) -> Jet {
        self.solution_with(p, sin_pi(self.angles(p)))
    }

    fn solutions(&self, points: &[Point], solutions: &mut [Jet]) {
        for (points, solutions) in points.chunks(2).zip(solutions.chunks_mut(2)) {
            let angles = [self.angles(points[0]), self.angles(points[points.len() - 1])];
            let waves: [f64; 8] = sin_pi(std::array::from_fn(|i| angles[i / 4][i % 4]));
            for ((u, &p), &waves) in solutions.iter_mut().zip(points).zip(waves.as_chunks().0) {
                *u = self.solution_with(p, waves);
            }
        }
    }

    fn load(&self, p: Point) -> f64 {
        let [_, _, x, y] = self.angles(p);
        self.load_with(p, sin_pi([x, y]).iter().product())
    }

    fn loads(&self, points: &[Point], loads: &mut [f64]) {
        self.backgrounds(points, loads);
        loads.iter_mut().zip(points).for_each(|(f, &p)| *f = self.load_with(p, *f));
    }

    fn values(&self, points: &[Point], values: &mut [f64]) {
        self.backgrounds(points, values);
        values
            .iter_mut()
            .zip(points)
            .for_each(|(u, &p)| *u = self.reaching(p).fold(*u, |sum, peak| sum + peak.1));
    }

    fn background(&self) -> Option<Box<dyn Problem>> {
        Some(Box::new(Self { centres: Vec::new(), ..*self }))
    }

    fn resolution(&self, region: &Rect) -> f64 {
        let background = 1.5 / (self.k * PI);
        let reach = self.radius(30.0);
        if self.eta == 0.0 || self.centres.iter().all(|&centre| region.distance(centre) > reach) {
            return background;
        }
        // A few times the length over which the flank falls by a factor e. That is ε² for a narrow peak.
        let flank = self.radius(7.0);
        background.min(2.6 * (self.eps * self.eps - flank * flank).powi(2) / flank)
    }
}
