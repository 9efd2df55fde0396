//! The further runs that a verdict makes, within a budget.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use crate::Result;
use crate::iteration::Outcome;
use crate::lab::cost::{Cost, UNASKED, VERDICT_SECONDS};
use crate::lab::expense::cost_on_page;
use crate::lab::run::Run;
use crate::lab::scenario::Scenario;
use crate::methods::{Cache, ErrorKind};

/// What is kept of a further run.
#[derive(Debug, Clone, Copy)]
pub struct Trial {
    /// A run that the budget has cut short is unfinished.
    pub outcome: Outcome,
    pub iterations: usize,
    pub unknowns: usize,
    /// The run's relative H¹ error, if that was asked for and the run has converged.
    pub error: Option<f64>,
}

/// Costs are charged as they are estimated, and not by a clock, so that a scenario always gets the same verdict.
pub struct Trials<'a> {
    run: &'a Run,
    /// The cache of the run, which trials on the same grids share.
    cache: &'a Cache,
    left: Cell<Cost>,
    /// The trials so far. The key is the scenario's query, and whether the error was measured.
    known: RefCell<HashMap<(String, bool), Option<Trial>>>,
}

impl<'a> Trials<'a> {
    pub fn new(run: &'a Run, cache: &'a Cache) -> Self {
        let used = cost_on_page(&run.scenario, run.scenario.errors()[0].0).bytes;
        let left = Cost { seconds: VERDICT_SECONDS, bytes: (UNASKED.bytes - used).max(UNASKED.bytes / 10.0) };
        Self { run, cache, left: Cell::new(left), known: RefCell::default() }
    }

    /// Takes the time of some work from the budget, unless there is not enough time or memory left for it.
    pub fn afford(&self, cost: Cost) -> bool {
        let is_affordable = cost.is_within(self.left.get());
        if is_affordable {
            self.left.set(self.left.get() + Cost::time(-cost.seconds));
        }
        is_affordable
    }

    /// The result of some work that does not depend on the iteration, and so is kept in the run's cache under `slot`.
    pub fn kept<T: 'static>(
        &self,
        slot: &'static str,
        key: impl PartialEq + 'static,
        cost: Cost,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<Option<Rc<T>>> {
        self.afford(cost).then(|| self.cache.get(slot, key, work)).transpose()
    }

    /// Runs a scenario for as long as the budget lasts, and measures the finished run at the further cost `then`.
    pub fn measure<T>(
        &self,
        scenario: &Scenario,
        then: Cost,
        measure: impl FnOnce(&Run, &Cache) -> Option<T>,
    ) -> Option<T> {
        let (estimate, own) = (scenario.estimate(), Cache::default());
        self.afford(estimate.setup + estimate.step + then).then_some(())?;
        // Other grids would push the run's own out of its cache, and the next step of a drag needs those.
        let cache = if self.has_same_grids(scenario) { self.cache } else { &own };
        let mut run = Run::start(scenario, cache).ok()?;
        while run.outcome.is_none() && self.afford(estimate.step) {
            run.advance().ok()?;
        }
        measure(&run, cache)
    }

    /// The reference solution's size tells the grids apart well enough, since sharing a cache is never wrong.
    fn has_same_grids(&self, scenario: &Scenario) -> bool {
        scenario.entry().tab == self.run.scenario.entry().tab
            && scenario.estimate().reference == self.run.scenario.estimate().reference
            && scenario.estimate().setup.share_of(self.run.scenario.estimate().setup) < 2.0
    }

    /// How a scenario's run ends, with its error of this `kind` if one is given.
    pub fn of(&self, scenario: &Scenario, kind: Option<ErrorKind>) -> Option<Trial> {
        let key = (scenario.to_string(), kind.is_some());
        if let Some(&known) = self.known.borrow().get(&key) {
            return known;
        }
        let estimate = scenario.estimate();
        let then = match kind {
            None => Cost::default(),
            Some(ErrorKind::Reference) if !self.has_same_grids(scenario) => {
                estimate.errors + estimate.reference
            }
            Some(_) => estimate.errors,
        };
        let trial = self.measure(scenario, then, |run, cache| {
            let error =
                kind.filter(|_| run.has_converged()).and_then(|kind| run.h1_error(kind, cache).ok()?);
            let (outcome, iterations) = (run.outcome.unwrap_or(Outcome::Unfinished), run.iterations());
            Some(Trial { outcome, iterations, unknowns: run.method.unknowns(), error })
        });
        self.known.borrow_mut().insert(key, trial);
        trial
    }
}
