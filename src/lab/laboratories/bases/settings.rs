//! The keys of the multiscale bases.

use crate::fem::QuadGrid;
use crate::lab::prelude::*;
use crate::lab::problems::periodic::{CELL, CONTRAST, MEDIUM, MediumName, PERIOD, PERIOD_CELLS, SEED};
use crate::lab::problems::rectangle::{coarse_densities, nearest_density};
use crate::lab::problems::stated::{LOAD, StatedProblem};
use crate::methods::bases::{Kind, Layout, Multiscale, fine_problem};
use crate::methods::rectangle::{Diffusion, FineProblem};

/// The height of a line that keeps clear of the coarse edges of the usual grids, as a share of Ω's height.
pub const SLICE: f64 = 0.44;

/// The greatest 1/H.
pub const MAX_COARSE_DENSITY: usize = 128;
/// The greatest 1/h.
pub const MAX_DENSITY: usize = 4096;
/// The largest fine grid has this many cells along a side, or as many in all. Errors need a direct solve on it.
pub const MAX_FINE_CELLS: usize = 512;

pub const KEYS: &[Key] = &[
    MEDIUM.menu(MediumName::NAMES),
    CELL,
    SEED,
    CONTRAST,
    Key { default: "1/12", ..PERIOD },
    PERIOD_CELLS.primary(false),
    key("h", "h", "fine-size", "auto").fraction(1.0 / MAX_DENSITY as f64, 0.5).or("auto"),
    key("H", "H", "coarse-size", "1/8").fraction(1.0 / MAX_COARSE_DENSITY as f64, 0.5).slider(&[]),
    key("layers", "ℓ", "layers", "1").whole(0.0, 32.0).slider(&[0.0, 1.0, 2.0, 3.0, 4.0]),
    key("oversampling", "", "oversampling", "0").whole(0.0, 4.0).slider(&[0.0, 1.0, 2.0]),
    tolerance("tolerance-unused", "1e-8"),
    LOAD,
];

#[derive(Clone, Copy, PartialEq)]
pub enum MethodName {
    Plain,
    Msfem,
    Lod,
}

choices!(MethodName: "coarse-fem" => Plain, "msfem" => Msfem, "lod" => Lod);

#[derive(Debug, Clone)]
pub struct Settings {
    pub problem: StatedProblem,
    /// H as it was given, which may not fit Ω.
    pub size: f64,
    /// h, if it was given. Otherwise it is `eps` / `ratio`.
    pub fine_size: Option<f64>,
    pub eps: f64,
    /// ε/h, unless h was given.
    pub ratio: usize,
    pub kind: Kind,
    /// The value of `layers`, which studies use whatever the method.
    pub layers: usize,
    pub solver: SolverKind,
}

impl Settings {
    /// 1/h, rounded.
    pub fn fine_cells(&self) -> usize {
        self.fine_size.map_or((1.0 / self.eps).round() as usize * self.ratio, |h| (1.0 / h).round() as usize)
    }

    pub fn fine_grid(&self) -> QuadGrid {
        QuadGrid::over(self.problem.bounds(), self.fine_cells())
    }

    /// 1/H, rounded.
    pub fn coarse_cells(&self) -> usize {
        (1.0 / self.size).round() as usize
    }

    /// The values of 1/H that fit Ω and a fine grid of this density, ascending. H = h is among them only if there is no other.
    pub fn coarse_grids_under(&self, density: usize) -> Vec<usize> {
        let fitting = coarse_densities(self.problem.bounds(), 2, MAX_COARSE_DENSITY.min(density));
        let mut counts = Vec::from_iter(fitting.filter(|&count| count > 1 && density.is_multiple_of(count)));
        if counts.len() > 1 {
            counts.retain(|&count| count < density);
        }
        counts
    }

    pub fn coarse_grids(&self) -> Vec<usize> {
        self.coarse_grids_under(self.fine_cells())
    }

    /// Whether H divides 1 and the sides of Ω, and each coarse cell is a whole number of fine cells wide.
    pub fn grids_fit(&self) -> bool {
        let cells = self.coarse_cells();
        (self.size * cells as f64 - 1.0).abs() < 1e-9
            && self.fine_cells().is_multiple_of(cells)
            && QuadGrid::fitting(self.problem.bounds(), cells).is_some_and(|grid| grid.size[0] > 1)
    }

    /// The H that fits the fine grid and is nearest to the one that was given.
    pub fn nearest_size(&self) -> Option<f64> {
        nearest_density(self.coarse_grids(), self.size).map(|count| 1.0 / count as f64)
    }

    pub fn diffusion(&self) -> Diffusion {
        self.problem.diffusion(self.fine_grid())
    }

    pub fn layout(&self) -> Layout {
        let Diffusion { grid, fixed, coefficient } = self.diffusion();
        let coarse = QuadGrid::over(self.problem.bounds(), self.coarse_cells());
        Layout {
            kind: self.kind,
            coarse,
            ratio: grid.density / coarse.density,
            fixed,
            repeat: coefficient.repeat(grid),
        }
    }

    pub fn fine(&self, cache: &Cache) -> Result<Rc<FineProblem>> {
        fine_problem(&self.diffusion(), &self.problem.data(), cache)
    }

    pub fn build(&self, cache: &Cache) -> Result<Multiscale> {
        Multiscale::new(self.diffusion(), &self.problem.data(), self.layout(), self.solver, cache)
    }
}

pub fn settings(of: &impl Keyed) -> Settings {
    let keys = of.values();
    let [ratio, layers, oversampling] =
        ["ratio", "layers", "oversampling"].map(|name| keys.number(name) as usize);
    let kind = match keys.choice("method") {
        MethodName::Plain => Kind::Plain,
        MethodName::Msfem => Kind::Msfem { oversampling },
        MethodName::Lod => Kind::Lod { layers },
    };
    let (problem, solver) = (StatedProblem::read(keys), keys.choice("solver"));
    let (size, fine_size, eps) = (keys.number("H"), keys.optional_number("h"), keys.number("eps"));
    Settings { problem, size, fine_size, eps, ratio, kind, layers, solver }
}
