//! Whether a grid resolves the coefficient a.
//!
//! A linear function sees only the arithmetic mean of a over a triangle, whereas a flux across layers within the triangle
//! meets the harmonic mean. Their ratio less 1 is about the squared relative error that the triangle makes in the gradient.

/// A grid resolves a if the mean of that excess over Ω is below this, which stands for an error of 10%.
const RESOLVED: f64 = 0.01;

#[derive(Debug, Clone, Copy, Default)]
pub struct Variation {
    excess: f64,
    area: f64,
}

impl Variation {
    /// Adds a triangle, by the value of a and the weight at each of its quadrature points.
    pub fn add_triangle(&mut self, samples: impl IntoIterator<Item = (f64, f64)>) {
        let add = |[area, sum, inverse]: [f64; 3], (a, weight): (f64, f64)| {
            [area + weight, sum + weight * a, inverse + weight / a]
        };
        let [area, sum, inverse] = samples.into_iter().fold([0.0; 3], add);
        self.excess += sum * inverse / area - area;
        self.area += area;
    }

    pub fn is_resolved(&self) -> bool {
        self.excess <= RESOLVED * self.area
    }
}
