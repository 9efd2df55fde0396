//! A scenario as the page needs it: controls to show and things to drag.

use serde::Serialize;

use super::controls::{Choice, Control, controls};
use super::workbench::{Workbench, edits_to_workbench};
use crate::Error;
use crate::lab::catalogue::{laboratory, tabs};
use crate::lab::expense::Expense;
use crate::lab::scenario::{Entry, Feature, LeftBehind, OtherMethod, Pairs, Scenario, label};
use crate::lab::study::{Offer, Preset, Procedure, words};
use crate::lab::view::geometry::Geometry;
use crate::lab::view::quantity::{Part, Quantity, Scaling};
use crate::lab::view::story::Story;
use crate::methods::ErrorKind;
use crate::words::text;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tab {
    pub id: &'static str,
    pub label: &'static str,
    /// The method on which the tab opens.
    pub method: &'static str,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartChoice {
    pub id: &'static str,
    pub label: &'static str,
    /// An underscore lowers the next character.
    pub symbol: &'static str,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct QuantityChoice {
    pub id: &'static str,
    pub label: &'static str,
    pub caption: &'static str,
    pub parts: Vec<PartChoice>,
    /// Whether the quantity depends on the place of the marker.
    pub focused: bool,
    /// Whether its values only number the subdomains.
    pub labels: bool,
    /// Whether it is a wave, which the page can set in motion.
    pub oscillates: bool,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyChoice {
    pub name: &'static str,
    pub label: &'static str,
    /// Changes exactly when a fixed study has to be done again.
    pub inputs: String,
    /// Is given if the study is a preset of "Vary this", and not a fixed study.
    pub preset: Option<Preset>,
}

/// A feature of a problem that the method does not take, with methods that do.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OtherFeature {
    /// The key that brings the feature into a problem.
    pub key: &'static str,
    pub label: &'static str,
    pub methods: Vec<OtherMethod>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Description {
    pub query: String,
    pub method: &'static str,
    /// The method's name in words.
    pub title: &'static str,
    /// The paper's label for the method.
    pub short: &'static str,
    /// The id of the laboratory.
    pub family: &'static str,
    /// The id of the tab.
    pub tab: &'static str,
    pub tabs: Vec<Tab>,
    /// What errors can be measured against.
    pub errors: Vec<(ErrorKind, &'static str)>,
    /// Every key of the method, with or without a control.
    pub keys: Vec<&'static str>,
    pub matrices: Vec<Choice>,
    /// Whether the view `matrix` is on offer.
    pub has_blocks: bool,
    pub controls: Vec<Control>,
    pub workbench: Option<Workbench>,
    /// The edits that open the method in the workbench. There are none if no formula expresses the method.
    pub edits_to_workbench: Pairs,
    pub quantities: Vec<QuantityChoice>,
    /// The charts along the interfaces.
    pub traces: Vec<Choice>,
    /// The name of the panel that shows those charts, or else a portrait of the problem.
    pub traces_label: &'static str,
    /// The cost of the scenario with each kind of error.
    pub expenses: Vec<Expense>,
    pub geometry: Geometry,
    pub story: Story,
    pub studies: Vec<StudyChoice>,
    pub warnings: Vec<String>,
    /// The keys that state the problem, with or without a control.
    pub problem_keys: Vec<&'static str>,
    /// Whether the user has stated a problem in place of the one with which the method starts.
    pub has_own_problem: bool,
    pub other_features: Vec<OtherFeature>,
    /// After a change of method: why the user's problem has not come along, if it has not.
    pub left_behind: Option<LeftBehind>,
    /// What could not be read.
    pub faults: Vec<Error>,
}

impl Description {
    pub fn new(scenario: &Scenario, faults: Vec<Error>) -> Self {
        let (entry, laboratory) = (scenario.entry(), laboratory(scenario));
        let tab = |first: &Entry| Tab {
            id: first.tab,
            label: text(&format!("tab.{}", first.tab)),
            method: first.name,
        };
        let part = |&Part { id, symbol, .. }| PartChoice { id, label: entry.text("part", id), symbol };
        let quantity = |&Quantity { id, ref parts, focused, scaling, oscillates, .. }| QuantityChoice {
            id,
            label: entry.text("quantity", id),
            caption: entry.text("caption", id),
            parts: parts.iter().map(part).collect(),
            focused,
            labels: scaling == Scaling::Labels,
            oscillates,
        };
        let study = |Offer { name, label, procedure }| {
            let (inputs, preset) = match procedure {
                Procedure::Fixed { inputs, .. } => (inputs.of(scenario), None),
                Procedure::Preset(preset) => (String::new(), Some(preset(scenario))),
            };
            StudyChoice { name, label: words(label, "label"), inputs, preset }
        };
        let trace = |&value| Choice { value, label: entry.text("trace", value) };
        let matrix = |&value| Choice { value, label: text(&format!("matrix.{value}")) };
        let other_feature = |(feature, methods): (Feature, _)| OtherFeature {
            key: feature.key(),
            label: feature.label(),
            methods,
        };
        Self {
            query: scenario.to_string(),
            method: entry.name,
            title: entry.title(),
            short: label(entry.name),
            family: entry.laboratory,
            tab: entry.tab,
            tabs: tabs().map(tab).collect(),
            errors: scenario.errors().into_iter().map(|(kind, id)| (kind, text(id))).collect(),
            keys: entry.keys.iter().map(|key| key.name).collect(),
            matrices: entry.matrices.iter().map(matrix).collect(),
            has_blocks: laboratory.has_blocks(),
            controls: controls(scenario),
            workbench: Workbench::of(scenario),
            edits_to_workbench: edits_to_workbench(scenario),
            quantities: laboratory.quantities(scenario).iter().map(quantity).collect(),
            traces: entry.traces.iter().map(trace).collect(),
            traces_label: text(entry.traces_label),
            expenses: scenario.errors().into_iter().map(|(kind, _)| Expense::of(scenario, kind)).collect(),
            geometry: laboratory.geometry(scenario),
            story: laboratory.story(scenario),
            studies: laboratory.studies(scenario).into_iter().map(study).collect(),
            warnings: scenario.warnings(),
            problem_keys: entry
                .keys
                .iter()
                .map(|key| key.name)
                .filter(|key| scenario.is_problem_key(key))
                .collect(),
            has_own_problem: scenario.has_own_problem(),
            other_features: scenario.other_features().into_iter().map(other_feature).collect(),
            left_behind: None,
            faults,
        }
    }
}
