//! The controls of a scenario: menus that choose the method, and then one control for each key that has an effect.

use serde::Serialize;

use crate::lab::catalogue::TABLE;
use crate::lab::scenario::{Entry, Feature, Format, Key, KeyRole, Scenario, Value, Widget};
use crate::words::{say, text};

/// So many controls fit below the result on a small projector.
const MAX_PRIMARY: usize = 9;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Choice {
    pub value: &'static str,
    pub label: &'static str,
}

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Control {
    /// The key that the control sets. Several menus set `method`.
    pub key: &'static str,
    /// The id of what the control stands for, which no other control of the scenario has.
    pub meaning: &'static str,
    pub symbol: &'static str,
    pub label: &'static str,
    pub allowed: String,
    /// Whether the control shows without opening a fold.
    pub primary: bool,
    /// Whether the key states a part of the problem or chooses a ready one, and so belongs in the problem's editor.
    pub problem: bool,
    pub text: String,
    /// Whether the value differs from the key's default.
    pub changed: bool,
    /// The choices of a menu.
    pub options: Vec<Choice>,
    /// The values at a slider's stops.
    pub stops: Vec<String>,
    /// The stop nearest to the value, unless another key overrides it.
    pub stop: Option<usize>,
    /// A word that the key accepts in place of a number.
    pub word: Option<&'static str>,
    /// Whether the value is a formula.
    pub formula: bool,
    /// Whether the value is a pattern to paint.
    pub paints: bool,
    /// Whether the value is a file, in which case `text` only describes it.
    pub opens: bool,
}

pub fn controls(scenario: &Scenario) -> Vec<Control> {
    let (entry, role) = (scenario.entry(), |name| scenario.rules().role(scenario.values(), name));
    let menus = entry
        .menus
        .iter()
        .filter(|(menu, _)| !role(menu).is_hidden)
        .map(|(menu, _)| method_menu(entry, menu));
    let keys = scenario.values().list().iter().flat_map(|(key, value)| {
        partition_menu(scenario, key, value)
            .filter(|menu| !role(menu.key).is_hidden)
            .map(|menu| Control { primary: menu.changed || role(menu.key).is_promoted, ..menu })
            .into_iter()
            .chain(key_control(scenario, key, value, role(key.name)))
    });
    let mut controls = Vec::from_iter(menus.chain(keys));
    // The menu of partitions gives way to a method's own settings, unless it has been used.
    if controls.iter().filter(|control| control.primary).count() > MAX_PRIMARY {
        controls
            .iter_mut()
            .filter(|control| control.key == "partition")
            .for_each(|menu| menu.primary = menu.changed);
    }
    controls
}

/// Each option's value is the method that has that choice and otherwise differs least from `entry`.
fn method_menu(entry: &'static Entry, menu: &'static str) -> Control {
    let chosen = |method: &Entry| method.menus.iter().find(|choice| choice.0 == menu).map(|choice| choice.1);
    let is_on_offer =
        |method: &&Entry| method.tab == entry.tab && (menu == "method" || method.menus[0] == entry.menus[0]);
    let shared = |a: &Entry, b: &Entry| a.menus.iter().filter(|choice| b.menus.contains(choice)).count();
    let mut values: Vec<&str> = Vec::new();
    for value in TABLE.methods.iter().filter(is_on_offer).filter_map(chosen) {
        values.extend((!values.contains(&value)).then_some(value));
    }
    let option = |value: &str| {
        let methods = TABLE.methods.iter().filter(is_on_offer).filter(|method| chosen(method) == Some(value));
        // `max_by_key` takes the last of equals, so reversing makes that the first in the table.
        let nearest = methods
            .rev()
            .max_by_key(|method| (shared(method, entry), shared(method, TABLE.default_method())))?;
        Some(Choice { value: nearest.name, label: text(&format!("choice.{menu}.{value}")) })
    };
    Control {
        key: "method",
        meaning: menu,
        label: text(&format!("choice.{menu}")),
        primary: true,
        text: entry.name.into(),
        options: values.into_iter().filter_map(option).collect(),
        ..Control::default()
    }
}

/// Beside the control for columns and rows, a menu of the kinds of partition.
fn partition_menu(scenario: &Scenario, key: &Key, value: &Value) -> Option<Control> {
    let Format::Layout(_, words) = key.format else { return None };
    let has_regions =
        matches!(scenario.values().value("meshFile"), Some(Value::Mesh(file)) if file.regions().1 > 1);
    let option = |&value| Choice { value, label: text(&format!("key.partition.{value}")) };
    Some(Control {
        key: "partition",
        meaning: "partition",
        label: text("key.partition"),
        text: (if let Value::Word(word) = value { word } else { words[0] }).to_owned(),
        changed: matches!(value, Value::Word(_)),
        options: words.iter().filter(|&&word| word != "file" || has_regions).map(option).collect(),
        ..Control::default()
    })
}

/// `None` for a hidden key.
fn key_control(scenario: &Scenario, key: &'static Key, value: &Value, role: KeyRole) -> Option<Control> {
    let own = if let Widget::Slider(stops) = key.widget { stops } else { &[] };
    let stops = role.stops.unwrap_or_else(|| own.to_vec());
    let nearest =
        |x: f64| (0..stops.len()).min_by(|&i, &j| (stops[i] - x).abs().total_cmp(&(stops[j] - x).abs()));
    let option = |&value| Choice { value, label: text(&format!("key.{}.{value}", key.meaning)) };
    let is_taken = |option: &&&str| {
        !role.hidden_options.contains(option)
            && Feature::of_option(key.name, option)
                .is_none_or(|feature| scenario.entry().takes.contains(&feature))
    };
    let is_overridden = !key.symbol.is_empty() && role.is_ignored;
    (!role.is_hidden).then(|| Control {
        key: key.name,
        meaning: key.meaning,
        symbol: key.symbol,
        label: if is_overridden { text("control.unused") } else { key.label() },
        allowed: key.allowed(),
        primary: key.primary || role.is_promoted,
        problem: scenario.is_problem_key(key.name) || key.name == "problem",
        text: match value {
            Value::Mesh(file) => say!(
                "scenario.mesh-size",
                nodes = file.mesh.nodes.len(),
                triangles = file.mesh.triangles.len()
            ),
            Value::Table(table) => {
                say!("scenario.table-size", columns = table.size()[0], rows = table.size()[1])
            }
            _ => key.write(value),
        },
        changed: *value != key.default_value(),
        opens: matches!(key.widget, Widget::File),
        options: key.options().iter().filter(is_taken).map(option).collect(),
        stops: stops.iter().map(|&x| key.write(&Value::Numbers(vec![x]))).collect(),
        stop: match value {
            Value::Numbers(numbers) if !is_overridden => nearest(numbers[0]),
            _ => None,
        },
        formula: matches!(key.format, Format::Formula | Format::Script),
        paints: matches!(key.widget, Widget::Paint),
        word: if let Format::NumberOr(_, word) | Format::FractionOr(_, word) = key.format {
            Some(word)
        } else {
            None
        },
    })
}
