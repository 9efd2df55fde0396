//! Turns a formula as people type it into the strict spelling that the parser reads.
//!
//! The parser's own notation gives meanings to letters that a student would not expect, so it never sees a
//! user's names: variable i becomes v(i), and function i becomes f(i, …).

use crate::words::say;

pub const MOST_CHARACTERS: usize = 500;
pub const MOST_DEPTH: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token {
    Number(f64),
    Variable(usize),
    Function(usize),
    Mark(char),
}

/// `variables` and `functions` are the names that are known.
pub fn normalise(text: &str, variables: &[&str], functions: &[&str]) -> Result<String, String> {
    if text.chars().count() > MOST_CHARACTERS {
        return Err(say!("fault.formula.too-long", most = MOST_CHARACTERS));
    }
    let tokens = tokens(text, variables, functions)?;
    let (mut strict, mut depth) = (String::new(), 0usize);
    // Positions after which a parenthesis that was opened round a signed exponent closes.
    let mut closings = Vec::new();
    for (i, &token) in tokens.iter().enumerate() {
        let (before, after) = (i.checked_sub(1).map(|i| tokens[i]), tokens.get(i + 1).copied());
        let ends_operand = matches!(before, Some(Token::Number(_) | Token::Variable(_) | Token::Mark(')')));
        match token {
            Token::Number(_) if ends_operand => {
                return Err(say!("fault.formula.missing-operator"));
            }
            Token::Function(f) if after != Some(Token::Mark('(')) => {
                return Err(say!("fault.formula.bare-function", name = functions[f]));
            }
            Token::Variable(_) | Token::Function(_) | Token::Mark('(') if ends_operand => strict.push('*'),
            _ => {}
        }
        match (token, before) {
            (Token::Number(x), _) => strict += &format!("{x:e}"),
            (Token::Variable(v), _) => strict += &format!("v({v})"),
            (Token::Function(_), _) => {}
            (Token::Mark('('), Some(Token::Function(f))) => strict += &format!("f({f},"),
            (Token::Mark('^'), _) if matches!(after, Some(Token::Mark('-' | '+'))) => {
                strict += "^(";
                closings.push(end_of_power(&tokens, i + 1));
            }
            (Token::Mark(mark), _) => strict.push(mark),
        }
        strict.extend(closings.iter().filter(|&&end| end == i).map(|_| ')'));
        depth = match token {
            Token::Mark('(') if depth == MOST_DEPTH => {
                return Err(say!("fault.formula.too-deep", most = MOST_DEPTH));
            }
            Token::Mark('(') => depth + 1,
            Token::Mark(')') => depth.checked_sub(1).ok_or_else(|| say!("fault.formula.unopened"))?,
            Token::Mark(',') if depth == 0 => {
                return Err(say!("fault.formula.stray-comma"));
            }
            _ => depth,
        };
    }
    if depth > 0 { Err(say!("fault.formula.unclosed")) } else { Ok(strict) }
}

/// The last token of the signed operand that begins at `start`, with any powers of it.
fn end_of_power(tokens: &[Token], start: usize) -> usize {
    let mut depth = 0i32;
    let is_last = |&i: &usize| {
        depth += i32::from(tokens[i] == Token::Mark('(')) - i32::from(tokens[i] == Token::Mark(')'));
        let is_whole = matches!(tokens[i], Token::Number(_) | Token::Variable(_) | Token::Mark(')'));
        depth <= 0 && is_whole && tokens.get(i + 1) != Some(&Token::Mark('^'))
    };
    (start..tokens.len()).find(is_last).unwrap_or(tokens.len() - 1)
}

fn tokens(text: &str, variables: &[&str], functions: &[&str]) -> Result<Vec<Token>, String> {
    let spellings = [
        ("**", "^"),
        ("−", "-"),
        ("–", "-"),
        ("·", "*"),
        ("×", "*"),
        ("²", "^2 "),
        ("³", "^3 "),
        ("π", " pi "),
        ("θ", " theta "),
        ("ε", " eps "),
        ("η", " eta "),
    ];
    let text = spellings.iter().fold(text.to_lowercase(), |text, (typed, plain)| text.replace(typed, plain));
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        let run = |from: usize, is_in: fn(char) -> bool| {
            from + rest[from..].find(|c| !is_in(c)).unwrap_or(rest.len() - from)
        };
        let length = if first.is_ascii_digit() || first == '.' {
            let digits = run(0, |c| c.is_ascii_digit() || c == '.');
            let exponent = ["e-", "e+", "e"]
                .into_iter()
                .filter(|mark| rest[digits..].starts_with(mark))
                .map(|mark| digits + mark.len());
            let length = exponent
                .map(|from| (from, run(from, |c| c.is_ascii_digit())))
                .find(|(from, to)| to > from)
                .map_or(digits, |span| span.1);
            let number = rest[..length].parse().ok().filter(|x: &f64| x.is_finite());
            tokens.push(Token::Number(
                number.ok_or_else(|| say!("fault.formula.not-a-number", word = &rest[..length]))?,
            ));
            length
        } else if first.is_alphabetic() {
            let word = &rest[..run(0, char::is_alphanumeric)];
            tokens.extend(
                names(word, variables, functions).ok_or_else(|| say!("fault.formula.unknown-name", word))?,
            );
            word.len()
        } else if "+-*/^(),".contains(first) {
            tokens.push(Token::Mark(first));
            1
        } else {
            return Err(say!("fault.formula.unknown-character", character = first));
        };
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// A word as one or more names, as in xy, taking the longest that fits each time.
fn names(mut word: &str, variables: &[&str], functions: &[&str]) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    while !word.is_empty() {
        let variables = variables.iter().enumerate().map(|(i, name)| (name, Token::Variable(i)));
        let known = variables.chain(functions.iter().enumerate().map(|(i, name)| (name, Token::Function(i))));
        let (name, token) =
            known.filter(|(name, _)| word.starts_with(**name)).max_by_key(|(name, _)| name.len())?;
        tokens.push(token);
        word = &word[name.len()..];
    }
    Some(tokens)
}
