//! Sines and cosines of multiples of π, several at once. In wasm the library's take most of the time of a load or an error.

use std::f64::consts::PI;

/// Of sin(πt)/t in powers of t². For |t| ≤ 1/2 the rest of the series is below 10⁻¹⁷.
const TAYLOR: [f64; 11] = {
    let (mut terms, mut k) = ([PI; 11], 1);
    while k < terms.len() {
        terms[k] = -terms[k - 1] * PI * PI / (2 * k * (2 * k + 1)) as f64;
        k += 1;
    }
    terms
};

/// The nearest whole number, for |x| < 2⁵¹.
#[inline(always)]
fn nearest(x: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (x + SHIFT) - SHIFT
}

/// sin(πx) for each x. With no branch in it, the compiler can vectorise it.
#[inline(always)]
pub fn sin_pi<const N: usize>(x: [f64; N]) -> [f64; N] {
    let mut t = [0.0; N];
    for i in 0..N {
        let n = nearest(x[i]);
        let sign = 1.0 - 4.0 * (n / 2.0 - nearest(n / 2.0)).abs();
        t[i] = sign * (x[i] - n);
    }
    let mut sums = [0.0; N];
    for term in TAYLOR.iter().rev() {
        (0..N).for_each(|i| sums[i] = sums[i] * (t[i] * t[i]) + term);
    }
    std::array::from_fn(|i| sums[i] * t[i])
}

/// What [`sin_pi`] takes to give cos(πx). It is even in x to the last bit.
#[inline(always)]
pub fn complement(x: f64) -> f64 {
    0.5 - x.abs()
}
