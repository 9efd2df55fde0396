//! The values of an expression without their derivatives, at several points at once.
//!
//! Integrating a coefficient on a fine mesh takes millions of values and no derivatives. With many points in one walk of
//! the tree, the walk costs next to nothing, and the arithmetic runs in loops that the compiler turns into SIMD.

use std::array::from_fn;

use super::expression::{Expression, Operator, Variable};
use crate::problem::dual::Dual;

impl Operator {
    fn values<const N: usize>(self, a: [f64; N], b: [f64; N]) -> [f64; N] {
        match self {
            Self::Add => from_fn(|i| a[i] + b[i]),
            Self::Subtract => from_fn(|i| a[i] - b[i]),
            Self::Multiply => from_fn(|i| a[i] * b[i]),
            Self::Divide => from_fn(|i| a[i] / b[i]),
            Self::Power => from_fn(|i| Dual::power(a[i], b[i])),
            _ => from_fn(|i| self.apply(Dual::constant(a[i]), Dual::constant(b[i])).value),
        }
    }
}

impl Expression {
    /// The values that [`evaluate`](Self::evaluate) gives at `N` points. `variable` returns a variable's values there.
    pub fn values<const N: usize>(&self, variable: &impl Fn(Variable) -> [f64; N]) -> [f64; N] {
        match self {
            Self::Number(number) => [*number; N],
            Self::Variable(name) => variable(*name),
            Self::Negative(inner) => inner.values(variable).map(|x| -x),
            Self::Infix(operator, pair) => match (operator, &pair[1]) {
                (Operator::Power, Self::Number(2.0)) => pair[0].values(variable).map(|x| x * x),
                _ => operator.values(pair[0].values(variable), pair[1].values(variable)),
            },
            Self::Unary(function, inner) => inner.values(variable).map(|x| (function.derivatives)(x)[0]),
            Self::Binary(function, pair) => {
                let (a, b) = (pair[0].values(variable), pair[1].values(variable));
                from_fn(|i| (function.apply)(Dual::constant(a[i]), Dual::constant(b[i])).value)
            }
            Self::Choice(parts) => {
                let [condition, then, otherwise] = [0, 1, 2].map(|part| parts[part].values(variable));
                from_fn(|i| match condition[i] {
                    unknown if unknown.is_nan() => unknown,
                    0.0 => otherwise[i],
                    _ => then[i],
                })
            }
            Self::Chain(first, rest) => {
                let (mut left, mut all) = (first.values(variable), [1.0; N]);
                for (comparison, right) in rest {
                    let right = right.values(variable);
                    (all, left) = (Operator::And.values(all, comparison.values(left, right)), right);
                }
                all
            }
        }
    }
}
