//! Tells the values of a table from the titles, headers and labels round them.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{Cell, Row, Separator};
use super::listing::{Read, Size, excerpt};
use super::number::{self, is_value};
use crate::words::say;

/// Headers of a column that numbers the rows, in lower case.
const INDEX_NAMES: [&str; 10] = ["row", "rows", "index", "idx", "id", "no", "i", "j", "y", "unnamed: 0"];
/// Labels of a row or column that sums up the others, in lower case.
const SUMMARIES: [&str; 5] = ["total", "sum", "mean", "average", "subtotal"];

/// What the first row or the first column holds.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Margin {
    Values,
    Labels,
    /// Evenly spaced numbers, which may be labels or values.
    Doubtful,
}

/// The rows that hold the values.
pub struct Body<'a> {
    pub rows: &'a [Row<'a>],
    /// How many cells at the start of each row are labels.
    pub labels: usize,
    /// How many values a row should have.
    pub columns: usize,
    /// The last row above the values.
    pub header: Option<&'a Row<'a>>,
}

impl<'a> Body<'a> {
    /// Takes every cell as a value.
    pub fn whole(rows: &'a [Row<'a>]) -> Self {
        Self { rows, labels: 0, columns: usual_width(rows.iter()), header: None }
    }

    /// Finds the values among the rows. A stated shape settles whether a doubtful row or column holds labels.
    pub fn find(rows: &'a [Row<'a>], separator: Separator, shape: Option<Size>) -> Read<Self> {
        let ends_in_value = |row: &&Row| is_value(last_text(row));
        let width = match rows.iter().find(ends_in_value) {
            Some(_) => usual_width(rows.iter().filter(ends_in_value)),
            None => usual_width(rows.iter()),
        };
        let last_full = rows.iter().rfind(|row| row.cells.len() == width && is_value(last_text(row)));
        let has_names = last_full.is_some_and(|row| is_name(row.cells[0].text));
        let is_words = |row: &Row| is_words(row, width, has_names, separator);
        let start = rows.iter().position(|row| !is_words(row)).ok_or_else(|| say!("fault.table.empty"))?;
        // A last row of words that is as wide as the table holds bad values, and is no footnote.
        let is_footnote = |row: &&Row| row.cells.len() != width && is_words(row);
        let end = rows.len() - rows.iter().rev().take_while(is_footnote).count();
        let mut body = Self {
            rows: &rows[start..end],
            labels: 0,
            columns: width,
            header: rows[..start].iter().rfind(|row| !is_dashes(row)),
        };

        let row_margin = body.first_row();
        if row_margin == Margin::Labels
            || (row_margin == Margin::Doubtful && shape.is_some_and(|[_, rows]| rows + 1 == body.rows.len()))
        {
            (body.header, body.rows) = (body.rows.first(), &body.rows[1..]);
        }
        let column_margin = body.first_column();
        if column_margin == Margin::Labels
            || (column_margin == Margin::Doubtful
                && shape.is_some_and(|shape| body.fits_without_first_column(shape)))
        {
            body.labels = 1;
            // pandas writes a column of labels for each level of its index.
            while body.labels + 1 < width
                && body.column(body.labels).all(|cell| is_name(cell.text))
                && body.rows.len() > 2
            {
                body.labels += 1;
            }
            body.columns -= body.labels;
        }
        if shape.is_none() {
            body.check_doubts([column_margin, row_margin])?;
        }
        Ok(body)
    }

    /// The cells of one column, from the rows that reach it.
    fn column(&self, index: usize) -> impl Iterator<Item = &'a Cell<'a>> + use<'a> {
        self.rows.iter().filter_map(move |row| row.cells.get(index))
    }

    fn fits_without_first_column(&self, [columns, rows]: Size) -> bool {
        columns * rows == (self.columns - 1) * self.rows.len()
    }

    fn first_row(&self) -> Margin {
        let [first, second, ..] = self.rows else { return Margin::Values };
        let below = || self.rows[1..].iter().flat_map(|row| &row.cells);
        let corner = first.cells[0].text;
        let is_short = first.cells.len() + 1 == self.columns;
        if is_value(corner) && !is_short {
            // Below the header of an index, 0, 1, 2 is a label and two values.
            let heads_index = |text: &str| text.is_empty() || is_index_name(text);
            if self
                .header
                .is_some_and(|row| row.cells.len() == self.columns && heads_index(row.cells[0].text))
            {
                return Margin::Values;
            }
            return margin(&first.cells.iter().collect::<Vec<_>>(), second.cells.iter(), below());
        }
        // Above a column of labels, the corner is empty, holds a name, or is left out.
        let over_values = &first.cells[usize::from(!is_value(corner))..];
        let Some(numbers) = numbers(over_values.iter()) else { return Margin::Values };
        let side = || self.rows[1..].iter().map(|row| &row.cells[0]);
        let is_spaced = is_count(&numbers) || (numbers.len() >= 3 && is_evenly_spaced(&numbers));
        if side().all(|cell| is_name(cell.text)) {
            match (is_name(corner) && !is_index_name(corner), is_spaced) {
                (false, _) if !is_short || is_spaced => Margin::Labels,
                (true, true) if numbers[0] == 0.0 => Margin::Labels,
                (true, _) => {
                    margin(&over_values.iter().collect::<Vec<_>>(), second.cells[1..].iter(), below())
                }
                _ => Margin::Values,
            }
        } else {
            let side = self::numbers(side()).unwrap_or_default();
            let is_index = if is_short { is_count(&side) } else { is_monotone(&side) };
            if is_spaced && is_index { Margin::Labels } else { Margin::Values }
        }
    }

    fn first_column(&self) -> Margin {
        if self.columns < 2 {
            return Margin::Values;
        }
        let cells: Vec<&Cell> = self.column(0).collect();
        let is_named =
            cells.iter().all(|cell| !is_value(cell.text)) && cells.iter().any(|cell| is_name(cell.text));
        // One name before a single row of values is as likely a bad value.
        if is_named && (cells.len() > 1 || self.header.is_some()) {
            return Margin::Labels;
        }
        let numbers = numbers(cells.iter().copied()).unwrap_or_default();
        let is_announced = self.header.is_some_and(|header| {
            let corner = header.cells[0].text;
            if header.cells.len() == self.columns {
                let heads_numbers =
                    is_name(corner) && header.cells[1..].iter().all(|cell| is_value(cell.text));
                corner.is_empty() || heads_numbers || (is_index_name(corner) && is_monotone(&numbers))
            } else {
                header.cells.len() + 1 == self.columns && is_count(&numbers) && is_series(&header.cells)
            }
        });
        let others = self.rows.iter().flat_map(|row| &row.cells[1..]);
        if is_announced { Margin::Labels } else { margin(&cells, self.column(1), others) }
    }

    /// Refuses a table that has two plausible readings.
    fn check_doubts(&self, margins: [Margin; 2]) -> Read<()> {
        let size = |[columns, rows]: Size| format!("{columns}x{rows}");
        let whole = size([self.columns, self.rows.len()]);
        let [has_column, has_row] = margins.map(|margin| margin == Margin::Doubtful);
        let inner = size([self.columns - usize::from(has_column), self.rows.len() - usize::from(has_row)]);
        let labels = self.rows.iter().filter(|_| self.labels > 0).map(|row| row.cells[0].text);
        let mut names = labels.chain(self.header.filter(|row| row.cells.len() > 1).map(last_text));
        if let Some(name) = names.find(|name| SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(name))) {
            return Err(say!("fault.table.summary", name = excerpt(name)));
        }
        match (has_column, has_row) {
            _ if self.is_list_of_points() => Err(say!("fault.table.points", whole)),
            (true, true) => Err(say!("fault.table.doubtful-margins", whole, inner)),
            (true, false) => Err(say!("fault.table.doubtful-column", whole, inner)),
            (false, true) => Err(say!("fault.table.doubtful-row", whole, inner)),
            (false, false) => Ok(()),
        }
    }

    /// Whether the rows read x, y, value: two columns before the last hold each point of a grid once.
    fn is_list_of_points(&self) -> bool {
        let width = self.labels + self.columns;
        if !(3..=4).contains(&width)
            || self.columns > 3
            || self.rows.len() < if self.header.is_some() { 4 } else { 6 }
        {
            return false;
        }
        let texts = |index: usize| self.column(index).map(|cell| cell.text);
        let [x, y] = [width - 3, width - 2].map(|index| texts(index).collect::<BTreeSet<_>>().len());
        let points = || texts(width - 3).zip(texts(width - 2)).collect::<BTreeSet<_>>().len();
        x.min(y) > 1 && x.checked_mul(y) == Some(self.rows.len()) && points() == self.rows.len()
    }
}

/// Judges the first row or column by its own cells, by those of the `next` one, and by all `others`.
fn margin<'a>(
    cells: &[&'a Cell<'a>],
    next: impl Iterator<Item = &'a Cell<'a>>,
    mut others: impl Iterator<Item = &'a Cell<'a>>,
) -> Margin {
    let Some(own) = numbers(cells.iter().copied()) else { return Margin::Values };
    if own.len() < 2 || !is_evenly_spaced(&own) {
        return Margin::Values;
    }
    let next: Vec<&Cell> = next.collect();
    let is_whole = |cell: &Cell| number::count(cell.text).is_some();
    let is_set_apart =
        cells.iter().all(|cell| is_whole(cell)) && others.any(|cell| is_value(cell.text) && !is_whole(cell));
    // R quotes its labels and not its values.
    let is_quoted = cells.iter().all(|cell| cell.is_quoted) && next.iter().all(|cell| !cell.is_quoted);
    // No value is 0, but an index or a coordinate may begin there.
    let has_zero = own[0] == 0.0 || own[own.len() - 1] == 0.0;
    if is_quoted && is_count(&own)
        || has_zero && (own.len() >= if is_count(&own) { 3 } else { 4 } || is_set_apart)
    {
        return Margin::Labels;
    }
    // Where the next row is evenly spaced too, the values themselves are linear.
    let is_linear = numbers(next.into_iter()).is_some_and(|next| is_evenly_spaced(&next));
    let shortest = match (is_count(&own), cells.iter().all(|cell| is_whole(cell))) {
        (true, _) if is_set_apart => 3,
        (false, true) => 5,
        _ => 4,
    };
    if own.len() >= shortest && !is_linear { Margin::Doubtful } else { Margin::Values }
}

/// Whether a row is a title, a header of names or a note. `has_names` says that the rows of values begin with names.
fn is_words(row: &Row, width: usize, has_names: bool, separator: Separator) -> bool {
    let values = row.cells.iter().filter(|cell| is_value(cell.text)).count();
    let names = row.cells.iter().filter(|cell| is_name(cell.text)).count();
    let is_full = row.cells.len() == width;
    match (values, is_name(row.cells[0].text)) {
        _ if is_dashes(row) => true,
        // A lone cell such as 1.2.3 is a bad value.
        (0, _) => !(is_full && width == 1 && row.cells[0].text.starts_with(|c: char| c.is_ascii_digit())),
        (_, false) => false,
        // "Layer 36 of SPE10" has a number, and may have as many words as the table has columns.
        _ if separator == Separator::Blanks && names > values => !(is_full && has_names),
        _ => !is_full && !has_names,
    }
}

/// Whether a row has only dashes, as a row of units has for quantities without one.
fn is_dashes(row: &Row) -> bool {
    row.line > 1 && row.cells.len() > 1 && row.cells.iter().all(|cell| cell.text == "-")
}

/// The most frequent number of cells in a row. Of equally frequent ones, it is the first to occur.
fn usual_width<'a>(rows: impl Iterator<Item = &'a Row<'a>>) -> usize {
    let mut counts = BTreeMap::new();
    for (index, row) in rows.enumerate() {
        counts.entry(row.cells.len()).or_insert((0, std::cmp::Reverse(index))).0 += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(1, |(width, _)| width)
}

fn last_text<'a>(row: &Row<'a>) -> &'a str {
    row.cells.last().map_or("", |cell| cell.text)
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && !is_value(text)
}

/// Whether a header names the rows' labels, as `row` and `y\x` do.
fn is_index_name(text: &str) -> bool {
    text.contains('\\') || text == "y/x" || INDEX_NAMES.iter().any(|name| name.eq_ignore_ascii_case(text))
}

/// Whether cells are the headers of columns, such as V1, V2, V3, as opposed to the words of a title.
fn is_series(cells: &[Cell]) -> bool {
    cells.iter().all(|cell| {
        cell.is_quoted || cell.text.len() == 1 || cell.text.ends_with(|c: char| c.is_ascii_digit())
    })
}

/// The numbers in the cells, if all have one.
fn numbers<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> Option<Vec<f64>> {
    cells.map(|cell| number::either(cell.text)).collect()
}

/// Whether the numbers count up from 0 or 1.
fn is_count(numbers: &[f64]) -> bool {
    matches!(numbers.first(), Some(0.0 | 1.0)) && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}

fn is_monotone(numbers: &[f64]) -> bool {
    !numbers.is_empty() && (numbers.is_sorted_by(|a, b| a < b) || numbers.is_sorted_by(|a, b| a > b))
}

/// Whether the numbers rise or fall in equal steps, but for the rounding of printed coordinates.
fn is_evenly_spaced(numbers: &[f64]) -> bool {
    let [first, .., last] = numbers else { return false };
    let step = (last - first) / (numbers.len() - 1) as f64;
    numbers.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.05 * step.abs())
}
