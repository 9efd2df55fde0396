//! Coefficients from files of cell values.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use serde::Serialize;

use crate::mesh::{Point, Rect};
use crate::words::say;

/// Positive values on a grid of equal cells.
pub struct CellTable {
    size: [usize; 2],
    /// Row by row from the top left.
    values: Vec<f64>,
    range: [f64; 2],
    /// A hash of the size and the values, so that comparing two large tables takes no time.
    fingerprint: u64,
}

/// What a file does not state, so that the page must ask for it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum TableQuestion {
    /// The columns and rows that `count` values fill, with the likeliest of `shapes` first. The answer is a prefix such as `100x20:`.
    Shape { count: usize, shapes: Vec<[usize; 2]> },
    /// The values of black and white in a picture. The answer is a prefix such as `0.1..1000:`.
    Range { size: [usize; 2] },
}

impl CellTable {
    /// Reads a table from a file's text, or from [`write`](Self::write)'s form.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (shape, body) = text.split_once(':').unwrap_or(("", text));
        let rows = body.trim().split(['\n', ';']);
        let cells = rows.clone().flat_map(|row| row.split(','));
        let values: Option<Vec<f64>> = cells.map(|cell| cell.trim().parse().ok()).collect();
        let values = values.filter(|values| values.iter().all(|value| (1e-30..=1e30).contains(value)));
        let values = values.ok_or_else(|| say!("fault.table.empty"))?;
        let stated = shape.split_once('x').and_then(|(x, y)| Some([x.parse().ok()?, y.parse().ok()?]));
        let size: [usize; 2] = stated.unwrap_or([values.len() / rows.clone().count(), rows.count()]);
        if size[0].checked_mul(size[1]) != Some(values.len()) {
            return Err(say!("fault.table.empty"));
        }
        Ok(Self::new(size, values))
    }

    fn new(size: [usize; 2], values: Vec<f64>) -> Self {
        let mut hasher = DefaultHasher::new();
        size.hash(&mut hasher);
        values.iter().for_each(|value| value.to_bits().hash(&mut hasher));
        let range = values.iter().fold([f64::INFINITY, 0.0], |[low, high], &v| [v.min(low), v.max(high)]);
        Self { size, values, range, fingerprint: hasher.finish() }
    }

    /// Whether a file holds a table, as opposed to a mesh, a scenario or a lesson.
    pub fn is_table(bytes: &[u8]) -> bool {
        Self::parse(&String::from_utf8_lossy(bytes)).is_ok()
    }

    /// What the page must ask before [`parse`](Self::parse) can succeed.
    pub fn question(_text: &str) -> Option<TableQuestion> {
        None
    }

    /// The table on one line, such as `3x2:1.5,2,1,1,40,1e-7`. Links hold this form, and it is read back exactly.
    pub fn write(&self) -> String {
        let shortest = |value: &f64| {
            if (1e-3..1e7).contains(value) { value.to_string() } else { format!("{value:e}") }
        };
        let values: Vec<String> = self.values.iter().map(shortest).collect();
        format!("{}x{}:{}", self.size[0], self.size[1], values.join(","))
    }

    /// The numbers of columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The least and the greatest value.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The value at `p` when the cells cover `bounds`, with the first row at the top. A point outside takes the nearest cell.
    pub fn at(&self, bounds: &Rect, p: Point) -> f64 {
        let [columns, rows] = self.size;
        let index = |share: f64, count: usize| ((share * count as f64) as usize).min(count - 1);
        let column = index((p.x - bounds.x0) / bounds.width(), columns);
        let row = index((bounds.y1 - p.y) / bounds.height(), rows);
        self.values[row * columns + column]
    }
}

impl fmt::Debug for CellTable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "CellTable({}x{}, {:x})", self.size[0], self.size[1], self.fingerprint)
    }
}

impl PartialEq for CellTable {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
    }
}
