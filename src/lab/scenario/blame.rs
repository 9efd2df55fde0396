//! Which of the keys that a user gave a message should name.

use super::{Scenario, quoted};
use crate::Error;
use crate::words::say;

impl Scenario {
    /// Those of the `given` keys that differ from their defaults.
    fn changed<'a>(&'a self, given: &'a [&str]) -> impl Iterator<Item = &'static str> + 'a {
        let changed = self
            .values
            .iter()
            .filter(|(key, value)| given.contains(&key.name) && *value != key.default_value());
        changed.map(|(key, _)| key.name)
    }

    /// A check may name a key that the user left alone. The fault then goes to the given key without which it is gone.
    pub(super) fn blame_given(&self, error: Error, given: &[&str]) -> Error {
        let is_cause = |suspect: &&str| {
            let mut without = self.clone();
            without.reset(suspect);
            let others: Vec<&str> = given.iter().copied().filter(|key| key != suspect).collect();
            let fault = self.entry.laboratory.check(&without.completed(&others)).err();
            fault.is_none_or(|fault| fault.key() != error.key())
        };
        let suspects: Vec<&str> = self.changed(given).collect();
        let is_given = error.key().is_some_and(|key| given.contains(&key));
        match (!is_given).then(|| suspects.iter().copied().find(is_cause).or(suspects.last().copied())) {
            Some(Some(key)) => self.completed(given).blame(key, error),
            _ => error,
        }
    }

    /// The same fault at this key, with the value of the one that it named.
    pub(super) fn blame(&self, key: &str, error: Error) -> Error {
        match self.values.iter().find(|(named, _)| Some(named.name) == error.key() && named.name != key) {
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

    pub(super) fn with_idle_keys_noted(mut self, given: &[&str]) -> Self {
        let idle = self.changed(given).filter(|key| self.entry.laboratory.ignores(&self, key));
        let remarks: Vec<String> = idle.map(|key| say!("scenario.idle-key", key)).collect();
        self.remarks.extend(remarks);
        self
    }
}
