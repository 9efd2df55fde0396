//! The commonest study: run each of a list of scenarios, and keep a measurement of each.

use super::{Findings, Study};
use crate::Result;
use crate::lab::{Scenario, run::Run};
use crate::methods::Cache;

struct Sweep<T, Measure, Present> {
    scenarios: Vec<Scenario>,
    results: Vec<T>,
    measure: Measure,
    present: Present,
}

/// `present` gets all the scenarios, and the results of those that are done.
pub fn sweep<T: 'static>(
    scenarios: Vec<Scenario>,
    measure: impl Fn(&Run, &Cache) -> Result<T> + 'static,
    present: impl Fn(&[Scenario], &[T]) -> Findings + 'static,
) -> Box<dyn Study> {
    Box::new(Sweep { scenarios, results: Vec::new(), measure, present })
}

impl<T, Measure, Present> Study for Sweep<T, Measure, Present>
where
    Measure: Fn(&Run, &Cache) -> Result<T>,
    Present: Fn(&[Scenario], &[T]) -> Findings,
{
    fn jobs(&self) -> usize {
        self.scenarios.len()
    }

    fn work(&mut self, job: usize, cache: &Cache) -> Result<()> {
        self.results.push((self.measure)(&Run::complete(&self.scenarios[job], cache)?, cache)?);
        Ok(())
    }

    fn findings(&self) -> Findings {
        (self.present)(&self.scenarios, &self.results)
    }
}
