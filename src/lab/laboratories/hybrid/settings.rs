//! The keys of the primal hybrid method.

use crate::lab::prelude::*;
use crate::methods::hybrid::{Layout, Pairing, Update};

pub const KEYS: &[Key] = &[
    Key {
        widget: Widget::Select(&["l-shape", "strips", "2x2", "3x3", "4x4", "5x5", "6x6", "7x7", "8x8"]),
        primary: true,
        ..key("layout", "", "layout", "l-shape")
    },
    Key { widget: Widget::Select(&["h12", "l2"]), primary: true, ..key("pairing", "", "pairing", "h12") },
    Key {
        format: Format::Fraction(Range::new(1.0 / 512.0, 0.5)),
        widget: Widget::Slider(&one_over([128.0, 96.0, 64.0, 48.0, 32.0, 24.0, 16.0, 12.0, 8.0, 4.0])),
        primary: true,
        ..key("h", "h", "cell-size", "1/8")
    },
    Key { format: Format::Number(Range::new(0.0, 1e4)), ..key("reaction", "c", "constant-reaction", "0") },
    tolerance("tolerance-hybrid", "1e-7"),
];

pub const RHO: Key = Key {
    format: Format::NumberOr(Range::new(1e-9, 1e3), "optimal"),
    widget: Widget::Slider(&[
        0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.18, 0.2, 0.25, 0.3, 0.5,
        0.7, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0,
    ]),
    primary: true,
    ..key("rho", "ρ", "uzawa-step", "0.12")
};

#[derive(Clone, Copy)]
pub struct Settings {
    pub layout: Layout,
    pub pairing: Pairing,
    pub h: f64,
    pub reaction: f64,
    pub update: Update,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| Settings {
        layout: match keys.word("layout") {
            "strips" => Layout::Strips,
            name => name[..1].parse().map_or(Layout::LShape, Layout::Squares),
        },
        pairing: if keys.word("pairing") == "l2" { Pairing::L2 } else { Pairing::Half },
        h: keys.number("h"),
        reaction: keys.number("reaction"),
        update: if keys.choice("method") == "uzawa" {
            Update::Uzawa(keys.numbers("rho").first().copied())
        } else {
            Update::Cg
        },
        solver: keys.solver(),
        stopping: keys.stopping(),
    })
}

/// The valid h that is nearest to `h`.
pub fn fitting(layout: Layout, h: f64) -> f64 {
    let per_side = (2.0 / layout.unit()).round();
    2.0 / (per_side * (layout.unit() / h).round().max(2.0))
}
