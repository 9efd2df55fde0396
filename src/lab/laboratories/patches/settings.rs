//! The keys of the multiplier method and the patch iterators, as typed values.

use crate::fem::Degree;
use crate::lab::prelude::*;
use crate::mesh::MeshFile;
use crate::methods::patches::multiplier::{FluxRule, Scheme, Split};
use crate::methods::patches::sweeps::{Acceleration, CoarseSpace};
use crate::methods::patches::two_grid::StoppingNorm;
use crate::problem::{Formula, Peaks, Quadrature};

/// The papers' domain.
pub const DOMAIN: Rect = Rect::new(-1.0, 1.0, -1.0, 1.0);

/// The keys that hold formulas.
pub const FORMULAS: [&str; 6] = ["u", "f", "g", "a", "reaction", "neumannFlux"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Algorithm {
    Multiplier { rule: FluxRule, scheme: Scheme, split: Split },
    Sweeps { space: CoarseSpace, acceleration: Acceleration },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DomainKind {
    Square,
    UnitSquare,
    LShape,
    File,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MeshKind {
    /// Or a file's own mesh.
    Structured,
    Unstructured,
    /// Unstructured, with edges along the patches' outlines.
    Conforming,
}

/// They need not fit together: the rules check that.
pub struct Settings {
    pub algorithm: Algorithm,
    /// The name of a ready problem, or "own".
    pub problem_name: &'static str,
    pub solution: Option<Rc<Formula>>,
    pub load: Option<Rc<Formula>>,
    pub boundary: Rc<Formula>,
    pub coefficient: Rc<Formula>,
    pub reaction: Rc<Formula>,
    /// The names of the free sides, and a ∂u/∂n on them.
    pub neumann: Vec<String>,
    pub flux: Rc<Formula>,
    pub peaks: Peaks,
    pub domain_kind: DomainKind,
    pub file: Option<Rc<MeshFile>>,
    pub joins_seams: bool,
    pub mesh: MeshKind,
    /// H.
    pub size: f64,
    /// H/h.
    pub ratio: f64,
    /// A patch's cells along x and y, in place of those that `ratio` gives.
    pub cells: Option<[f64; 2]>,
    /// Before they are turned.
    pub patches: Vec<Rect>,
    /// One for all patches, or one for each.
    pub angles: Vec<f64>,
    /// On the coarse grid and on the fine one.
    pub degrees: [Degree; 2],
    pub quadrature: Quadrature,
    pub solver: SolverKind,
    pub gauge: StoppingNorm,
    pub stopping: Stopping,
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| {
        let [solution, load, boundary, coefficient, reaction, flux] = FORMULAS.map(|key| {
            if let Some(Value::Formula(formula)) = keys.value(key) { Some(formula.clone()) } else { None }
        });
        let [boundary, coefficient, reaction, flux] =
            [boundary, coefficient, reaction, flux].map(|formula| formula.expect("it has a default"));
        Settings {
            algorithm: algorithm(keys),
            problem_name: keys.word("problem"),
            solution,
            load,
            boundary,
            coefficient,
            reaction,
            neumann: if let Some(Value::Names(names)) = keys.value("neumann") {
                names.clone()
            } else {
                Vec::new()
            },
            flux,
            peaks: Peaks {
                centres: keys.numbers("peak").chunks(2).map(|xy| point(xy[0], xy[1])).collect(),
                eps: keys.number("eps"),
                eta: keys.number("eta"),
                k: keys.number("k"),
            },
            domain_kind: match keys.word("domain") {
                "unit-square" => DomainKind::UnitSquare,
                "l-shape" => DomainKind::LShape,
                "file" => DomainKind::File,
                _ => DomainKind::Square,
            },
            file: if let Some(Value::Mesh(file)) = keys.value("meshFile") {
                Some(file.clone())
            } else {
                None
            },
            joins_seams: keys.word("seams") == "joined",
            mesh: match keys.word("mesh") {
                "unstructured" => MeshKind::Unstructured,
                "conforming" => MeshKind::Conforming,
                _ => MeshKind::Structured,
            },
            size: keys.number("H"),
            ratio: keys.number("ratio"),
            cells: keys.numbers("cells").try_into().ok(),
            patches: keys.numbers("patch").chunks(4).map(|r| Rect::new(r[0], r[1], r[2], r[3])).collect(),
            angles: keys.numbers("angle").to_vec(),
            degrees: [0, 1].map(|grid| {
                if keys.numbers("degree").get(grid) == Some(&2.0) { Degree::P2 } else { Degree::P1 }
            }),
            quadrature: if keys.word("quadrature") == "paper" {
                Quadrature::Paper
            } else {
                Quadrature::Accurate
            },
            solver: keys.solver(),
            gauge: if keys.word("stopping") == "nodal" { StoppingNorm::Nodal } else { StoppingNorm::Exact },
            stopping: keys.stopping(),
        }
    })
}

fn algorithm(keys: &Reader) -> Algorithm {
    let (method, iteration) = (keys.choice("method"), keys.choice("iteration"));
    if method == "multiplier" {
        return Algorithm::Multiplier {
            rule: match (keys.choice("flux"), keys.word("projection")) {
                ("p1", _) => FluxRule::Elementwise,
                ("p2", "paper") => FluxRule::Lumped,
                ("p2", _) => FluxRule::Projected,
                _ => FluxRule::Variational,
            },
            scheme: if iteration == "m1" { Scheme::FixedPoint } else { Scheme::Minimisation },
            split: if keys.word("split") == "none" { Split::None } else { Split::Peak },
        };
    }
    Algorithm::Sweeps {
        space: if method == "plain-sweeps" { CoarseSpace::Whole } else { CoarseSpace::Harmonic },
        acceleration: match iteration {
            "sor" => Acceleration::Sor(keys.numbers("omega").first().copied()),
            "cg" => Acceleration::Cg,
            _ => Acceleration::None,
        },
    }
}

impl Settings {
    pub fn is_multiplier(&self) -> bool {
        matches!(self.algorithm, Algorithm::Multiplier { .. })
    }

    /// In degrees. Patches beyond a list of angles are upright.
    pub fn angle(&self, patch: usize) -> f64 {
        self.angles.get(if self.angles.len() == 1 { 0 } else { patch }).copied().unwrap_or(0.0)
    }

    pub fn is_linear(&self) -> bool {
        self.degrees == [Degree::P1; 2]
    }

    pub fn is_file(&self) -> bool {
        self.domain_kind == DomainKind::File
    }

    /// Whether the exact solution is known.
    pub fn has_exact_solution(&self) -> bool {
        self.load.is_none()
    }

    /// Whether formulas have taken the place of the papers' peak.
    pub fn is_typed(&self) -> bool {
        self.solution.is_some() || self.load.is_some()
    }

    /// In the order of [`FORMULAS`].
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
