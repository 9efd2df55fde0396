//! A field's graph along a horizontal or a vertical line.

use super::Scale;
use super::facets::divisions;
use crate::fem::field::{Field, Line};
use crate::linalg::sort_by_number;
use crate::mesh::{Point, Rect};

pub struct SliceLine {
    pub window: Rect,
    pub vertical: bool,
    /// The coordinate that is held fixed.
    pub at: f64,
}

/// Where the line enters or leaves a cell, and what kind of edge it crosses there.
type Crossing = (Point, Line);

impl SliceLine {
    fn along(&self) -> usize {
        usize::from(self.vertical)
    }

    pub fn span(&self) -> Scale {
        let Rect { x0, x1, y0, y1 } = self.window;
        if self.vertical { Scale::linear(y0, y1) } else { Scale::linear(x0, x1) }
    }

    /// The cells on the line, in order.
    fn chords(&self, field: &dyn Field) -> Vec<(usize, [Crossing; 2])> {
        let (along, across) = (self.along(), 1 - self.along());
        // A line along edges is moved a hair towards the middle, so that it meets the cells of one side only.
        let level =
            self.at + (self.window.tolerance() / 10.0).copysign(self.window.centre()[across] - self.at);
        let chord = |cell: usize| {
            let edges = field.shape(cell).edges();
            let mut crossed =
                (0..3).filter(|&i| (edges[i][0][across] < level) != (edges[i][1][across] < level));
            let (pair, lines) = ([crossed.next()?, crossed.next()?], field.lines(cell));
            let mut ends = pair.map(|i| {
                let [a, b] = edges[i];
                (a.lerp(&b, (level - a[across]) / (b[across] - a[across])), lines[i])
            });
            if ends[1].0[along] < ends[0].0[along] {
                ends.reverse();
            }
            Some((cell, ends))
        };
        let mut chords: Vec<_> = (0..field.len()).filter_map(chord).collect();
        sort_by_number(&mut chords, |(_, ends)| ends[0].0[along] + ends[1].0[along]);
        chords
    }

    /// Unbroken runs of (coordinate, value).
    pub fn graph(&self, field: &dyn Field) -> Vec<Vec<[f64; 2]>> {
        let (along, span) = (self.along(), self.span());
        let mut runs: Vec<Vec<[f64; 2]>> = Vec::new();
        for (cell, [(a, _), (b, _)]) in self.chords(field) {
            let Some(function) = field.on(cell) else { continue };
            let n = divisions(field, cell, 3.0 * (b - a).norm(), (span.max - span.min) / 400.0);
            let points = (0..=n).map(|i| a.lerp(&b, i as f64 / n as f64)).map(|p| [p[along], function(p)]);
            match runs.last_mut().filter(|run| {
                run.last().is_some_and(|end| a[along] - end[0] < 100.0 * self.window.tolerance())
            }) {
                Some(run) => run.extend(points),
                None => runs.push(points.collect()),
            }
        }
        runs
    }

    /// Where the line crosses an interface.
    pub fn interfaces(&self, field: &dyn Field) -> Vec<f64> {
        let crossings = self.chords(field).into_iter().flat_map(|(_, ends)| ends);
        let mut places: Vec<f64> =
            crossings.filter(|(_, line)| *line == Line::Interface).map(|(p, _)| p[self.along()]).collect();
        places.dedup_by(|a, b| (*a - *b).abs() < 100.0 * self.window.tolerance());
        places
    }
}
