//! Scalar products and sums of plain slices, written so that the compiler uses SIMD.

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // With eight partial sums, no addition waits for the previous one.
    let ((a, last_of_a), (b, last_of_b)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + a[i] * b[i]);
    }
    let halves: [f64; 4] = std::array::from_fn(|i| sums[i] + sums[i + 4]);
    let rest: f64 = last_of_a.iter().zip(last_of_b).map(|(a, b)| a * b).sum();
    (halves[0] + halves[2]) + (halves[1] + halves[3]) + rest
}

/// Adds `factor` times `x` to `sum`.
#[inline]
pub fn add_multiple(sum: &mut [f64], factor: f64, x: &[f64]) {
    let ((sum, last_of_sum), (x, last_of_x)) = (sum.as_chunks_mut::<8>(), x.as_chunks::<8>());
    for (sum, x) in sum.iter_mut().zip(x) {
        *sum = std::array::from_fn(|i| sum[i] + factor * x[i]);
    }
    last_of_sum.iter_mut().zip(last_of_x).for_each(|(sum, x)| *sum += factor * x);
}
