//! The names under which functions are called, and the expressions that calls stand for.

use super::expression::{Expression, Operator};
use super::functions::{BINARY, UNARY};

/// A function, by its usual name, of these arguments. The error is the id of words on how many it takes.
pub fn call(name: &str, arguments: Vec<Expression>) -> Result<Expression, &'static str> {
    let unary = UNARY.iter().find(|function| function.names[0] == name);
    let binary = BINARY.iter().find(|function| function.names[0] == name);
    let operator = OPERATORS.iter().find(|operator| operator.0[0] == name).map(|operator| operator.1);
    let combine = |a: Expression, b| match (binary, operator) {
        (Some(function), _) => Some(Expression::Binary(function, Box::new([a, b]))),
        (_, operator) => operator.map(|operator| a.infix(operator, b)),
    };
    let takes_many = matches!(name, "min" | "max" | "and" | "or");
    let (count, mut arguments) = (arguments.len(), arguments.into_iter());
    let call = arguments.next().and_then(|first| match (name, count) {
        ("square", 1) => Some(first.infix(Operator::Power, Expression::Number(2.0))),
        ("boole", 1) => Some(first),
        ("not", 1) => Some(first.infix(Operator::Equal, Expression::Number(0.0))),
        ("if", 3) => Some(Expression::Choice(Box::new([first, arguments.next()?, arguments.next()?]))),
        (_, 1) => unary.map(|function| Expression::Unary(function, Box::new(first))),
        _ if count == 2 || takes_many => arguments.try_fold(first, combine),
        _ => None,
    });
    call.ok_or(match name {
        "if" => "fault.formula.three-arguments",
        "atan" => "fault.formula.atan-arguments",
        "ln" => "fault.formula.log-arguments",
        _ if unary.is_none() && (binary.is_some() || operator.is_some()) => "fault.formula.two-arguments",
        _ => "fault.formula.one-argument",
    })
}

/// Operators that UFL, C and Mathematica write as functions.
static OPERATORS: &[(&[&str], Operator)] = &[
    (&["pow", "power"], Operator::Power),
    (&["lt"], Operator::Less),
    (&["le"], Operator::AtMost),
    (&["gt"], Operator::Greater),
    (&["ge"], Operator::AtLeast),
    (&["eq"], Operator::Equal),
    (&["ne"], Operator::Unequal),
    (&["and", "logical_and"], Operator::And),
    (&["or", "logical_or"], Operator::Or),
];

static CHOICE: &[&str] = &["if", "where", "conditional", "ifelse"];

/// Functions of one argument that stand for something simpler.
static SHORTHANDS: [&[&str]; 3] =
    [&["square", "sqr"], &["boole", "constant", "double"], &["not", "logical_not"]];

/// Every name, each with the usual name of its function.
pub fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lists = (UNARY.iter().map(|function| function.names))
        .chain(BINARY.iter().map(|function| function.names))
        .chain(OPERATORS.iter().map(|operator| operator.0))
        .chain(SHORTHANDS)
        .chain([CHOICE]);
    lists.flat_map(|names| names.iter().map(|&name| (name, names[0])))
}

/// The function that a power of −1 on this one's name stands for, as in sin⁻¹ x.
pub fn inverse(name: &str) -> Option<&'static str> {
    UNARY.iter().map(|function| function.names[0]).find(|other| other.strip_prefix('a') == Some(name))
}
