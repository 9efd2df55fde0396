//! The keys of DG upscaling.

use crate::fem::QuadGrid;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{CELL, CONTRAST, PERIOD, SEED};
use crate::lab::problems::stated::{LOAD, OPTIONAL_MEDIUM, StatedProblem};
use crate::methods::upscaling::{Discretisation, Grids, Source, Upscaling};

/// The line of the poster's slice, as a share of Ω's height.
pub const SLICE: f64 = 0.48;

/// The greatest 1/H.
pub const MAX_COARSE_DENSITY: usize = 256;
/// The greatest H/h.
pub const MAX_RATIO: usize = 128;
/// The largest fine grid of a stated problem has this many cells along a side, or as many in all. Errors need full DG on it.
pub const MAX_FINE_CELLS: usize = 256;

pub const KEYS: &[Key] = &[
    key("H", "H", "coarse-size", "1/4")
        .fraction(1.0 / MAX_COARSE_DENSITY as f64, 1.0)
        .slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.0])),
    key("ratio", "H/h", "cell-refinement", "4")
        .whole(1.0, MAX_RATIO as f64)
        .slider(&[1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
    key("k", "k", "wave-number", "1")
        .whole(1.0, 32.0)
        .slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0]),
    key("penalty", "σ", "penalty", "10")
        .number(-1e6, 1e6)
        .slider(&[2.5, 3.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 1000.0]),
    OPTIONAL_MEDIUM,
    CELL,
    SEED.primary(false),
    CONTRAST.primary(false),
    PERIOD,
    tolerance("tolerance-unused", "1e-8"),
    Key { default: "", ..LOAD },
];

#[derive(Clone)]
pub struct Settings {
    pub problem: StatedProblem,
    /// The k of the method's own problem, if the user has stated no part of another.
    pub wave: Option<f64>,
    /// H as it was given, which may not fit Ω.
    pub size: f64,
    pub grids: Grids,
    pub penalty: f64,
    pub solver: SolverKind,
}

impl Settings {
    pub fn discretisation(&self) -> Discretisation {
        let Self { grids, penalty, solver, .. } = *self;
        Discretisation { diffusion: self.problem.diffusion(grids.fine()), grids, penalty, solver }
    }

    pub fn source(&self) -> Source {
        self.wave.map_or_else(|| Source::Stated(self.problem.data()), Source::Wave)
    }

    pub fn build(&self, cache: &Cache) -> Result<Upscaling> {
        Upscaling::new(&self.discretisation(), self.source(), cache)
    }
}

pub fn settings(of: &impl Keyed) -> Settings {
    let keys = of.values();
    let (size, problem) = (keys.number("H"), StatedProblem::read(keys));
    let coarse = QuadGrid::over(problem.bounds(), (1.0 / size).round() as usize);
    let is_unstated = keys.optional_formula("f").is_none()
        && problem.has_usual_data()
        && problem.coefficient.is_constant(1.0)
        && problem.factors.are_absent();
    Settings {
        wave: is_unstated.then(|| keys.number("k")),
        problem,
        size,
        grids: Grids { coarse, ratio: keys.number("ratio") as usize },
        penalty: keys.number("penalty"),
        solver: keys.choice("solver"),
    }
}
