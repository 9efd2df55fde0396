//! Which of the keys that a user gave a message should name.

use super::expense::admit;
use super::{Rules, Values, quoted};
use crate::Error;
use crate::words::say;

/// Those of the `given` keys that differ from their defaults.
fn changed(values: &Values, given: &[&str]) -> Vec<&'static str> {
    let changed = values
        .list()
        .iter()
        .filter(|(key, value)| given.contains(&key.name) && *value != key.default_value());
    changed.map(|(key, _)| key.name).collect()
}

/// A check may name a key that the user left alone. The fault then goes to the given key without which it is gone.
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

/// The same fault at this key, with the value of the one that it named.
pub fn blame(values: &Values, key: &str, error: Error) -> Error {
    match values.list().iter().find(|(named, _)| Some(named.name) == error.key() && named.name != key) {
        Some((named, value)) => Error::at(
            key,
            say!(
                "scenario.in-company",
                key = named.name,
                value = quoted(&named.write(value)),
                cause = error.cause()
            ),
        ),
        None => error,
    }
}

/// A sentence for each given key that has no effect.
pub fn idle_keys(rules: &dyn Rules, values: &Values, given: &[&str]) -> Vec<String> {
    let idle = changed(values, given).into_iter().filter(|key| rules.ignores(values, key));
    idle.map(|key| say!("scenario.idle-key", key)).collect()
}
