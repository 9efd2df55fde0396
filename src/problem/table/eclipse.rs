//! The keyword `PERMX` of Eclipse's input files.

use super::listing::{self, Listing, MAX_VALUES, Read, Size, excerpt};
use super::number::{self, Decimal};
use crate::words::say;

/// Keywords with a list of records, each of which names arrays. An empty record ends the list.
const OPERATIONS: [&str; 12] = [
    "ADD", "ADDREG", "COPY", "COPYBOX", "COPYREG", "EQUALREG", "EQUALS", "MAXVALUE", "MINVALUE", "MULTIPLY",
    "MULTIREG", "OPERATE",
];

#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    line: usize,
    begins_line: bool,
}

impl Token<'_> {
    fn is(&self, word: &str) -> bool {
        self.text.trim_matches('\'').eq_ignore_ascii_case(word)
    }
}

/// The words and slashes of a text. A comment follows `--`, and also a slash.
fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    (1..).zip(text.lines()).flat_map(|(line, text)| {
        let text = text.split_once("--").map_or(text, |(before, _)| before);
        let (text, slash) = text.split_once('/').map_or((text, None), |(before, _)| (before, Some("/")));
        let words = text.split_whitespace().chain(slash).enumerate();
        words.map(move |(index, text)| Token { text, line, begins_line: index == 0 })
    })
}

/// The tokens up to the next slash.
fn record<'a>(tokens: &mut impl Iterator<Item = Token<'a>>) -> impl Iterator<Item = Token<'a>> {
    tokens.take_while(|token| token.text != "/")
}

/// How often a token repeats its value, and that value: `3*1.5` stands for three times 1.5.
fn repeated(text: &str) -> (usize, &str) {
    let split = text.split_once('*').and_then(|(count, value)| Some((number::count(count)?, value)));
    split.filter(|&(count, _)| count > 0).unwrap_or((1, text))
}

/// Whether a text has `PERMX` before values, or ends a block of values with a slash.
pub fn is_eclipse(text: &str) -> bool {
    let is_number = |word: &str| !word.contains(',') && number::is_value(repeated(word).1);
    let mut is_after_keyword = false;
    text.lines().any(|line| {
        let line = line.split_once("--").map_or(line, |(before, _)| before).trim();
        let mut words = line.split_whitespace();
        let Some(first) = words.next() else { return false };
        let is_keyword = first.eq_ignore_ascii_case("PERMX");
        let first_value = if is_keyword { words.next() } else { Some(first).filter(|_| is_after_keyword) };
        is_after_keyword = is_keyword;
        let is_closed = line.split_once('/').is_some_and(|(before, after)| {
            !after.starts_with(|c: char| !c.is_whitespace()) && before.split_whitespace().all(is_number)
        });
        is_closed || first_value.is_some_and(is_number)
    })
}

pub fn read(text: &str, shape: Option<Size>) -> Read<Listing> {
    let mut tokens = tokens(text);
    let (mut block, mut size) = (None, None);
    while let Some(token) = tokens.next() {
        if !token.begins_line {
            continue;
        }
        if token.is("PERMX") {
            if block.replace(values(&mut tokens)?).is_some() {
                return Err(say!("fault.table.eclipse.second-block", line = token.line));
            }
        } else if token.is("DIMENS") || token.is("SPECGRID") {
            size = Some(grid_size(record(&mut tokens), token)?);
        } else if OPERATIONS.iter().any(|name| token.is(name)) {
            check_operation(&mut tokens, token)?;
        }
    }
    let block = block.ok_or_else(|| say!("fault.table.eclipse.no-block"))?;
    let size = size.or(shape);
    let count = block.iter().map(|token| repeated(token.text).0).sum();
    let mut values = Vec::with_capacity(count);
    for token in block {
        let (times, text) = repeated(token.text);
        // Eclipse has no separators of thousands, so 1,500 is no number.
        let value = if text.contains(',') {
            Err(say!("fault.table.value.not-number", text = excerpt(text)))
        } else {
            Decimal::Point.value(text)
        };
        let value = value.map_err(|cause| listing::at_value(values.len(), size, Some(token.line), &cause))?;
        values.extend(std::iter::repeat_n(value, times));
    }
    listing::check_count(count, size)?;
    Ok(Listing { size, values })
}

/// The tokens of a block of values, which are within the limit when they are repeated.
fn values<'a>(tokens: &mut impl Iterator<Item = Token<'a>>) -> Read<Vec<Token<'a>>> {
    let (mut block, mut room) = (Vec::new(), MAX_VALUES);
    for token in tokens {
        if token.text == "/" {
            return Ok(block);
        }
        room = room.checked_sub(repeated(token.text).0).ok_or_else(listing::too_many)?;
        block.push(token);
    }
    Err(say!("fault.table.eclipse.unclosed"))
}

/// The columns and rows of a grid that is one cell thick in x, y or z.
fn grid_size<'a>(record: impl Iterator<Item = Token<'a>>, keyword: Token) -> Read<Size> {
    let expanded =
        record.map(|token| repeated(token.text)).flat_map(|(times, text)| std::iter::repeat_n(text, times));
    let axes: Vec<usize> = expanded.take(3).map_while(number::count).filter(|&axis| axis > 0).collect();
    let &[x, y, z] = axes.as_slice() else {
        return Err(say!("fault.table.eclipse.grid", keyword = keyword.text, line = keyword.line));
    };
    listing::long_axes(&axes)?;
    listing::count_within_limit(&axes)?;
    Ok(if z == 1 { [x, y] } else { [x * y, z] })
}

/// Skips the records of an operation, and refuses one that changes `PERMX`.
fn check_operation<'a>(tokens: &mut impl Iterator<Item = Token<'a>>, keyword: Token) -> Read<()> {
    let target = usize::from(keyword.is("COPY") || keyword.is("COPYREG"));
    loop {
        let mut names = record(tokens).peekable();
        if names.peek().is_none() {
            return Ok(());
        }
        if let Some((_, name)) = names.enumerate().find(|(index, name)| *index == target && name.is("PERMX"))
        {
            return Err(say!("fault.table.eclipse.operation", keyword = keyword.text, line = name.line));
        }
    }
}
