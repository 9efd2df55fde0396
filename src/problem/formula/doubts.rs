//! Finds the places where a formula is valid, but probably does not say what its writer meant.

use super::expression::Operator::{Add, Divide, Power, Subtract};
use super::expression::Variable;
use super::lexer::Placed;
use super::spellings::{Bracket, Token};

/// The ids of the words for each kind of doubt that these tokens raise.
pub fn find(typed: &[char], placed: &[Placed]) -> Vec<&'static str> {
    use Token::{Close, Function, Number, Open, Operator};
    let tokens: Vec<Token> = placed.iter().map(|placed| placed.0).collect();
    // Whether a token follows the one before it without a space or a TeX command.
    let is_attached = |i: usize| placed[i - 1].1.end == placed[i].1.start;
    let is_capital = |i: usize| typed[placed[i].1.start].is_uppercase();
    let has_small = |token| (0..tokens.len()).any(|i| tokens[i] == token && !is_capital(i));
    let doubt = |i: usize| match tokens[i..] {
        [Token::Variable(a), Token::Variable(b), ..] if a == b && is_attached(i + 1) => Some("doubt.doubled"),
        [Token::Variable(Variable::X | Variable::Y), Open(Bracket::Round), Number(_), Close(_), ..] => {
            Some("doubt.index")
        }
        [Token::Variable(Variable::R | Variable::K), ..] if is_capital(i) => Some("doubt.capital"),
        [name @ Token::Variable(Variable::X | Variable::Y), ..] if is_capital(i) && has_small(name) => {
            Some("doubt.capital")
        }
        [Number(_), Token::Variable(Variable::E), Operator(Add | Subtract), Number(exponent), ..]
            if exponent.fract() == 0.0 =>
        {
            Some("doubt.exponent")
        }
        [Operator(Power), Number(1.0), Operator(Divide), Number(_), ..] => Some("doubt.power"),
        [base @ (Token::Variable(Variable::E) | Number(_)), Operator(Power), ..] if base != Number(10.0) => {
            let exponent = i + 2 + usize::from(tokens[i + 2] == Operator(Subtract));
            let goes_on = match tokens[exponent..] {
                [Number(_), Token::Variable(_), ..] => true,
                [Token::Variable(first), Open(_), ..] if first.is_coordinate() => false,
                [Number(_) | Token::Variable(_), Token::Variable(_) | Open(_), ..] => {
                    is_attached(exponent + 1)
                }
                _ => false,
            };
            goes_on.then_some("doubt.power")
        }
        [
            Operator(Divide),
            Number(_) | Token::Variable(_),
            Token::Variable(_) | Function(_) | Open(_),
            ..,
        ] => is_attached(i + 2).then_some("doubt.divisor"),
        _ => None,
    };
    let mut doubts: Vec<_> = (0..tokens.len()).filter_map(doubt).collect();
    doubts.sort_unstable();
    doubts.dedup();
    doubts
}
