//! The keys of two subdomains.

use crate::lab::laboratories::subdomains::grid::{GridProblem, cell_size};
use crate::lab::prelude::*;
use crate::methods::subdomains::two::{Cut, Exchange};

choices!(Exchange:
    "alternating" => Alternating, "parallel" => Parallel, "optimized" => Robin(1.0),
    "dirichlet-neumann" => DirichletNeumann(1.0), "neumann-neumann" => NeumannNeumann(1.0),
);

/// The most cells along a side.
pub const MAX_CELLS: usize = 256;

pub const CUT: Key = key("cut", "", "cut", "3/8").fraction(0.0, 1.0).slider(&[]);

pub const ROBIN: Key = key("robin", "p", "robin", "optimal")
    .number(0.0, 1e12)
    .or("optimal")
    .slider(&[0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0, 300.0, 1000.0]);

pub const THETA: Key = key("theta", "θ", "theta", "optimal").number(1e-9, 2.0).or("optimal").slider(&[
    0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2,
]);

pub const OTHERS: &[Key] = &[
    cell_size(1.0 / MAX_CELLS as f64, 0.25),
    key("mode", "k", "mode", "none").whole(1.0, 255.0).or("none").slider(&[]),
    tolerance("tolerance-mismatch", "1e-6"),
];

pub struct Settings {
    pub problem: GridProblem,
    /// The value of `cut`.
    pub place: f64,
    /// The grid line that is nearest to `place`, and the overlap.
    pub cut: Cut,
    /// If `is_optimal`, the parameter in here is only a placeholder for the best one.
    pub exchange: Exchange,
    pub is_optimal: bool,
    pub mode: Option<usize>,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl Settings {
    /// Schwarz's methods without a parameter need one cell of overlap.
    pub fn least_overlap(&self) -> usize {
        usize::from(self.exchange.parameter().is_none())
    }

    /// The grid line nearest to the cut that leaves room for this overlap and one more cell on either side.
    pub fn nearest_line(&self, overlap: usize) -> usize {
        self.cut.at.clamp(overlap + 1, self.problem.cells - overlap - 1)
    }

    /// The least and the greatest overlap that are possible, or `None` for a method without overlap.
    pub fn overlaps(&self) -> Option<[usize; 2]> {
        let room = self.cut.at.min(self.problem.cells - self.cut.at).saturating_sub(1);
        self.exchange.theta().is_none().then_some([self.least_overlap(), room])
    }
}

pub fn settings(of: &impl Keyed) -> Settings {
    let keys = of.values();
    let (problem, place) = (GridProblem::read(keys), keys.number("cut"));
    let exchange: Exchange = keys.choice("algorithm");
    let parameter = keys.optional_number("robin").or(keys.optional_number("theta"));
    let overlap = keys.optional_number("overlap").unwrap_or(0.0) as usize;
    Settings {
        place,
        cut: Cut { at: (place * problem.cells as f64).round() as usize, overlap },
        exchange: parameter.map_or(exchange, |parameter| exchange.with(parameter)),
        is_optimal: exchange.parameter().is_some() && parameter.is_none(),
        mode: keys.optional_number("mode").map(|k| k as usize),
        solver: keys.choice("solver"),
        stopping: keys.stopping(),
        problem,
    }
}
