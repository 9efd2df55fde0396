//! Tells a table's format from its content, and a table from the other files that the page opens.

use super::cells::{Separator, without_comment};
use super::prefixes::Prefixes;
use super::{delimited, eclipse, npy, number, picture};
use crate::mesh::{MeshFile, encoding};

/// How many bytes at a file's beginning decide whether it is a table.
const HEAD: usize = 400_000;

pub enum Content {
    Picture,
    Npy,
    Eclipse(String),
    Delimited(String),
    /// Neither text nor a binary format that is read.
    Foreign,
}

impl Content {
    pub fn of(bytes: &[u8]) -> Self {
        if bytes.starts_with(picture::SIGNATURE) {
            return Self::Picture;
        }
        if bytes.starts_with(npy::SIGNATURE) {
            return Self::Npy;
        }
        // Bytes of other encodings can only stand in labels, which are not read.
        let text = String::from_utf8_lossy(&encoding::plain_text(bytes)).into_owned();
        if text.contains('\0') {
            Self::Foreign
        } else if eclipse::is_eclipse(&text) {
            Self::Eclipse(text)
        } else {
            Self::Delimited(text)
        }
    }
}

/// Whether a file is meant as a table. A table with a bad value is one, so that the reader can name the value.
pub fn is_table(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD)];
    let is_scenario_or_lesson =
        |text: &str| text.trim_start().starts_with('{') || text.contains("```") || text.contains("~~~");
    match Content::of(head) {
        Content::Picture | Content::Npy => true,
        Content::Foreign => false,
        Content::Eclipse(text) => !is_scenario_or_lesson(&text),
        Content::Delimited(text) => {
            let Ok((_, text)) = Prefixes::split(&text) else { return true };
            if is_scenario_or_lesson(text) {
                return false;
            }
            let is_readable = || delimited::read(text, None).is_ok_and(|listing| listing.values.len() > 1);
            // A table of whole numbers begins as a FreeFEM mesh does, and a title may begin as other meshes do.
            if MeshFile::is_mesh(head) {
                let is_untitled = text.trim_start().starts_with(|c: char| c.is_ascii_digit());
                return is_readable() || (is_untitled && !begins_with_counts(text));
            }
            is_mostly_numbers(text) || is_readable()
        }
    }
}

/// Whether at least half of the lines are rows of numbers.
fn is_mostly_numbers(text: &str) -> bool {
    let is_row = |line: &&str| {
        let cells = || line.split([',', ';', '\t', ' ', '"', '\r']).filter(|cell| !cell.is_empty());
        let numbers = cells().filter(|cell| number::either(cell).is_some()).count();
        numbers > 0 && 2 * numbers >= cells().count() && !line.contains('=')
    };
    let lines = || text.lines().filter_map(without_comment);
    2 * lines().filter(is_row).count() >= lines().count().max(1)
}

/// Whether the first line counts the nodes that follow it, as in the meshes of FreeFEM and Triangle.
fn begins_with_counts(text: &str) -> bool {
    let mut lines = text.lines().filter_map(without_comment).map(|line| Separator::Blanks.split(line));
    let counts: Vec<usize> =
        lines.next().into_iter().flatten().map_while(|cell| number::count(cell.text)).collect();
    let widths: Vec<usize> = lines.map(Iterator::count).collect();
    match *counts.as_slice() {
        // The triangles have four numbers each. The file may end before them.
        [nodes, triangles, _] if nodes >= 3 => match widths.get(nodes) {
            Some(&width) => width == 4,
            None => triangles >= nodes / 2,
        },
        [nodes, 2 | 3, _, 0 | 1] | [nodes, 3, 0] => widths.len() == nodes,
        _ => false,
    }
}
