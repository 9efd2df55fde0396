//! Writes an expression so that it has one reading, for people and for the parser alike.

use super::expression::{Expression, Operator, Precedence};

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Plain,
    Tex,
}

use Notation::{Plain, Tex};

pub fn print(expression: &Expression, notation: Notation) -> String {
    let whole = |part| print(part, notation);
    let part = |part, least| grouped(part, least, notation);
    match (expression, notation) {
        (Expression::Number(x), _) => number(*x, notation),
        (Expression::Variable(variable), Plain) => {
            ["x", "y", "r", "θ", "ε", "η", "k", "π", "e"][*variable as usize].into()
        }
        (Expression::Variable(variable), Tex) => {
            ["x", "y", "r", r"\theta", r"\varepsilon", r"\eta", "k", r"\pi", r"\mathrm{e}"]
                [*variable as usize]
                .into()
        }
        (Expression::Negative(inner), _) => {
            let is_fraction = notation == Tex && matches!(**inner, Expression::Infix(Operator::Divide, _));
            let least = if is_fraction { Precedence::Product } else { Precedence::Power };
            format!("{}{}", sign(Operator::Subtract, notation).trim(), part(inner, least))
        }
        (Expression::Infix(operator, pair), _) => infix(*operator, pair, notation),
        (Expression::Chain(first, rest), _) => {
            rest.iter().fold(part(first, Precedence::Sum), |text, (operator, right)| {
                text + sign(*operator, notation) + &part(right, Precedence::Sum)
            })
        }
        (Expression::Unary(function, inner), _) => match (function.names[0], notation) {
            ("sqrt", Tex) => format!(r"\sqrt{{{}}}", whole(inner)),
            ("cbrt", Tex) => format!(r"\sqrt[3]{{{}}}", whole(inner)),
            ("abs", Tex) => format!(r"\left|{}\right|", whole(inner)),
            ("floor", Tex) => format!(r"\left\lfloor {}\right\rfloor", whole(inner)),
            ("ceil", Tex) => format!(r"\left\lceil {}\right\rceil", whole(inner)),
            (name, _) => call(name, whole(inner), notation),
        },
        (Expression::Binary(function, pair), _) => {
            call(function.names[0], format!("{}, {}", whole(&pair[0]), whole(&pair[1])), notation)
        }
        (Expression::Choice(parts), Plain) => {
            let [condition, then, otherwise] = parts.each_ref().map(|each| part(each, Precedence::Or));
            format!("{condition} ? {then} : {otherwise}")
        }
        (Expression::Choice(parts), Tex) => {
            let [then, otherwise] = [&parts[1], &parts[2]].map(|value| part(value, Precedence::Sum));
            let condition = part(&parts[0], Precedence::Or);
            format!(
                r"\begin{{cases}} {then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}} \end{{cases}}"
            )
        }
    }
}

fn in_parentheses(text: &str, notation: Notation) -> String {
    if notation == Tex { format!(r"\left({text}\right)") } else { format!("({text})") }
}

/// Writes an expression, in parentheses if it holds together less tightly than `least`.
fn grouped(expression: &Expression, least: Precedence, notation: Notation) -> String {
    let is_product = notation == Tex && matches!(expression, Expression::Number(x) if is_scientific(*x));
    let precedence = if is_product { Precedence::Product } else { expression.precedence() };
    let text = print(expression, notation);
    if precedence < least { in_parentheses(&text, notation) } else { text }
}

fn is_scientific(x: f64) -> bool {
    x != 0.0 && !(1e-4..1e7).contains(&x)
}

fn number(x: f64, notation: Notation) -> String {
    match notation {
        _ if !is_scientific(x) => x.to_string(),
        Plain => format!("{x:e}"),
        Tex => format!("{x:e}}}").replace('e', r" \cdot 10^{"),
    }
}

fn call(name: &str, arguments: String, notation: Notation) -> String {
    let name = if notation == Tex { format!(r"\operatorname{{{name}}}") } else { name.to_owned() };
    name + &in_parentheses(&arguments, notation)
}

fn sign(operator: Operator, notation: Notation) -> &'static str {
    let signs = match operator {
        Operator::Or => [" or ", r"\text{ or }"],
        Operator::And => [" and ", r"\text{ and }"],
        Operator::Less => [" < "; 2],
        Operator::AtMost => [" ≤ ", r" \le "],
        Operator::Greater => [" > "; 2],
        Operator::AtLeast => [" ≥ ", r" \ge "],
        Operator::Equal => [" == "; 2],
        Operator::Unequal => [" ≠ ", r" \ne "],
        Operator::Add => [" + "; 2],
        Operator::Subtract => [" − ", " - "],
        Operator::Multiply => ["·", r" \cdot "],
        Operator::Divide => ["/"; 2],
        Operator::Power => ["^"; 2],
    };
    signs[notation as usize]
}

fn infix(operator: Operator, [left, right]: &[Expression; 2], notation: Notation) -> String {
    let is_fraction = |part: &Expression| matches!(part, Expression::Infix(Operator::Divide, _));
    let [before, after] = match (operator.precedence(), notation) {
        (Precedence::Product, Tex) if operator == Operator::Divide => {
            return format!(r"\frac{{{}}}{{{}}}", print(left, Tex), print(right, Tex));
        }
        (Precedence::Power, Tex) => {
            return format!("{}^{{{}}}", grouped(left, Precedence::Atom, Tex), print(right, Tex));
        }
        (Precedence::Power, Plain) => [Precedence::Atom; 2],
        // A reader may take a/b·c for a/(b·c).
        (Precedence::Product, Plain) if is_fraction(left) => [Precedence::Power; 2],
        (Precedence::Product, Tex) if is_fraction(right) => [Precedence::Product; 2],
        (Precedence::Product, _) => [Precedence::Product, Precedence::Power],
        (Precedence::Sum, _) => [Precedence::Sum, Precedence::Product],
        (Precedence::Comparison, _) => [Precedence::Sum; 2],
        (own, _) => [own, Precedence::Comparison],
    };
    [&grouped(left, before, notation), sign(operator, notation), &grouped(right, after, notation)].concat()
}
