//! How the keys of the multiplier method and the patch iterators bear on each other.

use super::estimate::estimate;
use super::layout;
use super::problems::{self, discretisation};
use super::settings::{MeshKind, settings};
use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::lab::scenario::Rules;
use crate::mesh::{Domain, Patch, Seam};
use crate::methods::patches::two_grid::Reference;

pub struct KeyRules;

impl Rules for KeyRules {
    fn has_error(&self, values: &Values, kind: ErrorKind) -> bool {
        let settings = &settings(values);
        kind == ErrorKind::Reference || settings.has_exact_solution()
    }

    /// Without an exact solution, the reference solution is the only measure.
    fn needs_reference(&self, values: &Values) -> bool {
        let settings = &settings(values);
        !settings.has_exact_solution() && Reference::of(&discretisation(settings)).is_affordable()
    }

    fn adapt(&self, values: &mut Values, given: &[&str]) {
        problems::adapt(values, given);
        layout::fit_domain(values, given);
    }

    fn follow_edit(&self, values: &mut Values, _: &Values, edited: &[&str]) {
        problems::follow_edit(values, edited);
        if ["domain", "meshFile"].iter().any(|key| edited.contains(key)) {
            if !edited.contains(&"patch") && !edited.contains(&"angle") {
                values.reset("angle");
            }
            layout::fit_domain(values, edited);
            if !edited.contains(&"peak") {
                problems::bring_peaks_inside(values);
            }
        }
        if edited.contains(&"ratio") && !edited.contains(&"cells") {
            values.reset("cells");
        }
        let settings = settings(values);
        let is_free_form = settings.mesh == MeshKind::Unstructured || settings.is_file();
        if settings.is_multiplier() && is_free_form && !edited.contains(&"mesh") {
            values.set_text("mesh", "conforming");
        }
        layout::snap(values);
    }

    fn check(&self, values: &Values) -> Result<()> {
        let settings = &settings(values);
        layout::check(settings)?;
        problems::check(settings)
    }

    fn estimate(&self, values: &Values) -> Estimate {
        estimate(&settings(values))
    }

    fn is_single_solve(&self, values: &Values) -> bool {
        let settings = &settings(values);
        settings.patches.is_empty()
    }

    fn hides(&self, values: &Values, key: &str) -> bool {
        let settings = &settings(values);
        match key {
            "eps" | "eta" | "k" | "peak" => !problems::depends_on(settings, key),
            "u" | "f" => !settings.is_typed(),
            "split" => settings.is_typed() || settings.patches.is_empty(),
            "g" => settings.has_exact_solution(),
            "neumannFlux" => settings.has_exact_solution() || settings.neumann.is_empty(),
            "angle" => settings.is_multiplier() || settings.patches.is_empty(),
            "seams" => !layout::has_seams(settings),
            // Without a patch, H/h still sizes the reference grid.
            "ratio" => settings.patches.is_empty() && settings.has_exact_solution(),
            "flux" | "iteration" | "projection" | "stopping" | "omega" | "cells" | "tol"
            | "maxIterations" => settings.patches.is_empty(),
            _ => false,
        }
    }

    fn ignores(&self, values: &Values, key: &str) -> bool {
        let settings = &settings(values);
        match key {
            "ratio" => !settings.patches.is_empty() && settings.cells.is_some(),
            "mesh" => settings.is_file() && settings.mesh == MeshKind::Unstructured,
            _ => self.hides(values, key),
        }
    }

    fn warnings(&self, values: &Values) -> Vec<String> {
        let settings = &settings(values);
        let (mut peaks, patches, bounds) =
            (settings.peaks.clone(), layout::patches(settings), layout::domain(settings).bounds());
        if settings.is_typed() {
            peaks.eta = 0.0;
        }
        let mut warnings = Vec::new();
        if let Some(file) = &settings.file {
            warnings.extend(file.notices.iter().cloned());
            warnings.extend(file.has_lost_groups.then(|| say!("warning.lost-groups")));
        }
        if let Domain::File(file) = layout::domain(settings) {
            warnings.extend(file.seams.iter().map(|(seam, stretches)| {
                let p = (stretches[0][0] + stretches[0][1]) / 2.0;
                let id = match seam {
                    Seam::Parting => "warning.falls-apart",
                    Seam::Hanging => "warning.hanging-nodes",
                    Seam::Crack => "warning.crack",
                };
                say!(id, x = decimal(p.x, 6), y = decimal(p.y, 6))
            }));
        }
        let innermost = (0..patches.len()).filter(|&i| patches.iter().all(|patch| patch.parent != Some(i)));
        let (h, width) = (
            innermost.map(|i| &patches[i]).flat_map(Patch::spacing).fold(0.0, f64::max),
            peaks.eps * peaks.eps,
        );
        if peaks.eta != 0.0 && h > width * (1.0 + 1e-9) {
            warnings.push(say!("warning.unresolved-peak", h = decimal(h, 3), width = decimal(width, 3)));
        }
        let reach = peaks.radius(100f64.ln());
        let is_held = |&centre| {
            let body = Rect::around([centre])
                .grown(reach)
                .corners()
                .map(|p| point(p.x.clamp(bounds.x0, bounds.x1), p.y.clamp(bounds.y0, bounds.y1)));
            patches.iter().any(|patch| body.iter().all(|&p| patch.frame.contains(p, 0.0)))
        };
        if peaks.eta != 0.0 && !patches.is_empty() && !peaks.centres.iter().all(is_held) {
            warnings.push(say!("warning.leaking-peak"));
        }
        if settings.degrees[1] == Degree::P1 && patches.iter().any(|patch| patch.cells.contains(&1)) {
            warnings.push(say!("warning.thin-patch"));
        }
        if !settings.has_exact_solution() && Reference::of(&discretisation(settings)).falls_short {
            warnings.push(say!("warning.weak-reference"));
        }
        warnings
    }
}
