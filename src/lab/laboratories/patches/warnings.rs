//! What the user should know before a run with patches.

use super::layout;
use super::problems::discretisation;
use super::settings::Settings;
use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::mesh::Patch;
use crate::methods::patches::two_grid::Reference;

pub fn warnings(settings: &Settings) -> Vec<String> {
    let (peaks, patches) = (&settings.peaks, layout::patches(settings));
    let (has_peaks, bounds) = (settings.has_peaks(), settings.domain.bounds());
    let mut warnings = settings.domain.warnings();
    let innermost = (0..patches.len()).filter(|&i| patches.iter().all(|patch| patch.parent != Some(i)));
    let h = innermost.map(|i| &patches[i]).flat_map(Patch::spacing).fold(0.0, f64::max);
    let width = peaks.eps * peaks.eps;
    if has_peaks && h > width * (1.0 + 1e-9) {
        warnings.push(say!("warning.unresolved-peak", h = decimal(h, 3), width = decimal(width, 3)));
    }
    let reach = peaks.radius(100f64.ln());
    let is_held = |&centre| {
        let within = |p: Point| point(p.x.clamp(bounds.x0, bounds.x1), p.y.clamp(bounds.y0, bounds.y1));
        let body = Rect::around([centre]).grown(reach).corners().map(within);
        patches.iter().any(|patch| body.iter().all(|&p| patch.frame.contains(p, 0.0)))
    };
    let is_thin = settings.degrees[1] == Degree::P1 && patches.iter().any(|patch| patch.cells.contains(&1));
    let is_weak = !settings.has_exact_solution() && Reference::of(&discretisation(settings)).falls_short;
    warnings.extend(sentences(&[
        (has_peaks && !patches.is_empty() && !peaks.centres.iter().all(is_held), "warning.leaking-peak"),
        (is_thin, "warning.thin-patch"),
        (is_weak, "warning.weak-reference"),
    ]));
    warnings
}
