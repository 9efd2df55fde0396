//! The solver's part of the catalogue of words in `words/en`: every text for people, under an id that does not change.

use std::collections::HashMap;
use std::fmt::{Display, Write};
use std::sync::LazyLock;

/// One file for each folder of laboratories, and `common`, `cost`, `faults` and `tables`, which all share. The other files of the
/// catalogue are the page's.
const FILES: &[&str] = &[
    include_str!("../words/en/bases.json"),
    include_str!("../words/en/common.json"),
    include_str!("../words/en/cost.json"),
    include_str!("../words/en/faults.json"),
    include_str!("../words/en/stokes.json"),
    include_str!("../words/en/hybrid.json"),
    include_str!("../words/en/homogenized.json"),
    include_str!("../words/en/multigrid.json"),
    include_str!("../words/en/patches.json"),
    include_str!("../words/en/problem.json"),
    include_str!("../words/en/subdomains.json"),
    include_str!("../words/en/tables.json"),
    include_str!("../words/en/upscaling.json"),
    include_str!("../words/en/waves.json"),
    include_str!("../words/en/workbench.json"),
];

static CATALOGUE: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    let read =
        |file: &&str| serde_json::from_str::<HashMap<_, _>>(file).expect("the catalogue is valid JSON");
    FILES.iter().flat_map(read).collect()
});

/// The text with this id, if there is one.
pub fn find(id: &str) -> Option<&'static str> {
    CATALOGUE.get(id).map(String::as_str)
}

/// The text with this id. A missing one fails a test, and is left blank for a user.
pub fn text(id: &str) -> &'static str {
    debug_assert!(find(id).is_some(), "the catalogue has no text {id}");
    find(id).unwrap_or_default()
}

/// The text with this id, with each `{name}` replaced by its value. Braces within a value stay as they are.
pub fn filled(id: &str, values: &[(&str, &dyn Display)]) -> String {
    let mut pieces = text(id).split('{');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once('}').unwrap_or_default();
        // Writing to a string cannot fail.
        let _ = match values.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => write!(result, "{value}{rest}"),
            None => write!(result, "{{{piece}"),
        };
    }
    result
}

/// [`filled`] with named values, as in `say!("refusal.large-grid", most, unknowns = nodes.len())`.
macro_rules! say {
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
    ($id:expr $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::words::filled($id, &[$((stringify!($name), &$crate::words::say!(@value $name $($value)?))),*])
    };
}

pub(crate) use say;

/// The texts of the ids whose conditions hold.
pub fn sentences(candidates: &[(bool, &str)]) -> Vec<String> {
    candidates.iter().filter(|(applies, _)| *applies).map(|(_, id)| text(id).to_owned()).collect()
}

/// A count with its noun, such as "1 iteration" or "12 iterations": the text `<id>.one` or `<id>.other`.
pub fn counted(id: &str, count: usize) -> String {
    say!(&format!("{id}.{}", if count == 1 { "one" } else { "other" }), count = grouped(count as f64))
}

/// A whole number with commas between its thousands.
pub fn grouped(number: f64) -> String {
    let digits = format!("{number:.0}");
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// A symbol with a number as its subscript, such as Γ₁₂.
pub fn subscripted(symbol: char, number: usize) -> String {
    let lowered = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    [symbol].into_iter().chain(number.to_string().bytes().filter_map(lowered)).collect()
}
