//! The table of methods.

use super::description::Geometry;
use super::exhibit::Exhibit;
use super::patches::{self, PatchLab, keys};
use super::quantity::Quantity;
use super::run::Run;
use super::scenario::{Format, Key, Range, Scenario, Widget, quoted};
use super::story::{Landmark, Story};
use super::study::{Figure, Offer};
use super::verdict::Verdict;
use super::{flow, interfaces, media, upscaling};
use crate::iteration::{Spectrum, Stopping};
use crate::linalg::SolverKind;
use crate::mesh::Point;
use crate::methods::multiplier::{FluxRule, Scheme};
use crate::methods::patches::{Acceleration, CoarseSpace};
use crate::methods::{Cache, ErrorKind};
use crate::words::{self, say};
use crate::{Error, Result};

/// The rules that methods share. Laboratories with one id make up a tab.
pub trait Laboratory: Sync {
    fn id(&self) -> &'static str;

    /// Makes the keys that were not `given` fit those that were.
    fn adapt(&self, _scenario: &mut Scenario, _given: &[&str]) {}

    /// Makes the scenario valid again, where it can, after a user has changed the `edited` keys of `previous`.
    fn follow_edit(&self, _scenario: &mut Scenario, _previous: &Scenario, _edited: &[&str]) {}

    /// Checks what no single key can, and the limits on size. It allocates no grid.
    fn check(&self, scenario: &Scenario) -> Result<()>;

    /// Roughly, those of the largest system that a run on the page solves.
    fn unknowns(&self, scenario: &Scenario) -> f64;

    fn warnings(&self, scenario: &Scenario) -> Vec<String>;

    fn geometry(&self, scenario: &Scenario) -> Geometry;

    fn story(&self, scenario: &Scenario) -> Story;

    /// The things on the figure, those first whose names matter most. `focus` is the place of the user's marker.
    fn landmarks(&self, scenario: &Scenario, focus: Point) -> Vec<Landmark>;

    /// Why a finished run's numbers may mislead, and what to do. Unlike `warnings`, this may take some work.
    fn doubts(&self, _run: &Run) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    /// On a finished run.
    fn verdict(&self, run: &Run, cache: &Cache) -> Result<Verdict>;

    fn studies(&self, scenario: &Scenario) -> Vec<Offer>;

    /// Whether the method has nothing to iterate on, and comes down to the plain finite element method.
    fn is_single_solve(&self, _scenario: &Scenario) -> bool {
        false
    }

    /// Whether a key has no effect on the report.
    fn ignores(&self, scenario: &Scenario, key: &str) -> bool {
        self.hides(scenario, key)
    }

    /// Whether a key, or one of the menus that choose the method, has no control, as it changes nothing on the page.
    fn hides(&self, _scenario: &Scenario, _key: &str) -> bool {
        false
    }

    /// Whether a key that is usually under "more" matters enough to show in this scenario.
    fn promotes(&self, _scenario: &Scenario, _key: &str) -> bool {
        false
    }

    /// The stops of a key's slider, where the key's own do not suit this scenario.
    fn stops(&self, _scenario: &Scenario, _key: &str) -> Option<Vec<f64>> {
        None
    }

    /// Those of the family's kinds of error that apply.
    fn errors(&self, scenario: &Scenario) -> &'static [(ErrorKind, &'static str)] {
        scenario.entry().family.errors
    }

    /// A value for `patch`, where the method has patches.
    fn propose(&self, _run: &Run) -> Option<Result<String>> {
        None
    }

    /// A figure of the problem, and a line on it, for a method without interfaces to draw.
    fn portrait(&self, _run: &Run) -> Option<(Figure, String)> {
        None
    }

    /// Figures of a finished run, to choose from beside its convergence chart.
    fn figures(&self, _run: &Run, _spectrum: &Spectrum) -> Result<Vec<Figure>> {
        Ok(Vec::new())
    }
}

/// The methods of one paper.
pub struct Family {
    pub id: &'static str,
    pub quantities: &'static [Quantity],
    /// The id of the words for what the iteration drives to zero. A direct method has none.
    pub measure: Option<&'static str>,
    /// What errors can be measured against, with the ids of the words for it.
    pub errors: &'static [(ErrorKind, &'static str)],
    /// The ids of the charts along the interfaces. The first shows the jump.
    pub traces: &'static [&'static str],
    /// The id of the part that scripts get as the solution's values.
    pub solution: &'static str,
    /// The ids of the matrices that can be exported.
    pub matrices: &'static [&'static str],
}

impl Family {
    /// The family's words `<kind>.<family>.<id>` from the catalogue.
    pub fn text(&self, kind: &str, id: &str) -> &'static str {
        words::text(&format!("{kind}.{}.{id}", self.id))
    }
}

pub struct Entry {
    pub name: &'static str,
    /// What a user chooses to get this method: the method as such, and then its variants, each as a menu's id
    /// and the value in it.
    pub choices: &'static [(&'static str, &'static str)],
    pub family: &'static Family,
    pub laboratory: &'static dyn Laboratory,
    keys: &'static [&'static [Key]],
    pub build: fn(&Scenario, &Cache) -> Result<Box<dyn Exhibit>>,
}

impl Entry {
    /// The paper's label, for where there is little room.
    pub fn short(&self) -> &'static str {
        words::text(&format!("method.{}.short", self.name))
    }

    /// The method's name in words, with the paper's label after it.
    pub fn title(&self) -> &'static str {
        words::text(&format!("method.{}", self.name))
    }

    pub fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        self.keys.iter().copied().flatten().chain(&[MAX_ITERATIONS, SOLVER])
    }
}

const MAX_ITERATIONS: Key = Key {
    name: "maxIterations",
    symbol: "",
    meaning: "max-iterations",
    default: "1000",
    format: Format::Number(Range::whole(1.0, 100_000.0)),
    widget: Widget::Text,
    primary: false,
};

const SOLVER: Key = Key {
    name: "solver",
    symbol: "",
    meaning: "solver",
    default: "direct",
    format: Format::Choice,
    widget: Widget::Select(&["direct", "cholesky", "cg"]),
    primary: false,
};

/// The key `tol`. Its meaning is what the method compares with it.
pub const fn tolerance(meaning: &'static str, default: &'static str) -> Key {
    let format = Format::Number(Range::new(1e-30, 0.1));
    Key { name: "tol", symbol: "", meaning, default, format, widget: Widget::Text, primary: false }
}

pub fn stopping(scenario: &Scenario) -> Stopping {
    Stopping { tolerance: scenario.number("tol"), max_iterations: scenario.number("maxIterations") as usize }
}

pub fn solver(scenario: &Scenario) -> SolverKind {
    match scenario.word("solver") {
        "cg" => SolverKind::Cg,
        "cholesky" => SolverKind::Cholesky,
        _ => SolverKind::Direct,
    }
}

const PEAK_ERRORS: &[(ErrorKind, &str)] = &[
    (ErrorKind::Exact, "against.exact"),
    (ErrorKind::Nodal, "against.nodal"),
    (ErrorKind::Reference, "against.uniform-grid"),
];

pub const MULTIPLIER: Family = Family {
    id: "multiplier",
    quantities: &patches::view::MULTIPLIER_QUANTITIES,
    measure: Some("measure.flux-jump"),
    errors: PEAK_ERRORS,
    solution: "solution",
    matrices: &patches::view::MATRICES,
    traces: &patches::view::MULTIPLIER_TRACES,
};

pub const ITERATORS: Family = Family {
    id: "sweeps",
    quantities: &patches::view::SWEEP_QUANTITIES,
    measure: Some("measure.change"),
    errors: PEAK_ERRORS,
    solution: "solution",
    matrices: &patches::view::MATRICES,
    traces: &patches::view::SWEEP_TRACES,
};

const M1: &[Key] = &[keys::SPLIT, keys::STOPPING, tolerance("tolerance-m1", "1e-3")];
const M2: &[Key] = &[keys::SPLIT, keys::STOPPING, tolerance("tolerance-m2", "1e-8")];
const SWEEP: &[Key] = &[keys::DEGREE, keys::STOPPING, tolerance("tolerance-sweeps", "1e-4")];

macro_rules! multiplier {
    ($name:literal, $flux:literal, $iteration:literal, $keys:ident, $rule:ident, $scheme:ident $(, $own:expr)?) => {
        Entry {
            name: $name,
            choices: &[("method", "multiplier"), ("flux", $flux), ("iteration", $iteration)],
            family: &MULTIPLIER,
            laboratory: &PatchLab,
            keys: &[keys::SHARED, $(&[$own],)? $keys],
            build: |scenario, cache| patches::multiplier(scenario, cache, FluxRule::$rule, Scheme::$scheme),
        }
    };
}

macro_rules! iterator {
    ($name:literal, $method:literal, $iteration:literal, $own:expr, $space:ident, $acceleration:expr) => {
        Entry {
            name: $name,
            choices: &[("method", $method), ("iteration", $iteration)],
            family: &ITERATORS,
            laboratory: &PatchLab,
            keys: &[keys::SHARED, $own, SWEEP],
            build: |scenario, cache| patches::iterator(scenario, cache, CoarseSpace::$space, $acceleration),
        }
    };
}

pub static METHODS: [Entry; 16] = [
    multiplier!("p1-m1", "p1", "m1", M1, Elementwise, FixedPoint),
    multiplier!("p2-m1", "p2", "m1", M1, Projected, FixedPoint, keys::PROJECTION),
    multiplier!("p3-m1", "p3", "m1", M1, Variational, FixedPoint),
    multiplier!("p1-m2", "p1", "m2", M2, Elementwise, Minimisation),
    multiplier!("p2-m2", "p2", "m2", M2, Projected, Minimisation, keys::PROJECTION),
    multiplier!("p3-m2", "p3", "m2", M2, Variational, Minimisation),
    iterator!("patch", "plain-sweeps", "plain", &[], Whole, Acceleration::None),
    iterator!("patch-sor", "plain-sweeps", "sor", &[keys::OMEGA], Whole, Acceleration::Sor(None)),
    iterator!("patch-cg", "plain-sweeps", "cg", &[], Whole, Acceleration::Cg),
    iterator!("harmonic", "harmonic-sweeps", "plain", &[], Harmonic, Acceleration::None),
    iterator!("harmonic-cg", "harmonic-sweeps", "cg", &[], Harmonic, Acceleration::Cg),
    Entry {
        name: "uzawa",
        choices: &[("method", "uzawa")],
        family: &interfaces::FAMILY,
        laboratory: &interfaces::Interfaces,
        keys: &[interfaces::KEYS, &[interfaces::RHO]],
        build: interfaces::build,
    },
    Entry {
        name: "feti-cg",
        choices: &[("method", "feti-cg")],
        family: &interfaces::FAMILY,
        laboratory: &interfaces::Interfaces,
        keys: &[interfaces::KEYS],
        build: interfaces::build,
    },
    Entry {
        name: "homogenized-schwarz",
        choices: &[("method", "homogenized-schwarz")],
        family: &media::FAMILY,
        laboratory: &media::Media,
        keys: &[media::KEYS],
        build: media::build,
    },
    Entry {
        name: "stokes-schwarz",
        choices: &[("method", "stokes-schwarz")],
        family: &flow::FAMILY,
        laboratory: &flow::Flow,
        keys: &[flow::KEYS],
        build: flow::build,
    },
    Entry {
        name: "dg-upscaling",
        choices: &[("method", "dg-upscaling")],
        family: &upscaling::FAMILY,
        laboratory: &upscaling::UpscalingLab,
        keys: &[upscaling::KEYS],
        build: upscaling::build,
    },
];

/// The method on which each laboratory opens.
pub static LABORATORIES: [&Entry; 4] = [DEFAULT, &METHODS[11], &METHODS[13], &METHODS[15]];

pub static DEFAULT: &Entry = &METHODS[2];

pub fn find(name: &str) -> Result<&'static Entry> {
    METHODS.iter().find(|entry| entry.name.eq_ignore_ascii_case(name.trim())).ok_or_else(|| {
        let names: Vec<&str> = METHODS.iter().map(|entry| entry.name).collect();
        Error::at("method", say!("scenario.unknown-method", text = quoted(name), names = names.join(", ")))
    })
}
