//! The one trait that a laboratory implements. `docs/adding.md` builds an example.

use serde::Serialize;

use super::cost::Estimate;
use super::run::Run;
use super::scenario::{Feature, MethodKeys, Pairs, Values};
use super::study::{Figure, Growth, Offer};
use super::verdict::{Adviser, Contest};
use super::view::arrays::Arrays;
use super::view::blocks::OrderMatrix;
use super::view::fact::Fact;
use super::view::geometry::Geometry;
use super::view::inspection::Inspection;
use super::view::narration::{FrameChart, Narration};
use super::view::quantity::{Draw, Part, Quantities};
use super::view::story::{Landmark, Story};
use super::view::trace::Trace;
use crate::iteration::Spectrum;
use crate::linalg::Matrix;
use crate::mesh::Point;
use crate::methods::patches::two_grid::Nesting;
use crate::methods::{Cache, ErrorKind, Iterate, Method};
use crate::words::say;
use crate::{Error, Result};

/// The id of a matrix that can be exported, and the function that returns the matrix on the free nodes.
pub type NamedMatrix<M> = (&'static str, fn(&M) -> Matrix);

/// Figures with the ids by which links name them.
pub type Figures = Vec<(&'static str, Figure)>;

/// A family of methods, usually those of one paper, with all that the page says and shows of them.
///
/// The items stand in the order in which a scenario meets them: keys, description, run, pictures and verdict.
pub trait Laboratory: 'static {
    /// The values of the keys, in the types of the mathematics. Only `check` makes sure that they fit together.
    type Settings;
    type Method: Method;

    /// Names the laboratory's words, such as `quantity.<ID>.solution`.
    const ID: &'static str;
    /// Several laboratories may share a tab.
    const TAB: &'static str;
    /// The features of a user's problem that the methods take. With none, they solve only a problem of their own.
    const TAKES: &'static [Feature] = &[];
    /// Whether a problem that comes from another method brings its load even if that is the usual f = 1. Waves keep their source.
    const TAKES_USUAL_LOAD: bool = true;
    /// The id of the words for what the iteration drives to zero. A direct method has none.
    const MEASURE: Option<&'static str> = Some("measure.residual");
    /// Whether the iteration converges to the very solution that its `reference` errors are measured against.
    const REFERENCE_IS_LIMIT: bool = true;
    /// The charts along the interfaces.
    const TRACES: &'static [Trace<Self::Method>] = &[];
    /// Charts of the iterate on show that do not run along a line. They stand in the place of the traces, and before them.
    const FRAME_CHARTS: &'static [FrameChart<Self::Method>] = &[];
    /// The id of the name of the panel that shows the traces, or the portrait.
    const TRACES_LABEL: &'static str = "chart.interfaces";
    const MATRICES: &'static [NamedMatrix<Self::Method>] = &[];
    /// The matrix in blocks, if the laboratory offers the view `matrix`.
    const BLOCKS: Option<OrderMatrix<Self::Method>> = None;
    /// How the problem grows, if the laboratory offers the study `work`. That study needs a `contest` too.
    const GROWTH: Option<Growth> = None;

    fn methods() -> Vec<MethodKeys>;

    fn settings(values: &Values) -> Self::Settings;

    /// Makes the keys that a link has not `given` fit those that it has given.
    fn adapt(_values: &mut Values, _given: &[&str]) {}

    /// Makes the scenario valid again, where it can, after a user has changed the `edited` keys of `previous`.
    fn follow_edit(_values: &mut Values, _previous: &Values, _edited: &[&str]) {}

    /// Refuses settings that do not fit together or have too many unknowns. It allocates no grid.
    fn check(settings: &Self::Settings) -> Result<()>;

    /// The time and the memory that checked settings will take. It allocates no grid either.
    fn estimate(settings: &Self::Settings) -> Estimate;

    /// What the user should know before a run.
    fn warnings(_settings: &Self::Settings) -> Vec<String> {
        Vec::new()
    }

    /// Whether a key, or a menu that chooses the method, has no control because it changes nothing on the page.
    fn hides(_settings: &Self::Settings, _key: &str) -> bool {
        false
    }

    /// The options that a key's menu leaves out, because they would be refused with the other settings.
    fn hidden_options(_settings: &Self::Settings, _key: &str) -> &'static [&'static str] {
        &[]
    }

    /// Whether a key has no effect on the report. A link that sets such a key gets a warning.
    fn ignores(settings: &Self::Settings, key: &str) -> bool {
        Self::hides(settings, key)
    }

    /// Whether a key that is usually folded away matters enough to be shown.
    fn promotes(_settings: &Self::Settings, _key: &str) -> bool {
        false
    }

    /// The stops of a key's slider, where they depend on the other keys.
    fn stops(_settings: &Self::Settings, _key: &str) -> Option<Vec<f64>> {
        None
    }

    /// What errors can be measured against, each with the id of its words. The page starts with the first.
    fn errors(settings: &Self::Settings) -> Vec<(ErrorKind, &'static str)>;

    /// Whether a report has the errors against the reference solution even if they were not asked for.
    fn needs_reference(_settings: &Self::Settings) -> bool {
        false
    }

    /// Whether the method has nothing to iterate on, and comes down to the plain finite element method.
    fn is_single_solve(_settings: &Self::Settings) -> bool {
        false
    }

    fn geometry(settings: &Self::Settings) -> Geometry;

    fn story(settings: &Self::Settings) -> Story;

    /// The things on the figure, in the order in which their names get room. `focus` is the place of the marker.
    fn landmarks(settings: &Self::Settings, focus: Point) -> Vec<Landmark>;

    fn studies(_settings: &Self::Settings) -> Vec<Offer> {
        Vec::new()
    }

    /// If the workbench can express the method: its formula, with the values of those keys that the method only implies.
    fn as_formula(_settings: &Self::Settings) -> Option<Pairs> {
        None
    }

    fn build(settings: &Self::Settings, cache: &Cache) -> Result<Self::Method>;

    /// What the page can draw. It starts with the first quantity.
    fn quantities(settings: &Self::Settings) -> Quantities<Self::Method>;

    /// The part whose values scripts get as the solution, followed for a flow by the two parts of its velocity, and for
    /// a wave by its imaginary part.
    fn solution(settings: &Self::Settings) -> Vec<Part<Draw<Self::Method>>> {
        Self::quantities(settings).swap_remove(0).parts
    }

    /// Adds all that a reader needs, besides `MATRICES`, to rebuild the method: the load, the nodes, the restrictions and so on.
    fn export(_settings: &Self::Settings, _method: &Self::Method, _arrays: &mut Arrays) -> Result<()> {
        Ok(())
    }

    /// The things on the figure that only the built method knows, such as the outline of a subdomain. They come first.
    fn landmarks_on_mesh(_method: &Self::Method, _focus: Point) -> Vec<Landmark> {
        Vec::new()
    }

    /// What the player says of a substep.
    fn narrate(_method: &Self::Method, _iterate: &Iterate) -> Option<Narration> {
        None
    }

    /// What a `name` stands for within the typed preconditioner `source`.
    fn inspect(
        _settings: &Self::Settings,
        _method: &Self::Method,
        _source: &str,
        _name: &str,
        _focus: Point,
    ) -> Result<Inspection> {
        Err(Error::new(say!("failure.no-formula")))
    }

    /// A figure of the problem with a sentence on it, for a method that has no interfaces to draw.
    fn portrait(_method: &Self::Method) -> Option<(Figure, String)> {
        None
    }

    /// Numbers for the report. They may take an eigenvalue solve.
    fn facts(_settings: &Self::Settings, _run: &Run<Self::Method>) -> Result<Vec<Fact>> {
        Ok(Vec::new())
    }

    /// How the fine grid lies on the coarse one, for a method on two grids.
    fn nesting(_method: &Self::Method) -> Option<Nesting> {
        None
    }

    /// A sentence on what that nesting means for a run with this mean rate.
    fn remark(_nesting: Nesting, _rate: Option<f64>) -> Option<&'static str> {
        None
    }

    /// Figures of a finished run, to choose from beside its convergence chart.
    fn figures(
        _settings: &Self::Settings,
        _run: &Run<Self::Method>,
        _spectrum: &Spectrum,
    ) -> Result<Figures> {
        Ok(Vec::new())
    }

    /// Why a finished run's numbers may mislead, and what to do. Unlike `warnings`, this may take some work.
    fn doubts(_settings: &Self::Settings, _run: &Run<Self::Method>) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// What is needed to count the run's cost beside that of a direct solve and of plain CG.
    fn contest<'a>(_settings: &'a Self::Settings, _method: &'a Self::Method) -> Option<Contest<'a>> {
        None
    }

    /// Gives the adviser the finding on its finished run, a comparison, and suggestions.
    fn judge(settings: &Self::Settings, method: &Self::Method, adviser: &mut Adviser) -> Result<()>;

    /// The value of the key `patch` that the error indicator proposes.
    fn propose(_run: &Run<Self::Method>) -> Result<String> {
        Err(Error::new(say!("failure.no-patches")))
    }

    /// The next step of refinement by patches, towards an error below `target`.
    fn refine(_run: &Run<Self::Method>, _target: f64, _cache: &Cache) -> Result<Refinement> {
        Err(Error::new(say!("failure.no-patches")))
    }
}

/// One step of refinement by patches.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Refinement {
    /// How far the refinement has come, in a sentence.
    pub state: String,
    /// The edits that make the next step. There are none when the refinement has ended.
    pub edits: Pairs,
}
