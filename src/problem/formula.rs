//! A function of x and y that a user has typed.

use std::f64::consts::{E, LN_10, PI};
use std::fmt;

use mathlex::ast::{BinaryOp, ExprKind, Expression, UnaryOp};

use super::dual::Dual;
use super::spelling::normalise;
use crate::mesh::Point;
use crate::words::say;

const VARIABLES: [&str; 9] = ["x", "y", "r", "theta", "eps", "eta", "k", "pi", "e"];

#[derive(Clone, Copy)]
enum Operation {
    /// Gives the function and its first two derivatives.
    Unary(fn(f64) -> [f64; 3]),
    Binary(fn(Dual, Dual) -> Dual),
}

const LOGARITHM: Operation = Operation::Unary(|x| [x.ln(), 1.0 / x, -1.0 / (x * x)]);

const FUNCTIONS: [(&str, Operation); 19] = [
    ("sin", Operation::Unary(|x| [x.sin(), x.cos(), -x.sin()])),
    ("cos", Operation::Unary(|x| [x.cos(), -x.sin(), -x.cos()])),
    ("tan", Operation::Unary(|x| [x.tan(), x.cos().powi(-2), 2.0 * x.tan() * x.cos().powi(-2)])),
    ("asin", Operation::Unary(|x| [x.asin(), (1.0 - x * x).powf(-0.5), x * (1.0 - x * x).powf(-1.5)])),
    ("acos", Operation::Unary(|x| [x.acos(), -(1.0 - x * x).powf(-0.5), -x * (1.0 - x * x).powf(-1.5)])),
    ("atan", Operation::Unary(|x| [x.atan(), 1.0 / (1.0 + x * x), -2.0 * x / (1.0 + x * x).powi(2)])),
    ("sinh", Operation::Unary(|x| [x.sinh(), x.cosh(), x.sinh()])),
    ("cosh", Operation::Unary(|x| [x.cosh(), x.sinh(), x.cosh()])),
    ("tanh", Operation::Unary(|x| [x.tanh(), x.cosh().powi(-2), -2.0 * x.tanh() * x.cosh().powi(-2)])),
    ("exp", Operation::Unary(|x| [x.exp(); 3])),
    ("ln", LOGARITHM),
    ("log", LOGARITHM),
    ("log10", Operation::Unary(|x| [x.log10(), 1.0 / (x * LN_10), -1.0 / (x * x * LN_10)])),
    ("sqrt", Operation::Unary(|x| [x.sqrt(), 0.5 / x.sqrt(), -0.25 / (x * x.sqrt())])),
    ("abs", Operation::Unary(|x| [x.abs(), x.signum(), 0.0])),
    ("step", Operation::Unary(|x| [if x.is_nan() { x } else { f64::from(u8::from(x > 0.0)) }, 0.0, 0.0])),
    ("min", Operation::Binary(|a, b| if a.value <= b.value || a.value.is_nan() { a } else { b })),
    ("max", Operation::Binary(|a, b| if a.value >= b.value || a.value.is_nan() { a } else { b })),
    ("atan2", Operation::Binary(Dual::atan2)),
];

enum Node {
    Number(f64),
    Variable(usize),
    Unary(fn(f64) -> [f64; 3], Box<Node>),
    Binary(fn(Dual, Dual) -> Dual, Box<[Node; 2]>),
}

/// What a formula's names stand for, beside x and y.
#[derive(Debug, Clone, Copy, Default)]
pub struct Context {
    /// From which r and theta are measured.
    pub centre: Point,
    /// eps, eta and k.
    pub parameters: [f64; 3],
}

pub struct Formula {
    pub text: String,
    root: Node,
    uses: [bool; VARIABLES.len()],
}

impl Formula {
    /// What a formula may hold, in words.
    pub fn allowed() -> String {
        say!(
            "fault.formula.allowed",
            variables = VARIABLES.join(", "),
            functions = FUNCTIONS.map(|function| function.0).join(", ")
        )
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let strict = normalise(text, &VARIABLES, &FUNCTIONS.map(|function| function.0))?;
        let mut uses = [false; VARIABLES.len()];
        let root = compile(&mathlex::parse(&strict).map_err(|_| say!(INCOMPLETE))?, &mut uses)?;
        Ok(Self { text: text.split_whitespace().collect::<Vec<_>>().join(" "), root, uses })
    }

    pub fn mentions(&self, name: &str) -> bool {
        VARIABLES.iter().zip(self.uses).any(|(&variable, is_used)| is_used && variable == name)
    }

    pub fn is_constant(&self, value: f64) -> bool {
        matches!(self.root, Node::Number(number) if number == value)
    }

    pub fn at(&self, p: Point, context: &Context) -> Dual {
        let [r, theta] =
            if self.uses[2] || self.uses[3] { Dual::polar(p - context.centre) } else { Default::default() };
        let ([eps, eta, k], [pi, e]) = (context.parameters.map(Dual::constant), [PI, E].map(Dual::constant));
        evaluate(&self.root, &[Dual::coordinate(p, 0), Dual::coordinate(p, 1), r, theta, eps, eta, k, pi, e])
    }
}

const INCOMPLETE: &str = "fault.formula.incomplete";

fn compile(expression: &Expression, uses: &mut [bool]) -> Result<Node, String> {
    let mut pair =
        |function, a, b| Ok(Node::Binary(function, Box::new([compile(a, uses)?, compile(b, uses)?])));
    match &expression.kind {
        ExprKind::Float(number) => Ok(Node::Number(number.value())),
        ExprKind::Unary { op: UnaryOp::Pos, operand } => compile(operand, uses),
        ExprKind::Unary { op: UnaryOp::Neg, operand } => {
            Ok(Node::Unary(|x| [-x, -1.0, 0.0], Box::new(compile(operand, uses)?)))
        }
        ExprKind::Binary { op, left, right } => {
            let function: fn(Dual, Dual) -> Dual = match op {
                BinaryOp::Add => |a, b| a + b,
                BinaryOp::Sub => |a, b| a + -b,
                BinaryOp::Mul => |a, b| a * b,
                BinaryOp::Div => |a, b| Dual { value: a.value / b.value, ..a * b.pow(Dual::constant(-1.0)) },
                BinaryOp::Pow => Dual::pow,
                _ => return Err(say!(INCOMPLETE)),
            };
            pair(function, left, right)
        }
        ExprKind::Function { name, args } => {
            let [Expression { kind: ExprKind::Integer(index), .. }, arguments @ ..] = &args[..] else {
                return Err(say!(INCOMPLETE));
            };
            let index = *index as usize;
            if name == "v" {
                uses[index] = true;
                return Ok(Node::Variable(index));
            }
            match (FUNCTIONS[index], arguments) {
                ((_, Operation::Unary(function)), [a]) => {
                    Ok(Node::Unary(function, Box::new(compile(a, uses)?)))
                }
                ((_, Operation::Binary(function)), [a, b]) => pair(function, a, b),
                ((name, Operation::Unary(_)), _) => Err(say!("fault.formula.one-argument", name)),
                ((name, Operation::Binary(_)), _) => Err(say!("fault.formula.two-arguments", name)),
            }
        }
        _ => Err(say!(INCOMPLETE)),
    }
}

fn evaluate(node: &Node, variables: &[Dual]) -> Dual {
    match node {
        Node::Number(number) => Dual::constant(*number),
        Node::Variable(index) => variables[*index],
        Node::Unary(function, inner) => {
            let inner = evaluate(inner, variables);
            inner.chain(function(inner.value))
        }
        Node::Binary(function, pair) => {
            function(evaluate(&pair[0], variables), evaluate(&pair[1], variables))
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(f)
    }
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}
