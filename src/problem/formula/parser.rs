//! The grammar of formulas, as a Pratt parser: each operator takes to its right what binds more tightly than itself.
//!
//! Beside the expression it gives doubts, where a formula has a reading that its writer may not have meant.

use super::ParseError;
use super::call;
use super::expression::{Expression, Operator, Precedence, Variable};
use super::lexer::Placed;
use super::spellings::{Bracket, Token};
use crate::words::say;

const MAX_DEPTH: usize = 32;

type Parsed<T = Expression> = Result<T, ParseError>;

/// The expression, and the ids of the words for the doubts about it.
pub fn parse(typed: &[char], tokens: Vec<Placed>) -> Parsed<(Expression, Vec<&'static str>)> {
    let mut parser = Parser { doubts: super::doubts::find(typed, &tokens), tokens, at: 0, open: Vec::new() };
    let expression = parser.expression(Precedence::Choice)?;
    match parser.next() {
        Token::End => Ok((expression, parser.doubts)),
        _ => Err(parser.unexpected()),
    }
}

struct Parser {
    tokens: Vec<Placed>,
    at: usize,
    /// The tokens that will close the brackets that are open.
    open: Vec<Token>,
    doubts: Vec<&'static str>,
}

impl Parser {
    fn ahead(&self, by: usize) -> Token {
        self.tokens.get(self.at + by).map_or(Token::End, |placed| placed.0)
    }

    fn next(&self) -> Token {
        self.ahead(0)
    }

    /// Moves past the next token if it is this one.
    fn take(&mut self, token: Token) -> bool {
        let is_next = self.next() == token;
        self.at += usize::from(is_next);
        is_next
    }

    fn error(&self, at: usize, cause: String) -> ParseError {
        ParseError { cause, place: self.tokens[at].1.clone() }
    }

    /// The error for a token that stands where an operator or the end should.
    fn unexpected(&self) -> ParseError {
        let id = match self.next() {
            Token::Number(_) => "fault.formula.missing-operator",
            Token::Comma => "fault.formula.stray-comma",
            Token::Close(_) if self.open.is_empty() => "fault.formula.unopened",
            Token::Close(_) => "fault.formula.other-bracket",
            Token::Subscript => "fault.formula.index",
            Token::End => "fault.formula.unfinished",
            _ => "fault.formula.misplaced",
        };
        self.error(self.at, say!(id))
    }

    fn expect(&mut self, token: Token) -> Parsed<()> {
        if self.take(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn doubt(&mut self, id: &'static str) {
        self.doubts.extend((!self.doubts.contains(&id)).then_some(id));
    }

    /// Parses everything up to the first operator that is looser than `least`.
    fn expression(&mut self, least: Precedence) -> Parsed {
        let mut left = self.operand()?;
        loop {
            let (operator, length) = match self.next() {
                Token::Operator(operator) => (operator, 1),
                Token::Bar if self.bars_for_or() > 0 => (Operator::Or, self.bars_for_or()),
                Token::Remainder => (Operator::Divide, 1),
                _ if self.is_at_factor() => (Operator::Multiply, 0),
                Token::Then | Token::If if least == Precedence::Choice => return self.choice(left),
                _ => return Ok(left),
            };
            if operator.precedence() < least {
                return Ok(left);
            }
            let (mark, at) = (self.next(), self.at);
            self.at += length;
            left = match operator.precedence() {
                Precedence::Comparison => self.comparisons(left, operator)?,
                precedence @ (Precedence::Or | Precedence::And) => {
                    let tighter =
                        if precedence == Precedence::Or { Precedence::And } else { Precedence::Comparison };
                    let right = self.expression(tighter)?;
                    if !(left.is_condition() && right.is_condition()) {
                        return Err(self.error(at, say!("fault.formula.not-conditions")));
                    }
                    left.infix(operator, right)
                }
                Precedence::Sum => left.infix(operator, self.expression(Precedence::Product)?),
                // Powers group to the right, and every factor may have a sign.
                _ if mark == Token::Remainder => {
                    let divisor = self.expression(Precedence::Power)?;
                    self.call(at, "mod", vec![left, divisor])?
                }
                _ => left.infix(operator, self.expression(Precedence::Power)?),
            };
        }
    }

    /// One comparison, or several in a row.
    fn comparisons(&mut self, first: Expression, operator: Operator) -> Parsed {
        let mut rest = vec![(operator, self.expression(Precedence::Sum)?)];
        while let Token::Operator(next) = self.next()
            && next.precedence() == Precedence::Comparison
        {
            self.at += 1;
            rest.push((next, self.expression(Precedence::Sum)?));
        }
        Ok(Expression::Chain(Box::new(first), rest))
    }

    /// The rest of `first ? a : b`, or of `first if condition else b`.
    fn choice(&mut self, first: Expression) -> Parsed {
        let is_condition_first = self.take(Token::Then) || !self.take(Token::If);
        let second = self.expression(if is_condition_first { Precedence::Choice } else { Precedence::Or })?;
        self.expect(if is_condition_first { Token::Colon } else { Token::Else })?;
        let last = self.expression(Precedence::Choice)?;
        Ok(Expression::Choice(Box::new(if is_condition_first {
            [first, second, last]
        } else {
            [second, first, last]
        })))
    }

    /// After an operand, whether a further factor begins here without a multiplication sign.
    fn is_at_factor(&self) -> bool {
        match self.next() {
            Token::Variable(_) | Token::Function(_) | Token::Open(_) | Token::Fraction | Token::Cases => true,
            Token::If => self.ahead(1) == Token::Open(Bracket::Square),
            Token::Bar => self.open.last() != Some(&Token::Bar) && self.bars_for_or() == 0,
            _ => false,
        }
    }

    /// After an operand, | and || mean "or" if a comparison follows them. Gives the number of bars that do so here.
    fn bars_for_or(&self) -> usize {
        let count = if self.ahead(1) == Token::Bar { 2 } else { 1 };
        let mut depth = 0;
        for (token, _) in &self.tokens[self.at + count..] {
            match token {
                _ if self.open.last() == Some(&Token::Bar) => break,
                Token::Operator(operator) if operator.precedence() == Precedence::Comparison => return count,
                Token::Open(_) => depth += 1,
                Token::Close(_) if depth > 0 => depth -= 1,
                Token::Close(_) => break,
                Token::Bar if depth == 0 && count == 1 => break,
                _ => {}
            }
        }
        0
    }

    fn operand(&mut self) -> Parsed {
        let (token, at) = (self.next(), self.at);
        self.at += 1;
        match token {
            Token::Number(number) => Ok(Expression::Number(number)),
            Token::Variable(_) if self.is_at_index() => Err(self.error(self.at, say!("fault.formula.index"))),
            Token::Variable(variable) => Ok(Expression::Variable(variable)),
            Token::Operator(Operator::Add) => self.expression(Precedence::Power),
            Token::Operator(Operator::Subtract) => {
                Ok(Expression::Negative(Box::new(self.expression(Precedence::Power)?)))
            }
            Token::Operator(Operator::And) => self.function(at, "and"),
            Token::Operator(Operator::Or) => self.function(at, "or"),
            Token::If => self.function(at, "if"),
            Token::Function(name) => self.function(at, name),
            Token::Not => {
                let is_grouped = matches!(self.next(), Token::Open(_));
                let condition =
                    if is_grouped { self.operand()? } else { self.expression(Precedence::Comparison)? };
                self.call(at, "not", vec![condition])
            }
            Token::Fraction => Ok(self.operand()?.infix(Operator::Divide, self.operand()?)),
            Token::Cases => self.cases(),
            Token::Open(_) | Token::Bar => {
                let inside = self.enclosed(at, |parser| parser.expression(Precedence::Choice))?;
                match token {
                    Token::Bar | Token::Open(Bracket::Bars) => self.call(at, "abs", vec![inside]),
                    Token::Open(Bracket::Floor) => self.call(at, "floor", vec![inside]),
                    Token::Open(Bracket::Ceiling) => self.call(at, "ceil", vec![inside]),
                    _ => Ok(inside),
                }
            }
            _ => Err(self.error(at, say!("fault.formula.incomplete"))),
        }
    }

    /// Whether [2] or [[1]] follows, which nobody means as a factor.
    fn is_at_index(&self) -> bool {
        let square = Token::Open(Bracket::Square);
        let depth = if self.ahead(1) == square { 2 } else { 1 };
        self.next() == square
            && matches!([depth, depth + 1].map(|by| self.ahead(by)), [Token::Number(_), Token::Close(_)])
    }

    /// What `read` finds after the opening bracket with this index, and the closing one.
    fn enclosed<T>(&mut self, opening: usize, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let closing = match self.tokens[opening].0 {
            Token::Open(bracket) => Token::Close(bracket),
            bar => bar,
        };
        // Raised characters stand in braces of the lexer's making, which do not count.
        let is_raised = self.tokens[opening].1 == self.tokens[opening + 1].1;
        if self.open.len() >= MAX_DEPTH && !is_raised {
            return Err(self.error(opening, say!("fault.formula.too-deep", most = MAX_DEPTH)));
        }
        self.at = opening + 1;
        self.open.push(closing);
        let inside = read(self)?;
        if self.next() == Token::End {
            return Err(self.error(opening, say!("fault.formula.unclosed")));
        }
        self.expect(closing)?;
        self.open.pop();
        Ok(inside)
    }

    fn call(&self, at: usize, name: &str, arguments: Vec<Expression>) -> Parsed {
        call::call(name, arguments).map_err(|id| self.error(at, say!(id, name)))
    }

    /// What follows a function's name: perhaps a base, a power or the degree of a root, and then its arguments.
    fn function(&mut self, at: usize, mut name: &'static str) -> Parsed {
        let base = (name == "ln" && self.take(Token::Subscript)).then(|| self.operand()).transpose()?;
        let mut power =
            self.take(Token::Operator(Operator::Power)).then(|| self.signed_operand()).transpose()?;
        if let Some(Expression::Negative(size)) = &power
            && matches!(**size, Expression::Number(1.0))
        {
            name =
                call::inverse(name).ok_or_else(|| self.error(at, say!("fault.formula.no-inverse", name)))?;
            power = None;
        }
        let is_square = self.next() == Token::Open(Bracket::Square);
        let is_command = self.tokens[at].1.len() == r"\sqrt".len();
        let degree = (name == "sqrt" && is_square && is_command).then(|| self.operand()).transpose()?;
        let mut arguments = self.arguments(name)?;
        let logarithm = |of| self.call(at, "ln", vec![of]);
        let value = match (name, base, degree) {
            // Mathematica has Log[base, x] and ArcTan[x, y].
            ("ln", None, _) if is_square && arguments.len() == 2 => {
                logarithm(arguments.remove(1))?.infix(Operator::Divide, logarithm(arguments.remove(0))?)
            }
            ("atan", ..) if is_square && arguments.len() == 2 => {
                arguments.reverse();
                self.call(at, "atan2", arguments)?
            }
            (_, Some(base), _) => self.call(at, name, arguments)?.infix(Operator::Divide, logarithm(base)?),
            (.., Some(Expression::Number(3.0))) => self.call(at, "cbrt", arguments)?,
            (.., Some(degree)) if arguments.len() == 1 => arguments
                .remove(0)
                .infix(Operator::Power, Expression::Number(1.0).infix(Operator::Divide, degree)),
            _ => self.call(at, name, arguments)?,
        };
        Ok(power.into_iter().fold(value, |value, power| value.infix(Operator::Power, power)))
    }

    fn signed_operand(&mut self) -> Parsed {
        let is_negative = self.take(Token::Operator(Operator::Subtract));
        let size = self.operand()?;
        Ok(if is_negative { Expression::Negative(Box::new(size)) } else { size })
    }

    fn arguments(&mut self, name: &str) -> Parsed<Vec<Expression>> {
        match self.next() {
            // SymPy's TeX has \sin{\left(x\right)}, and \max{\left(x, y\right)} likewise.
            Token::Open(Bracket::Curly) if self.is_at_wrapped_list() => {
                self.enclosed(self.at, |parser| parser.arguments(name))
            }
            Token::Open(Bracket::Round | Bracket::Square | Bracket::Curly) => {
                self.enclosed(self.at, |parser| {
                    let mut arguments = vec![parser.expression(Precedence::Choice)?];
                    while parser.take(Token::Comma) {
                        arguments.push(parser.expression(Precedence::Choice)?);
                    }
                    Ok(arguments)
                })
            }
            Token::Open(_) | Token::Bar => Ok(vec![self.operand()?]),
            Token::Number(_)
            | Token::Variable(_)
            | Token::Function(_)
            | Token::Fraction
            | Token::Operator(Operator::Subtract) => Ok(vec![self.bare_argument(name)?]),
            _ => Err(self.error(self.at - 1, say!("fault.formula.no-argument", name))),
        }
    }

    /// Whether braces begin here that hold nothing but one pair of parentheses.
    fn is_at_wrapped_list(&self) -> bool {
        let mut depth = 0;
        let end = (1..self.tokens.len()).find(|&by| {
            depth += i32::from(matches!(self.ahead(by), Token::Open(_)))
                - i32::from(matches!(self.ahead(by), Token::Close(_)));
            depth <= 0
        });
        self.ahead(1) == Token::Open(Bracket::Round)
            && end.is_some_and(|end| self.ahead(end + 1) == Token::Close(Bracket::Curly))
    }

    /// An argument without brackets. As in print, it is the factors up to the next operator or function, so that
    /// sin 2πx cos y is sin(2πx)·cos(y). A root sign covers one factor.
    fn bare_argument(&mut self, name: &str) -> Parsed {
        let is_root = matches!(name, "sqrt" | "cbrt");
        let mut argument = self.expression(Precedence::Power)?;
        while !is_root && self.is_at_factor() {
            // A bracket belongs to the argument in sin π(x + y), but not in sin πx (1 − y).
            match self.next() {
                Token::Function("sqrt") | Token::Variable(_) | Token::Fraction => {}
                Token::Function(_) => break,
                _ if argument.mentions(&Variable::is_coordinate) => break,
                _ => {}
            }
            argument = argument.infix(Operator::Multiply, self.expression(Precedence::Power)?);
        }
        let is_constant = !argument.mentions(&Variable::is_coordinate);
        let may_go_on = match self.next() {
            Token::Function(_) => false,
            Token::Operator(Operator::Multiply) => is_constant && !is_root,
            Token::Operator(Operator::Divide) => !is_root,
            _ => self.is_at_factor(),
        };
        if may_go_on {
            self.doubt("doubt.bare-argument");
        }
        Ok(argument)
    }

    /// The rows of TeX's cases. Where no row holds, the value is not a number.
    fn cases(&mut self) -> Parsed {
        let value = self.expression(Precedence::Sum)?;
        self.take(Token::Comma);
        self.expect(Token::Operator(Operator::And))?;
        self.take(Token::If);
        let condition = (!self.take(Token::Else)).then(|| self.expression(Precedence::Or)).transpose()?;
        self.take(Token::Comma);
        let has_more = self.take(Token::Row) && self.next() != Token::EndCases && condition.is_some();
        let rest = if has_more {
            self.cases()?
        } else {
            self.expect(Token::EndCases)?;
            Expression::Number(0.0).infix(Operator::Divide, Expression::Number(0.0))
        };
        Ok(match condition {
            Some(condition) => Expression::Choice(Box::new([condition, value, rest])),
            None => value,
        })
    }
}
