//! A scenario as the page needs it: controls to show and things to drag.

use serde::Serialize;

use super::Scenario;
use super::catalogue::{Entry, LABORATORIES};
use super::controls::{Choice, Control, controls};
use super::quantity::{Part, Quantity};
use super::story::Story;
use super::study::Offer;
use crate::Error;
use crate::mesh::Rect;
use crate::methods::ErrorKind;
use crate::words::text;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Geometry {
    pub domain: Rect,
    pub patches: Vec<Rect>,
    pub peaks: Vec<[f64; 2]>,
    /// The side of a coarse cell, and the step by which keys move the focus.
    pub cell: f64,
    /// Whether patches must lie on multiples of `cell`.
    pub snaps: bool,
    /// The most patches.
    pub most: usize,
    pub most_peaks: usize,
    /// Where the marker starts with which a user chooses a subdomain or a cell.
    pub focus: Option<[f64; 2]>,
    /// Whether the charts along the interfaces depend on that marker.
    pub marks_traces: bool,
    /// Where a slice starts, if not at the first peak.
    pub slice: Option<f64>,
    /// Whether the field is best seen as a surface.
    pub surface: bool,
}

impl Geometry {
    /// With nothing to drag.
    pub fn bare(domain: Rect, cell: f64) -> Self {
        let (patches, peaks) = Default::default();
        Self {
            domain,
            patches,
            peaks,
            cell,
            snaps: false,
            most: 0,
            most_peaks: 0,
            focus: None,
            marks_traces: false,
            slice: None,
            surface: false,
        }
    }
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tab {
    pub id: &'static str,
    pub label: &'static str,
    /// The scenario on which it opens.
    pub query: String,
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
    /// Whether it depends on a place that the user chooses.
    pub focused: bool,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StudyChoice {
    pub name: &'static str,
    pub label: &'static str,
    /// Changes exactly when the study has to be done again.
    pub inputs: String,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Description {
    pub query: String,
    pub method: &'static str,
    /// The method's name in words.
    pub title: &'static str,
    /// The paper's label for it.
    pub short: &'static str,
    pub family: &'static str,
    /// The id of the tab.
    pub laboratory: &'static str,
    pub tabs: Vec<Tab>,
    /// What errors can be measured against.
    pub errors: Vec<(ErrorKind, &'static str)>,
    /// Every key of the method, with or without a control.
    pub keys: Vec<&'static str>,
    pub matrices: Vec<Choice>,
    pub controls: Vec<Control>,
    pub quantities: Vec<QuantityChoice>,
    /// The charts along the interfaces.
    pub traces: Vec<Choice>,
    /// Roughly.
    pub unknowns: f64,
    pub geometry: Geometry,
    pub story: Story,
    pub studies: Vec<StudyChoice>,
    pub warnings: Vec<String>,
    /// What could not be read.
    pub faults: Vec<Error>,
}

impl Description {
    pub fn new(scenario: &Scenario, faults: Vec<Error>) -> Self {
        let entry @ &Entry { family, laboratory, .. } = scenario.entry();
        let tab = |first: &Entry| Tab {
            id: first.laboratory.id(),
            label: text(&format!("tab.{}", first.laboratory.id())),
            query: format!("method={}", first.name),
        };
        let part = |&Part { id, symbol }| PartChoice { id, label: family.text("part", id), symbol };
        let quantity = |&Quantity { id, parts, focused, .. }| QuantityChoice {
            id,
            label: family.text("quantity", id),
            caption: family.text("caption", id),
            parts: parts.iter().map(part).collect(),
            focused,
        };
        let study = |Offer { name, label, inputs, .. }| StudyChoice {
            name,
            label: text(label),
            inputs: inputs(scenario),
        };
        let matrix = |&value| Choice { value, label: text(&format!("matrix.{value}")) };
        Self {
            query: scenario.to_string(),
            method: entry.name,
            title: entry.title(),
            short: entry.short(),
            family: family.id,
            laboratory: laboratory.id(),
            tabs: LABORATORIES.map(tab).into(),
            errors: laboratory.errors(scenario).iter().map(|&(kind, id)| (kind, text(id))).collect(),
            keys: entry.keys().map(|key| key.name).collect(),
            matrices: family.matrices.iter().map(matrix).collect(),
            controls: controls(scenario),
            quantities: family.quantities.iter().map(quantity).collect(),
            traces: family
                .traces
                .iter()
                .map(|&value| Choice { value, label: family.text("trace", value) })
                .collect(),
            unknowns: laboratory.unknowns(scenario),
            geometry: laboratory.geometry(scenario),
            story: laboratory.story(scenario),
            studies: laboratory.studies(scenario).into_iter().map(study).collect(),
            warnings: scenario.warnings(),
            faults,
        }
    }
}
