//! A chart as data.

use serde::{Deserialize, Serialize};

use super::Tick;
use super::scale::{Scale, Warp};
use crate::mesh::Rect;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// Whether the scale's range is replaced by that of the data.
    pub fits: bool,
    /// Whether only whole numbers make sense.
    pub counts: bool,
    /// Ticks to use in place of round numbers.
    pub ticks: Option<Vec<Tick>>,
}

impl Axis {
    pub fn fixed(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale, fits: false, counts: false, ticks: None }
    }

    pub fn linear(label: &str) -> Self {
        Self { fits: true, ..Self::fixed(label, Scale::linear(0.0, 1.0)) }
    }

    pub fn counting(label: &str) -> Self {
        Self { counts: true, ..Self::linear(label) }
    }

    pub fn log(label: &str) -> Self {
        Self { fits: true, ..Self::fixed(label, Scale::log(1e-3, 1.0)) }
    }

    /// A logarithmic axis that spans these ticks.
    pub fn log_ticks(label: &str, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        let ticks: Vec<Tick> = ticks.into_iter().map(|(value, label)| Tick { value, label }).collect();
        let axis = Self::log(label);
        let scale = axis.scale_for(ticks.iter().map(|tick| tick.value));
        Self { scale, fits: false, ticks: Some(ticks), ..axis }
    }

    fn scale_for(&self, values: impl Iterator<Item = f64>) -> Scale {
        let drawable = values.filter(|&x| x.is_finite() && (x > 0.0 || self.scale.warp != Warp::Log));
        let (min, max) =
            drawable.fold((f64::INFINITY, f64::NEG_INFINITY), |(min, max), x| (min.min(x), max.max(x)));
        if !self.fits || min > max {
            return self.scale;
        }
        Scale::new(min, if self.counts { max.max(min + 2.0) } else { max }, self.scale.warp).padded(0.05)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Stroke {
    Solid,
    Bold,
    Dashed,
    Dotted,
    /// Thin and pale, for what lies in the background.
    Faint,
    /// A ring at each point, and no line.
    Rings,
}

impl Stroke {
    /// The strokes for curves that must differ by more than colour.
    pub const CYCLE: [Self; 3] = [Self::Solid, Self::Dashed, Self::Dotted];
    /// The same where the first curve is the one that matters.
    pub const BOLD_FIRST: [Self; 3] = [Self::Bold, Self::Dashed, Self::Dotted];
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Series {
    pub label: String,
    /// An index into the theme's colours.
    pub colour: usize,
    pub stroke: Stroke,
    pub markers: bool,
    /// Whether the series is only a guide, which does not stretch the axes.
    pub guide: bool,
    #[serde(with = "super::packing")]
    #[cfg_attr(test, ts(type = "Uint8Array<ArrayBuffer>"))]
    pub runs: Vec<Vec<[f64; 2]>>,
}

impl Series {
    /// The colour of guides.
    pub const NEUTRAL: usize = 7;

    pub fn line(
        label: impl Into<String>,
        colour: usize,
        stroke: Stroke,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        Self::broken(label, colour, stroke, vec![points.into_iter().collect()])
    }

    /// A curve in several pieces that are not joined.
    pub fn broken(label: impl Into<String>, colour: usize, stroke: Stroke, runs: Vec<Vec<[f64; 2]>>) -> Self {
        Self { label: label.into(), colour, stroke, markers: false, guide: false, runs }
    }

    /// Curve number `index` of a chart of measurements, with a marker at each point.
    pub fn measured(
        label: impl Into<String>,
        index: usize,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> Self {
        Self::line(label, index, Stroke::CYCLE[index % 3], points).with_markers()
    }

    /// A grey dashed line to compare the curves with, such as a predicted slope.
    pub fn dashed(label: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::line(label, Self::NEUTRAL, Stroke::Dashed, points)
    }

    pub fn with_markers(self) -> Self {
        Self { markers: true, ..self }
    }

    pub fn into_guide(self) -> Self {
        Self { guide: true, ..self }
    }
}

/// A rectangle of a heat map. A later one covers an earlier one.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Tile {
    pub rect: Rect,
    pub value: Option<f64>,
    /// For a tile without a value, an index into the theme's colours.
    pub colour: Option<usize>,
    pub label: String,
    /// The scenario key that a click sets, and its value.
    pub edit: Option<(String, String)>,
}

impl Tile {
    pub fn coloured(rect: Rect, colour: usize) -> Self {
        Self { rect, value: None, colour: Some(colour), label: String::new(), edit: None }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Where vertical lines divide the chart: at the corners of γ, or where a slice crosses it.
    pub dividers: Vec<f64>,
    pub tiles: Vec<Tile>,
    /// The colour scale of the tiles.
    pub colours: Option<Scale>,
    /// Whether the plotting area is a square.
    pub square: bool,
    /// A vertical line that marks the place in view.
    pub cursor: Option<f64>,
    /// A point to ring.
    pub spot: Option<[f64; 2]>,
    /// A text across the chart, to say why it is empty.
    pub note: Option<String>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        let (series, dividers, tiles) = Default::default();
        Self {
            x,
            y,
            series,
            dividers,
            tiles,
            colours: None,
            square: false,
            cursor: None,
            spot: None,
            note: None,
        }
    }

    /// The scales of both axes, fitted to the data where they ask for that.
    pub fn scales(&self) -> [Scale; 2] {
        let points =
            || self.series.iter().filter(|series| !series.guide).flat_map(|series| &series.runs).flatten();
        [self.x.scale_for(points().map(|p| p[0])), self.y.scale_for(points().map(|p| p[1]))]
    }
}
