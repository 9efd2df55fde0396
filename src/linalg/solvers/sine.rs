//! The discrete sine transform of many columns at once, through a mixed-radix fast Fourier transform.
//!
//! For an even n, the odd modes are a cosine transform of the sums xⱼ + xₙ₋ⱼ, which is one Fourier transform of length n/2
//! (Makhoul, 1980). The even modes are the sine transform of the differences, which is half as long.
//!
//! It is written here for size: rustfft 6.4 adds 57 kB to the gzipped page, and rustdct 0.7 adds 93 kB.

use std::f64::consts::TAU;

/// The number of columns in each of the real and the imaginary part of one transform, for the compiler to vectorise over.
const LANES: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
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
    fn plus(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }

    #[inline(always)]
    fn sum_and_difference(self, other: Self) -> [Self; 2] {
        [self.plus(other), self.zip(other, |a, b| a - b)]
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        self.zip(self, |x, _| factor * x)
    }

    #[inline(always)]
    fn times_i(self) -> Self {
        Self { re: self.scaled(-1.0).im, im: self.re }
    }

    /// Reads the first entries of a row.
    #[inline(always)]
    fn read(row: &[f64]) -> Self {
        let lanes: [f64; 2 * LANES] = match row.first_chunk() {
            Some(full) => *full,
            None => std::array::from_fn(|i| row.get(i).copied().unwrap_or(0.0)),
        };
        Self { re: std::array::from_fn(|i| lanes[i]), im: std::array::from_fn(|i| lanes[LANES + i]) }
    }

    #[inline(always)]
    fn write(self, row: &mut [f64]) {
        let lanes: [f64; 2 * LANES] =
            std::array::from_fn(|i| if i < LANES { self.re[i] } else { self.im[i - LANES] });
        match row.first_chunk_mut() {
            Some(full) => *full = lanes,
            None => {
                (0..2 * LANES).for_each(|i| row.get_mut(i).into_iter().for_each(|entry| *entry = lanes[i]))
            }
        }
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
    /// exp(−2πi t / 2n).
    roots: Vec<[f64; 2]>,
}

fn radices(mut len: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let radix = [4].into_iter().chain(2..=len).find(|&radix| len.is_multiple_of(radix))?;
        len /= radix;
        Some(radix)
    })
}

impl SineTransform {
    pub fn new(n: usize) -> Self {
        let root = |t: usize| (-TAU * t as f64 / (2 * n) as f64).sin_cos();
        Self { n, roots: (0..2 * n).map(root).map(|(sin, cos)| [cos, sin]).collect() }
    }

    /// The work per entry, in units of about a nanosecond. A large prime factor makes it large.
    pub fn cost(n: usize) -> usize {
        radices(2 * n).map(|radix| if radix % 2 == 0 { 1 } else { radix }).sum()
    }

    /// sin(π t / n).
    pub fn sine(&self, t: usize) -> f64 {
        -self.roots[t % (2 * self.n)][1]
    }

    /// Transforms each column of `data`, which holds n − 1 rows of `width` one after the other.
    pub fn apply(&self, data: &mut [f64], width: usize) {
        let longest = (self.n / 2).max(2 * (self.n >> self.n.trailing_zeros()));
        let [mut x, mut values, mut spare] =
            [self.n + 1, longest, longest].map(|len| vec![Pack::default(); len]);
        for first in (0..width).step_by(2 * LANES) {
            let row = |j: usize| (j - 1) * width + first..j * width;
            (1..self.n).for_each(|j| x[j] = Pack::read(&data[row(j)]));
            // A source on an interface leaves most columns zero but where it crosses them.
            let mut filled = (1..self.n).filter(|&j| x[j] != Pack::default());
            let Some(one) = filled.next() else { continue };
            if let (other, None) = (filled.next().unwrap_or(0), filled.next()) {
                let mut turns = [0; 2];
                for k in 1..self.n {
                    let [a, b] = [turns[0] + one, turns[1] + other];
                    turns = [a, b].map(|turn| if turn < 2 * self.n { turn } else { turn - 2 * self.n });
                    let [s, t] = turns.map(|turn| -self.roots[turn][1]);
                    x[one].scaled(s).plus(x[other].scaled(t)).write(&mut data[row(k)]);
                }
                continue;
            }
            // Mode k of what is left to do is mode k · step of the whole.
            let (mut n, mut step) = (self.n, 1);
            while n.is_multiple_of(2) {
                let half = n / 2;
                for (j, value) in values[..half].iter_mut().enumerate() {
                    let [inner, outer] = [x[half - j].plus(x[half + j]), x[j].plus(x[n - j])];
                    *value = inner.plus(outer.times_i()).times(self.roots[j * step].map(|part| part / 2.0));
                }
                (1..=half).for_each(|j| x[j] = x[j].sum_and_difference(x[n - j])[1]);
                self.fourier(half, &mut values, &mut spare);
                for k in 0..half {
                    let mode = if k % 2 == 0 { values[k / 2] } else { values[half - 1 - k / 2].scaled(-1.0) };
                    mode.write(&mut data[row((2 * k + 1) * step)]);
                }
                (n, step) = (half, 2 * step);
            }
            // The Fourier transform of an odd sequence is −2i times its sine transform.
            (0..=n).for_each(|j| (values[(2 * n - j) % (2 * n)], values[j]) = (x[j].scaled(-1.0), x[j]));
            self.fourier(2 * n, &mut values, &mut spare);
            (1..n).for_each(|k| values[k].times_i().scaled(0.5).write(&mut data[row(k * step)]));
        }
    }

    /// The Fourier transform of the first `len` values, where `len` divides 2n. Stockham's algorithm needs no reordering.
    fn fourier(&self, len: usize, values: &mut Vec<Pack>, spare: &mut Vec<Pack>) {
        let (unit, mut stride) = (2 * self.n / len, 1);
        for radix in radices(len) {
            let (gap, from, to) = (len / radix, &values[..len], &mut spare[..len]);
            for p in 0..gap / stride {
                let twiddled =
                    |k: usize, x: Pack| if p == 0 { x } else { x.times(self.roots[p * k * stride * unit]) };
                for q in 0..stride {
                    let (input, first) = (|j: usize| from[q + stride * p + j * gap], q + stride * radix * p);
                    match radix {
                        2 => {
                            let [a, b] = input(0).sum_and_difference(input(1));
                            (to[first], to[first + stride]) = (a, twiddled(1, b));
                        }
                        4 => {
                            let ([even, lag], [odd, lead]) = (
                                input(0).sum_and_difference(input(2)),
                                input(1).sum_and_difference(input(3)),
                            );
                            let ([a, c], [d, b]) =
                                (even.sum_and_difference(odd), lag.sum_and_difference(lead.times_i()));
                            to[first] = a;
                            to[first + stride] = twiddled(1, b);
                            to[first + 2 * stride] = twiddled(2, c);
                            to[first + 3 * stride] = twiddled(3, d);
                        }
                        _ => {
                            for k in 0..radix {
                                let (mut sum, mut turn) = (input(0), 0);
                                for j in 1..radix {
                                    turn = if turn + k >= radix { turn + k - radix } else { turn + k };
                                    sum = sum.plus(input(j).times(self.roots[turn * gap * unit]));
                                }
                                to[first + k * stride] = twiddled(k, sum);
                            }
                        }
                    }
                }
            }
            std::mem::swap(values, spare);
            stride *= radix;
        }
    }
}
