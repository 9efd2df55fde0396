//! Keys and values as text, from a query or from JSON.

use serde_json::Value as Json;

use crate::words::say;
use crate::{Error, Result};

pub type Pairs = Vec<(String, String)>;

/// Reads a JSON object, a query, or a whole link.
pub fn pairs(text: &str) -> Result<Pairs> {
    let text = text.trim_start_matches('\u{feff}').trim();
    if text.starts_with(['{', '[']) || (text.contains('{') && text.contains('\n')) {
        from_json(text)
    } else {
        Ok(super::link::decode(text))
    }
}

fn from_json(text: &str) -> Result<Pairs> {
    match serde_json::from_str(text) {
        Ok(Json::Object(object)) => {
            Ok(object.into_iter().map(|(key, value)| (key.trim().to_owned(), flatten(&value))).collect())
        }
        Ok(_) => Err(Error::new(say!("scenario.not-an-object"))),
        Err(error) => Err(Error::new(say!("scenario.not-json", error))),
    }
}

/// Arrays become lists with commas, and arrays of arrays groups with semicolons.
fn flatten(value: &Json) -> String {
    match value {
        Json::String(text) => text.clone(),
        Json::Array(items) => {
            let separator = if items.iter().any(Json::is_array) { ";" } else { "," };
            items.iter().map(flatten).collect::<Vec<_>>().join(separator)
        }
        other => other.to_string(),
    }
}
