//! Automatic differentiation: a value that carries its gradient and its Laplacian.
//!
//! num-dual 0.16 carries the whole Hessian. In wasm it is 10 to 30% slower on polynomials and 15% faster on sines and
//! exponentials, and it gives NaN for x^2.5 at 0 and for atan2 on the y axis, where grids have nodes.

use std::ops::{Add, Mul, Neg};

use crate::mesh::{Point, point};

#[derive(Debug, Clone, Copy, Default)]
pub struct Dual {
    pub value: f64,
    pub gradient: Point,
    pub laplacian: f64,
}

impl Dual {
    pub fn constant(value: f64) -> Self {
        Self { value, ..Self::default() }
    }

    pub fn coordinate(p: Point, axis: usize) -> Self {
        Self { value: p[axis], gradient: Point::ith(axis, 1.0), laplacian: 0.0 }
    }

    /// The distance and the angle in [0, 2π) of a point at this offset from a centre.
    pub fn polar(offset: Point) -> [Self; 2] {
        // At the centre itself, the derivatives are those just beside it.
        let beside = if offset == Point::zeros() { point(1e-100, 0.0) } else { offset };
        let (r, angle) = (beside.x.hypot(beside.y), offset.y.atan2(offset.x));
        let angle = if angle < -1e-12 { angle + std::f64::consts::TAU } else { angle.max(0.0) };
        [
            Self { value: offset.norm(), gradient: beside / r, laplacian: 1.0 / r },
            Self { value: angle, gradient: point(-beside.y, beside.x) / (r * r), laplacian: 0.0 },
        ]
    }

    fn is_constant(&self) -> bool {
        self.gradient == Point::zeros() && self.laplacian == 0.0
    }

    /// The chain rule: φ of this number, given φ, φ′ and φ″ at its value.
    pub fn chain(self, [value, first, second]: [f64; 3]) -> Self {
        if self.is_constant() {
            return Self::constant(value);
        }
        Self {
            value,
            gradient: self.gradient * first,
            laplacian: first * self.laplacian + second * self.gradient.norm_squared(),
        }
    }

    pub fn pow(self, exponent: Self) -> Self {
        let (x, n) = (self.value, exponent.value);
        if !exponent.is_constant() {
            let logarithm = exponent * self.chain([x.ln(), 1.0 / x, -1.0 / (x * x)]);
            return logarithm.chain([x.powf(n); 3]);
        }
        let term = |factor: f64, n: f64| if factor == 0.0 { 0.0 } else { factor * Self::power(x, n) };
        self.chain([term(1.0, n), term(n, n - 1.0), term(n * (n - 1.0), n - 2.0)])
    }

    /// xⁿ. A small whole exponent takes a few multiplications.
    pub fn power(x: f64, n: f64) -> f64 {
        if n.fract() == 0.0 && n.abs() < 64.0 { x.powi(n as i32) } else { x.powf(n) }
    }

    pub fn atan2(self, x: Self) -> Self {
        let slope = if x.value.abs() >= self.value.abs() {
            self * x.pow(Self::constant(-1.0))
        } else {
            -x * self.pow(Self::constant(-1.0))
        };
        let damping = 1.0 / (1.0 + slope.value * slope.value);
        slope.chain([self.value.atan2(x.value), damping, -2.0 * slope.value * damping * damping])
    }
}

impl Add for Dual {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            gradient: self.gradient + other.gradient,
            laplacian: self.laplacian + other.laplacian,
        }
    }
}

impl Neg for Dual {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, gradient: -self.gradient, laplacian: -self.laplacian }
    }
}

impl Mul for Dual {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            gradient: self.gradient * other.value + other.gradient * self.value,
            laplacian: self.laplacian * other.value
                + other.laplacian * self.value
                + 2.0 * self.gradient.dot(&other.gradient),
        }
    }
}
