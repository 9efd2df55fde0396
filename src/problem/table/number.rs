//! Numbers as spreadsheets and Fortran write them.

use super::listing::{self, Read, excerpt};
use crate::words::say;

/// What programs write for a missing value, in lower case.
const MISSING: [&str; 10] = ["", "na", "n/a", "#n/a", "<na>", "null", "none", "missing", "-", "?"];
/// Marks that stand between thousands, and never before decimals.
const GROUPING: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// The mark before a number's decimals. The other mark may stand between thousands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub fn parse(self, text: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        if let (Self::Point, Ok(value)) = (self, text.parse()) {
            return Some(value);
        }
        if !text.bytes().any(|byte| byte.is_ascii_digit()) {
            // Only NaN and infinity have no digit.
            return text.parse().ok();
        }
        let is_grouping = |c: char| c == other || GROUPING.contains(&c);
        let text = text.replace('−', "-");
        let (whole, rest) = text.split_at(text.find([mark, 'e', 'E', 'd', 'D']).unwrap_or(text.len()));
        if rest.contains(other) || (whole.contains(is_grouping) && !is_grouped(whole, is_grouping)) {
            return None;
        }
        let mut plain = whole.replace(is_grouping, "") + &rest.replace(mark, ".").replace(['d', 'D'], "e");
        // A link turns the plus sign of an exponent into a space.
        plain = plain.replace("e ", "e").replace("E ", "e");
        plain.parse().ok()
    }

    /// The number in a cell, if a coefficient may have it as its value.
    pub fn value(self, text: &str) -> Read<f64> {
        match self.parse(text) {
            Some(value) => listing::checked(value),
            None if is_missing(text) => Err(say!("fault.table.value.missing")),
            None if either(text).is_some() => Err(say!("fault.table.value.other-mark", text = excerpt(text))),
            None => Err(say!("fault.table.value.not-number", text = excerpt(text))),
        }
    }

    /// The mark that a cell shows, if it is a number with only one of them. `1,5` shows its mark, and `1,500` does not.
    pub fn shown_by(text: &str) -> Option<Self> {
        if !text.contains(['.', ',']) {
            return None;
        }
        match [Self::Point, Self::Comma].map(|mark| mark.parse(text).is_some()) {
            [true, false] => Some(Self::Point),
            [false, true] => Some(Self::Comma),
            _ => None,
        }
    }
}

/// Whether digits stand in groups of three, as in 12,345,678.
fn is_grouped(whole: &str, is_grouping: impl Fn(char) -> bool) -> bool {
    let mut groups = whole.trim_start_matches(['+', '-']).split(is_grouping);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
}

/// The number in a cell, with either decimal mark.
pub fn either(text: &str) -> Option<f64> {
    Decimal::Point.parse(text).or_else(|| Decimal::Comma.parse(text))
}

fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a cell holds one of a spreadsheet's errors, such as `#DIV/0!`.
pub fn is_spreadsheet_error(text: &str) -> bool {
    ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"]
        .iter()
        .any(|error| text.starts_with(error))
}

/// Whether a cell holds a value, good or bad, as opposed to a name or nothing.
pub fn is_value(text: &str) -> bool {
    !text.is_empty() && (either(text).is_some() || is_missing(text) || is_spreadsheet_error(text))
}

/// A whole number of digits alone. One that is too large for `usize` is past every limit, and counts as the largest.
pub fn count(text: &str) -> Option<usize> {
    let is_whole = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    is_whole.then(|| text.parse().unwrap_or(usize::MAX))
}
