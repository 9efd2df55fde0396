//! The rows of a table of methods.

use super::common::{MAX_ITERATIONS, SOLVER};
use super::{Key, Menus, Rules, Values, quoted};
use crate::lab::exhibit::Exhibit;
use crate::lab::view::quantity::Quantity;
use crate::methods::{Cache, ErrorKind};
use crate::words::{self, say};
use crate::{Error, Result};

/// The methods of one paper.
pub struct Family {
    pub id: &'static str,
    /// The id of the tab on which it is shown.
    pub tab: &'static str,
    pub rules: &'static dyn Rules,
    pub quantities: &'static [Quantity],
    /// The id of the words for what the iteration drives to zero. A direct method has none.
    pub measure: Option<&'static str>,
    /// What errors can be measured against, with the ids of the words for it.
    pub errors: &'static [(ErrorKind, &'static str)],
    /// The ids of the charts along the interfaces. The first shows the jump.
    pub traces: &'static [&'static str],
    /// The id of the part that scripts get as the solution's values.
    pub solution: &'static str,
    /// The ids of the matrices that can be exported.
    pub matrices: &'static [&'static str],
}

impl Family {
    /// The family's words `<kind>.<family>.<id>` from the catalogue.
    pub fn text(&self, kind: &str, id: &str) -> &'static str {
        words::text(&format!("{kind}.{}.{id}", self.id))
    }
}

pub struct Entry {
    pub name: &'static str,
    pub menus: Menus,
    pub family: &'static Family,
    /// Lists of its keys, besides those that every method has.
    pub keys: &'static [&'static [Key]],
    pub build: fn(&Values, &Cache) -> Result<Box<dyn Exhibit>>,
}

impl Entry {
    pub fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        self.keys.iter().copied().flatten().chain(&[MAX_ITERATIONS, SOLVER])
    }

    pub fn title(&self) -> &'static str {
        title(self.name)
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
    pub methods: Vec<&'static Entry>,
    /// For a scenario that names none.
    pub default: &'static Entry,
}

impl Table {
    pub fn find(&self, name: &str) -> Result<&'static Entry> {
        let found = self.methods.iter().find(|entry| entry.name.eq_ignore_ascii_case(name.trim()));
        found.copied().ok_or_else(|| {
            let names: Vec<&str> = self.methods.iter().map(|entry| entry.name).collect();
            Error::at(
                "method",
                say!("scenario.unknown-method", text = quoted(name), names = names.join(", ")),
            )
        })
    }

    /// Whether any method has a key of this name.
    pub fn has_key(&self, name: &str) -> bool {
        self.methods.iter().flat_map(|entry| entry.keys()).any(|key| key.name.eq_ignore_ascii_case(name))
    }
}
