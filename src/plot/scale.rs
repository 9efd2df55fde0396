//! Maps from values to places along an axis or a colour bar.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Warp {
    Linear,
    Log,
    /// Linear for values much smaller than `knee` and logarithmic for larger ones, of either sign.
    Symlog {
        knee: f64,
    },
    /// Logarithmic in the distance from 1, for rates.
    Gap,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Scale {
    pub min: f64,
    pub max: f64,
    pub warp: Warp,
}

impl Warp {
    fn apply(self, x: f64) -> f64 {
        match self {
            Self::Linear => x,
            Self::Log => x.log2(),
            Self::Symlog { knee } => (1.0 + x.abs() / knee).log2().copysign(x),
            Self::Gap => -(1.0 - x).max(1e-16).log2(),
        }
    }

    fn invert(self, t: f64) -> f64 {
        match self {
            Self::Linear => t,
            Self::Log => t.exp2(),
            Self::Symlog { knee } => (knee * (t.abs().exp2() - 1.0)).copysign(t),
            Self::Gap => 1.0 - (-t).exp2(),
        }
    }
}

impl Scale {
    /// A scale from `min` to `max`. A range without extent is widened, so that a constant can be drawn.
    pub fn new(min: f64, max: f64, warp: Warp) -> Self {
        let (low, high) = (warp.apply(min), warp.apply(max));
        if high - low > 1e-9 * low.abs().max(high.abs()) {
            return Self { min, max, warp };
        }
        let centre = if low.is_finite() { low } else { 0.0 };
        let margin = if warp == Warp::Linear && centre != 0.0 { centre.abs() / 10.0 } else { 1.0 };
        Self { min: warp.invert(centre - margin), max: warp.invert(centre + margin), warp }
    }

    pub fn linear(min: f64, max: f64) -> Self {
        Self::new(min, max, Warp::Linear)
    }

    pub fn log(min: f64, max: f64) -> Self {
        Self::new(min, max, Warp::Log)
    }

    /// A scale for rates from 0 to `max`.
    pub fn near_one(max: f64) -> Self {
        Self::new(0.0, max, Warp::Gap)
    }

    /// A value's position along the scale: 0 at `min` and 1 at `max`.
    pub fn place(&self, x: f64) -> f64 {
        let low = self.warp.apply(self.min);
        (self.warp.apply(x) - low) / (self.warp.apply(self.max) - low)
    }

    /// The inverse of [`place`](Self::place).
    pub fn value(&self, place: f64) -> f64 {
        let low = self.warp.apply(self.min);
        self.warp.invert(low + place * (self.warp.apply(self.max) - low))
    }

    /// The scale, lengthened by this fraction at each end.
    pub fn padded(&self, fraction: f64) -> Self {
        Self { min: self.value(-fraction), max: self.value(1.0 + fraction), warp: self.warp }
    }

    /// [`place`](Self::place) to within a fraction of a colour step, and fast enough for every pixel.
    pub fn quick_place(&self) -> impl Fn(f32) -> f32 + use<> {
        let knee = if let Warp::Symlog { knee } = self.warp { Some(1.0 / knee as f32) } else { None };
        let low = self.warp.apply(self.min);
        let (low, stretch) = (low as f32, (1.0 / (self.warp.apply(self.max) - low)) as f32);
        move |x| (knee.map_or(x, |per_knee| quick_log2(1.0 + x.abs() * per_knee).copysign(x)) - low) * stretch
    }
}

/// log₂ x for x ≥ 1, to within 10⁻³: the exponent's bits, and a cubic in the mantissa.
fn quick_log2(x: f32) -> f32 {
    let bits = x.to_bits();
    let m = f32::from_bits(bits & 0x007f_ffff | 0x3f80_0000) - 1.0;
    (bits >> 23) as f32 - 127.0 + m * (1.422_865 + m * (-0.582_085 + m * 0.159_22))
}
