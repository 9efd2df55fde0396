//! A run of any laboratory, whose method and pictures a test can look into.

use std::any::Any;
use std::ops::{Deref, DerefMut};

use crate::fem::field::Field;
use crate::lab::catalogue::laboratory;
use crate::lab::erased::AnyRun;
use crate::mesh::Point;
use crate::methods::{Cache, Iterate};
use crate::{Result, Scenario};

pub struct Run(Box<dyn AnyRun>);

impl Run {
    /// After its first iteration.
    pub fn start(scenario: &Scenario, cache: &Cache, budget: usize) -> Result<Self> {
        let mut run = laboratory(scenario).load(scenario, cache, budget)?;
        run.advance()?;
        Ok(Self(run))
    }

    /// At its end, with as many earlier iterates as `budget` allows.
    pub fn finish(scenario: &Scenario, cache: &Cache, budget: usize) -> Result<Self> {
        let mut run = Self::start(scenario, cache, budget)?;
        run.0.finish()?;
        Ok(run)
    }

    pub fn complete(scenario: &Scenario, cache: &Cache) -> Result<Self> {
        Self::finish(scenario, cache, 0)
    }

    pub fn method_as<T: Any>(&self) -> Option<&T> {
        (&self.method as &dyn Any).downcast_ref()
    }

    pub fn part<'a>(&'a self, iterate: &'a Iterate, id: &str, focus: Point) -> Box<dyn Field + 'a> {
        self.field(iterate, id, focus).unwrap().unwrap()
    }
}

impl Deref for Run {
    type Target = dyn AnyRun;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl DerefMut for Run {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.0
    }
}
