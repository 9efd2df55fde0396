//! What the reader of each format gives, and the limits and checks that all formats share.

use crate::words::{grouped, say};

pub const MAX_BYTES: usize = 8_000_000;
pub const MAX_VALUES: usize = 512 * 512;
/// The greatest value, and the inverse of the least.
const GREATEST: f64 = 1e30;
const LEAST: f64 = 1e-30;

/// The error is the cause in words.
pub type Read<T> = Result<T, String>;

/// The numbers of columns and rows.
pub type Size = [usize; 2];

/// Valid values, row by row from the top left. They fill the size, which is `None` for a plain list.
pub struct Listing {
    pub size: Option<Size>,
    pub values: Vec<f64>,
}

/// The number of values in an array with these axes, if it is within the limit.
pub fn count_within_limit(axes: &[usize]) -> Read<usize> {
    let count = axes.iter().fold(1, |count: usize, &axis| count.saturating_mul(axis));
    if count > MAX_VALUES { Err(too_many()) } else { Ok(count) }
}

pub fn too_many() -> String {
    say!("fault.table.too-many", most = grouped(MAX_VALUES as f64))
}

/// The axes that are longer than 1, of which a table has at most two.
pub fn long_axes(axes: &[usize]) -> Read<Vec<usize>> {
    let long: Vec<usize> = axes.iter().copied().filter(|&axis| axis != 1).collect();
    if long.len() > 2 {
        let axes: Vec<String> = axes.iter().take(8).map(usize::to_string).collect();
        return Err(say!("fault.table.three-dimensions", axes = axes.join(" × ")));
    }
    Ok(long)
}

/// Checks that a list of `count` values fills the shape, if there is one.
pub fn check_count(count: usize, shape: Option<Size>) -> Read<()> {
    match shape {
        Some([columns, rows]) if columns * rows != count => {
            let [count, needed] = [count, columns * rows].map(|count| grouped(count as f64));
            Err(say!("fault.table.other-count", count, needed, columns, rows))
        }
        _ => Ok(()),
    }
}

pub fn other_shape([columns, rows]: Size, stated: Size) -> String {
    say!("fault.table.other-shape", columns, rows, stated = format!("{}x{}", stated[0], stated[1]))
}

/// The value, if a coefficient may have it.
pub fn checked(value: f64) -> Read<f64> {
    let id = match value {
        LEAST..=GREATEST => return Ok(value),
        _ if value.is_nan() => "fault.table.value.nan",
        _ if value.is_infinite() => "fault.table.value.infinite",
        ..=0.0 => "fault.table.value.not-positive",
        _ => "fault.table.value.extreme",
    };
    let is_plain = value == 0.0 || (1e-4..1e9).contains(&value.abs());
    Err(say!(id, value = if is_plain { value.to_string() } else { format!("{value:e}") }))
}

/// Puts the place of the value with this index before the cause of its refusal. A text file adds its line.
pub fn at_value(index: usize, size: Option<Size>, line: Option<usize>, cause: &str) -> String {
    let place = match size {
        Some([columns, _]) => {
            say!("fault.table.place.cell", row = index / columns + 1, column = index % columns + 1)
        }
        None => say!("fault.table.place.listed", number = index + 1),
    };
    let row = size.map(|[columns, _]| index / columns + 1);
    match line.filter(|&line| Some(line) != row) {
        Some(line) => say!("fault.table.at-line", place, line, cause),
        None => say!("fault.table.at", place, cause),
    }
}

/// The beginning of a text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(30) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}
