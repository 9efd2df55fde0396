//! A scenario as the page needs it: controls to show and things to drag.

use serde::Serialize;

use super::catalogue::{LABORATORIES, METHODS};
use super::scenario::{Format, Key, Scenario, Value, Widget};
use crate::Error;
use crate::mesh::Rect;
use crate::methods::{ErrorKind, Quantity};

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
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Choice {
    pub value: String,
    pub label: &'static str,
    pub group: Option<&'static str>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Control {
    pub key: &'static str,
    pub symbol: &'static str,
    pub label: &'static str,
    pub allowed: String,
    pub primary: bool,
    pub text: String,
    /// The choices of a menu.
    pub options: Vec<Choice>,
    /// The values at a slider's stops.
    pub stops: Vec<String>,
    /// The stop nearest to the value.
    pub stop: Option<usize>,
    /// A word that the key accepts in place of a number.
    pub word: Option<&'static str>,
    /// Whether the value is a pattern to paint.
    pub paints: bool,
    /// Whether the value is a file, in which case `text` only describes it.
    pub opens: bool,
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
    /// The method's short name.
    pub name: &'static str,
    pub laboratory: &'static str,
    /// Every laboratory, as the query on which it opens.
    pub laboratories: Vec<Choice>,
    /// What errors can be measured against.
    pub errors: Vec<(ErrorKind, &'static str)>,
    /// Every key of the method, with or without a control.
    pub keys: Vec<&'static str>,
    pub matrices: &'static [&'static str],
    pub controls: Vec<Control>,
    pub quantities: Vec<Quantity>,
    /// Roughly.
    pub unknowns: f64,
    pub geometry: Geometry,
    pub studies: Vec<StudyChoice>,
    pub warnings: Vec<String>,
    /// What could not be read.
    pub faults: Vec<Error>,
}

impl Description {
    pub fn new(scenario: &Scenario, faults: Vec<Error>) -> Self {
        let entry = scenario.entry();
        let methods = METHODS
            .iter()
            .filter(|m| m.laboratory.name() == entry.laboratory.name())
            .map(|m| Choice { value: m.name.into(), label: m.label, group: Some(m.family.name) });
        let method = Control {
            key: "method",
            symbol: "",
            label: "method",
            allowed: String::new(),
            primary: true,
            text: entry.name.into(),
            options: methods.collect(),
            stops: Vec::new(),
            stop: None,
            word: None,
            paints: false,
            opens: false,
        };
        let studies = entry.laboratory.studies(scenario).into_iter();
        Self {
            query: scenario.to_string(),
            name: entry.short,
            keys: entry.keys().map(|key| key.name).collect(),
            matrices: entry.family.matrices,
            laboratory: entry.laboratory.name(),
            laboratories: LABORATORIES
                .map(|m| Choice {
                    value: format!("method={}", m.name),
                    label: m.laboratory.name(),
                    group: None,
                })
                .into(),
            errors: entry.laboratory.errors(scenario).to_vec(),
            controls: [method]
                .into_iter()
                .chain(
                    scenario
                        .values()
                        .iter()
                        .filter(|(key, _)| !entry.laboratory.hides(scenario, key.name))
                        .map(|(key, value)| {
                            control(key, value, entry.laboratory.promotes(scenario, key.name))
                        }),
                )
                .collect(),
            quantities: entry.family.quantities.to_vec(),
            unknowns: entry.laboratory.unknowns(scenario),
            geometry: entry.laboratory.geometry(scenario),
            studies: studies
                .map(|offer| StudyChoice {
                    name: offer.name,
                    label: offer.label,
                    inputs: (offer.inputs)(scenario),
                })
                .collect(),
            warnings: scenario.warnings(),
            faults,
        }
    }
}

fn control(key: &'static Key, value: &Value, is_promoted: bool) -> Control {
    let (options, stops): (&[(&str, &str)], &[f64]) = match key.widget {
        Widget::Text | Widget::Paint | Widget::File => (&[], &[]),
        Widget::Slider(stops) => (&[], stops),
        Widget::Select(options) => (options, &[]),
    };
    let nearest =
        |x: f64| (0..stops.len()).min_by(|&i, &j| (stops[i] - x).abs().total_cmp(&(stops[j] - x).abs()));
    Control {
        key: key.name,
        symbol: key.symbol,
        label: key.label,
        allowed: key.allowed(),
        primary: key.primary || is_promoted,
        text: if let Value::Mesh(file) = value {
            format!("{} nodes, {} triangles", file.mesh.nodes.len(), file.mesh.triangles.len())
        } else {
            key.write(value)
        },
        opens: matches!(key.widget, Widget::File),
        options: options
            .iter()
            .map(|&(value, label)| Choice { value: value.into(), label, group: None })
            .collect(),
        stops: stops.iter().map(|&x| key.write(&Value::Numbers(vec![x]))).collect(),
        stop: if let Value::Numbers(numbers) = value { nearest(numbers[0]) } else { None },
        paints: matches!(key.widget, Widget::Paint),
        word: if let Format::NumberOr(_, word) = key.format { Some(word) } else { None },
    }
}
