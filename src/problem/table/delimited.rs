//! CSV, ranges of spreadsheets and whitespace tables.

use super::cells::{Cell, Row, Separator};
use super::labels::Body;
use super::listing::{self, Listing, Read, Size, excerpt};
use super::number::{self, Decimal};
use crate::words::say;

/// From this many rows on, two columns of whole numbers are as likely to be a list with decimal commas.
const LONG_LIST: usize = 16;

pub fn read(text: &str, shape: Option<Size>) -> Read<Listing> {
    // Links and the arrays of a scenario file have only values, on one line, with semicolons between the rows.
    if !text.contains(['\n', '\t']) {
        let separator = if text.contains(',') { Separator::Comma } else { Separator::Blanks };
        let rows = separator.rows(text.split(';'))?;
        return values(&Body::whole(&rows), Source { separator, has_lines: false }, shape);
    }
    let mut separator = Separator::of(text);
    let mut rows = separator.rows(text.lines())?;
    if separator == Separator::Comma && is_list_with_decimal_commas(&rows, shape)? {
        separator = Separator::Semicolon;
        rows = separator.rows(text.lines())?;
    }
    values(&Body::find(&rows, separator, shape)?, Source { separator, has_lines: true }, shape)
}

/// How the text was split.
#[derive(Clone, Copy)]
struct Source {
    separator: Separator,
    /// Whether each row is a line.
    has_lines: bool,
}

fn values(body: &Body, source: Source, shape: Option<Size>) -> Read<Listing> {
    let cells = || {
        body.rows
            .iter()
            .flat_map(|row| row.cells[body.labels.min(row.cells.len())..].iter().map(move |cell| (row, cell)))
    };
    let count = listing::count_within_limit(&[cells().count()])?;
    if count == 0 {
        return Err(say!("fault.table.empty"));
    }
    let own = [body.columns, body.rows.len()];
    let is_list = own.contains(&1);
    let size = match shape {
        Some(shape) if shape[0] * shape[1] == count && is_wrapped_list(body, shape) => shape,
        _ => {
            check_rows(body, source)?;
            if is_list {
                listing::check_count(count, shape)?;
            }
            shape.filter(|_| is_list).unwrap_or(own)
        }
    };
    let refusal = |index: usize, row: &Row, cause: String| {
        listing::at_value(index, Some(size), source.has_lines.then_some(row.line), &cause)
    };
    let decimal = decimal_mark(|| cells().map(|(_, cell)| cell), source.separator).map_err(|index| {
        let describe = |(row, cell): (&Row, &Cell)| {
            refusal(index, row, say!("fault.table.value.two-readings", text = excerpt(cell.text)))
        };
        cells().nth(index).map(describe).unwrap_or_default()
    })?;
    let value = |(index, (row, cell)): (usize, (&Row, &Cell))| {
        decimal.value(cell.text).map_err(|cause| refusal(index, row, cause))
    };
    let values = cells().enumerate().map(value).collect::<Read<_>>()?;
    Ok(Listing { size: (shape.is_some() || !is_list).then_some(size), values })
}

/// Whether the rows may be a list that was broken into lines, so that they say nothing against `shape`.
/// A table with the rows and columns of `shape` exchanged is more likely a mistake in the shape.
fn is_wrapped_list(body: &Body, shape: Size) -> bool {
    body.labels == 0 && shape != [body.columns, body.rows.len()] && shape != [body.rows.len(), body.columns]
}

/// Refuses the first row that has too few or too many values.
fn check_rows(body: &Body, Source { separator, has_lines }: Source) -> Read<()> {
    // A header that is wider than rows with empty ends stands above a column of missing values.
    let is_cut = |header: &&Row| {
        header.cells.len() > body.labels + body.columns && body.rows.iter().all(|row| row.has_empty_end)
    };
    let columns = body.columns + usize::from(body.header.filter(is_cut).is_some());
    let found = |row: &Row| row.cells.len().saturating_sub(body.labels);
    let Some((index, row)) = body.rows.iter().enumerate().find(|(_, row)| found(row) != columns) else {
        return Ok(());
    };
    let count = found(row);
    let id = match (count < columns, row.has_empty_end) {
        (true, true) => "fault.table.value.missing",
        (true, false) if separator == Separator::Blanks && index + 1 == body.rows.len() => {
            "fault.table.short-last-row"
        }
        _ => "fault.table.ragged",
    };
    let (column, width) = (count.min(columns), columns + 1);
    let line = has_lines.then_some(row.line);
    Err(listing::at_value(
        index.saturating_mul(width).saturating_add(column),
        Some([width, 0]),
        line,
        &say!(id, count, columns),
    ))
}

/// The decimal mark of the cells. The error is the index of a cell that has two readings, such as 1,234.
fn decimal_mark<'a, Cells: Iterator<Item = &'a Cell<'a>>>(
    cells: impl Fn() -> Cells,
    separator: Separator,
) -> Result<Decimal, usize> {
    if let Some(mark) = cells().find_map(|cell| Decimal::shown_by(cell.text)) {
        return Ok(mark);
    }
    let first_with =
        |mark: char| cells().position(|cell| cell.text.contains(mark) && number::either(cell.text).is_some());
    // Semicolons are the separator of countries with decimal commas, where a point may stand between thousands.
    let is_continental = separator == Separator::Semicolon;
    match (first_with('.'), first_with(',')) {
        (None, Some(_)) if is_continental => Ok(Decimal::Comma),
        (_, Some(index)) => Err(index),
        (Some(index), None) if is_continental && cells().any(|cell| number::count(cell.text).is_some()) => {
            Err(index)
        }
        _ => Ok(Decimal::Point),
    }
}

/// Whether lines such as `12,5` hold one number each, and not two.
fn is_list_with_decimal_commas(rows: &[Row], shape: Option<Size>) -> Read<bool> {
    let start = rows.iter().take_while(|row| !number::is_value(row.cells[0].text)).count();
    let (header, rows) = (rows[..start].last(), &rows[start..]);
    let is_whole = |cell: &Cell| !cell.is_quoted && number::count(cell.text).is_some();
    let could_be =
        rows.iter().all(|row| row.cells.len() <= 2 && !row.has_empty_end && row.cells.iter().all(is_whole));
    if !could_be || header.is_some_and(|header| header.cells.len() == 2) {
        return Ok(false);
    }
    let has_leading_zero =
        |row: &Row| row.cells.get(1).is_some_and(|cell| cell.text.len() > 1 && cell.text.starts_with('0'));
    match shape {
        Some([columns, lines]) => Ok(columns * lines == rows.len()),
        None if rows.iter().any(has_leading_zero) => Ok(true),
        None if rows.len() >= LONG_LIST => Err(say!("fault.table.doubtful-commas", rows = rows.len())),
        None => Ok(false),
    }
}
