//! The verdict on a run with patches: the iteration against its limit, and the limit against single grids.

use super::layout::{self, patch_text};
use super::settings::{Settings, settings};
use super::{placing, problems};
use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::lab::verdict::{NEGLIGIBLE, SAME, grade, iterations};
use crate::methods::patches::two_grid::{Grids, Nesting};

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

struct Judge<'a, 'b> {
    adviser: &'a mut Adviser<'b>,
    settings: &'a Settings,
    grids: &'a Grids,
    /// That of the run's last iterate.
    error: f64,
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
    if layout::has_seams(settings) {
        adviser.offer_remedy(say!("try.join"), &[("seams", "joined")]);
    }
    if grids.jump()?.is_some() {
        adviser.finding = say!("verdict.no-solution");
        adviser.offer_remedy(say!("try.load"), &[("f", "1")]);
    } else if grids.has_unresolved_reference()? {
        adviser.finding = say!("verdict.unresolved-reference");
        hurry(grids, adviser);
    } else if let Some(error) = adviser.error()? {
        Judge { adviser, settings, grids, error }.judge();
    } else {
        adviser.finding = say!("verdict.too-large");
    }
    Ok(())
}

/// Offers a quicker iteration to a run that is slow or has not converged. The label has the count that is the reason for it.
fn hurry(grids: &Grids, adviser: &mut Adviser) {
    let (run, settings) = (adviser.run, settings(adviser.scenario));
    let mut offer = |id, edits: &[(&str, &str)]| {
        if let Some(count) = adviser.count_after(edits) {
            adviser.offer_fewer_iterations(say!(id, count = iterations(count)), edits);
        }
    };
    if !run.has_converged() || run.iterations() > SLOW {
        offer("try.cg", &[("method", &accelerated(run.scenario.entry().name))]);
        if !settings.is_multiplier()
            && (run.is_single_solve() || grids.nesting() != Nesting::Nested)
            && !layout::is_nested(&settings)
        {
            offer("try.conforming", &[("mesh", "conforming"), ("method", "harmonic")]);
        }
    }
}

impl Judge<'_, '_> {
    fn judge(&mut self) {
        if self.adviser.run.is_single_solve() {
            self.find(say!(if self.error < NEGLIGIBLE { "verdict.no-error" } else { "verdict.single-grid" }));
            return self.place("try.add-patch");
        }
        let at_limit = self.error_at_limit(self.adviser.scenario);
        let culprit = self.apportion(at_limit);
        let is_misplaced = at_limit.is_some_and(|at_limit| self.compare(at_limit));
        if culprit == Culprit::Solver {
            hurry(self.grids, self.adviser);
        } else if culprit == Culprit::Grids && is_misplaced {
            self.place("try.move-patch");
            self.widen();
        }
        if culprit == Culprit::Grids && self.settings.cells.is_none() {
            let ratio = number::format(2.0 * self.settings.ratio);
            self.improve(say!("try.refine-patch", ratio), &[("ratio", &ratio)]);
        }
        if matches!(culprit, Culprit::Grids | Culprit::Nothing) {
            hurry(self.grids, self.adviser);
        }
        self.experiment();
    }

    fn improve(&mut self, label: String, edits: &[(&str, &str)]) {
        self.adviser.offer_smaller_error(label, edits, self.error);
    }

    /// Says what stands in for an exact solution that is not known, how large the error is, and its cause.
    fn find(&mut self, cause: String) {
        let against = (!self.settings.has_exact_solution()).then(|| say!("verdict.against-reference"));
        self.adviser.finding =
            paragraph([against, (self.error >= NEGLIGIBLE).then(|| grade(self.error)), Some(cause)]);
    }

    fn error_at_limit(&self, scenario: &Scenario) -> Option<f64> {
        self.adviser.error_of(&limit(scenario).ok()?)
    }

    /// Says whose the error is, given that of the iteration's limit.
    fn apportion(&mut self, at_limit: Option<f64>) -> Culprit {
        let error = self.error;
        let (cause, culprit) = match at_limit {
            None => (say!("verdict.no-limit"), Culprit::Solver),
            Some(at_limit) if error.max(at_limit) < NEGLIGIBLE => {
                (say!("verdict.no-error"), Culprit::Nothing)
            }
            Some(at_limit) if error.max(at_limit) > SAME * error.min(at_limit) => {
                (say!("verdict.stopped-early", limit = percent(at_limit)), Culprit::Solver)
            }
            Some(at_limit) => match self.blame(at_limit) {
                Some(cause) => (cause, Culprit::Choice),
                None => (say!("verdict.grids"), Culprit::Grids),
            },
        };
        self.find(cause);
        culprit
    }

    /// Looks for a choice that spoils what these grids could give, and offers to undo it.
    fn blame(&mut self, at_limit: f64) -> Option<String> {
        let scenario = self.adviser.scenario;
        let method = scenario.entry().name;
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
            let other = scenario.with(&[edit]).ok().filter(|other| other != scenario)?;
            let better = self.error_at_limit(&other).filter(|better| better * SAME * SAME < at_limit)?;
            self.improve(say!(label), &[edit]);
            Some(say!(finding, better = percent(better)))
        })
    }

    /// Sets the limit's error beside those of the coarse grid alone and of a uniform grid as fine as the patch.
    /// Returns whether these show that the patch is in the wrong place, or too small.
    fn compare(&mut self, error: f64) -> bool {
        let (grids, adviser) = (problems::discretisation(self.settings), &*self.adviser);
        let (fine, coarse) = (grids.uniform_grid().spacing(), grids.coarse.spacing());
        let bare = [
            ("method", "patch"),
            ("patch", "none"),
            ("angle", "0"),
            ("cells", "auto"),
            ("maxIterations", "9"),
        ];
        let single = |edits: &[(&str, &str)]| {
            let trial = adviser
                .trials
                .of(&adviser.scenario.with(&[&bare, edits].concat()).ok()?, Some(adviser.error_kind()))?;
            Some((trial.error?, trial.unknowns as f64 / adviser.run.method.unknowns() as f64))
        };
        let Some((alone, _)) = single(&[("ratio", &number::format((coarse / fine).max(1.0)))]) else {
            return false;
        };
        let degree = if self.settings.degrees[1] == Degree::P2 { "2" } else { "1" };
        let edits =
            [("H", &number::format(fine)[..]), ("mesh", "structured"), ("ratio", "1"), ("degree", degree)];
        let uniform = self
            .settings
            .has_exact_solution()
            .then(|| single(&edits))
            .flatten()
            .filter(|&(_, times)| times >= 1.5);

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
        self.adviser.comparison = paragraph([(alone >= NEGLIGIBLE).then_some(gain), cost]);
        fine * SAME < coarse && (!helps || is_missed) && !grids.is_nested()
    }

    /// Offers the place that the error indicator proposes.
    fn place(&mut self, label: &str) {
        let scenario = self.adviser.scenario;
        // The indicator needs a solution on the coarse grid alone, which costs less than the run's own grids did.
        if self.error < NEGLIGIBLE
            || !self.adviser.trials.afford(scenario.estimate().setup + scenario.estimate().errors)
        {
            return;
        }
        let indicator = self.grids.indicator().ok();
        if let Some(patch) = indicator.and_then(|indicator| placing::propose(scenario, indicator).ok()) {
            self.improve(say!(label), &[("patch", &patch)]);
        }
    }

    fn widen(&mut self) {
        let bounds = layout::domain(self.settings).bounds();
        let widened =
            |rect: &Rect| rect.grown(rect.width().min(rect.height()) / 2.0).within(&bounds).tidied();
        let patches: Vec<Rect> = self.settings.patches.iter().map(widened).collect();
        self.improve(say!("try.widen-patch"), &[("patch", &patch_text(&patches))]);
    }

    fn experiment(&mut self) {
        if !self.settings.is_multiplier() && self.grids.nesting() == Nesting::Nested {
            let step = 0.005 * 10f64.powf(layout::domain(self.settings).bounds().unit().log10().round());
            let shifted = |rect: &Rect| Rect { x0: rect.x0 + step, x1: rect.x1 + step, ..*rect }.tidied();
            let patches: Vec<Rect> = self.settings.patches.iter().map(shifted).collect();
            self.adviser.offer_experiment(say!("try.shift-patch"), &[("patch", &patch_text(&patches))]);
        }
        let patch = self.settings.patches[0];
        let (radius, peaks) =
            ((patch.width().max(patch.height()) * 100.0).round() / 100.0, &self.settings.peaks);
        if !self.settings.is_typed() && peaks.eta != 0.0 && peaks.eps < radius && radius <= 0.8 {
            self.adviser
                .offer_experiment(say!("try.widen-peak", eps = radius), &[("eps", &number::format(radius))]);
        }
    }
}
