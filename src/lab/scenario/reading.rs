//! A scenario: how it is read, edited and written.

use std::fmt;

use super::blame::{blame, blame_given, idle_keys};
use super::expense::admit;
use super::link::Source;
use super::{Entry, Feature, Key, Keyed, Rules, Table, Value, Values, link, number, quoted, require, source};
use crate::lab::cost::{Estimate, SIDE_RUN};
use crate::methods::ErrorKind;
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
    /// The methods to which an edit can change it.
    table: &'static Table,
    entry: &'static Entry,
    values: Values,
    /// Warnings about keys that were ignored or doubtful when it was read.
    remarks: Vec<String>,
}

impl Scenario {
    pub(crate) fn defaults(table: &'static Table, entry: &'static Entry) -> Self {
        Self { table, entry, values: Values::defaults(&entry.menus, &entry.keys), remarks: Vec::new() }
    }

    /// Reads a query, a link or JSON.
    pub(crate) fn read(table: &'static Table, text: &str) -> Result<Self> {
        Self::from_source(table, &source::read(text, &|name| table.has_key(name))?)
    }

    /// The scenario of `query`, with the defaults for all other keys. This scenario gives only its table of methods.
    pub(crate) fn afresh(&self, query: &str) -> Result<Self> {
        Self::read(self.table, query)
    }

    fn from_source(table: &'static Table, Source { pairs, remarks }: &Source) -> Result<Self> {
        let mut scenario =
            Self::defaults(table, named_method(table, pairs)?.unwrap_or(table.default_method()));
        scenario.remarks.clone_from(remarks);
        let (given, rules) = (scenario.assign(pairs)?, scenario.rules());
        let values = rules.completed(&scenario.values, &given);
        table.check_features(scenario.entry, &values)?;
        admit(rules, &values).map_err(|error| blame_given(rules, &scenario.values, error, &given))?;
        scenario.remarks.extend(idle_keys(rules, &values, &given));
        Ok(Self { values, ..scenario })
    }

    /// Reads as much of `text` as makes a valid scenario, and says what was wrong with the rest.
    pub(crate) fn salvage(table: &'static Table, text: &str) -> (Self, Vec<Error>) {
        let (mut source, mut errors) = match source::read(text, &|name| table.has_key(name)) {
            Ok(source) => (source, Vec::new()),
            Err(error) => (Source::default(), vec![error]),
        };
        loop {
            let error = match Self::from_source(table, &source) {
                Ok(scenario) => return (scenario, errors),
                Err(error) => error,
            };
            let pairs = &mut source.pairs;
            let before = pairs.len();
            pairs.retain(|(name, _)| !error.key().is_some_and(|key| name.eq_ignore_ascii_case(key)));
            // If the fault names a key that was not given, the last given key goes instead.
            if pairs.len() == before {
                pairs.pop();
            }
            if !errors.contains(&error) {
                errors.push(error);
            }
        }
    }

    /// This scenario with some keys changed, as in `scenario.with("H=1/8&ratio=4")`. No other key gives way.
    pub(crate) fn with(&self, edits: &str) -> Result<Self> {
        self.with_pairs(&link::pairs(edits))
    }

    /// Like [`with`](Self::with), for values that may hold any character, as a formula may.
    pub(crate) fn with_pairs(&self, edits: &[(String, String)]) -> Result<Self> {
        let mut scenario = self.switched(edits)?;
        scenario.assign(edits)?;
        scenario.checked()
    }

    /// Like [`amended`](Self::amended), but a new method keeps only the keys that mean the same to it.
    pub(super) fn followed(&self, edits: &[(String, String)]) -> Result<Self> {
        let mut scenario = self.switched(edits)?;
        let previous = scenario.values.clone();
        let edited = scenario.assign(edits)?;
        scenario.rules().follow_edit(&mut scenario.values, &previous, &edited);
        self.table.check_features(scenario.entry, &scenario.values)?;
        // The message belongs at the control that was touched, whichever key the check names.
        match (admit(scenario.rules(), &scenario.values), edits) {
            (Err(error), [(touched, _)]) => Err(blame(&scenario.values, touched, error)),
            (checked, _) => checked.map(|()| scenario),
        }
    }

    /// This scenario with the defaults for its problem and its fine grid, which need not fit its other keys.
    pub(super) fn without_problem(&self) -> Self {
        let mut scenario = self.clone();
        scenario.values.reset_problem();
        scenario.values.reset("h");
        scenario
    }

    /// The method that the `edits` name, or else this one. A key keeps its value if it means the same to that method.
    fn switched(&self, edits: &[(String, String)]) -> Result<Self> {
        let mut scenario = Self::defaults(self.table, named_method(self.table, edits)?.unwrap_or(self.entry));
        let is_same_laboratory = scenario.entry.laboratory == self.entry.laboratory;
        for key in &scenario.entry.keys {
            // Another laboratory may allow other numbers.
            let is_valid = |value: &&Value| {
                is_same_laboratory
                    || !matches!(value, Value::Numbers(_))
                    || key.parse(&key.write(value)).is_ok()
            };
            if let Some(kept) = self.values.value_of(key).filter(is_valid) {
                scenario.values.set(key.name, kept.clone());
            }
        }
        Ok(scenario)
    }

    /// Sets the keys in `pairs`, and returns their names.
    fn assign(&mut self, pairs: &[(String, String)]) -> Result<Vec<&'static str>> {
        let mut given = Vec::new();
        for (name, text) in pairs.iter().filter(|(name, _)| !name.eq_ignore_ascii_case("method")) {
            if name.eq_ignore_ascii_case("format") {
                let is_known = number::parse(text) == number::parse(FORMAT);
                require!(is_known, "format", "scenario.unknown-format", text = quoted(text), format = FORMAT);
                continue;
            }
            // People give a mesh file's text as `mesh` too.
            let is_mesh_file = name == "mesh" && (text.contains('\n') || text.starts_with("base64:"));
            // The menu `partition` on the page gives the key `layout` one of its words.
            let name = if is_mesh_file {
                "meshFile"
            } else if name == "partition" {
                "layout"
            } else {
                name
            };
            // Case matters only where it tells the two grid sizes apart.
            let is_named = |key: &Key| {
                key.name == name || (key.name.eq_ignore_ascii_case(name) && !name.eq_ignore_ascii_case("h"))
            };
            match self.entry.keys.iter().find(|key| is_named(key)) {
                Some(key) => {
                    self.values.set(key.name, key.parse(text)?);
                    given.push(key.name);
                }
                None => self.remarks.push(self.remark_on_unknown(name)),
            }
        }
        Ok(given)
    }

    /// Says that a key is ignored and, if it states a part of a problem, which methods take that part.
    fn remark_on_unknown(&self, name: &str) -> String {
        let ignored = say!("scenario.unknown-key", key = quoted(name), method = self.entry.name);
        let is_named = |feature: &Feature| feature.key() == name && *feature != Feature::PeakParameters;
        let Some(feature) = Feature::all().filter(|feature| *feature != Feature::UnitSquare).find(is_named)
        else {
            return ignored;
        };
        say!("problem.ignored-key", ignored, methods = self.table.names_of_takers(&[feature]))
    }

    fn checked(self) -> Result<Self> {
        self.table.check_features(self.entry, &self.values)?;
        admit(self.rules(), &self.values)?;
        Ok(self)
    }

    /// The keys that `is_wanted` accepts, with their values. The name of the method counts as the key `method`.
    pub(crate) fn keys_as_text(&self, is_wanted: impl Fn(&str) -> bool) -> String {
        let keys = self.values.list().iter().filter(|(key, _)| is_wanted(key.name));
        let texts = keys.map(|(key, value)| format!("{}={}&", key.name, key.write(value)));
        texts.chain(is_wanted("method").then(|| self.entry.name.to_owned())).collect()
    }

    /// The text of a scenario file, which names its format and lists every key.
    pub(crate) fn to_json(&self) -> String {
        let line = |name: &str, text: &str| format!(",\n  \"{name}\": {}", serde_json::Value::from(text));
        let lines: String =
            self.values.list().iter().map(|(key, value)| line(key.name, &key.write(value))).collect();
        format!("{{\n  \"format\": {FORMAT}{}{lines}\n}}\n", line("method", self.entry.name))
    }

    pub(super) fn table(&self) -> &'static Table {
        self.table
    }

    pub(crate) fn entry(&self) -> &'static Entry {
        self.entry
    }

    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    pub(crate) fn rules(&self) -> &'static dyn Rules {
        self.entry.rules
    }

    pub(crate) fn estimate(&self) -> Estimate {
        self.rules().estimate(&self.values)
    }

    /// Whether the scenario is cheap enough to be one run of a study.
    pub(crate) fn suits_a_study(&self) -> bool {
        self.estimate().run().is_within(SIDE_RUN)
    }

    /// What errors can be measured against, with the ids of the words for it.
    pub(crate) fn errors(&self) -> Vec<(ErrorKind, &'static str)> {
        self.rules().errors(&self.values)
    }

    /// What the user should know about these settings.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let doubts = self.values.list().iter().filter_map(|(key, value)| match value {
            Value::Formula(formula) if !formula.doubts().is_empty() => Some(say!(
                "doubt.reading",
                key = key.name,
                reading = formula.reading(),
                why = formula.doubts()
            )),
            _ => None,
        });
        self.remarks.iter().cloned().chain(doubts).chain(self.rules().warnings(&self.values)).collect()
    }
}

pub(super) fn named_method(
    table: &'static Table,
    pairs: &[(String, String)],
) -> Result<Option<&'static Entry>> {
    let named = pairs.iter().rev().find(|(key, _)| key.eq_ignore_ascii_case("method"));
    named.map(|(_, name)| table.find(name)).transpose()
}

impl Keyed for Scenario {
    fn values(&self) -> &Values {
        &self.values
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "method={}", self.entry.name)?;
        let mut listed: Vec<&str> = self.values.changed().map(|key| key.name).collect();
        // A key at its default is listed too if reading the link would otherwise adapt it to the others.
        loop {
            let read = self.rules().completed(&self.values, &listed);
            let strays = self.values.list().iter().filter(|(key, _)| {
                !listed.contains(&key.name) && read.value(key.name) != self.values.value(key.name)
            });
            let strays: Vec<&str> = strays.map(|(key, _)| key.name).collect();
            if strays.is_empty() {
                break;
            }
            listed.extend(strays);
        }
        self.values
            .list()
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
