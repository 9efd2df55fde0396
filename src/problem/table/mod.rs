//! Coefficients from files of cell values.

mod cells;
mod delimited;
mod eclipse;
mod labels;
mod listing;
mod npy;
mod number;
mod picture;
mod prefixes;
mod recognition;
mod shapes;

use std::borrow::Cow;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use listing::{Listing, MAX_BYTES, Read};
use prefixes::Prefixes;
use recognition::Content;
use serde::Serialize;

use crate::mesh::{Point, Rect, encoding};
use crate::words::{grouped, say};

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

/// Why a file gives no table.
enum Failure {
    Refused(String),
    Incomplete(TableQuestion),
}

impl From<String> for Failure {
    fn from(cause: String) -> Self {
        Self::Refused(cause)
    }
}

impl CellTable {
    /// Reads a table from a file's text, from its bytes as `base64:…`, or from [`write`](Self::write)'s form. Prefixes state what
    /// a file does not: `100x20:` the columns and rows, and `0.1..1000:` the values of black and white in a picture.
    pub fn parse(text: &str) -> Read<Self> {
        Self::read(text).map_err(|failure| match failure {
            Failure::Refused(cause) => cause,
            Failure::Incomplete(TableQuestion::Range { .. }) => say!("fault.table.no-range"),
            Failure::Incomplete(TableQuestion::Shape { count, shapes }) => {
                say!(
                    "fault.table.no-shape",
                    count = grouped(count as f64),
                    columns = shapes[0][0],
                    rows = shapes[0][1]
                )
            }
        })
    }

    fn read(text: &str) -> Result<Self, Failure> {
        let (stated, body) = Prefixes::split(text)?;
        let bytes = file_bytes(body)?;
        let listing = match Content::of(&bytes) {
            Content::Picture => {
                let greys = picture::read(&bytes)?;
                let range =
                    stated.range.ok_or(Failure::Incomplete(TableQuestion::Range { size: greys.size }))?;
                greys.with_range(range)
            }
            _ if stated.range.is_some() => return Err(say!("fault.table.spare-range").into()),
            Content::Npy => npy::read(&bytes, stated.shape)?,
            Content::Eclipse(text) => eclipse::read(&text, stated.shape)?,
            Content::Delimited(text) => {
                // A file may begin with its shape, as the form of `write` does.
                let (own, text) = Prefixes::split(&text)?;
                delimited::read(text, own.shape.or(stated.shape))?
            }
            Content::Foreign => return Err(say!("fault.table.unknown-format").into()),
        };
        let Listing { size, values } = listing;
        let count = values.len();
        match (size, stated.shape) {
            _ if count == 0 => Err(say!("fault.table.empty").into()),
            (Some(size), Some(shape)) if size != shape => Err(listing::other_shape(size, shape).into()),
            (Some(size), _) => Ok(Self::new(size, values)),
            (None, _) if count == 1 => Ok(Self::new([1, 1], values)),
            (None, _) => {
                Err(Failure::Incomplete(TableQuestion::Shape { count, shapes: shapes::plausible(&values) }))
            }
        }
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
        recognition::is_table(bytes)
    }

    /// What the page must ask before [`parse`](Self::parse) can succeed.
    pub fn question(text: &str) -> Option<TableQuestion> {
        if let Err(Failure::Incomplete(question)) = Self::read(text) { Some(question) } else { None }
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

/// The file that is given as its text or as `base64:…`.
fn file_bytes(text: &str) -> Read<Cow<'_, [u8]>> {
    let too_large = || say!("fault.table.too-large", most = MAX_BYTES / 1_000_000);
    let bytes: Cow<[u8]> = match text.strip_prefix("base64:") {
        Some(encoded) if encoded.len() > MAX_BYTES.div_ceil(3) * 4 => return Err(too_large()),
        Some(encoded) => encoding::from_base64(encoded).ok_or_else(|| say!("fault.table.base64"))?.into(),
        None => text.as_bytes().into(),
    };
    if bytes.len() > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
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
