//! Sines, cosines and exponentials from a table and a short series.
//! In wasm, the standard library's functions would take most of the time of integrating a load or an error.

use std::f64::consts::{PI, TAU};

/// The number of table entries in a whole turn.
const STEPS: usize = 512;

/// Sines and cosines. All come from the first eighth of the turn, so that their symmetries and zeros are exact.
///
/// The compiler fills the tables: the mere chance of a call to fill them would slow every loop that reads them.
static SINES_AND_COSINES: [[f64; 2]; STEPS] = {
    let (mut table, mut step) = ([[0.0; 2]; STEPS], 0);
    while step < STEPS {
        table[step] = [sine(step), sine(step + STEPS / 4)];
        step += 1;
    }
    table
};

/// exp(−x) for x = 0, 1/16, 2/16, ….
static DECAYS: [f64; 768] = {
    let (mut table, mut step) = ([0.0; 768], 0);
    while step < table.len() {
        // exp(−x) = 2⁻ᵐ exp(−r), where r = x − m ln 2. The first part of ln 2 is so short that m times it is exact.
        const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
        let x = step as f64 / 16.0;
        let m = (x / LN_2[0]) as u64;
        let (r, mut sum, mut k) = (x - m as f64 * LN_2[0] - m as f64 * LN_2[1], 1.0, 20.0);
        while k > 0.0 {
            (sum, k) = (1.0 - sum * r / k, k - 1.0);
        }
        table[step] = sum * f64::from_bits((1023 - m) << 52);
        step += 1;
    }
    table
};

const fn sine(step: usize) -> f64 {
    let within = step % (STEPS / 2);
    let near = if within < STEPS / 4 { within } else { STEPS / 2 - within };
    let is_sine = near <= STEPS / 8;
    let x = TAU * (if is_sine { near } else { STEPS / 4 - near }) as f64 / STEPS as f64;
    // Horner's rule for the series of sin(x)/x, or else of cos(x).
    let (mut sum, mut k) = (1.0, if is_sine { 21.0 } else { 20.0 });
    while k > 1.0 {
        (sum, k) = (1.0 - sum * x * x / (k * (k - 1.0)), k - 2.0);
    }
    let size = if is_sine { x * sum } else { sum };
    if step % STEPS < STEPS / 2 { size } else { -size }
}

/// The last bits of the nearest whole number, and what is left over, for |x| < 2⁵¹.
#[inline(always)]
fn split(x: f64) -> (usize, f64) {
    const SHIFT: f64 = (3u64 << 51) as f64;
    let shifted = x + SHIFT;
    (shifted.to_bits() as usize, x - (shifted - SHIFT))
}

/// sin(πx) and cos(πx).
#[inline(always)]
pub fn sin_cos_pi(x: f64) -> [f64; 2] {
    let (step, rest) = split(x * (STEPS / 2) as f64);
    let ([sin, cos], t) = (SINES_AND_COSINES[step % STEPS], rest * (PI / (STEPS / 2) as f64));
    // sin t and cos t − 1. The terms that are left out are below 10⁻¹⁶.
    let t2 = t * t;
    let (rise, fall) = (t + t * t2 * (t2 * (1.0 / 120.0) - 1.0 / 6.0), t2 * (t2 * (1.0 / 24.0) - 0.5));
    [sin + (sin * fall + cos * rise), cos + (cos * fall - sin * rise)]
}

/// exp(−x), for x from 0 to 47.
#[inline(always)]
pub fn exp_negative(x: f64) -> f64 {
    let (step, rest) = split(16.0 * x);
    let (near, t) = (DECAYS[(step % 1024).min(DECAYS.len() - 1)], rest * (-1.0 / 16.0));
    let t2 = t * t;
    let tail = (1.0 / 24.0 + t * (1.0 / 120.0)) + t2 * (1.0 / 720.0 + t * (1.0 / 5040.0));
    near + near * (t + t2 * ((0.5 + t * (1.0 / 6.0)) + t2 * tail))
}
