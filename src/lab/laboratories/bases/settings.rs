//! The keys of the multiscale bases.

use crate::lab::prelude::*;
use crate::lab::problems::periodic::{CELL, CONTRAST, ChosenMedium, MEDIUM, PERIOD, PERIOD_CELLS, SEED};
use crate::methods::bases::{FineProblem, Kind, Layout, Multiscale};

/// The height of a line that keeps clear of the coarse edges of the usual grids.
pub const SLICE: f64 = 0.44;

/// Coarse cells along a side.
const MAX_CELLS: usize = 128;

pub const KEYS: &[Key] = &[
    MEDIUM,
    CELL,
    SEED,
    CONTRAST,
    Key { default: "1/12", ..PERIOD },
    PERIOD_CELLS.primary(false),
    key("H", "H", "coarse-size", "1/8").fraction(1.0 / MAX_CELLS as f64, 0.5).slider(&[]),
    key("layers", "ℓ", "layers", "1").whole(0.0, 32.0).slider(&[0.0, 1.0, 2.0, 3.0, 4.0]),
    key("oversampling", "", "oversampling", "0").whole(0.0, 4.0).slider(&[0.0, 1.0, 2.0]),
    tolerance("tolerance-unused", "1e-8"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum MethodName {
    Plain,
    Msfem,
    Lod,
}

choices!(MethodName: "coarse-fem" => Plain, "msfem" => Msfem, "lod" => Lod);

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub medium: ChosenMedium,
    /// H as it was given, which may not divide 1.
    pub size: f64,
    /// ε/h.
    pub ratio: usize,
    pub kind: Kind,
    /// The value of `layers`, which studies use whatever the method.
    pub layers: usize,
    pub solver: SolverKind,
}

impl Settings {
    /// 1/h.
    pub fn fine_cells(&self) -> usize {
        self.medium.material.periods * self.ratio
    }

    /// 1/H, rounded.
    pub fn coarse_cells(&self) -> usize {
        (1.0 / self.size).round() as usize
    }

    /// The values of 1/H that fit the fine grid, ascending. There is always one.
    pub fn coarse_grids(&self) -> Vec<usize> {
        let cells = self.fine_cells();
        let divisors = (2..cells).filter(|&count| cells.is_multiple_of(count)).enumerate();
        divisors.take_while(|&(i, count)| i == 0 || count <= MAX_CELLS).map(|(_, count)| count).collect()
    }

    /// Whether H divides 1, and each coarse cell is a whole number of fine cells wide.
    pub fn grids_fit(&self) -> bool {
        let cells = self.coarse_cells();
        (self.size * cells as f64 - 1.0).abs() < 1e-9 && self.fine_cells().is_multiple_of(cells)
    }

    /// The H that fits the fine grid and is nearest to the one that was given.
    pub fn nearest_size(&self) -> f64 {
        let distance = |count: &usize| (*count as f64 * self.size).ln().abs();
        let nearest = self.coarse_grids().into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        1.0 / nearest.unwrap_or(2) as f64
    }

    pub fn layout(&self) -> Layout {
        let (fine, coarse) = (self.fine_cells(), self.coarse_cells());
        Layout {
            kind: self.kind,
            coarse: Quads(coarse),
            ratio: fine / coarse,
            repeat: self.medium.material.repeat(fine),
        }
    }

    pub fn fine(&self, cache: &Cache) -> Result<Rc<FineProblem>> {
        let Self { medium: ChosenMedium { material, .. }, ratio, .. } = *self;
        cache.get("fine-problem", (material, ratio), || Ok(FineProblem::new(material, ratio)))
    }

    pub fn build(&self, cache: &Cache) -> Result<Multiscale> {
        Ok(Multiscale::new(self.fine(cache)?, self.layout(), self.solver))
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
    let (medium, solver) = (ChosenMedium::read(keys), keys.choice("solver"));
    Settings { medium, size: keys.number("H"), ratio, kind, layers, solver }
}
