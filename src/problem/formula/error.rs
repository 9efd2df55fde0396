//! Why a text is no formula.

use std::ops::Range;

#[derive(Debug, Clone)]
pub struct ParseError {
    pub cause: String,
    /// The characters at fault. The range is empty where something is missing.
    pub place: Range<usize>,
}
