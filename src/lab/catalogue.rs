//! The table of the methods of all laboratories, by which every scenario is read.

use std::str::FromStr;
use std::sync::LazyLock;

use super::erased::AnyLaboratory;
use super::laboratories::LABORATORIES;
use super::scenario::{Entry, Scenario, Table};
use crate::{Error, Result};

pub static TABLE: LazyLock<Table> = LazyLock::new(|| Table {
    methods: LABORATORIES.iter().flat_map(|laboratory| laboratory.entries()).collect(),
    default: "p3-m1",
});

pub fn laboratory(scenario: &Scenario) -> &'static dyn AnyLaboratory {
    let found = LABORATORIES.iter().find(|laboratory| laboratory.id() == scenario.entry().laboratory);
    *found.expect("every method of the table has a laboratory")
}

/// The method on which each tab opens: the default method on its own tab, and the first method on any other.
pub fn tabs() -> impl Iterator<Item = &'static Entry> {
    let (default, tabs) = (TABLE.default_method(), TABLE.methods.chunk_by(|a, b| a.tab == b.tab));
    tabs.map(move |methods| if methods[0].tab == default.tab { default } else { &methods[0] })
}

impl Default for Scenario {
    fn default() -> Self {
        Self::defaults(&TABLE, TABLE.default_method())
    }
}

impl FromStr for Scenario {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&TABLE, text)
    }
}
