//! The prefixes that state what a file does not.

use super::listing::{self, Read, Size};
use super::number;
use crate::words::say;

/// No prefix has more bytes than this.
const LONGEST: usize = 64;

#[derive(Default)]
pub struct Prefixes {
    /// From `100x20:`.
    pub shape: Option<Size>,
    /// The values of black and white, from `0.1..1000:`.
    pub range: Option<[f64; 2]>,
}

impl Prefixes {
    /// The prefixes of a text, in either order, and the text after them.
    pub fn split(mut text: &str) -> Read<(Self, &str)> {
        let mut prefixes = Self::default();
        while let Some(colon) = text.bytes().take(LONGEST).position(|byte| byte == b':') {
            let prefix = &text[..colon];
            let is_repeated = if let Some(shape) = shape(prefix) {
                prefixes.shape.replace(shape?).is_some()
            } else if let Some(range) = range(prefix) {
                prefixes.range.replace(range?).is_some()
            } else {
                break;
            };
            if is_repeated {
                return Err(say!("fault.table.repeated-prefix"));
            }
            text = text[colon + 1..].trim_start_matches(' ');
        }
        Ok((prefixes, text))
    }
}

/// `None` if the prefix is no shape, and an error if it is one that no table has.
fn shape(prefix: &str) -> Option<Read<Size>> {
    let (columns, rows) = prefix.split_once(['x', 'X', '×'])?;
    let size = [number::count(columns.trim())?, number::count(rows.trim())?];
    Some(match listing::count_within_limit(&size) {
        Ok(0) => Err(say!("fault.table.empty-shape")),
        count => count.map(|_| size),
    })
}

/// `None` if the prefix is no range, and an error if one of its ends is a bad value.
fn range(prefix: &str) -> Option<Read<[f64; 2]>> {
    let (black, white) = prefix.split_once("..").filter(|(_, white)| !white.starts_with('.'))?;
    let [black, white] = [black.trim().parse().ok()?, white.trim().parse().ok()?].map(listing::checked);
    Some(black.and_then(|black| Ok([black, white?])).map_err(|cause| say!("fault.table.bad-range", cause)))
}
