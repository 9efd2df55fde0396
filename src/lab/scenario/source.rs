//! Keys and values as text, from a query or from JSON.

use serde_json::Value as Json;

use crate::{Error, Result};

pub type Pairs = Vec<(String, String)>;

/// Reads a JSON object, a query, or a whole link.
pub fn pairs(text: &str) -> Result<Pairs> {
    let text = text.trim_start_matches('\u{feff}').trim();
    if text.starts_with(['{', '[']) { from_json(text) } else { Ok(from_query(text)) }
}

fn from_query(text: &str) -> Pairs {
    let query =
        text.split_once('?').filter(|(before, _)| !before.contains('=')).map_or(text, |(_, query)| query);
    let query = query.split('#').next().unwrap_or_default().replace("&amp;", "&");
    form_urlencoded::parse(query.as_bytes())
        .map(|(key, value)| (key.trim().to_owned(), value.into_owned()))
        .collect()
}

fn from_json(text: &str) -> Result<Pairs> {
    match serde_json::from_str(text) {
        Ok(Json::Object(object)) => {
            Ok(object.into_iter().map(|(key, value)| (key, flatten(&value))).collect())
        }
        Ok(_) => Err(Error::new("a scenario in JSON must be an object of keys and values")),
        Err(error) => Err(Error::new(format!("the scenario is not valid JSON: {error}"))),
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
