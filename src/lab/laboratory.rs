//! What the page says and offers around the runs of some methods.

use serde::Serialize;

use super::run::Run;
use super::scenario::{Entry, Pairs, Scenario};
use super::story::{Landmark, Story};
use super::study::{Figure, Offer};
use super::verdict::{Adviser, Verdict};
use crate::Result;
use crate::iteration::Spectrum;
use crate::mesh::{Point, Rect};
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

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Geometry {
    pub domain: Rect,
    pub patches: Vec<Rect>,
    /// One for each patch.
    pub nesting: Vec<Placing>,
    /// Whether patches may lie in each other, and be turned.
    pub nests: bool,
    /// The parts of the boundary that can be made free.
    pub sides: Vec<BoundaryPart>,
    pub peaks: Vec<[f64; 2]>,
    /// Whether the only one is no peak, but the place from which a formula measures r and θ.
    pub is_centre: bool,
    /// The side of a coarse cell, and the step by which keys move the focus.
    pub cell: f64,
    /// Whether patches must lie on multiples of `cell`.
    pub snaps: bool,
    /// The most patches.
    pub most: usize,
    pub most_peaks: usize,
    /// Where the marker starts with which a user chooses a subdomain or a cell.
    pub focus: Option<[f64; 2]>,
    /// Where a slice starts, if not at the first peak.
    pub slice: Option<f64>,
    /// Whether the field is best seen as a surface.
    pub surface: bool,
    pub cut: Option<CutHandles>,
    pub painting: Option<Painting>,
}

/// How a patch lies.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Placing {
    /// In degrees, anticlockwise about its centre.
    pub angle: f64,
    pub parent: Option<usize>,
    /// 1 without a parent.
    pub level: usize,
    /// Along its own x and y.
    pub cells: [usize; 2],
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BoundaryPart {
    pub name: String,
    pub edges: Vec<[[f64; 2]; 2]>,
    pub free: bool,
    /// The value of `neumann` that makes it the other kind.
    pub switched: String,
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

/// The cut between two subdomains and their overlap, in cells.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct CutHandles {
    /// Across the domain.
    pub cells: usize,
    pub at: usize,
    pub overlap: usize,
    /// Absent for a method without overlap.
    pub least_overlap: Option<usize>,
}

/// The rectangles that are painted on the domain.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Painting {
    /// Across the domain. Paint fills whole ones.
    pub cells: usize,
    pub bars: Vec<Rect>,
}

impl Geometry {
    /// With nothing to drag.
    pub fn bare(domain: Rect, cell: f64) -> Self {
        let (patches, nesting, sides, peaks) = Default::default();
        Self {
            domain,
            patches,
            nesting,
            nests: false,
            sides,
            peaks,
            is_centre: false,
            cell,
            snaps: false,
            most: 0,
            most_peaks: 0,
            focus: None,
            slice: None,
            surface: false,
            cut: None,
            painting: None,
        }
    }
}
