//! The papers' test problem: narrow peaks on a smooth background.
//!
//! u = cos(kπx) cos(kπy) + η Σ exp(1/ε² − 1/(ε² − r²)) for r < ε, with r measured from each centre.

use std::any::Any;
use std::f64::consts::PI;

use super::Problem;
use super::wave::{exp_negative, sin_cos_pi};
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

    /// Visits each peak that reaches `p`, with the offset from its centre, its value, and s = 1/(ε² − r²).
    #[inline(always)]
    fn reaching(&self, p: Point, mut visit: impl FnMut(Point, f64, f64)) {
        let eps2 = self.eps * self.eps;
        for offset in self.centres.iter().map(|centre| p - centre) {
            // The decay s − 1/ε² as one quotient, so that nothing overflows or cancels.
            let r2 = offset.norm_squared();
            let below = eps2 * (eps2 - r2);
            if r2 < NEGLIGIBLE * below {
                let per = 1.0 / below;
                visit(offset, self.eta * exp_negative(r2 * per), eps2 * per);
            }
        }
    }

    /// The sine and the cosine of kπx, and those of kπy.
    #[inline(always)]
    fn waves(&self, p: Point) -> [[f64; 2]; 2] {
        [sin_cos_pi(self.k * p.x), sin_cos_pi(self.k * p.y)]
    }
}

impl Problem for Peaks {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    #[inline(always)]
    fn solution(&self, p: Point) -> Jet {
        let [[sin_x, cos_x], [sin_y, cos_y]] = self.waves(p);
        let mut u =
            Jet { value: cos_x * cos_y, gradient: point(sin_x * cos_y, cos_x * sin_y) * -(self.k * PI) };
        self.reaching(p, |offset, value, s| u = u + Jet { value, gradient: offset * (-2.0 * s * s * value) });
        u
    }

    #[inline(always)]
    fn load(&self, p: Point) -> f64 {
        let [[_, cos_x], [_, cos_y]] = self.waves(p);
        let mut f = 2.0 * (self.k * PI).powi(2) * (cos_x * cos_y);
        self.reaching(p, |offset, value, s| {
            let r2 = offset.norm_squared();
            f -= 4.0 * value * s.powi(4) * (r2 + r2 * r2 - self.eps.powi(4));
        });
        f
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
