//! The pattern of a sparse matrix whose unknowns are ordered in coloured blocks.

use std::ops::Range;

use super::colour::{INTERFACE, Rgb, blend, label_colour};
use crate::linalg::Matrix;

/// The colour of the entries that the added rows bring to the chosen block.
const ADDED: Rgb = [226, 84, 0];
/// The opacity of a row of pixels in which few of the matrix's rows are added, and of one in which all are.
const BAND: [f64; 2] = [22.0, 84.0];
/// A block of fewer CSS pixels a side is hidden by its entries, so those have to show on the page's own background.
const LEAST_TINTED: f64 = 5.0;

/// Consecutive rows of the ordered matrix, and the same columns.
pub struct DiagonalBlock {
    pub rows: Range<usize>,
    /// The number of its colour, or `None` for grey.
    pub colour: Option<usize>,
}

pub struct OrderedMatrix<'a> {
    pub matrix: &'a Matrix,
    /// For each unknown, its row in the ordered matrix.
    pub places: Vec<usize>,
    /// They cover all rows, in order.
    pub blocks: Vec<DiagonalBlock>,
    /// The index of a block, and the rows of other blocks that are added to it.
    pub chosen: Option<usize>,
    pub added_rows: Vec<usize>,
}

/// What a bin holds. A later kind hides an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    None,
    WithinBlock,
    BetweenBlocks,
    Added,
}

impl OrderedMatrix<'_> {
    /// RGBA pixels of a square with this side, transparent outside the blocks. `unit` is the pixels to a CSS pixel.
    pub fn draw(&self, side: usize, unit: f64) -> Vec<u8> {
        let (len, mut pixels) = (self.places.len(), vec![[0; 4]; side * side]);
        let dot = (unit.round() as usize).max(1);
        // The pixels of some of `count` equal parts of the side, which are at least `least`.
        let span = |parts: Range<usize>, count: usize, least: usize| {
            let [start, end] = [parts.start, parts.end].map(|part| scaled(part, side, count));
            let start = start.min(side.saturating_sub(least));
            start..end.max(start + least).min(side)
        };
        let mut paint = |rows: Range<usize>, columns: Range<usize>, colour: &dyn Fn([u8; 4]) -> [u8; 4]| {
            for row in rows {
                pixels[row * side..][columns.clone()].iter_mut().for_each(|pixel| *pixel = colour(*pixel));
            }
        };
        let opaque = |[r, g, b]: Rgb| move |_| [r, g, b, 255];

        for block in &self.blocks {
            let pixels = span(block.rows.clone(), len, 1);
            paint(pixels.clone(), pixels, &opaque(label_colour(block.colour, 1.0)));
        }
        // For each row of pixels, the share of the matrix's rows in it that are added.
        let (mut shares, weight) = (vec![0.0; side], ((side / dot) as f64 / len as f64).min(1.0));
        for &row in &self.added_rows {
            shares[span(row..row + 1, len, dot)].iter_mut().for_each(|share| *share += weight);
        }
        for (row, share) in shares.into_iter().enumerate().filter(|&(_, share)| share > 0.0) {
            let ([r, g, b], opacity) = (INTERFACE, (BAND[0] + (BAND[1] - BAND[0]) * share.min(1.0)) as u8);
            let banded = |under: [u8; 4]| {
                if under[3] == 0 { [r, g, b, opacity] } else { blend(under, INTERFACE, opacity) }
            };
            paint(row..row + 1, 0..side, &banded);
        }

        let count = len.min(side / dot).max(1);
        let bins = self.binned(count);
        for kind in [Entry::WithinBlock, Entry::BetweenBlocks, Entry::Added] {
            for (bin, &(_, block)) in bins.iter().enumerate().filter(|(_, bin)| bin.0 == kind) {
                let DiagonalBlock { rows, colour } = &self.blocks[usize::from(block)];
                let is_tinted = scaled(rows.len(), side, len) as f64 >= LEAST_TINTED * unit;
                let (ink, least) = match kind {
                    Entry::WithinBlock if is_tinted => (label_colour(*colour, 0.3), dot),
                    Entry::Added => (ADDED, 2 * dot),
                    _ => (label_colour(*colour, 0.72), 2 * dot),
                };
                let [rows, columns] = [bin / count, bin % count].map(|at| span(at..at + 1, count, least));
                paint(rows, columns, &opaque(ink));
            }
        }
        pixels.into_flattened()
    }

    /// The entries in `count` × `count` bins, row by row. Each bin has the earlier of the blocks of its entry's row and column.
    fn binned(&self, count: usize) -> Vec<(Entry, u16)> {
        // For each row: its bin, its block, and whether it belongs to the chosen block or is added to it.
        let (len, mut rows) = (self.places.len(), Vec::new());
        for (index, block) in self.blocks.iter().enumerate() {
            let is_chosen = self.chosen == Some(index);
            rows.extend(block.rows.clone().map(|row| (scaled(row, count, len), index as u16, is_chosen)));
        }
        self.added_rows.iter().for_each(|&row| rows[row].2 = true);
        let unknowns = Vec::from_iter(self.places.iter().map(|&place| rows[place]));

        let mut bins = vec![(Entry::None, 0); count * count];
        for (entries, &(row, block, is_local)) in self.matrix.row_iter().zip(&unknowns) {
            // Entries that cancel in exact arithmetic leave round-off.
            let noise = 1e-13 * entries.values().iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
            for (&j, _) in entries.col_indices().iter().zip(entries.values()).filter(|(_, x)| x.abs() > noise)
            {
                let (column, other, is_other_local) = unknowns[j];
                let kind = match (block == other, is_local && is_other_local) {
                    (true, _) if self.chosen == Some(block.into()) => Entry::WithinBlock,
                    (_, true) => Entry::Added,
                    (true, false) => Entry::WithinBlock,
                    (false, false) => Entry::BetweenBlocks,
                };
                let bin = &mut bins[row * count + column];
                *bin = (*bin).max((kind, block.min(other)));
            }
        }
        bins
    }
}

/// ⌊x · to / from⌋, whose product may not fit into 32 bits.
fn scaled(x: usize, to: usize, from: usize) -> usize {
    (x as u64 * to as u64 / from.max(1) as u64) as usize
}
