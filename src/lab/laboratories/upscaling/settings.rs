//! The keys of DG upscaling.

use crate::lab::prelude::*;
use crate::lab::problems::periodic::{CELL, CONTRAST, ChosenMedium, MEDIUM, MediumName, PERIOD, SEED};
use crate::methods::upscaling::Discretisation;
use crate::problem::Material;

/// The line of the poster's slice.
pub const SLICE: f64 = 0.48;

pub const KEYS: &[Key] = &[
    key("H", "H", "coarse-size", "1/4")
        .fraction(1.0 / 256.0, 1.0)
        .slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.0])),
    key("ratio", "H/h", "cell-refinement", "4")
        .whole(1.0, 128.0)
        .slider(&[1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
    key("k", "k", "wave-number", "1")
        .whole(1.0, 32.0)
        .slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0]),
    key("penalty", "σ", "penalty", "10")
        .number(-1e6, 1e6)
        .slider(&[2.5, 3.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 1000.0]),
    Key { default: "none", ..MEDIUM.menu(MediumName::NAMES) },
    CELL,
    SEED.primary(false),
    CONTRAST.primary(false),
    PERIOD,
    tolerance("tolerance-unused", "1e-8"),
];

#[derive(Clone, Copy)]
pub struct Settings {
    /// H as it was given, which may not divide 1.
    pub size: f64,
    pub medium: ChosenMedium,
    pub discretisation: Discretisation,
}

impl Settings {
    pub fn has_medium(&self) -> bool {
        self.discretisation.material.is_some()
    }
}

pub fn settings(of: &impl Keyed) -> Settings {
    let keys = of.values();
    let (size, medium) = (keys.number("H"), ChosenMedium::read(keys));
    let discretisation = Discretisation {
        coarse: (1.0 / size).round() as usize,
        ratio: keys.number("ratio") as usize,
        penalty: keys.number("penalty"),
        k: keys.number("k"),
        solver: keys.choice("solver"),
        material: (medium.name != MediumName::None).then_some(medium.material),
    };
    Settings { size, medium, discretisation }
}

/// The cells along a period of a grid with `cells` cells a side, if they are a whole number and at least two.
pub fn period_cells(cells: usize, material: Material) -> Option<usize> {
    (cells.is_multiple_of(material.periods) && cells > material.periods).then(|| cells / material.periods)
}
