//! The keys of the multiplier method and the patch iterators, as typed values.

use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::lab::problems::domain::StatedDomain;
use crate::methods::patches::multiplier::{FluxRule, Scheme, Split};
use crate::methods::patches::sweeps::{Acceleration, CoarseSpace};
use crate::methods::patches::two_grid::StoppingNorm;
use crate::problem::{Formula, Peaks, Quadrature};

/// The keys that hold formulas.
pub const FORMULAS: [&str; 6] = ["u", "f", "g", "a", "reaction", "neumannFlux"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Algorithm {
    Multiplier { rule: FluxRule, scheme: Scheme, split: Split },
    Sweeps { space: CoarseSpace, acceleration: Acceleration },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MeshKind {
    /// A structured grid, or a file's own mesh.
    Structured,
    Unstructured,
    /// Unstructured, with edges along the patches' outlines.
    Conforming,
}

/// A ready problem, or the user's own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProblemName {
    Peak,
    TwoPeaks,
    Corner,
    Inclusion,
    NistPeak,
    WaveFront,
    Ridge,
    Own,
}

/// How the flux P2 is projected: with the mass matrix, or with the lumped one as in the paper.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Projection {
    L2,
    Paper,
}

choices!(ProblemName:
    "peak" => Peak, "two-peaks" => TwoPeaks, "corner" => Corner, "inclusion" => Inclusion,
    "nist-peak" => NistPeak, "wave-front" => WaveFront, "ridge" => Ridge, "own" => Own,
);
choices!(MeshKind: "structured" => Structured, "unstructured" => Unstructured, "conforming" => Conforming);
choices!(Projection: "l2" => L2, "paper" => Paper);
choices!(Quadrature: "accurate" => Accurate, "paper" => Paper);
choices!(Split: "peak" => Peak, "none" => None);
choices!(StoppingNorm: "exact" => Exact, "nodal" => Nodal);
choices!(FluxRule: "p1" => Elementwise, "p2" => Projected, "p3" => Variational);
choices!(Scheme: "m1" => FixedPoint, "m2" => Minimisation);
choices!(CoarseSpace: "plain-sweeps" => Whole, "harmonic-sweeps" => Harmonic);
choices!(Acceleration: "plain" => None, "sor" => Sor(None), "cg" => Cg);

/// The settings as they were given. They need not fit together until they have been checked.
pub struct Settings {
    pub algorithm: Algorithm,
    pub problem: ProblemName,
    pub solution: Option<Rc<Formula>>,
    pub load: Option<Rc<Formula>>,
    pub boundary: Rc<Formula>,
    pub coefficient: Rc<Formula>,
    pub reaction: Rc<Formula>,
    /// a ∂u/∂n on the free sides.
    pub flux: Rc<Formula>,
    pub peaks: Peaks,
    pub domain: StatedDomain,
    pub mesh: MeshKind,
    /// H.
    pub size: f64,
    /// H/h.
    pub ratio: f64,
    /// A patch's cells along x and y, in place of those that `ratio` gives.
    pub cells: Option<[f64; 2]>,
    /// The rectangles of the patches before they are turned.
    pub patches: Vec<Rect>,
    /// One angle for all patches, or one for each.
    pub angles: Vec<f64>,
    /// The degree of the elements on the coarse grid and on the fine one.
    pub degrees: [Degree; 2],
    pub quadrature: Quadrature,
    pub solver: SolverKind,
    pub stopping_norm: StoppingNorm,
    pub stopping: Stopping,
}

pub fn settings(of: &impl Keyed) -> Settings {
    let keys = of.values();
    let centres = keys.numbers("peak").chunks(2).map(|xy| point(xy[0], xy[1])).collect();
    let degree = |grid| if keys.numbers("degree").get(grid) == Some(&2.0) { Degree::P2 } else { Degree::P1 };
    Settings {
        algorithm: algorithm(keys),
        problem: keys.choice("problem"),
        solution: keys.optional_formula("u"),
        load: keys.optional_formula("f"),
        boundary: keys.formula("g"),
        coefficient: keys.formula("a"),
        reaction: keys.formula("reaction"),
        flux: keys.formula("neumannFlux"),
        peaks: Peaks { centres, eps: keys.number("eps"), eta: keys.number("eta"), k: keys.number("k") },
        domain: StatedDomain::read(keys),
        mesh: keys.choice("mesh"),
        size: keys.number("H"),
        ratio: keys.number("ratio"),
        cells: keys.numbers("cells").try_into().ok(),
        patches: keys.rects("patch"),
        angles: keys.numbers("angle").to_vec(),
        degrees: [0, 1].map(degree),
        quadrature: keys.choice("quadrature"),
        solver: keys.choice("solver"),
        stopping_norm: keys.choice("stopping"),
        stopping: keys.stopping(),
    }
}

/// Only the multiplier method has the menu `flux`.
fn algorithm(keys: &Values) -> Algorithm {
    if let Some(flux) = keys.optional_choice("flux") {
        let is_lumped = keys.optional_choice("projection") == Some(Projection::Paper);
        let rule = if is_lumped { FluxRule::Lumped } else { flux };
        return Algorithm::Multiplier { rule, scheme: keys.choice("iteration"), split: keys.choice("split") };
    }
    let acceleration = match keys.choice("iteration") {
        Acceleration::Sor(_) => Acceleration::Sor(keys.optional_number("omega")),
        other => other,
    };
    Algorithm::Sweeps { space: keys.choice("method"), acceleration }
}

impl Settings {
    pub fn is_multiplier(&self) -> bool {
        matches!(self.algorithm, Algorithm::Multiplier { .. })
    }

    /// A patch's angle in degrees. Patches beyond a list of angles are upright.
    pub fn angle(&self, patch: usize) -> f64 {
        self.angles.get(if self.angles.len() == 1 { 0 } else { patch }).copied().unwrap_or(0.0)
    }

    pub fn is_linear(&self) -> bool {
        self.degrees == [Degree::P1; 2]
    }

    pub fn is_file(&self) -> bool {
        self.domain.is_file()
    }

    /// Whether the exact solution is known.
    pub fn has_exact_solution(&self) -> bool {
        self.load.is_none()
    }

    /// Whether formulas have taken the place of the papers' peak.
    pub fn is_typed(&self) -> bool {
        self.solution.is_some() || self.load.is_some()
    }

    /// Whether the solution has the papers' peaks.
    pub fn has_peaks(&self) -> bool {
        !self.is_typed() && self.peaks.eta != 0.0
    }

    /// The formulas in the order of [`FORMULAS`].
    pub fn formulas(&self) -> [Option<&Formula>; 6] {
        [
            self.solution.as_deref(),
            self.load.as_deref(),
            Some(&self.boundary),
            Some(&self.coefficient),
            Some(&self.reaction),
            Some(&self.flux),
        ]
    }
}
