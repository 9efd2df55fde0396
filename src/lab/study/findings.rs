//! What a study has found.

use serde::Serialize;

use super::{Cell, Table};
use crate::plot::{Axis, Chart, Series};
use crate::words::text;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Figure {
    pub title: String,
    pub chart: Chart,
    /// A sentence on how to read a run's chart, which the page shows above that chart.
    pub note: Option<&'static str>,
}

impl Figure {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, series: impl IntoIterator<Item = Series>) -> Self {
        Self {
            title: title.into(),
            chart: Chart { series: series.into_iter().collect(), ..Chart::new(x, y) },
            note: None,
        }
    }

    pub fn with_note(self, id: &str) -> Self {
        Self { note: Some(text(id)), ..self }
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
    /// The study's words are `study.<id>.*`.
    #[serde(skip)]
    id: &'static str,
}

/// The words `study.<id>.<part>`.
pub fn words(id: &str, part: &str) -> &'static str {
    text(&format!("study.{id}.{part}"))
}

impl Findings {
    /// Findings whose title is `study.<id>.title`.
    pub fn of(id: &'static str) -> Self {
        Self::titled(id, words(id, "title").into())
    }

    pub fn titled(id: &'static str, title: String) -> Self {
        Self { id, title, ..Self::default() }
    }

    pub fn figures(mut self, figures: impl IntoIterator<Item = Figure>) -> Self {
        self.figures.extend(figures);
        self
    }

    pub fn tables(mut self, tables: impl IntoIterator<Item = Table>) -> Self {
        self.tables.extend(tables);
        self
    }

    /// Adds a table whose caption is `study.<id>.caption`.
    pub fn table(self, columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        let table = Table::new(words(self.id, "caption"), columns, rows);
        self.tables([table])
    }

    /// Adds the note `study.<id>.<part>` for each part.
    pub fn notes(mut self, parts: &[&str]) -> Self {
        self.notes.extend(parts.iter().map(|part| words(self.id, part).to_owned()));
        self
    }

    /// Adds a note that is already written, unless it is `None`.
    pub fn note(mut self, note: impl Into<Option<String>>) -> Self {
        self.notes.extend(note.into());
        self
    }
}
