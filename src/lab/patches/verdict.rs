//! The verdict on a run with patches: the iteration against its limit, and the limit against single grids.

use super::layout::{self, patch_text};
use super::settings::{Settings, settings};
use super::view::two_grid;
use super::{placing, problems};
use crate::Result;
use crate::fem::Degree;
use crate::lab::run::Run;
use crate::lab::scenario::{Scenario, number};
use crate::lab::verdict::{
    NEGLIGIBLE, Verdict, converged, error_of, grade, is_comparable, measured, paragraph, percent,
};
use crate::mesh::Rect;
use crate::methods::two_grid::Nesting;
use crate::methods::{Cache, ErrorKind};
use crate::plot::text::decimal;
use crate::problem::Jump;
use crate::words::say;

/// Errors within this factor of each other count as the same.
const SAME: f64 = 1.05;

/// A run of more iterations than this is slow.
const SLOW: usize = 25;

/// The method that has the same limit, and reaches it by conjugate gradients.
fn accelerated(method: &str) -> String {
    match method.split('-').next() {
        Some(flux @ ("p1" | "p2" | "p3")) => format!("{flux}-m2"),
        sweeps => format!("{}-cg", sweeps.unwrap_or_default()),
    }
}

/// The scenario that finds the limit of this one's iteration, to round-off.
pub fn limit(scenario: &Scenario) -> Result<Scenario> {
    // M2's tolerance is on a square.
    let tolerance = if settings(scenario).is_multiplier() { "1e-24" } else { "1e-12" };
    scenario.with(&[
        ("method", &accelerated(scenario.entry().name)),
        ("maxIterations", "5000"),
        ("stopping", "exact"),
        ("tol", tolerance),
    ])
}

struct Judge<'a> {
    run: &'a Run,
    scenario: &'a Scenario,
    settings: &'a Settings,
    kind: ErrorKind,
    cache: &'a Cache,
    verdict: Verdict,
}

pub fn verdict(run: &Run, cache: &Cache) -> Result<Verdict> {
    let (scenario, settings) = (&run.scenario, &*settings(&run.scenario));
    let kind = scenario.errors()[0].0;
    let mut judge = Judge { run, scenario, settings, kind, cache, verdict: Verdict::default() };
    if layout::has_seams(settings) {
        judge.suggest(say!("try.join"), &[("seams", "joined")]);
    }
    if jump(run)?.is_some() {
        judge.verdict.finding = say!("verdict.no-solution");
        judge.suggest(say!("try.load"), &[("f", "1")]);
        return Ok(judge.verdict);
    }
    match is_comparable(scenario).then(|| error_of(run, kind, cache)).transpose()?.flatten() {
        None => judge.verdict.finding = say!("verdict.too-large"),
        Some(error) if run.is_single_solve() => {
            let cause = say!(if error < NEGLIGIBLE { "verdict.no-error" } else { "verdict.single-grid" });
            judge.verdict.finding = judge.finding(error, cause);
            judge.place("try.add-patch");
        }
        Some(error) => {
            judge.hurry();
            if judge.apportion(error).is_none_or(|at_limit| judge.compare(at_limit)) {
                judge.explore();
            }
        }
    }
    Ok(judge.verdict)
}

impl Judge<'_> {
    fn suggest(&mut self, label: String, edits: &[(&str, &str)]) {
        self.verdict.suggest(self.scenario, label, edits);
    }

    /// What stands in for an exact solution that is not known, how large the error is, and its cause.
    fn finding(&self, error: f64, cause: String) -> String {
        let against = (!self.settings.is_solved()).then(|| say!("verdict.against-reference"));
        paragraph([against, (error >= NEGLIGIBLE).then(|| grade(error)), Some(cause)])
    }

    fn error_at_limit(&self, scenario: &Scenario) -> Option<f64> {
        error_of(&converged(limit(scenario), self.cache)?, self.kind, self.cache).ok()?
    }

    /// Says whose the error is, and returns that of the iteration's limit.
    fn apportion(&mut self, error: f64) -> Option<f64> {
        let at_limit = self.error_at_limit(self.scenario);
        let cause = match at_limit {
            None => say!("verdict.no-limit"),
            Some(at_limit) if error.max(at_limit) < NEGLIGIBLE => say!("verdict.no-error"),
            Some(at_limit) if error.max(at_limit) > SAME * error.min(at_limit) => {
                say!("verdict.stopped-early", limit = percent(at_limit))
            }
            Some(at_limit) => self.blame(at_limit).unwrap_or_else(|| say!("verdict.grids")),
        };
        self.verdict.finding = self.finding(error, cause);
        at_limit
    }

    /// Looks for a choice that spoils what these grids could give, and offers to undo it.
    fn blame(&mut self, at_limit: f64) -> Option<String> {
        let method = self.scenario.entry().name;
        let (weak, plain) = (method.replace("p1", "p3").replace("p2", "p3"), "patch-cg");
        let suspects = [
            ("verdict.flux", "try.weak-flux", ("method", &weak[..])),
            (
                "verdict.harmonic",
                "try.plain-sweeps",
                ("method", if method.starts_with("harmonic") { plain } else { method }),
            ),
            ("verdict.quadrature", "try.quadrature", ("quadrature", "accurate")),
        ];
        suspects.into_iter().find_map(|(finding, label, edit)| {
            let other = self.scenario.with(&[edit]).ok().filter(|other| other != self.scenario)?;
            let better = self.error_at_limit(&other).filter(|better| better * SAME * SAME < at_limit)?;
            self.suggest(say!(label), &[edit]);
            Some(say!(finding, better = percent(better)))
        })
    }

    /// Sets the limit's error beside those of the coarse grid alone and of a uniform grid as fine as the patch.
    /// Returns false if the patch is in the wrong place, and something better is on offer.
    fn compare(&mut self, error: f64) -> bool {
        let grids = problems::discretisation(self.settings);
        let (fine, coarse) = (grids.uniform_grid().spacing(), grids.coarse.spacing());
        let bare = [
            ("method", "patch"),
            ("patch", "none"),
            ("angle", "0"),
            ("cells", "auto"),
            ("maxIterations", "9"),
        ];
        let single = |slot, edits: &[(&str, &str)]| {
            measured(slot, self.scenario.with(&[&bare, edits].concat()), self.kind, self.cache)
        };
        let Some((alone, _)) =
            single("coarse-alone", &[("ratio", &number::format((coarse / fine).max(1.0)))])
        else {
            return true;
        };
        let degree = if self.settings.degrees[1] == Degree::P2 { "2" } else { "1" };
        let edits =
            [("H", &number::format(fine)[..]), ("mesh", "structured"), ("ratio", "1"), ("degree", degree)];
        let uniform = self.settings.is_solved().then(|| single("uniform-grid", &edits)).flatten();
        let uniform =
            uniform.map(|(error, unknowns)| (error, unknowns as f64 / self.run.method.unknowns() as f64));
        let uniform = uniform.filter(|&(_, times)| times >= 1.5);

        let helps = error * SAME < alone;
        let is_missed = uniform.is_some_and(|(uniform, _)| 1.5 * uniform < error);
        let cost = uniform.filter(|_| error >= NEGLIGIBLE).map(|(uniform, times)| {
            let times = if times < 3.0 { decimal(times, 2) } else { times.round().to_string() };
            if uniform.max(error) <= SAME * uniform.min(error) {
                say!("verdict.uniform-same", times)
            } else {
                say!("verdict.uniform-differs", times, error = percent(uniform))
            }
        });
        let gain = say!(
            if helps { "verdict.without-patch" } else { "verdict.useless-patch" },
            error = percent(alone)
        );
        self.verdict.comparison = paragraph([(alone >= NEGLIGIBLE).then_some(gain), cost]);
        if fine * SAME < coarse && (!helps || is_missed) && !grids.is_nested() {
            self.place("try.move-patch");
            self.widen();
        }
        helps || self.verdict.suggestions.is_empty()
    }

    /// Offers the place that the error indicator proposes, if that makes the error smaller.
    fn place(&mut self, label: &str) {
        let indicator = two_grid(self.run).and_then(|method| method.grids().indicator().ok());
        if let Some(patch) = indicator.and_then(|indicator| placing::propose(self.scenario, indicator).ok()) {
            let [now, then] = [Ok(self.scenario.clone()), self.scenario.with(&[("patch", &patch)])]
                .map(|scenario| self.error_at_limit(&scenario.ok()?));
            if now.zip(then).is_some_and(|(now, then)| then * SAME < now) {
                self.suggest(say!(label), &[("patch", &patch)]);
            }
        }
    }

    fn widen(&mut self) {
        let bounds = layout::domain(self.settings).bounds();
        let widened = |rect: &Rect| {
            let wide = rect.grown(rect.width().min(rect.height()) / 2.0);
            let (x0, x1) = (wide.x0.max(bounds.x0), wide.x1.min(bounds.x1));
            Rect::new(x0, x1, wide.y0.max(bounds.y0), wide.y1.min(bounds.y1)).tidied()
        };
        let patches: Vec<Rect> = self.settings.patches.iter().map(widened).collect();
        self.suggest(say!("try.widen-patch"), &[("patch", &patch_text(&patches))]);
    }

    fn hurry(&mut self) {
        if !self.run.has_converged() || self.run.iterations() > SLOW {
            self.suggest(say!("try.cg"), &[("method", &accelerated(self.scenario.entry().name))]);
            if !self.settings.is_multiplier()
                && self.run.nesting() != Some(Nesting::Nested)
                && !layout::is_nested(self.settings)
            {
                self.suggest(say!("try.conforming"), &[("mesh", "conforming"), ("method", "harmonic")]);
            }
        }
    }

    /// What is worth seeing when nothing needs mending.
    fn explore(&mut self) {
        let ratio = number::format(2.0 * self.settings.ratio);
        if self.settings.cells.is_none() && self.settings.ratio <= 8.0 {
            self.suggest(say!("try.refine-patch", ratio), &[("ratio", &ratio)]);
        }
        if !self.settings.is_multiplier() && self.run.nesting() == Some(Nesting::Nested) {
            let step = 0.005 * 10f64.powf(layout::domain(self.settings).bounds().unit().log10().round());
            let shifted = |rect: &Rect| Rect { x0: rect.x0 + step, x1: rect.x1 + step, ..*rect }.tidied();
            let patches: Vec<Rect> = self.settings.patches.iter().map(shifted).collect();
            self.suggest(say!("try.shift-patch"), &[("patch", &patch_text(&patches))]);
        }
        let patch = self.settings.patches[0];
        let (radius, peaks) =
            ((patch.width().max(patch.height()) * 100.0).round() / 100.0, &self.settings.peaks);
        if !self.settings.is_typed() && peaks.eta != 0.0 && peaks.eps < radius && radius <= 0.8 {
            self.suggest(say!("try.widen-peak", eps = radius), &[("eps", &number::format(radius))]);
        }
    }
}

/// A place that shows that the given u does not solve the problem.
pub fn jump(run: &Run) -> Result<Option<Jump>> {
    two_grid(run).map_or(Ok(None), |method| method.grids().jump())
}
