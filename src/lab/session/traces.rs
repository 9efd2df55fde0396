//! The charts along the interfaces, with earlier iterates faint behind the present one.

use super::scales::first_and_last_frames;
use crate::Result;
use crate::lab::catalogue::laboratory;
use crate::lab::run::{Frame, Run};
use crate::lab::study::Figure;
use crate::lab::view::trace::{Curve, Path, Stretch, Strip};
use crate::mesh::Point;
use crate::plot::{Axis, Chart, Scale, Series, Stroke, Tick};
use crate::words::{say, text};

/// The iterations that stay behind: the first few, in which most happens.
const MAX_EARLIER: usize = 5;

/// What one of a run's charts has in common over all frames.
pub struct Backdrop {
    /// Its index among the family's charts.
    pub strip: usize,
    scale: Scale,
    /// The first iterations, each with its curves.
    earlier: Vec<(usize, Vec<Curve>)>,
}

/// Values and fluxes below this are zero. On a large domain, fluxes are small beside values.
fn round_off(run: &Run) -> f64 {
    let domain = laboratory(&run.scenario).geometry(&run.scenario).domain;
    1e-12 * run.magnitude() / domain.unit().max(1.0)
}

impl Backdrop {
    pub fn new(run: &Run, strip: usize, focus: Point) -> Result<Self> {
        // Round-off must not be blown up into a signal.
        let least = 1e3 * round_off(run);
        let ([mut min, mut max], mut earlier) = ([-least, least], Vec::new());
        for Frame { iteration, iterate } in first_and_last_frames(run, 2 * MAX_EARLIER + 2) {
            let Strip { curves, has_trail, .. } = run.method.traces(iterate, focus)?.swap_remove(strip);
            for &[_, y] in curves.iter().flat_map(|curve| &curve.runs).flatten() {
                [min, max] = [y.min(min), y.max(max)];
            }
            // Only an iteration's last frame is drawn behind.
            earlier.retain(|(known, _)| known != iteration);
            earlier.extend(has_trail.then_some((*iteration, curves)));
        }
        earlier.truncate(MAX_EARLIER);
        Ok(Self { strip, scale: Scale::linear(min, max).padded(0.08), earlier })
    }

    /// A frame's chart over the arc length of the interfaces, and those interfaces.
    pub fn figure(&self, run: &Run, frame: &Frame, focus: Point) -> Result<(Figure, Path)> {
        let (family, Strip { path, curves, .. }) =
            (run.scenario.entry().family, run.method.traces(&frame.iterate, focus)?.swap_remove(self.strip));
        let id = family.traces[self.strip];
        let name =
            |side: &Stretch| Tick { value: (side.arc[0] + side.arc[1]) / 2.0, label: side.name.clone() };
        let mut x = Axis::fixed("", Scale::linear(0.0, path.last().map_or(1.0, |side| side.arc[1])));
        x.ticks = Some(path.iter().map(name).collect());
        let mut chart = Chart::new(x, Axis::fixed(family.text("trace-axis", id), self.scale));
        chart.dividers = path.iter().skip(1).map(|side| side.arc[0]).collect();
        chart.note = path.is_empty().then(|| say!("chart.no-interface"));
        let earlier = || self.earlier.iter().filter(|(iteration, _)| *iteration < frame.iteration);
        let trail_name = text(if curves.len() == 1 { "chart.earlier" } else { "chart.its-earlier" });
        for (i, Curve { id, runs }) in curves.into_iter().enumerate() {
            let stroke = [Stroke::Bold, Stroke::Dashed][i % 2];
            chart.series.push(Series { runs, ..Series::line(family.text("curve", id), i, stroke, []) });
            let runs: Vec<_> = earlier().flat_map(|(_, curves)| curves[i].runs.clone()).collect();
            if !runs.is_empty() {
                chart
                    .series
                    .push(Series { runs, ..Series::line(trail_name, i, Stroke::Faint, []) }.into_guide());
            }
        }
        let values = || chart.series.iter().flat_map(|series| &series.runs).flatten();
        let (zero, has_trail) = (round_off(run), chart.series.iter().any(|series| series.guide));
        if chart.note.is_none() && values().count() == 0 {
            chart.note = Some(say!("chart.after-next-solve"));
        } else if !has_trail && values().count() > 0 && values().all(|[_, y]| y.abs() < zero) {
            chart.note = Some(say!("chart.zero"));
        }
        Ok((Figure { title: family.text("trace", id).to_owned(), chart }, path))
    }
}
