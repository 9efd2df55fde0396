//! Which of the keys that a user gave a message should name.

use super::expense::admit;
use super::{Key, Rules, Values, quoted};
use crate::Error;
use crate::words::say;

/// The names of the `given` keys whose values differ from their defaults.
fn changed(values: &Values, given: &[&str]) -> Vec<&'static str> {
    values.changed().map(|key| key.name).filter(|name| given.contains(name)).collect()
}

/// A check may name a key that the user left alone. The fault is then moved to the given key whose removal cures it.
pub fn blame_given(rules: &dyn Rules, values: &Values, error: Error, given: &[&str]) -> Error {
    let is_cause = |suspect: &&str| {
        let mut without = values.clone();
        without.reset(suspect);
        let others: Vec<&str> = given.iter().copied().filter(|key| key != suspect).collect();
        admit(rules, &rules.completed(&without, &others)).err().is_none_or(|fault| fault.key() != error.key())
    };
    let suspects = changed(values, given);
    let is_given = error.key().is_some_and(|key| given.contains(&key));
    match (!is_given).then(|| suspects.iter().copied().find(is_cause).or(suspects.last().copied())) {
        Some(Some(key)) => blame(&rules.completed(values, given), key, error),
        _ => error,
    }
}

/// The text with each long row of decimals cut short: "0.3333333333333,1" becomes "0.3333…,1".
fn with_few_decimals(text: &str) -> String {
    let shorten = |after_point: &str| match after_point.bytes().take_while(u8::is_ascii_digit).count() {
        decimals @ 7.. => format!("{}…{}", &after_point[..4], &after_point[decimals..]),
        _ => after_point.to_owned(),
    };
    let mut parts = text.split('.');
    let first = parts.next().map(str::to_owned);
    Vec::from_iter(first.into_iter().chain(parts.map(shorten))).join(".")
}

/// Moves a fault to `key`. The message keeps the name and the value of the key at which the check found the fault.
pub fn blame(values: &Values, key: &str, error: Error) -> Error {
    let is_other = |named: &Key| Some(named.name) == error.key() && named.name != key;
    let Some((named, value)) = values.list().iter().find(|(named, _)| is_other(named)) else { return error };
    let value = quoted(&with_few_decimals(&named.write(value)));
    Error::at(key, say!("scenario.in-company", setting = named.title(), value, cause = error.cause()))
}

/// A sentence for each given key that has no effect.
pub fn idle_keys(rules: &dyn Rules, values: &Values, given: &[&str]) -> Vec<String> {
    let changed = changed(values, given);
    let keys = values.list().iter().map(|(key, _)| key);
    let idle = keys.filter(|key| changed.contains(&key.name) && rules.role(values, key.name).is_ignored);
    idle.map(|key| say!("scenario.idle-key", setting = key.title(), key = key.name)).collect()
}

/// Unless the condition holds, returns the fault at a key, with the id of its words and their values.
macro_rules! require {
    ($condition:expr, $key:expr, $($words:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::at($key, $crate::words::say!($($words)+)));
        }
    };
}

pub(crate) use require;
