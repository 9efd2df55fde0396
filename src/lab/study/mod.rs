//! Work of many runs that fills in charts and tables as it goes.

pub mod orders;
mod sweep;
mod table;

use serde::Serialize;

pub use orders::{Orders, enough, refinement, size_axis};
pub use sweep::{MAX_STUDY_UNKNOWNS, sweep};
pub use table::{Cell, Table};

use super::Scenario;
use crate::methods::{Cache, ErrorKind};
use crate::plot::Chart;
use crate::words::say;
use crate::{Error, Result};

/// A fixed number of jobs, and a way to show those that are done.
pub trait Study {
    fn jobs(&self) -> usize;

    /// Jobs come in order, each once.
    fn work(&mut self, job: usize, cache: &Cache) -> Result<()>;

    fn findings(&self) -> Findings;
}

/// A study that a laboratory offers for a scenario.
#[derive(Clone, Copy)]
pub struct Offer {
    pub name: &'static str,
    /// The id of its words in a menu.
    pub label: &'static str,
    /// Changes exactly when the study has to be done again.
    pub inputs: fn(&Scenario) -> String,
    pub plan: fn(&Scenario, ErrorKind) -> Result<Box<dyn Study>>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Figure {
    pub title: String,
    pub chart: Chart,
}

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Findings {
    pub title: String,
    pub figures: Vec<Figure>,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    pub findings: Findings,
}

/// A study under way.
pub struct Inquiry {
    study: Box<dyn Study>,
    cache: Cache,
    done: usize,
}

impl Inquiry {
    pub fn new(name: &str, scenario: &Scenario, kind: ErrorKind) -> Result<Self> {
        let offer =
            scenario.entry().laboratory.studies(scenario).into_iter().find(|offer| offer.name == name);
        let offer = offer.ok_or_else(|| Error::new(say!("fault.study.unknown", name)))?;
        Ok(Self { study: (offer.plan)(scenario, kind)?, cache: Cache::default(), done: 0 })
    }

    /// Works until the study is complete or `has_time` says no.
    pub fn advance(&mut self, mut has_time: impl FnMut() -> bool) -> Result<Progress> {
        let total = self.study.jobs();
        while self.done < total && has_time() {
            self.study.work(self.done, &self.cache)?;
            self.done += 1;
        }
        Ok(Progress { done: self.done, total, findings: self.study.findings() })
    }
}
