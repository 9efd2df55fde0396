//! What the page says and offers around the runs of some methods.

use serde::Serialize;

use super::run::Run;
use super::scenario::{Entry, Pairs, Scenario};
use super::study::{Figure, Offer};
use super::verdict::{Adviser, Verdict};
use super::view::geometry::Geometry;
use super::view::story::{Landmark, Story};
use crate::Result;
use crate::iteration::Spectrum;
use crate::mesh::Point;
use crate::methods::Cache;

/// A tab shows one laboratory or several.
pub trait Laboratory: Sync {
    /// Its table of methods.
    fn methods(&self) -> &'static [Entry];

    /// The method on which it opens.
    fn opening(&self) -> &'static Entry {
        &self.methods()[0]
    }

    fn geometry(&self, scenario: &Scenario) -> Geometry;

    fn story(&self, scenario: &Scenario) -> Story;

    /// The things on the figure, those first whose names matter most. `focus` is the place of the user's marker.
    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark>;

    /// Why a finished run's numbers may mislead, and what to do. Unlike a scenario's warnings, this may take some work.
    fn doubts(&self, _run: &Run) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// Gives the adviser the finding on its finished run, a comparison, and suggestions.
    fn judge(&self, adviser: &mut Adviser) -> Result<()>;

    fn verdict(&self, run: &Run, cache: &Cache) -> Verdict {
        Adviser::verdict(run, cache, |adviser| self.judge(adviser))
    }

    fn studies(&self, scenario: &Scenario) -> Vec<Offer>;

    /// Whether a key that is usually under "more" matters enough to show in this scenario.
    fn promotes(&self, _scenario: &Scenario, _key: &str) -> bool {
        false
    }

    /// Whether one of the family's quantities is on offer in this scenario.
    fn shows(&self, _scenario: &Scenario, _quantity: &str) -> bool {
        true
    }

    /// The stops of a key's slider, where the key's own do not suit this scenario.
    fn stops(&self, _scenario: &Scenario, _key: &str) -> Option<Vec<f64>> {
        None
    }

    /// A value for `patch`, where the method has patches.
    fn propose(&self, _run: &Run) -> Option<Result<String>> {
        None
    }

    /// The next step towards an error below `target`, where the method has patches.
    fn refine(&self, _run: &Run, _target: f64, _cache: &Cache) -> Option<Result<Refinement>> {
        None
    }

    /// A figure of the problem, and a line on it, for a method without interfaces to draw.
    fn portrait(&self, _run: &Run) -> Option<(Figure, String)> {
        None
    }

    /// Figures of a finished run, to choose from beside its convergence chart, with the ids by which links name them.
    fn figures(&self, _run: &Run, _spectrum: &Spectrum) -> Result<Vec<(&'static str, Figure)>> {
        Ok(Vec::new())
    }
}

/// One step of refinement by patches.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Refinement {
    /// How far it has come, in a sentence.
    pub state: String,
    /// Empty at the end.
    pub edits: Pairs,
}
