//! Keys and values as text, from a query or from JSON.

use serde_json::Value as Json;

use super::link::{self, MAX_KEYS, Pairs, Source};
use crate::words::say;
use crate::{Error, Result};

/// Reads a JSON object, a query, or a whole link. `is_key` tells a scenario's keys from the page's options.
pub fn read(text: &str, is_key: &dyn Fn(&str) -> bool) -> Result<Source> {
    let text = text.trim_start_matches('\u{feff}').trim();
    let before_brace = text.split_once('{').map(|(before, _)| before);
    let is_json = text.starts_with(['{', '['])
        || before_brace.is_some_and(|before| !before.contains('=') && text.contains('\n'));
    let source = if is_json {
        Source { pairs: from_json(text)?, remarks: Vec::new() }
    } else {
        link::decode(text, is_key)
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
