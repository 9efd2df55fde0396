//! Proposes places for the patches: each in turn goes where it covers most of the squared error indicator.

use super::layout::{self, Lines};
use super::settings::settings;
use crate::lab::prelude::*;
use crate::linalg::sort_by_number;
use crate::methods::patches::two_grid::Indicator;

/// Triangles with the largest indicators, from each of which a search starts.
const STARTS: usize = 48;

/// The key `patch` for as many patches, of the same sizes, as the scenario has, and for one if it has none.
pub fn propose(scenario: &Scenario, indicator: &Indicator) -> Result<String> {
    let before = &settings(scenario);
    if layout::is_nested(before) {
        return Err(Error::new(text("fault.patch.nested-proposal")));
    }
    let (bounds, mut weights) = (before.domain.bounds(), indicator.weights());
    let mut sizes: Vec<Point> =
        before.patches.iter().map(|rect| point(rect.width(), rect.height())).collect();
    if sizes.is_empty() {
        sizes.push(Point::repeat(bounds.width().min(bounds.height()) / 4.0));
    }
    let mut placed = scenario.with("patch=none")?;
    for size in sizes {
        sort_by_number(&mut weights, |weight| -weight.1);
        // Among holes there may be room only for a smaller patch.
        let found =
            [1.0, 0.5, 0.25].into_iter().find_map(|shrink| best_place(&placed, &weights, size * shrink));
        placed = found.ok_or_else(|| Error::new(text("fault.patch.no-room")))?;
        let rects = settings(&placed).patches;
        weights.retain(|(p, _)| rects.iter().all(|rect| !rect.contains(*p)));
    }
    Ok(rects_as_text(&settings(&placed).patches))
}

/// The scenario with one more patch.
fn best_place(scenario: &Scenario, weights: &[(Point, f64)], size: Point) -> Option<Scenario> {
    let before = &settings(scenario);
    let bounds = before.domain.bounds();
    let lines = Lines::of(before);
    let snaps = layout::must_snap(before);
    let pitch = 10f64.powf((bounds.width() / 300.0).log10().floor());
    let around = |centre: Point| {
        let span = |centre: f64, length: f64, low: f64, high: f64| {
            let start = centre - length / 2.0;
            let start =
                if snaps { lines.at(lines.number(start).round()) } else { (start / pitch).round() * pitch };
            let start = start.min(high - length).max(low);
            [start, start + length]
        };
        let [x0, x1] = span(centre.x, size.x, bounds.x0, bounds.x1);
        let [y0, y1] = span(centre.y, size.y, bounds.y0, bounds.y1);
        Rect::new(x0, x1, y0, y1).tidied()
    };
    // What a patch covers, and the centre of that. A weight counts for less towards the rim, which favours
    // a patch that has the feature in its middle.
    let covered = |rect: &Rect| {
        let inside = weights.iter().filter(|(p, _)| rect.contains(*p));
        let score = |&(p, weight): &(Point, f64)| {
            weight * (1.0 - (p - rect.centre()).component_div(&size).norm_squared() / 2.0)
        };
        let (total, moment) = inside
            .clone()
            .fold((0.0, Point::zeros()), |(total, moment), (p, w)| (total + w, moment + p * *w));
        (inside.map(score).sum::<f64>(), if total > 0.0 { moment / total } else { rect.centre() })
    };
    let mut candidates: Vec<(f64, Rect)> = Vec::new();
    for &(start, _) in weights.iter().take(STARTS) {
        let offsets = [-0.5, 0.0, 0.5].into_iter().flat_map(|x| [-0.5, 0.0, 0.5].map(|y| point(x, y)));
        // Only a mesh file has walls that a patch cannot slide along.
        let beside =
            offsets.filter(|_| before.is_file()).map(|offset| around(start + offset.component_mul(&size)));
        let drifting =
            std::iter::successors(Some(around(start)), |rect| Some(around(covered(rect).1))).take(4);
        candidates.extend(beside.chain(drifting).map(|rect| (covered(&rect).0, rect)));
    }
    sort_by_number(&mut candidates, |candidate| -candidate.0);
    candidates.dedup();
    candidates.into_iter().find_map(|(_, rect)| {
        let rects: Vec<Rect> = before.patches.iter().copied().chain([rect]).collect();
        let placed = scenario.amended(&pairs(&format!("patch={}", rects_as_text(&rects)))).ok()?;
        (!layout::is_nested(&settings(&placed))).then_some(placed)
    })
}
