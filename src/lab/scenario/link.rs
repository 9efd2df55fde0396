//! The query of a link.

use super::Pairs;

/// Characters that would end a value, or a link in Markdown or HTML.
const ESCAPED: &str = "%&# <>\"'\\{}[]|$";

/// A value as it stands in a link, as readable as it can be.
pub fn encode(text: &str) -> String {
    let escape = |c: char| if ESCAPED.contains(c) { format!("%{:02X}", c as u32) } else { c.into() };
    let encoded: String =
        if text.contains(|c| ESCAPED.contains(c)) { text.chars().map(escape).collect() } else { text.into() };
    let is_plain = !text.contains('+') || decode(&format!("k={encoded}"))[0].1 == text;
    if is_plain { encoded } else { encoded.replace('+', "%2B") }
}

pub fn decode(text: &str) -> Pairs {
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
