//! The discrete sine transform of many columns at once, through a mixed-radix fast Fourier transform.
//!
//! It is written here for size. rustfft 6.4 adds 57 kB to the gzipped page, for a transform that is 1.3 to 1.5 times as
//! fast and takes a few per cent of a solve. rustdct 0.7 adds 93 kB and is slower.

use std::f64::consts::TAU;

/// Columns in each of the real and the imaginary part of one transform, for the compiler to vectorise over.
const LANES: usize = 4;

#[derive(Clone, Copy, Default)]
struct Pack {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Pack {
    #[inline(always)]
    fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let each = |a: [f64; LANES], b: [f64; LANES]| std::array::from_fn(|i| operation(a[i], b[i]));
        Self { re: each(self.re, other.re), im: each(self.im, other.im) }
    }

    #[inline(always)]
    fn sum_and_difference(self, other: Self) -> [Self; 2] {
        [self.zip(other, |a, b| a + b), self.zip(other, |a, b| a - b)]
    }

    #[inline(always)]
    fn times(self, [cos, sin]: [f64; 2]) -> Self {
        Self {
            re: std::array::from_fn(|i| self.re[i] * cos - self.im[i] * sin),
            im: std::array::from_fn(|i| self.re[i] * sin + self.im[i] * cos),
        }
    }
}

/// X_k = Σ_j x_j sin(π j k / n) for j and k from 1 to n − 1. Done twice, it multiplies by n/2.
pub struct SineTransform {
    n: usize,
    /// The factors of 2n.
    radices: Vec<usize>,
    /// exp(−2πi t / 2n).
    roots: Vec<[f64; 2]>,
}

fn radices(mut len: usize) -> Vec<usize> {
    let mut radices = Vec::new();
    for radix in [4].into_iter().chain(2..=len) {
        while len.is_multiple_of(radix) {
            radices.push(radix);
            len /= radix;
        }
    }
    radices
}

impl SineTransform {
    pub fn new(n: usize) -> Self {
        let root = |t: usize| (-TAU * t as f64 / (2 * n) as f64).sin_cos();
        Self {
            n,
            radices: radices(2 * n),
            roots: (0..2 * n).map(root).map(|(sin, cos)| [cos, sin]).collect(),
        }
    }

    /// The work per entry, in units of about a nanosecond. A large prime factor makes it large.
    pub fn cost(n: usize) -> usize {
        radices(2 * n).iter().map(|&radix| if radix % 2 == 0 { 1 } else { radix }).sum()
    }

    /// sin(π t / n).
    pub fn sine(&self, t: usize) -> f64 {
        -self.roots[t % (2 * self.n)][1]
    }

    /// Transforms each column of `data`, which holds n − 1 rows of `width` one after the other.
    pub fn apply(&self, data: &mut [f64], width: usize) {
        let (mut values, mut spare) = (vec![Pack::default(); 2 * self.n], vec![Pack::default(); 2 * self.n]);
        for first in (0..width).step_by(2 * LANES) {
            let count = (width - first).min(2 * LANES);
            (values[0], values[self.n]) = Default::default();
            // The Fourier transform of an odd sequence a + ib is −2i A + 2 B.
            for (j, row) in (1..).zip(data.chunks(width)) {
                let lane = |i: usize| if i < count { row[first + i] } else { 0.0 };
                values[j] =
                    Pack { re: std::array::from_fn(lane), im: std::array::from_fn(|i| lane(LANES + i)) };
                values[2 * self.n - j] = values[j].zip(values[j], |a, _| -a);
            }
            self.fourier(&mut values, &mut spare);
            for (pack, row) in values[1..].iter().zip(data.chunks_mut(width)) {
                let both = [pack.im.map(|x| -0.5 * x), pack.re.map(|x| 0.5 * x)];
                row[first..first + count].copy_from_slice(&both.as_flattened()[..count]);
            }
        }
    }

    /// Stockham's algorithm, which needs no reordering.
    fn fourier(&self, values: &mut Vec<Pack>, spare: &mut Vec<Pack>) {
        let (len, mut stride) = (2 * self.n, 1);
        for &radix in &self.radices {
            let gap = len / radix;
            for p in 0..gap / stride {
                let twiddle = |k: usize| self.roots[p * k * stride];
                for q in 0..stride {
                    let (input, first) =
                        (|j: usize| values[q + stride * p + j * gap], q + stride * radix * p);
                    if radix == 4 {
                        let ([even, lag], [odd, lead]) =
                            (input(0).sum_and_difference(input(2)), input(1).sum_and_difference(input(3)));
                        let turned = Pack { re: lead.im, im: lead.re.map(|x| -x) };
                        let ([a, c], [b, d]) = (even.sum_and_difference(odd), lag.sum_and_difference(turned));
                        spare[first] = a;
                        spare[first + stride] = b.times(twiddle(1));
                        spare[first + 2 * stride] = c.times(twiddle(2));
                        spare[first + 3 * stride] = d.times(twiddle(3));
                        continue;
                    }
                    for k in 0..radix {
                        let (mut sum, mut turn) = (input(0), 0);
                        for j in 1..radix {
                            turn = if turn + k >= radix { turn + k - radix } else { turn + k };
                            sum = sum.zip(input(j).times(self.roots[turn * gap]), |a, b| a + b);
                        }
                        spare[first + k * stride] = sum.times(twiddle(k));
                    }
                }
            }
            std::mem::swap(values, spare);
            stride *= radix;
        }
    }
}
