//! A formula as a tree, and its value.

use super::functions::{Binary, Unary};
use crate::problem::dual::Dual;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variable {
    X,
    Y,
    R,
    Theta,
    Eps,
    Eta,
    K,
    Pi,
    E,
}

impl Variable {
    pub const ALL: [Self; 9] =
        [Self::X, Self::Y, Self::R, Self::Theta, Self::Eps, Self::Eta, Self::K, Self::Pi, Self::E];

    pub fn name(self) -> &'static str {
        ["x", "y", "r", "theta", "eps", "eta", "k", "pi", "e"][self as usize]
    }

    pub fn is_coordinate(self) -> bool {
        matches!(self, Self::X | Self::Y | Self::R | Self::Theta)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// How tightly a part of a formula holds together, from loose to tight.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Operator {
    pub fn precedence(self) -> Precedence {
        match self {
            Self::Or => Precedence::Or,
            Self::And => Precedence::And,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide => Precedence::Product,
            Self::Power => Precedence::Power,
            _ => Precedence::Comparison,
        }
    }

    pub(super) fn apply(self, a: Dual, b: Dual) -> Dual {
        let (x, y) = (a.value, b.value);
        let holds = match self {
            Self::Add => return a + b,
            Self::Subtract => return a + -b,
            Self::Multiply => return a * b,
            Self::Divide => return Dual { value: x / y, ..a * b.pow(Dual::constant(-1.0)) },
            Self::Power => return a.pow(b),
            // As in programs, a first condition may guard a second one that has no value.
            Self::Or if x.abs() > 0.0 => true,
            Self::And if x == 0.0 => false,
            _ if x.is_nan() || y.is_nan() => return Dual::constant(f64::NAN),
            Self::Or | Self::And => y != 0.0,
            Self::Less => x < y,
            Self::AtMost => x <= y,
            Self::Greater => x > y,
            Self::AtLeast => x >= y,
            Self::Equal => x == y,
            Self::Unequal => x != y,
        };
        Dual::constant(holds.into())
    }
}

#[derive(Clone)]
pub enum Expression {
    Number(f64),
    Variable(Variable),
    Negative(Box<Self>),
    Infix(Operator, Box<[Self; 2]>),
    Unary(&'static Unary, Box<Self>),
    Binary(&'static Binary, Box<[Self; 2]>),
    /// A condition, the value where it holds, and the value elsewhere.
    Choice(Box<[Self; 3]>),
    /// Comparisons in a row that must all hold, as in 0 < x < 1.
    Chain(Box<Self>, Vec<(Operator, Self)>),
}

impl Expression {
    pub fn infix(self, operator: Operator, right: Self) -> Self {
        Self::Infix(operator, Box::new([self, right]))
    }

    pub fn precedence(&self) -> Precedence {
        match self {
            Self::Choice(_) => Precedence::Choice,
            Self::Chain(..) => Precedence::Comparison,
            Self::Infix(operator, _) => operator.precedence(),
            Self::Negative(_) => Precedence::Sign,
            _ => Precedence::Atom,
        }
    }

    /// Whether the expression is a comparison, or made of comparisons by "and" and "or".
    pub fn is_condition(&self) -> bool {
        (Precedence::Or..=Precedence::Comparison).contains(&self.precedence())
    }

    pub fn mentions(&self, is_wanted: &dyn Fn(Variable) -> bool) -> bool {
        let any = |parts: &[Self]| parts.iter().any(|part| part.mentions(is_wanted));
        match self {
            Self::Number(_) => false,
            Self::Variable(variable) => is_wanted(*variable),
            Self::Negative(inner) | Self::Unary(_, inner) => inner.mentions(is_wanted),
            Self::Infix(_, pair) | Self::Binary(_, pair) => any(&pair[..]),
            Self::Choice(parts) => any(&parts[..]),
            Self::Chain(first, rest) => {
                first.mentions(is_wanted) || rest.iter().any(|(_, part)| part.mentions(is_wanted))
            }
        }
    }

    /// Evaluates the expression. `values` are in the order of [`Variable::ALL`].
    pub fn evaluate(&self, values: &[Dual; 9]) -> Dual {
        match self {
            Self::Number(number) => Dual::constant(*number),
            Self::Variable(variable) => values[*variable as usize],
            Self::Negative(inner) => -inner.evaluate(values),
            Self::Infix(operator, pair) => operator.apply(pair[0].evaluate(values), pair[1].evaluate(values)),
            Self::Unary(function, inner) => {
                let inner = inner.evaluate(values);
                inner.chain((function.derivatives)(inner.value))
            }
            Self::Binary(function, pair) => {
                (function.apply)(pair[0].evaluate(values), pair[1].evaluate(values))
            }
            Self::Choice(parts) => match parts[0].evaluate(values).value {
                unknown if unknown.is_nan() => Dual::constant(unknown),
                condition => parts[if condition == 0.0 { 2 } else { 1 }].evaluate(values),
            },
            Self::Chain(first, rest) => {
                let (mut left, mut all) = (first.evaluate(values), Dual::constant(1.0));
                for (comparison, right) in rest {
                    let right = right.evaluate(values);
                    (all, left) = (Operator::And.apply(all, comparison.apply(left, right)), right);
                }
                all
            }
        }
    }
}
