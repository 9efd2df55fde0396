//! The verdict on a finished run, which tells the solver's error from that of the grids, and what to try next.
//!
//! Every figure in it comes from another run, of a scenario that the user could open too.

use serde::Serialize;

use super::run::Run;
use super::scenario::{Pairs, Scenario};
use crate::Result;
use crate::iteration::Outcome;
use crate::methods::{Cache, ErrorKind};
use crate::words::{say, text};

/// An error below this is not worth a number.
pub const NEGLIGIBLE: f64 = 1e-4;

/// A solver's error above this spoils a result that would otherwise be good.
pub const FAR_FROM_LIMIT: f64 = 0.01;

/// The least number of iterations that a run to compare with is given.
const PATIENCE: usize = 1000;

const MAX_SUGGESTIONS: usize = 2;

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Verdict {
    /// How large the error is, and where it comes from.
    pub finding: String,
    /// What the method's main ingredient has gained.
    pub comparison: String,
    pub suggestions: Vec<Suggestion>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Suggestion {
    pub label: String,
    /// Keys and their new values.
    pub edits: Pairs,
}

impl Verdict {
    /// Offers these edits, unless there are enough offers, or one for the same key, or they are refused or change nothing.
    pub fn suggest(&mut self, scenario: &Scenario, label: String, edits: &[(&str, &str)]) {
        let edits: Pairs = edits.iter().map(|&(key, text)| (key.to_owned(), text.to_owned())).collect();
        let is_new = self.suggestions.iter().all(|known| known.edits[0].0 != edits[0].0);
        let is_affordable = |edited: &Scenario| edited.suits_a_study();
        if self.suggestions.len() < MAX_SUGGESTIONS
            && is_new
            && scenario.amended(&edits).is_ok_and(|edited| edited != *scenario && is_affordable(&edited))
        {
            self.suggestions.push(Suggestion { label, edits });
        }
    }

    /// For a run that was cut short, going on comes before any other offer.
    pub fn offer_patience(&mut self, run: &Run) {
        if run.outcome == Some(Outcome::Unfinished) && run.scenario.values().max_iterations() < PATIENCE {
            let edits = vec![("maxIterations".to_owned(), PATIENCE.to_string())];
            self.suggestions.insert(0, Suggestion { label: say!("try.patience", count = PATIENCE), edits });
            self.suggestions.truncate(MAX_SUGGESTIONS);
        }
    }
}

pub fn is_comparable(scenario: &Scenario) -> bool {
    scenario.suits_a_study()
}

/// A relative error, to two digits or in whole percents.
pub fn percent(error: f64) -> String {
    let rounded: f64 = format!("{:.1e}", 100.0 * error).parse().unwrap_or(f64::NAN);
    match rounded {
        _ if error < NEGLIGIBLE => say!("verdict.negligible"),
        1.05e3.. => say!("verdict.huge"),
        10.0.. => format!("{:.0}%", 100.0 * error),
        _ => format!("{rounded:.*}%", (1.0 - rounded.log10().floor()) as usize),
    }
}

/// The word for a solution with this relative H¹ error.
pub fn quality(error: f64) -> &'static str {
    text(match error {
        ..0.01 => "verdict.good",
        ..0.1 => "verdict.fair",
        ..0.5 => "verdict.rough",
        _ => "verdict.poor",
    })
}

pub fn grade(error: f64) -> String {
    say!("verdict.graded", quality = quality(error), error = percent(error))
}

/// The relative H¹ error of a run's last iterate.
pub fn error_of(run: &Run, kind: ErrorKind, cache: &Cache) -> Result<Option<f64>> {
    Ok(run.method.errors(run.last(), kind, cache)?.map(|norms| norms.h1))
}

/// A scenario run to convergence, if it is valid, small enough and gets there.
pub fn converged(scenario: Result<Scenario>, cache: &Cache) -> Option<Run> {
    let run = Run::complete(&scenario.ok().filter(is_comparable)?, cache).ok()?;
    run.has_converged().then_some(run)
}

/// The error and the unknowns of a scenario on other grids. Only these two numbers are cached, under `slot`.
pub fn measured(
    slot: &'static str,
    scenario: Result<Scenario>,
    kind: ErrorKind,
    cache: &Cache,
) -> Option<(f64, usize)> {
    let measure = || {
        let own = Cache::default();
        let run = converged(scenario.clone(), &own)?;
        Some((error_of(&run, kind, &own).ok()??, run.method.unknowns()))
    };
    *cache.get(slot, (&scenario, kind), || Ok(measure())).ok()?
}

/// The sentence `id` with the iterations that these edits would lead to. It is empty if that run is too large.
pub fn count_after(id: &str, scenario: &Scenario, edits: &[(&str, &str)], cache: &Cache) -> String {
    sentence_on_count(|_| id, scenario, edits, cache)
}

/// The same, where the sentence depends on the count.
pub fn sentence_on_count<'a>(
    id: impl Fn(usize) -> &'a str,
    scenario: &Scenario,
    edits: &[(&str, &str)],
    cache: &Cache,
) -> String {
    // A run that was cut short on purpose must not cut this one short.
    let limit = scenario.values().max_iterations().max(PATIENCE).to_string();
    let run = scenario
        .with(&[edits, &[("maxIterations", &limit)]].concat())
        .ok()
        .filter(is_comparable)
        .and_then(|other| Run::complete(&other, cache).ok());
    match run.map(|run| (run.outcome, run.iterations())) {
        Some((Some(Outcome::Converged | Outcome::RoundOff), count)) => say!(id(count), count),
        Some((Some(Outcome::Unfinished), count)) => say!(id(count), count = say!("verdict.more-than", count)),
        _ => String::new(),
    }
}

/// The finding on a method that converges to a direct solve's solution. `grid` is the id of a sentence on the
/// grid's own error, and an estimate of it.
pub fn shares(run: &Run, grid: Option<(&str, f64)>, cache: &Cache) -> Result<String> {
    let solver = is_comparable(&run.scenario).then(|| error_of(run, ErrorKind::Reference, cache));
    let solver = solver.transpose()?.flatten();
    let worst = solver.zip(grid).map(|(solver, (_, grid))| solver.max(grid));
    Ok(paragraph([
        worst.map(|error| say!("verdict.quality", quality = quality(error))),
        Some(solver.map_or_else(
            || say!("verdict.too-large"),
            |error| say!("verdict.solver", error = percent(error)),
        )),
        match grid {
            Some((id, change)) => Some(say!(id, change = percent(change))),
            None => solver.map(|_| say!("verdict.grid-unknown")),
        },
    ]))
}

/// Joins the sentences that are present.
pub fn paragraph(sentences: impl IntoIterator<Item = Option<String>>) -> String {
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
