//! The charts along the interfaces, with earlier iterates faint behind the present one.

use super::scales::first_and_last_frames;
use crate::Result;
use crate::iteration::Outcome;
use crate::lab::erased::AnyRun;
use crate::lab::run::Frame;
use crate::lab::study::Figure;
use crate::lab::view::trace::{Curve, Path, Stretch, Strip};
use crate::mesh::Point;
use crate::plot::{Axis, Chart, Scale, Series, Stroke, Tick};
use crate::words::{say, text};

/// The iterations that stay behind: the first few, in which most happens.
const MAX_EARLIER: usize = 5;

/// A curve that stays within this share of the chart's height from zero looks flat.
const FLAT: f64 = 0.005;

/// What one of a run's charts has in common over all frames.
pub struct TraceBackground {
    /// The index of the chart among the laboratory's traces.
    pub strip: usize,
    scale: Scale,
    /// The first iterations, each with its curves.
    earlier: Vec<(usize, Vec<Curve>)>,
}

/// Values and fluxes below this are zero. On a large domain, fluxes are small beside values.
fn round_off(run: &dyn AnyRun) -> f64 {
    1e-12 * run.magnitude() / run.domain().unit().max(1.0)
}

/// The scale that holds zero and all these curves.
fn scale_for<'a>(run: &dyn AnyRun, curves: impl Iterator<Item = &'a Curve>) -> Scale {
    // Round-off must not be blown up into a signal.
    let least = 1e3 * round_off(run);
    let values = curves.flat_map(|curve| &curve.runs).flatten();
    let [min, max] = values.fold([-least, least], |[min, max], &[_, y]| [y.min(min), y.max(max)]);
    Scale::linear(min, max).padded(0.08)
}

impl TraceBackground {
    pub fn new(run: &dyn AnyRun, strip: usize, focus: Point) -> Result<Self> {
        let (mut all, mut earlier) = (Vec::new(), Vec::new());
        for Frame { iteration, iterate } in first_and_last_frames(run, 2 * MAX_EARLIER + 2) {
            let Strip { curves, has_trail, .. } = run.strip(iterate, strip, focus)?;
            all.extend(curves.iter().cloned());
            // Only an iteration's last frame is drawn behind.
            earlier.retain(|(known, _)| known != iteration);
            earlier.extend(has_trail.then_some((*iteration, curves)));
        }
        earlier.truncate(MAX_EARLIER);
        Ok(Self { strip, scale: scale_for(run, all.iter()), earlier })
    }

    /// A frame's chart over the arc length of the interfaces, and those interfaces.
    pub fn figure(&self, run: &dyn AnyRun, frame: &Frame, focus: Point) -> Result<(Figure, Path)> {
        let Strip { path, curves, .. } = run.strip(&frame.iterate, self.strip, focus)?;
        let (entry, id) = (run.scenario.entry(), run.scenario.entry().traces[self.strip]);
        let name =
            |side: &Stretch| Tick { value: (side.arc[0] + side.arc[1]) / 2.0, label: side.name.clone() };
        let mut x = Axis::fixed("", Scale::linear(0.0, path.last().map_or(1.0, |side| side.arc[1])));
        x.ticks = Some(path.iter().map(name).collect());
        let earlier = || self.earlier.iter().filter(|(iteration, _)| *iteration < frame.iteration);
        // On the scale of its end, a run that diverges would look flat for most of its iterations.
        let scale = match run.outcome {
            Some(Outcome::Diverged) => {
                scale_for(run, earlier().flat_map(|(_, curves)| curves).chain(&curves))
            }
            _ => self.scale,
        };
        let mut chart = Chart::new(x, Axis::fixed(entry.text("trace-axis", id), scale));
        chart.dividers = path.iter().skip(1).map(|side| side.arc[0]).collect();
        chart.note = path.is_empty().then(|| say!("chart.no-interface"));
        let is_single = curves.len() == 1;
        let trail_name = text(if is_single { "chart.earlier" } else { "chart.its-earlier" });
        let is_flat = |&[_, y]: &[f64; 2]| y.abs() < FLAT * (scale.max - scale.min);
        let has_vanished = curves.iter().flat_map(|curve| &curve.runs).flatten().all(is_flat);
        for (i, Curve { id, runs }) in curves.into_iter().enumerate() {
            let trail: Vec<_> = earlier().flat_map(|(_, curves)| curves[i].runs.clone()).collect();
            let mut strokes = [[Stroke::Bold, Stroke::Dashed][i % 2], Stroke::Faint];
            let mut labels = [entry.text("curve", id), trail_name];
            // A curve that lies flat on zero shows nothing, so the first iterations are drawn in bold in its place.
            if has_vanished && !trail.is_empty() {
                strokes.reverse();
                // Several curves are told apart by their names, which go to the bold ones. The flat ones share one label.
                let flat = if i == 0 { text("chart.vanished") } else { "" };
                labels = [flat, if is_single { trail_name } else { labels[0] }];
            }
            chart.series.push(Series::broken(labels[0], i, strokes[0], runs));
            if !trail.is_empty() {
                chart.series.push(Series::broken(labels[1], i, strokes[1], trail).into_guide());
            }
        }
        let values = || chart.series.iter().flat_map(|series| &series.runs).flatten();
        let (zero, has_trail) = (round_off(run), chart.series.iter().any(|series| series.guide));
        if chart.note.is_none() && values().count() == 0 {
            chart.note = Some(say!("chart.after-next-solve"));
        } else if !has_trail && values().count() > 0 && values().all(|[_, y]| y.abs() < zero) {
            chart.note = Some(say!("chart.zero"));
        }
        Ok((Figure { title: entry.text("trace", id).to_owned(), chart, note: None }, path))
    }
}
