//! Splits a text into rows of cells, and finds the separator that does so.

use super::listing::{self, MAX_VALUES, Read};
use super::number;

/// The most cells in a text. Labels and empty cells come on top of the values.
const MAX_CELLS: usize = 4 * MAX_VALUES;
/// How many lines, and how many cells of each, decide on the separator.
const SAMPLE: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Separator {
    Tab,
    Semicolon,
    Comma,
    /// Any run of spaces and tabs.
    Blanks,
}

#[derive(Debug, Clone, Copy)]
pub struct Cell<'a> {
    /// Without quotes and surrounding blanks.
    pub text: &'a str,
    pub is_quoted: bool,
}

pub struct Row<'a> {
    /// The line of the file, counted from 1.
    pub line: usize,
    /// At least one cell, and the last is not empty.
    pub cells: Vec<Cell<'a>>,
    /// Whether empty cells followed the last one.
    pub has_empty_end: bool,
}

impl Separator {
    /// The separator that splits the last lines best. The first lines may be titles.
    pub fn of(text: &str) -> Self {
        let sample: Vec<&str> = text.lines().rev().filter_map(without_comment).take(SAMPLE).collect();
        let score = |separator: Self| sample.iter().map(|line| separator.fit(line)).sum::<f64>();
        let scores = [Self::Tab, Self::Semicolon, Self::Comma, Self::Blanks].map(|s| (s, score(s)));
        scores.into_iter().fold(scores[0], |best, next| if next.1 > best.1 { next } else { best }).0
    }

    /// 1 if the separator splits a line into values alone, less for each other cell, and 0 if it splits off no value.
    fn fit(self, line: &str) -> f64 {
        let cells: Vec<Cell> = self.split(line).take(SAMPLE).collect();
        let filled = cells.iter().filter(|cell| !cell.text.is_empty()).count();
        let values = cells.iter().filter(|cell| number::is_value(cell.text)).count();
        if cells.len() < 2 || values == 0 { 0.0 } else { 1.0 / (1 + filled - values) as f64 }
    }

    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Tab => byte == b'\t',
            Self::Semicolon => byte == b';',
            Self::Comma => byte == b',',
            Self::Blanks => byte.is_ascii_whitespace(),
        }
    }

    /// The cells of a line. A separator between quotes belongs to its cell.
    pub fn split(self, line: &str) -> impl Iterator<Item = Cell<'_>> {
        let mut is_in_quotes = false;
        let pieces = line.split(move |c: char| {
            is_in_quotes ^= c == '"';
            !is_in_quotes && c.is_ascii() && self.matches(c as u8)
        });
        pieces.filter(move |piece| self != Self::Blanks || !piece.is_empty()).map(|piece| {
            let piece = piece.trim();
            let quoted = piece.strip_prefix('"').and_then(|piece| piece.strip_suffix('"'));
            Cell { text: quoted.map_or(piece, str::trim), is_quoted: quoted.is_some() }
        })
    }

    /// The rows of these lines, without comments, blank rows, and columns on the left that are empty throughout.
    pub fn rows<'a>(self, lines: impl Iterator<Item = &'a str>) -> Read<Vec<Row<'a>>> {
        let (mut rows, mut room) = (Vec::new(), MAX_CELLS);
        for (line, text) in (1..).zip(lines).filter_map(|(line, text)| Some((line, without_comment(text)?))) {
            let mut cells: Vec<Cell> = self.split(text).take(room + 1).collect();
            // Every row but a few of the header has a value.
            if cells.len() > room || rows.len() > MAX_VALUES + 1000 {
                return Err(listing::too_many());
            }
            room -= cells.len();
            if let Some(last) = cells.iter().rposition(|cell| !cell.text.is_empty()) {
                let has_empty_end = last + 1 < cells.len();
                cells.truncate(last + 1);
                cells.shrink_to_fit();
                rows.push(Row { line, cells, has_empty_end });
            }
        }
        let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.text.is_empty()).count();
        let margin = rows.iter().map(indent).min().unwrap_or(0);
        for row in &mut rows {
            row.cells.drain(..margin);
        }
        Ok(rows)
    }
}

/// A line without its comment, or `None` if nothing else is left.
pub fn without_comment(line: &str) -> Option<&str> {
    let start = line.trim_start();
    let is_comment = ["#", "%", "//", "--", "!"].iter().any(|mark| start.starts_with(mark));
    if start.is_empty() || (is_comment && !number::is_spreadsheet_error(start)) {
        return None;
    }
    let is_before_comment =
        |at: &usize| line[..*at].ends_with([' ', '\t']) && line[at + 1..].starts_with(' ');
    let end = line.match_indices(['#', '%']).map(|(at, _)| at).find(is_before_comment);
    Some(&line[..end.unwrap_or(line.len())])
}
