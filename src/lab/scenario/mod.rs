//! The one type that describes a run, and the keys and the tables of methods by which it is read.

mod blame;
mod carrying;
mod choice;
mod common;
mod entry;
mod expense;
mod features;
mod key;
pub mod link;
pub mod number;
mod reading;
mod rules;
mod source;
mod syntax;
mod values;

pub(crate) use blame::require;
pub use carrying::{LeftBehind, OtherMethod};
pub use choice::Choice;
pub(crate) use choice::choices;
pub use common::tolerance;
pub use entry::{Entry, MethodKeys, Table, label, method, title};
pub use expense::costliest_key;
pub use features::Feature;
pub use key::{Format, Key, Range, Value, Widget, formula, key, one_over};
pub use link::{Pairs, pairs};
pub use reading::Scenario;
pub use rules::{KeyRole, Rules};
pub use syntax::{quoted, rects_as_text};
pub use values::{Keyed, Values};
