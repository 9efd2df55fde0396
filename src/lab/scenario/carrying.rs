//! How a user's problem goes with them from one method to another, and what is said when a method cannot take it.

use serde::Serialize;

use super::reading::named_method;
use super::{Entry, Feature, Pairs, Scenario, number};
use crate::Result;
use crate::words::say;

/// A method to which the page can offer to switch.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct OtherMethod {
    pub name: &'static str,
    pub title: &'static str,
}

impl OtherMethod {
    pub fn of(entry: &Entry) -> Self {
        Self { name: entry.name, title: entry.title_in_offers() }
    }
}

/// Why a method shows its own problem in place of the user's, and which methods can take the user's.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LeftBehind {
    pub reason: String,
    pub methods: Vec<OtherMethod>,
}

type Carried = (Scenario, Option<LeftBehind>);

impl Scenario {
    /// This scenario after a user's edit. Other keys give way where they must: a patch snaps to a new grid.
    /// A problem of the user's own comes along to another method that can take it.
    pub(crate) fn amended(&self, edits: &[(String, String)]) -> Result<Self> {
        Ok(self.amended_with_problem_of(self, edits)?.0)
    }

    /// This scenario after a user's edits, with the problem that the user has stated in `source`. If the method cannot
    /// take all of that problem, it keeps its own: a part of the user's would be neither the one nor the other.
    pub(crate) fn amended_with_problem_of(
        &self,
        source: &Self,
        edits: &[(String, String)],
    ) -> Result<Carried> {
        let target = named_method(self.table(), edits)?.unwrap_or(self.entry());
        let stays = std::ptr::eq(self, source) && target.laboratory == self.entry().laboratory;
        if stays || !source.has_own_problem() {
            return Ok((self.followed(edits)?, None));
        }
        let features = source.values().features();
        let reason = match target.cannot_take(&features) {
            Some(reason) => reason,
            None => match self.carried(source, target, edits) {
                Ok(scenario) => return Ok((scenario, None)),
                Err(fault) => say!("problem.refused", method = target.title(), cause = fault.cause()),
            },
        };
        let takers = self.table().takers(&features).filter(|entry| entry.laboratory != target.laboratory);
        let left_behind = LeftBehind { reason, methods: takers.map(OtherMethod::of).collect() };
        Ok((self.without_problem().followed(edits)?, Some(left_behind)))
    }

    /// The first scenario of a tab, with the problem of `source` if some method of that tab takes it.
    pub(crate) fn opened_with_problem_of(&self, source: &Self) -> Result<Carried> {
        let features = source.values().features();
        let is_stuck = source.has_own_problem() && self.entry().cannot_take(&features).is_some();
        let other = self.table().takers(&features).find(|entry| is_stuck && entry.tab == self.entry().tab);
        other
            .map_or(self.clone(), |entry| Self::defaults(self.table(), entry))
            .amended_with_problem_of(source, &[])
    }

    /// A method that solves only its own problem has no such keys.
    pub(crate) fn is_problem_key(&self, key: &str) -> bool {
        !self.entry().takes.is_empty() && self.values().is_problem_key(key)
    }

    pub(crate) fn has_own_problem(&self) -> bool {
        !self.entry().takes.is_empty() && self.values().states_own_problem()
    }

    fn carried(&self, source: &Self, target: &Entry, edits: &[(String, String)]) -> Result<Self> {
        let problem = source.values().problem_as_edits();
        // Methods with the same keys, such as those on patches, keep the problem without any edit.
        if let Ok(plain) = self.followed(edits)
            && plain.values().problem_as_edits() == problem
        {
            return Ok(plain);
        }
        let is_edited = |key: &str| edits.iter().any(|(edited, _)| edited == key);
        let is_open = |(key, text): &(String, String)| {
            target.has_key(key)
                && !is_edited(key)
                && (target.takes_usual_load || (&**key, &**text) != ("f", "1"))
        };
        let attempt = |grid: Pairs| {
            let problem = problem.iter().cloned().chain(grid).filter(is_open);
            self.without_problem().followed(&Vec::from_iter(problem.chain(edits.iter().cloned())))
        };
        // The fine grid comes along where it suits the method, so that both methods solve the same discrete problem.
        let grid = source.values().optional_number("h").map(|h| vec![("h".to_owned(), number::format(h))]);
        grid.and_then(|grid| attempt(grid).ok()).map_or_else(|| attempt(Vec::new()), Ok)
    }

    /// The features that this method does not take, each with the methods that take it along with the present problem.
    pub(crate) fn other_features(&self) -> Vec<(Feature, Vec<OtherMethod>)> {
        let own = if self.has_own_problem() { self.values().features() } else { Vec::new() };
        let takers = |feature: Feature| {
            let is_replaced =
                |other: &Feature| other.key() == feature.key() || (other.is_domain() && feature.is_domain());
            let together =
                Vec::from_iter(own.iter().copied().filter(|other| !is_replaced(other)).chain([feature]));
            let of =
                |features: &[Feature]| Vec::from_iter(self.table().takers(features).map(OtherMethod::of));
            Some(of(&together)).filter(|methods| !methods.is_empty()).unwrap_or_else(|| of(&[feature]))
        };
        let others = Feature::all().filter(|feature| !self.entry().takes.contains(feature));
        let others =
            others.filter(|feature| ![Feature::PeakParameters, Feature::UnitSquare].contains(feature));
        others.map(|feature| (feature, takers(feature))).collect()
    }
}
