//! The table of methods.

use super::description::Geometry;
use super::patches::{self, PatchLab, keys};
use super::run::Run;
use super::scenario::{Format, Key, Range, Scenario, Widget, quoted};
use super::study::{Figure, Offer};
use super::{interfaces, media, upscaling};
use crate::linalg::SolverKind;
use crate::methods::multiplier::{self, FluxRule, Scheme};
use crate::methods::patches::{self as iterators, Acceleration, CoarseSpace};
use crate::methods::{Cache, ErrorKind, Method, Quantity, Spectrum, Stopping, two_grid};
use crate::{Error, Result};

/// The rules that methods share. Laboratories of one name make up a tab.
pub trait Laboratory: Sync {
    fn name(&self) -> &'static str;

    /// Makes the keys that were not `given` fit those that were.
    fn adapt(&self, _scenario: &mut Scenario, _given: &[&str]) {}

    /// Makes the scenario valid again, where it can, after a user has changed the `edited` keys.
    fn follow_edit(&self, _scenario: &mut Scenario, _edited: &[&str]) {}

    /// Checks what no single key can, and the limits on size. It allocates no grid.
    fn check(&self, scenario: &Scenario) -> Result<()>;

    /// Roughly, those of the largest system that a run on the page solves.
    fn unknowns(&self, scenario: &Scenario) -> f64;

    fn warnings(&self, scenario: &Scenario) -> Vec<String>;

    fn geometry(&self, scenario: &Scenario) -> Geometry;

    fn studies(&self, scenario: &Scenario) -> Vec<Offer>;

    /// Whether a key has no effect in this scenario, and so needs no control.
    fn hides(&self, _scenario: &Scenario, _key: &str) -> bool {
        false
    }

    /// Whether a key that is usually under "more" matters enough to show in this scenario.
    fn promotes(&self, _scenario: &Scenario, _key: &str) -> bool {
        false
    }

    /// Those of the family's kinds of error that apply.
    fn errors(&self, scenario: &Scenario) -> &'static [(ErrorKind, &'static str)] {
        scenario.entry().family.errors
    }

    /// A value for `patch`, where the method has patches.
    fn propose(&self, _run: &Run) -> Option<Result<String>> {
        None
    }

    /// A figure of the problem, for a method without interfaces to draw.
    fn portrait(&self, _run: &Run) -> Option<Figure> {
        None
    }

    /// Figures of a finished run, to choose from beside its convergence chart.
    fn figures(&self, _run: &Run, _spectrum: &Spectrum) -> Result<Vec<Figure>> {
        Ok(Vec::new())
    }
}

/// The methods of one paper.
pub struct Family {
    pub name: &'static str,
    pub quantities: &'static [Quantity],
    /// What the convergence chart shows, in words and as a formula. A direct method has none.
    pub measure: Option<[&'static str; 2]>,
    /// What errors can be measured against.
    pub errors: &'static [(ErrorKind, &'static str)],
    /// The title of the charts along the interfaces.
    pub traces: &'static str,
    /// The matrices that can be exported.
    pub matrices: &'static [&'static str],
}

pub struct Entry {
    pub name: &'static str,
    /// For legends.
    pub short: &'static str,
    pub label: &'static str,
    pub family: &'static Family,
    pub laboratory: &'static dyn Laboratory,
    keys: &'static [&'static [Key]],
    pub build: fn(&Scenario, &Cache) -> Result<Box<dyn Method>>,
}

impl Entry {
    /// The paper's label, for where there is little room.
    pub fn short(&self) -> &'static str {
        self.short
    }

    /// The method's name in words, with the paper's label after it.
    pub fn title(&self) -> &'static str {
        self.label
    }

    pub fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        self.keys.iter().copied().flatten().chain(&[MAX_ITERATIONS, SOLVER])
    }
}

const MAX_ITERATIONS: Key = Key {
    name: "maxIterations",
    symbol: "",
    label: "most iterations",
    default: "1000",
    format: Format::Number(Range::whole(1.0, 100_000.0)),
    widget: Widget::Text,
    primary: false,
};

const SOLVER: Key = Key {
    name: "solver",
    symbol: "",
    label: "subproblem solver",
    default: "direct",
    format: Format::Choice,
    widget: Widget::Select(&[
        ("direct", "direct: the fastest that applies"),
        ("cholesky", "sparse Cholesky"),
        ("cg", "preconditioned CG"),
    ]),
    primary: false,
};

/// The key `tol`. Its label says what the method compares with it.
pub const fn tolerance(label: &'static str, default: &'static str) -> Key {
    let format = Format::Number(Range::new(1e-30, 0.1));
    Key { name: "tol", symbol: "", label, default, format, widget: Widget::Text, primary: false }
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
    (ErrorKind::Exact, "the exact solution"),
    (ErrorKind::Nodal, "its nodal values"),
    (ErrorKind::Reference, "a uniform fine grid"),
];

pub const MULTIPLIER: Family = Family {
    name: "Multiplier method",
    quantities: &multiplier::QUANTITIES,
    measure: Some(["flux jump", "‖δⁿ‖ / ‖δ⁰‖"]),
    errors: PEAK_ERRORS,
    matrices: &two_grid::MATRICES,
    traces: "Along γ, anticlockwise",
};

pub const ITERATORS: Family = Family {
    name: "Patch iterators",
    quantities: &iterators::QUANTITIES,
    measure: Some(["change per sweep", "|uⁿ − uⁿ⁻¹|₁ / |uⁿ|₁"]),
    errors: PEAK_ERRORS,
    matrices: &two_grid::MATRICES,
    traces: "Along γ, anticlockwise",
};

const M1: &[&[Key]] = &[keys::SHARED, &[keys::SPLIT, tolerance("tolerance on |dₙ − dₙ₋₁| / d₀", "1e-3")]];
const M2: &[&[Key]] = &[keys::SHARED, &[keys::SPLIT, tolerance("tolerance on ‖∇Jₙ‖² / ‖∇J₀‖²", "1e-8")]];
const SWEEP: &[Key] = &[keys::DEGREE, tolerance("tolerance on the relative change", "1e-4")];

macro_rules! multiplier {
    ($name:literal, $short:literal, $label:literal, $keys:ident, $rule:ident, $scheme:ident) => {
        Entry {
            name: $name,
            short: $short,
            label: concat!($short, ": ", $label),
            family: &MULTIPLIER,
            laboratory: &PatchLab,
            keys: $keys,
            build: |scenario, cache| patches::multiplier(scenario, cache, FluxRule::$rule, Scheme::$scheme),
        }
    };
}

macro_rules! iterator {
    ($name:literal, $short:literal, $label:literal, $own:expr, $space:ident, $acceleration:expr) => {
        Entry {
            name: $name,
            short: $short,
            label: $label,
            family: &ITERATORS,
            laboratory: &PatchLab,
            keys: &[keys::SHARED, $own, SWEEP],
            build: |scenario, cache| patches::iterator(scenario, cache, CoarseSpace::$space, $acceleration),
        }
    };
}

pub static METHODS: [Entry; 16] = [
    multiplier!("p1-m1", "P1-M1", "raw flux, fixed point", M1, Elementwise, FixedPoint),
    multiplier!("p2-m1", "P2-M1", "projected flux, fixed point", M1, Projected, FixedPoint),
    multiplier!("p3-m1", "P3-M1", "weak flux, fixed point", M1, Variational, FixedPoint),
    multiplier!("p1-m2", "P1-M2", "raw flux, CG", M2, Elementwise, Minimisation),
    multiplier!("p2-m2", "P2-M2", "projected flux, CG", M2, Projected, Minimisation),
    multiplier!("p3-m2", "P3-M2", "weak flux, CG", M2, Variational, Minimisation),
    iterator!("patch", "Alg. 1", "Algorithm 1: plain sweeps", &[], Whole, Acceleration::None),
    iterator!(
        "patch-sor",
        "Alg. 1 SOR",
        "Algorithm 1, over-relaxed",
        &[keys::OMEGA],
        Whole,
        Acceleration::Sor(None)
    ),
    iterator!("patch-cg", "Alg. 1 CG", "Algorithm 1 inside CG", &[], Whole, Acceleration::Cg),
    iterator!("harmonic", "Alg. 2", "Algorithm 2: harmonic sweeps", &[], Harmonic, Acceleration::None),
    iterator!("harmonic-cg", "Alg. 2 CG", "Algorithm 2 inside CG", &[], Harmonic, Acceleration::Cg),
    Entry {
        name: "uzawa",
        short: "Uzawa",
        label: "Uzawa’s method",
        family: &interfaces::FAMILY,
        laboratory: &interfaces::Interfaces,
        keys: &[interfaces::KEYS, &[interfaces::RHO]],
        build: interfaces::build,
    },
    Entry {
        name: "feti-cg",
        short: "FETI-CG",
        label: "FETI: conjugate gradients",
        family: &interfaces::FAMILY,
        laboratory: &interfaces::Interfaces,
        keys: &[interfaces::KEYS],
        build: interfaces::build,
    },
    Entry {
        name: "homogenized-schwarz",
        short: "Schwarz",
        label: "Diffusion, two levels",
        family: &media::FAMILY,
        laboratory: &media::Media,
        keys: &[media::KEYS],
        build: media::build,
    },
    Entry {
        name: "stokes-schwarz",
        short: "Stokes",
        label: "Stokes, with Darcy",
        family: &media::flow::FAMILY,
        laboratory: &media::flow::Flow,
        keys: &[media::flow::KEYS],
        build: media::flow::build,
    },
    Entry {
        name: "dg-upscaling",
        short: "DG upscaling",
        label: "DG upscaling",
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
        Error::at("method", format!("{} is not known; use one of {}", quoted(name), names.join(", ")))
    })
}
