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
        Ok(from_query(text))
    }
}

fn from_query(text: &str) -> Pairs {
    let query =
        text.split_once('?').filter(|(before, _)| !before.contains('=')).map_or(text, |(_, query)| query);
    let query = query.split('#').next().unwrap_or_default().replace("&amp;", "&");
    let query = query.split('&').map(keep_plus_signs).collect::<Vec<_>>().join("&");
    form_urlencoded::parse(query.as_bytes())
        .map(|(key, value)| (key.trim().to_owned(), value.into_owned()))
        .collect()
}

/// A form writes a space as + and a plus sign as %2B, but people write formulas in links with a plain +.
/// So where there is no %2B, a + that could be a sum is taken for one.
fn keep_plus_signs(pair: &str) -> String {
    let Some((key, value)) = pair.split_once('=').filter(|_| !pair.to_uppercase().contains("%2B")) else {
        return pair.to_owned();
    };
    if !value.contains('+') {
        return pair.to_owned();
    }
    let value: String = form_urlencoded::parse(format!("={}", value.replace('+', "%2B")).as_bytes())
        .map(|(_, value)| value)
        .collect();
    let is_sum = |at: usize| {
        let (before, after) =
            (value[..at].trim_end().chars().next_back(), value[at + 1..].trim_start().chars().next());
        before.is_some_and(|c| !"(*/^,;+-".contains(c)) && after.is_some_and(|c| !")*/^,;-".contains(c))
    };
    let value: String =
        value.char_indices().map(|(at, c)| if c == '+' && !is_sum(at) { ' ' } else { c }).collect();
    format!("{key}={}", form_urlencoded::byte_serialize(value.as_bytes()).collect::<String>())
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
