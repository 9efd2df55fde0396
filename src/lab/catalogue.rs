//! All the laboratories, and so all the methods.

use std::str::FromStr;
use std::sync::LazyLock;

use super::laboratories::{bases, homogenized, hybrid, patches, stokes, subdomains, upscaling};
use super::laboratory::Laboratory;
use super::scenario::{Entry, Scenario, Table};
use crate::{Error, Result};

/// In the order of their tabs.
static LABORATORIES: [&dyn Laboratory; 8] = [
    &subdomains::two::Lab,
    &subdomains::many::Lab,
    &patches::Lab,
    &hybrid::Lab,
    &homogenized::Lab,
    &stokes::Lab,
    &bases::Lab,
    &upscaling::Lab,
];

pub static TABLE: LazyLock<Table> = LazyLock::new(|| Table {
    methods: LABORATORIES.iter().flat_map(|laboratory| laboratory.methods()).collect(),
    default: patches::Lab.opening(),
});

pub fn laboratory(scenario: &Scenario) -> &'static dyn Laboratory {
    let is_related = |entry: &Entry| entry.family.id == scenario.entry().family.id;
    let found = LABORATORIES.into_iter().find(|laboratory| laboratory.methods().iter().any(is_related));
    found.expect("every family has a laboratory")
}

/// The method on which each tab opens.
pub fn tabs() -> Vec<&'static Entry> {
    let mut openings = LABORATORIES.map(Laboratory::opening).to_vec();
    openings.dedup_by_key(|entry| entry.family.tab);
    openings
}

impl Default for Scenario {
    fn default() -> Self {
        Self::defaults(&TABLE, TABLE.default)
    }
}

impl FromStr for Scenario {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&TABLE, text)
    }
}
