//! Winding channels that run from left to right, as old river beds do in rock.
//!
//! Lengths are in units of ε. The plane is cut into horizontal lanes, and one channel winds about the middle of each. It strays
//! into the lanes beside its own, so channels cross. Those of even lanes never end, and the others come in stretches.

use crate::linalg::eigen::random;

/// How far a channel strays from the middle of its lane, in lanes.
const STRAY: f64 = 1.5;
/// The background conducts by the contrast to a power between 0 and this.
const ROUGHNESS: f64 = 0.15;

/// The independent random numbers of a lane.
#[derive(Clone, Copy)]
enum Draw {
    Shift,
    Width,
    Course,
    Meander,
    Stretch,
    Background,
}

/// The conductivity of the square of side ε = 1/`periods` in this column and row.
pub fn conductivity(seed: u32, contrast: f64, periods: usize, [column, row]: [i64; 2]) -> f64 {
    let middle = periods as f64 / 2.0;
    // A smaller ε gives both more channels and more room between them.
    let spacing = 1.15 * libm::sqrt(periods as f64);
    // Lane 0 lies about y = ½, and its channel stays within 0 < y < 1.
    let stray = (STRAY * spacing).min(0.7 * middle);
    let lane_at = |offset: f64| (row as f64 + offset - middle) / spacing;
    let lanes = lane_at(-stray - 1.0).ceil() as i64..=lane_at(stray + 1.0).floor() as i64;
    let channel = |lane: i64| Channel { seed, lane, middle: middle + lane as f64 * spacing, spacing, stray };
    if lanes.map(channel).any(|channel| channel.covers(column, row)) {
        return contrast;
    }
    // The background has streaks along x, each one square high.
    let streak = channel(row).noise(Draw::Background, column as f64 / 4.0);
    libm::pow(contrast, ROUGHNESS * (streak + 1.0) / 2.0)
}

struct Channel {
    seed: u32,
    lane: i64,
    /// The height of the lane's middle.
    middle: f64,
    /// The height of a lane.
    spacing: f64,
    stray: f64,
}

impl Channel {
    /// In each column a channel covers the rows from where it enters to where it leaves. Neighbouring columns so share a row,
    /// which connects their squares through an edge.
    fn covers(&self, column: i64, row: i64) -> bool {
        let (x, y) = (column as f64, row as f64);
        let [enters, leaves] = [x, x + 1.0].map(|x| self.height(x));
        let is_within =
            |width: f64| (enters.min(leaves).floor()..=(enters.max(leaves) + width).floor()).contains(&y);
        // Wide channels would fill narrow lanes.
        let widest = (self.spacing / 5.0 - 1.0).clamp(0.0, 1.0);
        is_within(widest)
            && is_within(widest * (0.7 + self.draw(Draw::Width, 0)).clamp(0.0, 1.0))
            && (self.lane % 2 == 0 || self.noise(Draw::Stretch, x / (2.0 * self.spacing)) > -0.2)
    }

    /// The height of the channel's lower bank: a slow course, with meanders on it.
    fn height(&self, x: f64) -> f64 {
        let course = self.noise(Draw::Course, x / (2.8 * self.spacing));
        let meander = self.noise(Draw::Meander, x / (0.8 * self.spacing));
        self.middle + self.stray * (0.7 * course + 0.3 * meander)
    }

    /// A smooth function with values in (−1, 1), which joins random numbers that stand 1 apart.
    fn noise(&self, draw: Draw, x: f64) -> f64 {
        let x = x + self.draw(Draw::Shift, draw as i64);
        let (knot, t) = (x.floor() as i64, x - x.floor());
        let [left, right] = [knot, knot + 1].map(|knot| self.draw(draw, knot));
        left + (right - left) * t * t * (3.0 - 2.0 * t)
    }

    /// A random number in (−1, 1). The index has 31 bits, so it is the same in wasm.
    fn draw(&self, draw: Draw, knot: i64) -> f64 {
        let stream = self.seed.wrapping_mul(0x85eb_ca6b) ^ (self.lane as u32).wrapping_mul(0x9e37_79b1);
        random(stream.into(), ((knot & 0xfff_ffff) << 3) as usize + draw as usize)
    }
}
