//! The table of all methods, with the keys of each.

use super::common::{MAX_ITERATIONS, SOLVER};
use super::{Feature, Key, Rules, Values, quoted};
use crate::words::{self, say};
use crate::{Error, Result};

/// The id of a menu on the page, and one of its options.
pub type Selection = (&'static str, &'static str);

/// What a laboratory says of each of its methods.
pub struct MethodKeys {
    pub name: &'static str,
    /// What a user selects to get the method. The first menu is `method`.
    pub menus: Vec<Selection>,
    pub keys: Vec<Key>,
}

/// A method with these keys besides those that every method has, and with an option of its own in the menu `method`.
pub fn method(name: &'static str, keys: &[&[Key]]) -> MethodKeys {
    MethodKeys {
        name,
        menus: vec![("method", name)],
        keys: [&keys.concat()[..], &[MAX_ITERATIONS, SOLVER]].concat(),
    }
}

impl MethodKeys {
    /// For a method that shares the option `group` of the menu `method`, and is chosen in further menus.
    pub fn in_group(self, group: &'static str, further: &[Selection]) -> Self {
        Self { menus: [&[("method", group)], further].concat(), ..self }
    }
}

/// A method's [`MethodKeys`], with the constants of its `Laboratory`.
pub struct Entry {
    pub name: &'static str,
    pub menus: Vec<Selection>,
    pub keys: Vec<Key>,
    pub laboratory: &'static str,
    pub tab: &'static str,
    pub takes: &'static [Feature],
    pub takes_usual_load: bool,
    pub measure: Option<&'static str>,
    pub converges_to_reference: bool,
    pub traces: Vec<&'static str>,
    pub traces_label: &'static str,
    pub matrices: Vec<&'static str>,
    pub rules: &'static dyn Rules,
}

impl Entry {
    pub fn title(&self) -> &'static str {
        title(self.name)
    }

    /// The title on a button that offers the method. It may name what the method is known for, such as GenEO.
    pub fn title_in_offers(&self) -> &'static str {
        words::find(&format!("method.{}.offer", self.name)).unwrap_or_else(|| self.title())
    }

    pub fn has_key(&self, name: &str) -> bool {
        self.keys.iter().any(|key| key.name == name)
    }

    /// If the method cannot take a problem with these features, the words that say which it cannot take.
    pub fn cannot_take(&self, features: &[Feature]) -> Option<String> {
        let missing = features.iter().filter(|feature| !self.takes.contains(feature));
        let features =
            missing.map(|feature| feature.label().to_owned()).reduce(|a, b| say!("problem.or", a, b))?;
        let id = if self.takes.is_empty() { "problem.fixed" } else { "problem.cannot-take" };
        Some(say!(id, method = self.title(), features))
    }

    /// The laboratory's words `<kind>.<laboratory>.<id>`, such as `quantity.hybrid.error`.
    pub fn text(&self, kind: &str, id: &str) -> &'static str {
        words::text(&format!("{kind}.{}.{id}", self.laboratory))
    }
}

/// A method's name in words, with the paper's label after it.
pub fn title(method: &str) -> &'static str {
    words::text(&format!("method.{method}"))
}

/// The paper's label for a method, for where there is little room.
pub fn label(method: &str) -> &'static str {
    words::text(&format!("method.{method}.short"))
}

/// The methods that a scenario may name.
pub struct Table {
    pub methods: Vec<Entry>,
    /// The name of the method for a scenario that names none.
    pub default: &'static str,
}

impl Table {
    pub fn default_method(&self) -> &Entry {
        self.find(self.default).expect("the default is in the table")
    }

    pub fn find(&self, name: &str) -> Result<&Entry> {
        let found = self.methods.iter().find(|entry| entry.name.eq_ignore_ascii_case(name.trim()));
        found.ok_or_else(|| {
            let names = Vec::from_iter(self.methods.iter().map(|entry| entry.name)).join(", ");
            Error::at("method", say!("scenario.unknown-method", text = quoted(name), names))
        })
    }

    /// The methods that take a problem with these features. One method stands for each option of the menu `method`.
    pub fn takers<'a>(&'a self, features: &[Feature]) -> impl Iterator<Item = &'a Entry> {
        let firsts = self.methods.chunk_by(|a, b| a.menus[0] == b.menus[0]);
        let firsts =
            firsts.map(|group| group.iter().find(|entry| entry.name == self.default).unwrap_or(&group[0]));
        firsts.filter(|entry| features.iter().all(|feature| entry.takes.contains(feature)))
    }

    /// The names of the [`takers`](Self::takers), for a message.
    pub fn names_of_takers(&self, features: &[Feature]) -> String {
        Vec::from_iter(self.takers(features).map(|entry| entry.name)).join(", ")
    }

    /// Refuses a value of a menu, such as `domain=l-shape`, that the method cannot take.
    pub fn check_features(&self, entry: &Entry, values: &Values) -> Result<()> {
        let features = if entry.takes.is_empty() { Vec::new() } else { values.features() };
        let Some(&feature) = features.iter().find(|feature| !entry.takes.contains(feature)) else {
            return Ok(());
        };
        let key = if entry.has_key(feature.key()) { feature.key() } else { "domain" };
        let (method, methods) = (entry.title(), self.names_of_takers(&[feature]));
        Err(Error::at(key, say!("problem.refused-feature", method, feature = feature.label(), methods)))
    }

    /// Whether any method has a key of this name.
    pub fn has_key(&self, name: &str) -> bool {
        self.methods.iter().flat_map(|entry| &entry.keys).any(|key| key.name.eq_ignore_ascii_case(name))
    }
}
