//! What a study has found.

use serde::Serialize;

use super::Table;
use crate::plot::{Axis, Chart, Series};
use crate::words::text;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figure {
    pub title: String,
    pub chart: Chart,
}

impl Figure {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, series: impl IntoIterator<Item = Series>) -> Self {
        Self {
            title: title.into(),
            chart: Chart { series: series.into_iter().collect(), ..Chart::new(x, y) },
        }
    }

    /// Writes the text with this id across the chart if `is_empty`, to say why there is nothing to see.
    pub fn explained_if(mut self, is_empty: bool, id: &str) -> Self {
        self.chart.note = is_empty.then(|| text(id).to_owned());
        self
    }
}

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Findings {
    pub title: String,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
}
