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
}

impl Problem for Peaks {
    fn solution(&self, p: Point) -> Jet {
        let (wave, x, y) = (self.k * PI, self.k * p.x, self.k * p.y);
        let [sin_x, sin_y, cos_x, cos_y] = sin_pi([x, y, complement(x), complement(y)]);
        let background = Jet { value: cos_x * cos_y, gradient: point(sin_x * cos_y, cos_x * sin_y) * -wave };
        self.reaching(p).fold(background, |sum, (offset, value, s)| {
            sum + Jet { value, gradient: offset * (-2.0 * s * s * value) }
        })
    }

    fn load(&self, p: Point) -> f64 {
        let peaks = self.reaching(p).map(|(offset, value, s)| {
            let r2 = offset.norm_squared();
            -4.0 * value * s.powi(4) * (r2 + r2 * r2 - self.eps.powi(4))
        });
        let (wave, [cos_x, cos_y]) =
            (self.k * PI, sin_pi([complement(self.k * p.x), complement(self.k * p.y)]));
        2.0 * wave * wave * cos_x * cos_y + peaks.sum::<f64>()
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
