//! The verdict on a run with patches: the iteration against its limit, and the limit against single grids.

use super::layout;
use super::placing;
use super::settings::{Algorithm, Settings, settings};
use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::lab::verdict::{NEGLIGIBLE, SAME, grade};
use crate::methods::patches::multiplier::FluxRule;
use crate::methods::patches::sweeps::CoarseSpace;
use crate::methods::patches::two_grid::{Grids, Nesting};

/// A run of more iterations than this is slow.
const SLOW: usize = 25;

/// The edit to the method that has the same limit, and reaches it by conjugate gradients.
fn accelerated(algorithm: Algorithm) -> &'static str {
    match algorithm {
        Algorithm::Multiplier { rule: FluxRule::Elementwise, .. } => "method=p1-m2",
        Algorithm::Multiplier { rule: FluxRule::Projected | FluxRule::Lumped, .. } => "method=p2-m2",
        Algorithm::Multiplier { rule: FluxRule::Variational, .. } => "method=p3-m2",
        Algorithm::Sweeps { space: CoarseSpace::Whole, .. } => "method=patch-cg",
        Algorithm::Sweeps { space: CoarseSpace::Harmonic, .. } => "method=harmonic-cg",
    }
}

/// The scenario that finds the limit of this one's iteration, to round-off.
pub fn limit(scenario: &Scenario) -> Result<Scenario> {
    let settings = settings(scenario);
    // M2's tolerance is on a square.
    let tolerance = if settings.is_multiplier() { "1e-24" } else { "1e-12" };
    scenario.with(&format!(
        "{}&maxIterations=5000&stopping=exact&tol={tolerance}",
        accelerated(settings.algorithm)
    ))
}

struct Judge<'a, 'b> {
    adviser: &'a mut Adviser<'b>,
    settings: &'a Settings,
    grids: &'a Grids,
}

/// What the finding blames for the error.
#[derive(PartialEq)]
enum Culprit {
    Solver,
    /// A flux, a coarse space or a quadrature that spoils what the grids could give.
    Choice,
    Grids,
    Nothing,
}

pub fn judge(settings: &Settings, grids: &Grids, adviser: &mut Adviser) -> Result<()> {
    if settings.domain.has_seams() {
        adviser.suggest(Aim::Remedy, text("try.join"), "seams=joined");
    }
    if grids.jump()?.is_some() {
        adviser.finding = say!("verdict.no-solution");
        adviser.suggest(Aim::Remedy, text("try.load"), "f=1");
    } else if grids.has_unresolved_reference()? {
        adviser.finding = say!("verdict.unresolved-reference");
        Judge { adviser, settings, grids }.suggest_faster_iteration();
    } else if let Some(error) = adviser.measure_error()? {
        Judge { adviser, settings, grids }.judge(error);
    } else {
        adviser.finding = say!("verdict.too-large");
    }
    Ok(())
}

impl Judge<'_, '_> {
    /// `error` is the relative H¹ error of the run's last iterate.
    fn judge(&mut self, error: f64) {
        if self.adviser.run.is_single_solve() {
            self.write_finding(
                error,
                say!(if error < NEGLIGIBLE { "verdict.no-error" } else { "verdict.single-grid" }),
            );
            return self.suggest_place(error, "try.add-patch");
        }
        let at_limit = self.error_at_limit(self.adviser.scenario);
        let (cause, culprit) = self.find_cause(error, at_limit);
        self.write_finding(error, cause);
        let is_misplaced = at_limit.and_then(|at_limit| self.compare(at_limit)) == Some(true);
        if culprit == Culprit::Grids && is_misplaced {
            self.suggest_place(error, "try.move-patch");
            let bounds = self.grids.discretisation.coarse.domain.bounds();
            let widened = |rect: &Rect| rect.grown(rect.width().min(rect.height()) / 2.0).within(&bounds);
            self.adviser.suggest(Aim::SmallerError, text("try.widen-patch"), &self.with_each_patch(widened));
        }
        if culprit == Culprit::Grids && self.settings.cells.is_none() {
            let ratio = number::format(2.0 * self.settings.ratio);
            self.adviser.suggest(
                Aim::SmallerError,
                say!("try.refine-patch", ratio),
                &format!("ratio={ratio}"),
            );
        }
        if culprit != Culprit::Choice {
            self.suggest_faster_iteration();
        }
        self.suggest_experiments();
    }

    /// Suggests a quicker iteration if the run is slow. The label has the count of iterations that is the reason.
    fn suggest_faster_iteration(&mut self) {
        if !self.adviser.needs_more_than(SLOW) {
            return;
        }
        let is_nested = !self.settings.patches.is_empty() && self.grids.nesting() == Nesting::Nested;
        let may_conform = !self.settings.is_multiplier() && !is_nested && !layout::is_nested(self.settings);
        let conforming = may_conform.then_some(("try.conforming", "mesh=conforming&method=harmonic"));
        for (id, edits) in [("try.cg", accelerated(self.settings.algorithm))].into_iter().chain(conforming) {
            if let Some(count) = self.adviser.count_after(edits) {
                self.adviser.suggest(Aim::FewerIterations, say!(id, count = iterations(count)), edits);
            }
        }
    }

    /// Says what stands in for an exact solution that is not known, how large the error is, and its cause.
    fn write_finding(&mut self, error: f64, cause: String) {
        let against = (!self.settings.has_exact_solution()).then(|| say!("verdict.against-reference"));
        self.adviser.finding = paragraph([against, (error >= NEGLIGIBLE).then(|| grade(error)), Some(cause)]);
    }

    fn error_at_limit(&self, scenario: &Scenario) -> Option<f64> {
        self.adviser.error_of(&limit(scenario).ok()?)
    }

    /// Finds the cause of the run's error, from the error of the iteration's limit.
    fn find_cause(&mut self, error: f64, at_limit: Option<f64>) -> (String, Culprit) {
        let Some(at_limit) = at_limit else { return (say!("verdict.no-limit"), Culprit::Solver) };
        if error.max(at_limit) < NEGLIGIBLE {
            (say!("verdict.no-error"), Culprit::Nothing)
        } else if error.max(at_limit) > SAME * error.min(at_limit) {
            (say!("verdict.stopped-early", limit = percent(at_limit)), Culprit::Solver)
        } else {
            self.find_bad_choice(at_limit)
                .map_or((say!("verdict.grids"), Culprit::Grids), |cause| (cause, Culprit::Choice))
        }
    }

    /// Looks for a choice that spoils what these grids could give, and suggests to undo it.
    fn find_bad_choice(&mut self, at_limit: f64) -> Option<String> {
        let scenario = self.adviser.scenario;
        let of_method = match self.settings.algorithm {
            Algorithm::Multiplier { scheme, .. } => {
                Some(("verdict.flux", "try.weak-flux", format!("method=p3-{}", scheme.name())))
            }
            Algorithm::Sweeps { space, .. } => (space == CoarseSpace::Harmonic)
                .then(|| ("verdict.harmonic", "try.plain-sweeps", "method=patch-cg".into())),
        };
        let of_quadrature = ("verdict.quadrature", "try.quadrature", "quadrature=accurate".into());
        of_method.into_iter().chain([of_quadrature]).find_map(|(finding, label, edit)| {
            let other = scenario.with(&edit).ok().filter(|other| other != scenario)?;
            let better = self.error_at_limit(&other).filter(|better| better * SAME * SAME < at_limit)?;
            self.adviser.suggest(Aim::SmallerError, text(label), &edit);
            Some(say!(finding, better = percent(better)))
        })
    }

    /// Sets the limit's error beside those of the coarse grid alone and of a uniform grid as fine as the patch.
    /// Returns whether these errors show that the patch is in the wrong place, or too small.
    fn compare(&mut self, error: f64) -> Option<bool> {
        let (grids, adviser) = (&self.grids.discretisation, &*self.adviser);
        let (fine, coarse) = (grids.uniform_grid().spacing(), grids.coarse.spacing());
        // The error on a single grid, and how many times as many unknowns that grid has.
        let single = |edits: String| {
            let bare = format!("method=patch&patch=none&angle=0&cells=auto&maxIterations=9&{edits}");
            let trial = adviser.trials.of(&adviser.scenario.with(&bare).ok()?, Some(adviser.error_kind()))?;
            Some((trial.error?, trial.unknowns as f64 / adviser.run.method.unknowns() as f64))
        };
        let (alone, _) = single(format!("ratio={}", (coarse / fine).max(1.0)))?;
        let degree = if self.settings.degrees[1] == Degree::P2 { 2 } else { 1 };
        let edits = self
            .settings
            .has_exact_solution()
            .then(|| format!("H={fine}&mesh=structured&ratio=1&degree={degree}"));
        let uniform = edits.and_then(single).filter(|&(_, times)| times >= 1.5);
        let helps = error * SAME < alone;
        let is_missed = uniform.is_some_and(|(uniform, _)| 1.5 * uniform < error);
        let cost = uniform.filter(|_| error >= NEGLIGIBLE).map(|(uniform, times)| {
            let times = if times < 3.0 { decimal(times, 2) } else { times.round().to_string() };
            let is_same = uniform.max(error) <= SAME * uniform.min(error);
            say!(
                if is_same { "verdict.uniform-same" } else { "verdict.uniform-differs" },
                times,
                error = percent(uniform)
            )
        });
        let gain = if helps { "verdict.without-patch" } else { "verdict.useless-patch" };
        self.adviser.comparison =
            paragraph([(alone >= NEGLIGIBLE).then(|| say!(gain, error = percent(alone))), cost]);
        Some(fine * SAME < coarse && (!helps || is_missed) && !grids.is_nested())
    }

    /// Suggests the place that the error indicator proposes.
    fn suggest_place(&mut self, error: f64, label: &str) {
        let scenario = self.adviser.scenario;
        let Estimate { setup, errors, .. } = self.adviser.scenario.estimate();
        // The indicator needs a solution on the coarse grid alone, which costs less than the run's own grids did.
        if error < NEGLIGIBLE || !self.adviser.trials.afford(setup + errors) {
            return;
        }
        if let Ok(patch) = self.grids.indicator().and_then(|indicator| placing::propose(scenario, indicator))
        {
            self.adviser.suggest(Aim::SmallerError, text(label), &format!("patch={patch}"));
        }
    }

    /// The edit that changes each patch in this way.
    fn with_each_patch(&self, change: impl Fn(&Rect) -> Rect) -> String {
        format!(
            "patch={}",
            rects_as_text(&Vec::from_iter(self.settings.patches.iter().map(|rect| change(rect).tidied())))
        )
    }

    fn suggest_experiments(&mut self) {
        if !self.settings.is_multiplier() && self.grids.nesting() == Nesting::Nested {
            let step = 0.005 * 10f64.powf(self.settings.domain.bounds().unit().log10().round());
            let shifted =
                self.with_each_patch(|rect| Rect { x0: rect.x0 + step, x1: rect.x1 + step, ..*rect });
            self.adviser.suggest(Aim::Experiment, text("try.shift-patch"), &shifted);
        }
        let patch = self.settings.patches[0];
        let eps = (patch.width().max(patch.height()) * 100.0).round() / 100.0;
        if self.settings.has_peaks() && self.settings.peaks.eps < eps && eps <= 0.8 {
            self.adviser.suggest(Aim::Experiment, say!("try.widen-peak", eps), &format!("eps={eps}"));
        }
    }
}
