//! The tokens of a formula, and how each can be written.

use super::expression::{Operator, Variable};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Bars,
    Floor,
    Ceiling,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Token {
    Number(f64),
    Variable(Variable),
    /// A function, by its usual name.
    Function(&'static str),
    Operator(Operator),
    Open(Bracket),
    Close(Bracket),
    /// |, which opens or closes an absolute value, or means "or".
    Bar,
    Remainder,
    Not,
    Comma,
    Subscript,
    /// The two marks of c ? a : b.
    Then,
    Colon,
    /// The two words of a if c else b.
    If,
    Else,
    /// TeX's \frac.
    Fraction,
    /// The start, the end of a row and the end of TeX's cases.
    Cases,
    Row,
    EndCases,
    End,
}

use Bracket::{Bars, Ceiling, Curly, Floor, Round, Square};
use Token::{Close, Open, Operator as Op};

/// Spellings in lower case. The longest that fits counts, and one that ends in a letter must end a word.
pub const MARKS: &[(&[&str], Token)] = &[
    (&["+"], Op(Operator::Add)),
    (&["-"], Op(Operator::Subtract)),
    (&["*", ".*", "·", "×", "⋅", "∙", "•", "∗", r"\cdot", r"\times", r"\ast"], Op(Operator::Multiply)),
    (&["/", "./", "÷", "⁄", "∕", r"\div"], Op(Operator::Divide)),
    (&["^", "**", ".^"], Op(Operator::Power)),
    (&["<", r"\lt"], Op(Operator::Less)),
    (&["<=", "≤", "⩽", r"\le", r"\leq", r"\leqslant"], Op(Operator::AtMost)),
    (&[">", r"\gt"], Op(Operator::Greater)),
    (&[">=", "≥", "⩾", r"\ge", r"\geq", r"\geqslant"], Op(Operator::AtLeast)),
    (&["=="], Op(Operator::Equal)),
    (&["!=", "~=", "≠", r"\ne", r"\neq"], Op(Operator::Unequal)),
    (&["&", "&&", "∧", "and", r"\land", r"\wedge"], Op(Operator::And)),
    (&["∨", "or", r"\lor", r"\vee"], Op(Operator::Or)),
    (&["!", "~", "¬", "not", r"\lnot", r"\neg"], Token::Not),
    (&["%", r"\bmod"], Token::Remainder),
    (&["("], Open(Round)),
    (&[")"], Close(Round)),
    (&["["], Open(Square)),
    (&["]"], Close(Square)),
    (&["{", r"\{"], Open(Curly)),
    (&["}", r"\}"], Close(Curly)),
    (&["|", "∣", r"\vert"], Token::Bar),
    (&[r"\left|", r"\lvert"], Open(Bars)),
    (&[r"\right|", r"\rvert"], Close(Bars)),
    (&["⌊", r"\lfloor"], Open(Floor)),
    (&["⌋", r"\rfloor"], Close(Floor)),
    (&["⌈", r"\lceil"], Open(Ceiling)),
    (&["⌉", r"\rceil"], Close(Ceiling)),
    (&[","], Token::Comma),
    (&["_"], Token::Subscript),
    (&["?"], Token::Then),
    (&[":"], Token::Colon),
    (&["if", "for"], Token::If),
    (&["else", "otherwise"], Token::Else),
    (&[r"\frac", r"\dfrac", r"\tfrac"], Token::Fraction),
    (&[r"\begin{cases}"], Token::Cases),
    (&[r"\\"], Token::Row),
    (&[r"\end{cases}"], Token::EndCases),
    (&["√"], Token::Function("sqrt")),
    (&["∛"], Token::Function("cbrt")),
    (&["½"], Token::Number(0.5)),
    (&["⅓"], Token::Number(1.0 / 3.0)),
    (&["⅔"], Token::Number(2.0 / 3.0)),
    (&["¼"], Token::Number(0.25)),
    (&["¾"], Token::Number(0.75)),
    (&["x[0]", "x_1", "x_{1}", "x₁"], Token::Variable(Variable::X)),
    (&["x[1]", "x_2", "x_{2}", "x₂"], Token::Variable(Variable::Y)),
    (&["θ", "ϑ", r"\vartheta", r"\[theta]"], Token::Variable(Variable::Theta)),
    (&["ε", "ϵ", "epsilon", r"\epsilon", r"\varepsilon", r"\[epsilon]"], Token::Variable(Variable::Eps)),
    (&["η", r"\[eta]"], Token::Variable(Variable::Eta)),
    (&["π", "m_pi", "dolfin_pi", r"\[pi]"], Token::Variable(Variable::Pi)),
    (&["ℯ", "ⅇ", "m_e"], Token::Variable(Variable::E)),
];

/// Spellings that mean nothing for the value: TeX's spaces, sizes and delimiters of mathematics, and invisible characters.
pub const IGNORED: &[&str] = &[
    r"\,",
    r"\;",
    r"\:",
    r"\!",
    r"\ ",
    r"\quad",
    r"\qquad",
    r"\left",
    r"\right",
    r"\big",
    r"\bigl",
    r"\bigr",
    r"\bigg",
    r"\biggl",
    r"\biggr",
    r"\displaystyle",
    "$",
    r"\(",
    r"\)",
    "\u{200b}",
    "\u{2061}",
    "\u{2062}",
    "\u{feff}",
];

/// What programs write before the name of a function or a constant.
pub const MODULES: &[&str] = &[
    "np.", "numpy.", "jnp.", "math.", "torch.", "scipy.", "special.", "sp.", "sym.", "sympy.", "ufl.", "fe.",
    "fenics.", "df.", "dolfin.", "fd.", "std::",
];

/// TeX's commands that set a name upright, as in \operatorname{erf}.
pub const UPRIGHT: &[&str] = &[r"\operatorname{", r"\mathrm{", r"\text{", r"\textrm{"];

/// Raised characters, and what each is a raised form of.
pub const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸʳᵏ", "0123456789+-()xyrk"];

/// A character in lower case, with dashes as the minus sign, and the italic letters of typeset text as plain ones.
pub fn plain(character: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(character as u32 - from as u32 + to as u32);
    match character {
        '−' | '–' | '—' | '‐' | '‑' => Some('-'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        '𝜖' => Some('ε'),
        'ℎ' => Some('h'),
        _ if character.is_whitespace() => Some(' '),
        _ => character.to_lowercase().next(),
    }
    .unwrap_or(character)
}
