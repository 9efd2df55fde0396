//! The keys of Stokes flow.

use crate::lab::laboratories::homogenized::settings::{PERIOD, Periodic};
use crate::lab::prelude::*;
use crate::methods::stokes::{Holes, Subspaces};

/// Cells per period. Nine subdomains of this resolution are factored.
pub const MAX_RATIO: f64 = 64.0;

/// Cells that must fit across a channel, and along a disc's radius.
pub const MIN_CELLS: f64 = 2.0;

pub const KEYS: &[Key] = &[
    Key {
        format: Format::Number(Range::new(0.001, 1.0)),
        widget: Widget::Slider(&[0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6]),
        primary: true,
        ..key("holes", "φ", "holes", "0.3")
    },
    PERIOD,
    Key {
        format: Format::Number(Range::whole(2.0, MAX_RATIO)),
        widget: Widget::Slider(&[8.0, 12.0, 16.0, 24.0, 32.0]),
        primary: true,
        ..key("ratio", "ε/h", "period-cells", "16")
    },
    Key {
        widget: Widget::Select(&["corrector", "plain", "none"]),
        primary: true,
        ..key("coarse", "", "coarse-space", "corrector")
    },
    Key { widget: Widget::Select(&["periods", "vertices"]), ..key("subspaces", "", "subspaces", "periods") },
    tolerance("tolerance-residual", "1e-8"),
];

#[derive(Clone, Copy)]
pub struct Settings {
    pub periodic: Periodic,
    pub holes: Holes,
    pub subspaces: Subspaces,
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| {
        let periodic = Periodic::read(keys);
        let subspaces =
            if keys.word("subspaces") == "vertices" { Subspaces::Vertices } else { Subspaces::Periods };
        Settings {
            periodic,
            holes: Holes { cells: periodic.ratio, fraction: keys.number("holes") },
            subspaces,
        }
    })
}

/// The narrower of a channel and a radius, in cells.
pub fn resolution(holes: Holes) -> f64 {
    holes.gap().min(holes.radius())
}
