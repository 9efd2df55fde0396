//! What a laboratory gives for a study.

use super::Findings;
use crate::Result;
use crate::lab::Scenario;
use crate::methods::{Cache, ErrorKind};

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
