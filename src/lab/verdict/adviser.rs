//! A verdict in the making, and the tests that a suggestion has to pass.

use serde::Serialize;

use super::trials::{Trials, error_of};
use super::wording::{FAR_FROM_LIMIT, NEGLIGIBLE, SAME, iterations};
use crate::Result;
use crate::iteration::Outcome;
use crate::lab::expense::{Expense, skips_direct_solve};
use crate::lab::run::Run;
use crate::lab::scenario::{Pairs, Scenario};
use crate::methods::{Cache, ErrorKind};
use crate::plot::text::power_of_ten;
use crate::words::say;

/// The least number of iterations that a run to compare with is given.
const PATIENCE: usize = 1000;

const MAX_SUGGESTIONS: usize = 2;

/// Keys and their new values.
pub type Edits<'a> = &'a [(&'a str, &'a str)];

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Verdict {
    /// How large the error is, and where it comes from.
    pub finding: String,
    /// What the method's main ingredient has gained.
    pub comparison: String,
    pub suggestions: Vec<Suggestion>,
}

/// What following a suggestion achieves.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Aim {
    /// The iteration converges, and in fewer steps if it did before.
    FewerIterations,
    /// The result is nearer to the iteration's limit.
    SmallerSolverError,
    /// The result is nearer to the exact solution, or to the reference that stands in for it.
    SmallerError,
    /// The iteration converges on a finer grid, which holds all functions of the present one.
    FinerGrid,
    /// The cause of a warning is gone.
    Remedy,
    /// It shows something worth seeing, and may make the result worse. Its label says that it is an experiment.
    Experiment,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Suggestion {
    pub label: String,
    pub aim: Aim,
    /// Keys and their new values.
    pub edits: Pairs,
}

pub struct Adviser<'a> {
    pub run: &'a Run,
    pub scenario: &'a Scenario,
    pub cache: &'a Cache,
    pub trials: Trials<'a>,
    pub finding: String,
    pub comparison: String,
    suggestions: Vec<Suggestion>,
}

fn pairs(edits: Edits) -> Pairs {
    edits.iter().map(|&(key, text)| (key.to_owned(), text.to_owned())).collect()
}

impl<'a> Adviser<'a> {
    /// The verdict that `judge` gives. If it fails, the verdict says why, and the run's own results still stand.
    pub fn verdict(run: &'a Run, cache: &'a Cache, judge: &dyn Fn(&mut Adviser) -> Result<()>) -> Verdict {
        let (finding, comparison, suggestions) = Default::default();
        let mut adviser = Self {
            run,
            scenario: &run.scenario,
            cache,
            trials: Trials::new(run, cache),
            finding,
            comparison,
            suggestions,
        };
        if let Err(cause) = adviser.offer_to_finish().and_then(|()| judge(&mut adviser)) {
            adviser.finding = say!("verdict.failed", cause);
        }
        let Self { finding, comparison, suggestions, .. } = adviser;
        let (helps, experiments): (Vec<_>, Vec<_>) =
            suggestions.into_iter().partition(|offer| offer.aim != Aim::Experiment);
        Verdict {
            finding,
            comparison,
            suggestions: helps.into_iter().chain(experiments).take(MAX_SUGGESTIONS).collect(),
        }
    }

    /// The scenario after these edits, if it is another one and no key but theirs has had to give way.
    fn edited(&self, edits: Edits) -> Option<Scenario> {
        let edited = self.scenario.amended(&pairs(edits)).ok().filter(|edited| edited != self.scenario)?;
        let has_given_way = edited.values().list().iter().any(|(key, value)| {
            let mut before = self.scenario.values().list().iter();
            edits.iter().all(|edit| edit.0 != key.name)
                && before.any(|(old, was)| {
                    (old.name, old.meaning, old.default) == (key.name, key.meaning, key.default)
                        && was != value
                })
        });
        (!has_given_way).then_some(edited)
    }

    /// Offers the edits if there is room, no other offer begins with the same key, and their scenario passes the test.
    fn offer(
        &mut self,
        aim: Aim,
        label: String,
        edits: Edits,
        test: impl FnOnce(&Self, &Scenario) -> bool,
    ) -> bool {
        let mut rivals =
            self.suggestions.iter().filter(|known| aim == Aim::Experiment || known.aim != Aim::Experiment);
        let has_room =
            rivals.clone().count() < MAX_SUGGESTIONS && rivals.all(|known| known.edits[0].0 != edits[0].0);
        let is_offered = has_room && self.edited(edits).is_some_and(|edited| test(self, &edited));
        if is_offered {
            self.suggestions.push(Suggestion { label, aim, edits: pairs(edits) });
        }
        is_offered
    }

    /// The iterations after these edits, if that run converges.
    pub fn count_after(&self, edits: Edits) -> Option<usize> {
        let trial = self.trials.of(&self.edited(edits)?, None)?;
        trial.outcome.has_converged().then_some(trial.iterations)
    }

    /// The sentence with the iterations that these edits would lead to. `id` chooses its words by that count.
    pub fn sentence_on_count<'i>(&self, id: impl Fn(usize) -> &'i str, edits: Edits) -> Option<String> {
        // A run that was cut short on purpose must not cut this one short.
        let limit = self.scenario.values().stopping().max_iterations.max(PATIENCE).to_string();
        let trial = self.trials.of(&self.edited(edits)?.with(&[("maxIterations", &limit)]).ok()?, None)?;
        let count = iterations(trial.iterations);
        match trial.outcome {
            Outcome::Converged | Outcome::RoundOff => Some(say!(id(trial.iterations), count)),
            // So short a run, which the budget has ended, says nothing about which of the two is quicker.
            Outcome::Unfinished if trial.iterations <= self.run.iterations() => None,
            Outcome::Unfinished => Some(say!(id(trial.iterations), count = say!("verdict.more-than", count))),
            Outcome::Stagnated | Outcome::Diverged => None,
        }
    }

    pub fn offer_fewer_iterations(&mut self, label: String, edits: Edits) -> bool {
        self.offer(Aim::FewerIterations, label, edits, |adviser, _| {
            let run = adviser.run;
            adviser.count_after(edits).is_some_and(|count| !run.has_converged() || count < run.iterations())
        })
    }

    /// For the edits that the verdict's comparison speaks of, which are worth seeing whichever way they turn out.
    pub fn offer_compared(&mut self, label: String, edits: Edits) {
        if !self.offer_fewer_iterations(label.clone(), edits) {
            self.offer_experiment(label, edits);
        }
    }

    /// The relative H¹ error of the run itself, unless measuring it takes too long.
    pub fn error(&self) -> Result<Option<f64>> {
        // A reference solution is there already, since the page has measured its own errors against it.
        let is_affordable = self.trials.afford(self.scenario.estimate().errors);
        if is_affordable { error_of(self.run, self.error_kind(), self.cache) } else { Ok(None) }
    }

    pub fn error_kind(&self) -> ErrorKind {
        self.scenario.errors()[0].0
    }

    /// The error of another scenario, if its run converges.
    pub fn error_of(&self, scenario: &Scenario) -> Option<f64> {
        self.trials.of(scenario, Some(self.error_kind()))?.error
    }

    /// `error` is that of the run itself.
    pub fn offer_smaller_error(&mut self, label: String, edits: Edits, error: f64) -> bool {
        self.offer(Aim::SmallerError, label, edits, |adviser, edited| {
            error >= NEGLIGIBLE && adviser.error_of(edited).is_some_and(|other| SAME * other < error)
        })
    }

    pub fn offer_finer_grid(&mut self, label: String, edits: Edits) -> bool {
        self.offer(Aim::FinerGrid, label, edits, |adviser, _| adviser.count_after(edits).is_some())
    }

    /// For edits that remove the cause of a warning by their very meaning. Other keys may give way to them.
    pub fn offer_remedy(&mut self, label: String, edits: Edits) {
        if self.scenario.amended(&pairs(edits)).is_ok_and(|edited| edited != *self.scenario) {
            self.suggestions.push(Suggestion { label, aim: Aim::Remedy, edits: pairs(edits) });
        }
    }

    /// Experiments fill the room that other suggestions leave. None leads to a scenario that the page would ask about.
    pub fn offer_experiment(&mut self, label: String, edits: Edits) {
        self.offer(Aim::Experiment, say!("try.experiment", label), edits, |_, edited| {
            Expense::of(edited, edited.errors()[0].0).question.is_none()
        });
    }

    /// For a run that stopped short of its limit, going on comes before any other offer.
    fn offer_to_finish(&mut self) -> Result<()> {
        let values = self.scenario.values();
        if self.run.outcome == Some(Outcome::Unfinished) && values.stopping().max_iterations < PATIENCE {
            self.offer_fewer_iterations(
                say!("try.patience", count = PATIENCE),
                &[("maxIterations", &PATIENCE.to_string())],
            );
        }
        if self.run.outcome != Some(Outcome::Converged) || skips_direct_solve(self.scenario) {
            return Ok(());
        }
        if let Some(error) = self.run.solver_error()?.filter(|&error| error > FAR_FROM_LIMIT) {
            let exponent =
                (values.stopping().tolerance.log10() - 4.0 - error.log10().max(0.0)).floor().min(-6.0);
            let label = say!("try.tolerance", tolerance = power_of_ten(exponent as i32));
            self.offer(
                Aim::SmallerSolverError,
                label,
                &[("tol", &format!("1e{exponent}"))],
                |adviser, edited| {
                    let estimate = edited.estimate();
                    let other =
                        adviser.trials.measure(edited, estimate.errors + estimate.reference, |run, _| {
                            run.solver_error().ok()?.filter(|_| run.has_converged())
                        });
                    other.is_some_and(|other| other < error / 2.0)
                },
            );
        }
        Ok(())
    }
}
