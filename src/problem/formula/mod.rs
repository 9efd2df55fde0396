//! A function of x and y that a user has typed.
//!
//! One grammar covers the spellings of print, TeX and several programming languages. The lexer reduces them to common
//! tokens, and the parser builds an expression from those.

mod call;
mod doubts;
mod error;
mod expression;
mod functions;
mod lexer;
mod parser;
mod printer;
mod spellings;
mod values;
pub mod vocabulary;

use std::f64::consts::{E, PI};
use std::fmt;

pub use error::ParseError;
use expression::{Expression, Variable};
use printer::Notation;

use super::dual::Dual;
use crate::mesh::Point;
use crate::words::{say, text};

const MAX_CHARACTERS: usize = 500;

/// What a formula's names stand for, beside x and y.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Context {
    /// The point from which r and theta are measured.
    pub centre: Point,
    /// eps, eta and k.
    pub parameters: [f64; 3],
}

pub struct Formula {
    pub text: String,
    root: Expression,
    is_polar: bool,
    /// The ids of sentences on places where the writer may have meant something else.
    doubts: Vec<&'static str>,
}

impl Formula {
    /// What a formula may hold, in words.
    pub fn allowed() -> String {
        say!("fault.formula.allowed", variables = Variable::ALL.map(Variable::name).join(", "))
    }

    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let length = text.chars().count();
        if length > MAX_CHARACTERS {
            let cause = say!("fault.formula.too-long", most = MAX_CHARACTERS);
            return Err(ParseError { cause, place: MAX_CHARACTERS..length });
        }
        let characters: Vec<char> = text.chars().collect();
        let (root, doubts) = parser::parse(&characters, lexer::tokens(&characters)?)?;
        let is_polar = root.mentions(&|variable| matches!(variable, Variable::R | Variable::Theta));
        Ok(Self { text: text.split_whitespace().collect::<Vec<_>>().join(" "), root, is_polar, doubts })
    }

    pub fn of_number(number: f64) -> Self {
        Self {
            text: number.to_string(),
            root: Expression::Number(number),
            is_polar: false,
            doubts: Vec::new(),
        }
    }

    /// The value of a formula without variables, or why it has none.
    pub fn calculate(text: &str) -> Result<f64, String> {
        let formula = Self::parse(text).map_err(|error| error.cause)?;
        let mut variables = Variable::ALL.map(Variable::name).into_iter();
        if let Some(name) = variables.find(|&name| !["pi", "e"].contains(&name) && formula.mentions(name)) {
            return Err(say!("fault.formula.not-constant", name));
        }
        let value = formula.at(Point::zeros(), &Context::default()).value;
        if value.is_finite() { Ok(value) } else { Err(say!("fault.formula.no-value")) }
    }

    /// The formula as it was understood, with every product and grouping written out.
    pub fn reading(&self) -> String {
        printer::print(&self.root, Notation::Plain)
    }

    /// The formula as it was understood, in TeX.
    pub fn tex(&self) -> String {
        printer::print(&self.root, Notation::Tex)
    }

    /// Sentences on why the writer may have meant something else, or nothing.
    pub fn doubts(&self) -> String {
        self.doubts.iter().map(|id| text(id)).collect::<Vec<_>>().join(" ")
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.root.mentions(&|variable| variable.name() == name)
    }

    /// Whether the formula depends on x or y.
    pub fn varies(&self) -> bool {
        ["x", "y", "r", "theta"].iter().any(|name| self.mentions(name))
    }

    /// The formula's value, if it is a bare number.
    pub fn constant(&self) -> Option<f64> {
        if let Expression::Number(number) = self.root { Some(number) } else { None }
    }

    pub fn is_constant(&self, value: f64) -> bool {
        self.constant() == Some(value)
    }

    #[inline(always)]
    pub fn at(&self, p: Point, context: &Context) -> Dual {
        if let Expression::Number(number) = self.root {
            Dual::constant(number)
        } else {
            self.evaluate(p, context)
        }
    }

    /// The value alone, which is quicker than [`at`](Self::at).
    #[inline]
    pub fn value(&self, p: Point, context: &Context) -> f64 {
        self.constant().unwrap_or_else(|| self.values(&[p], context)[0])
    }

    /// The values at several points.
    pub fn values<const N: usize>(&self, points: &[Point; N], context: &Context) -> [f64; N] {
        let [eps, eta, k] = context.parameters;
        self.root.values(&|variable| match variable {
            Variable::X => std::array::from_fn(|i| points[i].x),
            Variable::Y => std::array::from_fn(|i| points[i].y),
            Variable::R => points.map(|p| (p - context.centre).norm()),
            Variable::Theta => points.map(|p| Dual::polar(p - context.centre)[1].value),
            Variable::Eps => [eps; N],
            Variable::Eta => [eta; N],
            Variable::K => [k; N],
            Variable::Pi => [PI; N],
            Variable::E => [E; N],
        })
    }

    fn evaluate(&self, p: Point, context: &Context) -> Dual {
        let [r, theta] = if self.is_polar { Dual::polar(p - context.centre) } else { Default::default() };
        let ([eps, eta, k], [pi, e]) = (context.parameters.map(Dual::constant), [PI, E].map(Dual::constant));
        self.root.evaluate(&[Dual::coordinate(p, 0), Dual::coordinate(p, 1), r, theta, eps, eta, k, pi, e])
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
