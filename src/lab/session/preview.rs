//! What the page shows of a formula while it is typed.

use serde::Serialize;

use crate::problem::{Formula, ParseError};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Preview {
    /// The formula as it was understood, with sentences on why the writer may have meant something else.
    Reading { tex: String, doubts: String },
    /// `parts` are the text before the fault, at it, and after it.
    ParseError { parts: [String; 3], cause: String },
}

impl Preview {
    pub fn of(text: &str) -> Self {
        match Formula::parse(text) {
            Ok(formula) => Self::Reading { tex: formula.tex(), doubts: formula.doubts() },
            Err(ParseError { cause, place }) => {
                let spans = [0..place.start, place.clone(), place.end..usize::MAX];
                Self::ParseError {
                    parts: spans.map(|span| text.chars().take(span.end).skip(span.start).collect()),
                    cause,
                }
            }
        }
    }
}
