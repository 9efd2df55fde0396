//! The keys of DG upscaling.

use crate::lab::laboratories::homogenized::settings::{CELL, CONTRAST, PERIOD, SEED, material};
use crate::lab::prelude::*;
use crate::methods::upscaling::Discretisation;

/// The line of the poster's slice.
pub const SLICE: f64 = 0.48;

pub const KEYS: &[Key] = &[
    Key {
        format: Format::Fraction(Range::new(1.0 / 256.0, 1.0)),
        widget: Widget::Slider(&one_over([32.0, 24.0, 16.0, 12.0, 8.0, 6.0, 5.0, 4.0, 3.0, 2.0])),
        primary: true,
        ..key("H", "H", "coarse-size", "1/4")
    },
    Key {
        format: Format::Number(Range::whole(1.0, 128.0)),
        widget: Widget::Slider(&[1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
        primary: true,
        ..key("ratio", "H/h", "cell-refinement", "4")
    },
    Key {
        format: Format::Number(Range::whole(1.0, 32.0)),
        widget: Widget::Slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0]),
        primary: true,
        ..key("k", "k", "wave-number", "1")
    },
    Key {
        format: Format::Number(Range::new(-1e6, 1e6)),
        widget: Widget::Slider(&[2.5, 3.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0, 1000.0]),
        primary: true,
        ..key("penalty", "σ", "penalty", "10")
    },
    Key {
        widget: Widget::Select(crate::lab::laboratories::homogenized::settings::MEDIA),
        primary: true,
        ..key("medium", "", "medium", "none")
    },
    CELL,
    SEED,
    Key { primary: false, ..CONTRAST },
    PERIOD,
    tolerance("tolerance-unused", "1e-8"),
];

pub struct Settings {
    /// H as it was given, which may not divide 1.
    pub size: f64,
    /// The same for ε.
    pub eps: f64,
    /// The value of `medium`.
    pub medium_name: &'static str,
    pub discretisation: Discretisation,
}

impl Settings {
    pub fn has_medium(&self) -> bool {
        self.discretisation.material.is_some()
    }
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| Settings {
        size: keys.number("H"),
        eps: keys.number("eps"),
        medium_name: keys.word("medium"),
        discretisation: Discretisation {
            coarse: (1.0 / keys.number("H")).round() as usize,
            ratio: keys.number("ratio") as usize,
            penalty: keys.number("penalty"),
            k: keys.number("k"),
            solver: keys.solver(),
            material: (keys.word("medium") != "none").then(|| material(keys)),
        },
    })
}
