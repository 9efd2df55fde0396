//! The functions that a formula can call, under all their names.

use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10};

use crate::problem::dual::Dual;

pub struct Unary {
    /// The function's names in lower case, with the usual one first.
    pub names: &'static [&'static str],
    /// The function and its first two derivatives.
    pub derivatives: fn(f64) -> [f64; 3],
}

pub struct Binary {
    pub names: &'static [&'static str],
    pub apply: fn(Dual, Dual) -> Dual,
}

const fn unary(names: &'static [&'static str], derivatives: fn(f64) -> [f64; 3]) -> Unary {
    Unary { names, derivatives }
}

/// 1/φ and its derivatives, from those of φ.
fn reciprocal([value, first, second]: [f64; 3]) -> [f64; 3] {
    [1.0 / value, -first / (value * value), (2.0 * first * first - value * second) / value.powi(3)]
}

/// A function with these values below, at and above zero.
fn steps(x: f64, [below, at, above]: [f64; 3]) -> [f64; 3] {
    [x.partial_cmp(&0.0).map_or(x, |side| [below, at, above][(side as isize + 1) as usize]), 0.0, 0.0]
}

/// The derivative of erf.
fn bell(x: f64) -> f64 {
    FRAC_2_SQRT_PI * (-x * x).exp()
}

pub static UNARY: &[Unary] = &[
    unary(&["sin"], |x| [x.sin(), x.cos(), -x.sin()]),
    unary(&["cos"], |x| [x.cos(), -x.sin(), -x.cos()]),
    unary(&["tan"], |x| [x.tan(), x.cos().powi(-2), 2.0 * x.tan() * x.cos().powi(-2)]),
    unary(&["cot"], |x| [1.0 / x.tan(), -x.sin().powi(-2), 2.0 * x.cos() * x.sin().powi(-3)]),
    unary(&["sec"], |x| reciprocal([x.cos(), -x.sin(), -x.cos()])),
    unary(&["csc", "cosec"], |x| reciprocal([x.sin(), x.cos(), -x.sin()])),
    unary(&["asin", "arcsin"], |x| [x.asin(), (1.0 - x * x).powf(-0.5), x * (1.0 - x * x).powf(-1.5)]),
    unary(&["acos", "arccos"], |x| [x.acos(), -(1.0 - x * x).powf(-0.5), -x * (1.0 - x * x).powf(-1.5)]),
    unary(&["atan", "arctan"], |x| [x.atan(), 1.0 / (1.0 + x * x), -2.0 * x / (1.0 + x * x).powi(2)]),
    unary(&["sinh"], |x| [x.sinh(), x.cosh(), x.sinh()]),
    unary(&["cosh"], |x| [x.cosh(), x.sinh(), x.cosh()]),
    unary(&["tanh"], |x| [x.tanh(), x.cosh().powi(-2), -2.0 * x.tanh() * x.cosh().powi(-2)]),
    unary(&["coth"], |x| [1.0 / x.tanh(), -x.sinh().powi(-2), 2.0 / x.tanh() * x.sinh().powi(-2)]),
    unary(&["sech"], |x| [1.0, -x.tanh(), 2.0 * x.tanh().powi(2) - 1.0].map(|factor| factor / x.cosh())),
    unary(&["csch"], |x| {
        [1.0, -1.0 / x.tanh(), 2.0 * x.tanh().powi(-2) - 1.0].map(|factor| factor / x.sinh())
    }),
    unary(&["asinh", "arcsinh", "arsinh"], |x| {
        [x.asinh(), (x * x + 1.0).powf(-0.5), -x * (x * x + 1.0).powf(-1.5)]
    }),
    unary(&["acosh", "arccosh", "arcosh"], |x| {
        [x.acosh(), (x * x - 1.0).powf(-0.5), -x * (x * x - 1.0).powf(-1.5)]
    }),
    unary(&["atanh", "arctanh", "artanh"], |x| {
        [x.atanh(), 1.0 / (1.0 - x * x), 2.0 * x / (1.0 - x * x).powi(2)]
    }),
    unary(&["exp"], |x| [x.exp(); 3]),
    unary(&["expm1"], |x| [x.exp_m1(), x.exp(), x.exp()]),
    unary(&["ln", "log"], |x| [x.ln(), 1.0 / x, -1.0 / (x * x)]),
    unary(&["log1p"], |x| [x.ln_1p(), 1.0 / (1.0 + x), -(1.0 + x).powi(-2)]),
    unary(&["log10"], |x| [x.log10(), 1.0 / (x * LN_10), -1.0 / (x * x * LN_10)]),
    unary(&["log2"], |x| [x.log2(), 1.0 / (x * LN_2), -1.0 / (x * x * LN_2)]),
    unary(&["sqrt"], |x| [x.sqrt(), 0.5 / x.sqrt(), -0.25 / (x * x.sqrt())]),
    unary(&["cbrt", "cuberoot"], |x| [x.cbrt(), x.cbrt().powi(-2) / 3.0, -2.0 / 9.0 * x.cbrt().powi(-5)]),
    unary(&["abs", "fabs", "absolute"], |x| [x.abs(), x.signum(), 0.0]),
    unary(&["erf"], |x| [libm::erf(x), bell(x), -2.0 * x * bell(x)]),
    unary(&["erfc"], |x| [libm::erfc(x), -bell(x), 2.0 * x * bell(x)]),
    unary(&["floor"], |x| [x.floor(), 0.0, 0.0]),
    unary(&["ceil", "ceiling"], |x| [x.ceil(), 0.0, 0.0]),
    unary(&["round"], |x| [x.round(), 0.0, 0.0]),
    unary(&["sign", "sgn"], |x| steps(x, [-1.0, 0.0, 1.0])),
    unary(&["step"], |x| steps(x, [0.0, 0.0, 1.0])),
    unary(&["heaviside", "heavisidetheta"], |x| steps(x, [0.0, 0.5, 1.0])),
    unary(&["unitstep"], |x| steps(x, [0.0, 1.0, 1.0])),
];

pub static BINARY: &[Binary] = &[
    Binary {
        names: &["min", "minimum", "fmin", "min_value"],
        apply: |a, b| if a.value <= b.value || a.value.is_nan() { a } else { b },
    },
    Binary {
        names: &["max", "maximum", "fmax", "max_value"],
        apply: |a, b| if a.value >= b.value || a.value.is_nan() { a } else { b },
    },
    Binary { names: &["atan2", "arctan2", "atan_2"], apply: Dual::atan2 },
    Binary { names: &["hypot"], apply: |a, b| (a * a + b * b).pow(Dual::constant(0.5)) },
    Binary { names: &["mod"], apply: |a, b| a + b * Dual::constant(-(a.value / b.value).floor()) },
    Binary { names: &["fmod"], apply: |a, b| a + b * Dual::constant(-(a.value / b.value).trunc()) },
    // NumPy's, whose second argument is the value at zero.
    Binary { names: &["heaviside"], apply: |a, b| Dual::constant(steps(a.value, [0.0, b.value, 1.0])[0]) },
];
