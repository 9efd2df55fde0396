//! Keys and values as text, from a query or from JSON.

use serde_json::Value as Json;

use crate::words::say;
use crate::{Error, Result};

pub type Pairs = Vec<(String, String)>;

/// A scenario may repeat keys and have unknown ones, but not without end.
pub const MAX_KEYS: usize = 200;

#[derive(Default)]
pub struct Source {
    pub pairs: Pairs,
    /// Sentences on what could have been read in another way.
    pub remarks: Vec<String>,
}

/// Reads a JSON object, a query, or a whole link.
pub fn read(text: &str) -> Result<Source> {
    let text = text.trim_start_matches('\u{feff}').trim();
    let before_brace = text.split_once('{').map(|(before, _)| before);
    let is_json = text.starts_with(['{', '['])
        || before_brace.is_some_and(|before| !before.contains('=') && text.contains('\n'));
    let source = if is_json {
        Source { pairs: from_json(text)?, remarks: Vec::new() }
    } else {
        super::link::decode(text)
    };
    if source.pairs.len() > MAX_KEYS {
        return Err(Error::new(say!("scenario.many-keys", most = MAX_KEYS)));
    }
    Ok(source)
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
