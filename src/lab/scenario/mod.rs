//! The one type that describes a run.

mod blame;
mod key;
mod link;
pub mod number;
mod source;

use std::fmt;
use std::str::FromStr;

pub use key::{Format, Key, Range, Value, Widget, key, one_over, quoted};
pub use source::Pairs;
use source::Source;

use super::catalogue::{self, Entry};
use crate::words::say;
use crate::{Error, Result};

/// The version of links and scenario files. One that names none is of the first.
const FORMAT: &str = "1";

/// A method and a valid value for each of its keys.
///
/// It parses from a link's query or a JSON object, and displays as the query that lists what differs
/// from the method's defaults.
#[derive(Clone)]
pub struct Scenario {
    entry: &'static Entry,
    values: Vec<(&'static Key, Value)>,
    /// What was passed over in reading it.
    remarks: Vec<String>,
}

impl Scenario {
    fn defaults(entry: &'static Entry) -> Self {
        Self {
            entry,
            values: entry.keys().map(|key| (key, key.default_value())).collect(),
            remarks: Vec::new(),
        }
    }

    fn from_source(Source { pairs, remarks }: &Source) -> Result<Self> {
        let mut scenario = Self::defaults(named_method(pairs)?.unwrap_or(catalogue::DEFAULT));
        scenario.remarks.clone_from(remarks);
        let given = scenario.assign(pairs)?;
        let completed = scenario.completed(&given);
        completed.entry.laboratory.check(&completed).map_err(|error| scenario.blame_given(error, &given))?;
        Ok(completed.with_idle_keys_noted(&given))
    }

    /// With the keys that were not `given` adapted to those that were.
    fn completed(&self, given: &[&str]) -> Self {
        let mut completed = self.clone();
        self.entry.laboratory.adapt(&mut completed, given);
        completed
    }

    /// Reads as much of `text` as makes a valid scenario, and says what was wrong with the rest.
    pub(crate) fn salvage(text: &str) -> (Self, Vec<Error>) {
        let (mut source, mut errors) = match source::read(text) {
            Ok(source) => (source, Vec::new()),
            Err(error) => (Source::default(), vec![error]),
        };
        loop {
            let error = match Self::from_source(&source) {
                Ok(scenario) => return (scenario, errors),
                Err(error) => error,
            };
            let pairs = &mut source.pairs;
            let before = pairs.len();
            pairs.retain(|(name, _)| !error.key().is_some_and(|key| name.eq_ignore_ascii_case(key)));
            // The key at fault may be at its default, and wrong only in company.
            if pairs.len() == before {
                pairs.pop();
            }
            if !errors.contains(&error) {
                errors.push(error);
            }
        }
    }

    /// This scenario with some keys changed, which must leave it valid.
    pub(crate) fn with(&self, edits: &[(&str, &str)]) -> Result<Self> {
        let edits: Pairs = edits.iter().map(|&(key, text)| (key.to_owned(), text.to_owned())).collect();
        self.edited(&edits)?.0.checked()
    }

    /// This scenario after a user's edit. Other keys give way where they must: a patch snaps to a new grid.
    pub(crate) fn amended(&self, edits: &[(String, String)]) -> Result<Self> {
        let (mut scenario, edited) = self.edited(edits)?;
        scenario.entry.laboratory.follow_edit(&mut scenario, self, &edited);
        // The message belongs at the control that was touched, whichever key the check names.
        match (scenario.entry.laboratory.check(&scenario), edits) {
            (Err(error), [(touched, _)]) => Err(scenario.blame(touched, error)),
            (checked, _) => checked.map(|()| scenario),
        }
    }

    fn edited(&self, edits: &[(String, String)]) -> Result<(Self, Vec<&'static str>)> {
        let mut scenario = Self::defaults(named_method(edits)?.unwrap_or(self.entry));
        // A key keeps its value across methods that give it the same meaning.
        for (key, value) in &mut scenario.values {
            let same = |(old, _): &&(&Key, Value)| {
                (old.name, old.meaning, old.default) == (key.name, key.meaning, key.default)
            };
            if let Some((_, kept)) = self.values.iter().find(same) {
                value.clone_from(kept);
            }
        }
        let edited = scenario.assign(edits)?;
        Ok((scenario, edited))
    }

    /// Sets the keys in `pairs`, and returns their names.
    fn assign(&mut self, pairs: &[(String, String)]) -> Result<Vec<&'static str>> {
        let mut given = Vec::new();
        for (name, text) in pairs.iter().filter(|(name, _)| !name.eq_ignore_ascii_case("method")) {
            if name.eq_ignore_ascii_case("format") {
                if number::parse(text) != number::parse(FORMAT) {
                    return Err(Error::at(
                        "format",
                        say!("scenario.unknown-format", text = quoted(text), format = FORMAT),
                    ));
                }
                continue;
            }
            // A whole file is as natural a value for `mesh` as a kind of grid.
            let name = if name == "mesh" && (text.contains('\n') || text.starts_with("base64:")) {
                "meshFile"
            } else {
                name
            };
            // Case matters only where it tells the two grid sizes apart.
            let is_named = |key: &Key| {
                key.name == name || (key.name.eq_ignore_ascii_case(name) && !name.eq_ignore_ascii_case("h"))
            };
            match self.values.iter_mut().find(|(key, _)| is_named(key)) {
                Some((key, value)) => {
                    *value = key.parse(text)?;
                    given.push(key.name);
                }
                None => self.remarks.push(say!(
                    "scenario.unknown-key",
                    key = quoted(name),
                    method = self.entry.name
                )),
            }
        }
        Ok(given)
    }

    fn checked(self) -> Result<Self> {
        self.entry.laboratory.check(&self)?;
        Ok(self)
    }

    /// As a scenario file, which names its format and lists every key.
    pub(crate) fn to_json(&self) -> String {
        let line = |name: &str, text: &str| format!(",\n  \"{name}\": {}", serde_json::Value::from(text));
        let lines: String =
            self.values.iter().map(|(key, value)| line(key.name, &key.write(value))).collect();
        format!("{{\n  \"format\": {FORMAT}{}{lines}\n}}\n", line("method", self.entry.name))
    }

    pub(crate) fn entry(&self) -> &'static Entry {
        self.entry
    }

    pub(crate) fn values(&self) -> &[(&'static Key, Value)] {
        &self.values
    }

    pub(crate) fn value(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|(key, _)| key.name == name).map(|(_, value)| value)
    }

    /// Empty if the key holds a word or is not one of this method's.
    pub(crate) fn numbers(&self, name: &str) -> &[f64] {
        if let Some(Value::Numbers(numbers)) = self.value(name) { numbers } else { &[] }
    }

    /// The value of a key of this method that always holds a number.
    pub(crate) fn number(&self, name: &str) -> f64 {
        self.numbers(name)[0]
    }

    /// Empty if the key holds numbers or is not one of this method's.
    pub(crate) fn word(&self, name: &str) -> &'static str {
        if let Some(Value::Word(word)) = self.value(name) { word } else { "" }
    }

    /// Sets a key without checking the scenario.
    pub(crate) fn set(&mut self, name: &str, new: Value) {
        if let Some((_, value)) = self.values.iter_mut().find(|(key, _)| key.name == name) {
            *value = new;
        }
    }

    /// Sets a key to a text that is known to be valid.
    pub(crate) fn set_text(&mut self, name: &str, text: &str) {
        if let Some((key, value)) = self.values.iter_mut().find(|(key, _)| key.name == name) {
            *value = key.parse(text).expect("the program's own values are valid");
        }
    }

    pub(crate) fn reset(&mut self, name: &str) {
        if let Some((key, value)) = self.values.iter_mut().find(|(key, _)| key.name == name) {
            *value = key.default_value();
        }
    }

    /// Whether a key has the value that the other keys would give it if a link left it out.
    pub(crate) fn is_implied(&self, name: &str) -> bool {
        let others: Vec<&str> = self.entry.keys().map(|key| key.name).filter(|&key| key != name).collect();
        let mut read = self.clone();
        read.reset(name);
        self.entry.laboratory.adapt(&mut read, &others);
        read.value(name) == self.value(name)
    }

    /// What the user should know about these settings.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let doubts = self.values.iter().filter_map(|(key, value)| match value {
            Value::Formula(formula) if !formula.doubts().is_empty() => Some(say!(
                "doubt.reading",
                key = key.name,
                reading = formula.reading(),
                why = formula.doubts()
            )),
            _ => None,
        });
        self.remarks.iter().cloned().chain(doubts).chain(self.entry.laboratory.warnings(self)).collect()
    }
}

fn named_method(pairs: &[(String, String)]) -> Result<Option<&'static Entry>> {
    let named = pairs.iter().rev().find(|(key, _)| key.eq_ignore_ascii_case("method"));
    named.map(|(_, name)| catalogue::find(name)).transpose()
}

impl Default for Scenario {
    fn default() -> Self {
        Self::defaults(catalogue::DEFAULT)
    }
}

impl FromStr for Scenario {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_source(&source::read(text)?)
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "method={}", self.entry.name)?;
        let changed = self.values.iter().filter(|(key, value)| *value != key.default_value());
        let mut listed: Vec<&str> = changed.map(|(key, _)| key.name).collect();
        // A key at its default is listed too if reading the link would otherwise adapt it to the others.
        loop {
            let read = self.completed(&listed);
            let strays = self
                .values
                .iter()
                .filter(|(key, value)| !listed.contains(&key.name) && read.value(key.name) != Some(value));
            let strays: Vec<&str> = strays.map(|(key, _)| key.name).collect();
            if strays.is_empty() {
                break;
            }
            listed.extend(strays);
        }
        self.values
            .iter()
            .filter(|(key, _)| listed.contains(&key.name))
            .try_for_each(|(key, value)| write!(f, "&{}={}", key.name, link::encode(&key.write(value))))
    }
}

impl fmt::Debug for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Scenario({self})")
    }
}

impl PartialEq for Scenario {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}
