//! The query of a link.
//!
//! A + in it has two meanings. People type it for a sum, whereas form encoders, such as `URLSearchParams` and Python's
//! `urlencode`, write it for a space, which in a formula is a product. How the rest is escaped shows who wrote it.

use percent_encoding::percent_decode_str;

use crate::problem::Formula;
use crate::words::say;

pub type Pairs = Vec<(String, String)>;

/// A scenario may repeat keys and have unknown ones, but not without end.
pub const MAX_KEYS: usize = 200;

#[derive(Default)]
pub struct Source {
    pub pairs: Pairs,
    /// Sentences on what could have been read in another way.
    pub remarks: Vec<String>,
}

/// Characters that form encoders escape, but that people, browsers and Markdown leave as they are.
const ESCAPED_BY_FORMS: &str = "()*,/;:=?!@\n";

/// Characters that would end a value, or a link in Markdown or HTML.
const ESCAPED: &str = "%&# <>\"'\\{}[]|$\n\t";

/// A value as it stands in a link, as readable as it can be.
pub fn encode(text: &str) -> String {
    // A mesh file has millions of characters, so none of them gets a string of its own.
    let mut encoded = String::with_capacity(text.len());
    for c in text.chars() {
        if !c.is_ascii_alphanumeric() && ESCAPED.contains(c) {
            encoded.push_str(percent_encoding::percent_encode_byte(c as u8));
        } else {
            encoded.push(c);
        }
    }
    let is_read_back = |read: Source| read.pairs[0].1 == text && read.remarks.is_empty();
    if !text.contains('+') || is_read_back(decode(&format!("k={encoded}"), &|_| true)) {
        encoded
    } else {
        encoded.replace('+', "%2B")
    }
}

/// The pairs of a query that the program itself has written, such as `H=1/8&ratio=4`. Nothing in it is escaped.
pub fn pairs(query: &str) -> Pairs {
    query
        .split('&')
        .filter_map(|pair| pair.split_once('='))
        .map(|(key, text)| (key.into(), text.into()))
        .collect()
}

/// Reads a query, or a whole link.
pub fn decode(text: &str, is_key: &dyn Fn(&str) -> bool) -> Source {
    let query =
        text.split_once('?').filter(|(before, _)| !before.contains('=')).map_or(text, |(_, query)| query);
    let query = query.split('#').next().unwrap_or_default().replace("&amp;", "&");
    let pairs: Vec<(&str, &str)> = query
        .split('&')
        .filter(|pair| !pair.is_empty())
        .take(MAX_KEYS + 1)
        .map(|pair| pair.split_once('=').unwrap_or((pair, "")))
        .collect();
    // The page's options are escaped by the page, and say nothing about who wrote the scenario.

    let values = || pairs.iter().filter(|(name, _)| is_key(name)).map(|pair| pair.1);
    let is_form = query.contains('+') && values().all(may_be_form) && values().any(has_form_escape);

    let mut source = Source::default();
    for &(key, value) in &pairs {
        let (key, spaced) = (with_spaces(key).trim().to_owned(), with_spaces(value));
        if !value.contains('+') || escapes(value).any(|character| character == '+') {
            source.pairs.push((key, spaced));
            continue;
        }
        let (summed, is_formula) = (with_sums(value), |text: &str| Formula::parse(text).is_ok());
        let is_spaced = match [&spaced, &summed].map(|reading| is_formula(reading)) {
            [true, false] => true,
            [false, true] => false,
            _ => may_be_form(value) && (is_form || has_form_escape(value)),
        };
        // A form's x^2 y and Markdown's x^2+y are the same text.
        let is_escaped = escapes(value).any(|character| character.is_ascii());
        if !is_spaced && is_escaped && may_be_form(value) && spaced != summed && is_formula(&spaced) {
            source.remarks.push(say!("scenario.plus-sign", key, reading = summed));
        }
        source.pairs.push((key, if is_spaced { spaced } else { summed }));
    }
    source
}

/// The bytes that stand escaped in a value.
fn escapes(value: &str) -> impl Iterator<Item = char> {
    value.split('%').skip(1).filter_map(|rest| u8::from_str_radix(rest.get(..2)?, 16).ok()).map(char::from)
}

fn has_form_escape(value: &str) -> bool {
    escapes(value).any(|character| ESCAPED_BY_FORMS.contains(character))
}

/// Whether the value holds nothing that a form encoder would have written otherwise.
fn may_be_form(value: &str) -> bool {
    value.chars().all(|c| c.is_ascii_alphanumeric() || "%+*-._~".contains(c)) && !value.contains("%20")
}

fn with_spaces(value: &str) -> String {
    percent_decode_str(&value.replace('+', " ")).decode_utf8_lossy().into_owned()
}

/// The decoded value, in which each + that could be a sum stays a plus sign and any other becomes a space.
fn with_sums(value: &str) -> String {
    let value = percent_decode_str(value).decode_utf8_lossy();
    let is_sum = |at: usize| {
        let before = value[..at].trim_end().chars().next_back();
        let after = value[at + 1..].trim_start().chars().next();
        before.is_some_and(|c| !"(*/^,;+-".contains(c)) && after.is_some_and(|c| !")*/^,;-".contains(c))
    };
    value.char_indices().map(|(at, c)| if c == '+' && !is_sum(at) { ' ' } else { c }).collect()
}
