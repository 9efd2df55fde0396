//! The keys of the multiplier method and the patch iterators. A default can never change: links rely on it.

use crate::lab::prelude::*;
use crate::mesh::FARTHEST;

/// In one scenario.
pub const MAX_PATCHES: usize = 16;
pub const MAX_PEAKS: usize = 8;

const fn formula(
    name: &'static str,
    symbol: &'static str,
    meaning: &'static str,
    default: &'static str,
) -> Key {
    Key { format: Format::Formula, ..key(name, symbol, meaning, default) }
}

const ANYWHERE: Range = Range::new(-FARTHEST, FARTHEST);

pub const SHARED: &[Key] = &[
    Key {
        widget: Widget::Select(&[
            "peak",
            "two-peaks",
            "corner",
            "inclusion",
            "nist-peak",
            "wave-front",
            "ridge",
            "own",
        ]),
        ..key("problem", "", "problem", "peak")
    },
    formula("u", "u", "exact-solution", ""),
    formula("f", "f", "load", ""),
    formula("g", "g", "boundary-values", "0"),
    formula("a", "a", "coefficient", "1"),
    formula("reaction", "c", "reaction", "0"),
    Key {
        widget: Widget::Select(&["square", "unit-square", "l-shape", "file"]),
        ..key("domain", "Ω", "domain", "square")
    },
    Key { format: Format::Names, ..key("neumann", "", "free-sides", "none") },
    formula("neumannFlux", "", "given-flux", "0"),
    Key { format: Format::Mesh, widget: Widget::File, ..key("meshFile", "", "mesh-file", "") },
    Key { widget: Widget::Select(&["open", "joined"]), ..key("seams", "", "seams", "open") },
    Key {
        format: Format::Fraction(Range::new(1e-18, FARTHEST)),
        widget: Widget::Slider(&one_over([64.0, 48.0, 40.0, 32.0, 24.0, 20.0, 16.0, 12.0, 8.0, 4.0])),
        primary: true,
        ..key("H", "H", "coarse-size", "1/8")
    },
    Key {
        format: Format::Number(Range::new(1.0, 1024.0)),
        widget: Widget::Slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 16.0]),
        primary: true,
        ..key("ratio", "H/h", "refinement", "4")
    },
    Key {
        format: Format::Number(Range::new(0.01, 2.0)),
        widget: Widget::Slider(&[
            0.1, 0.125, 0.15, 0.175, 0.2, 0.225, 0.25, 0.275, 0.3, 0.325, 0.35, 0.375, 0.4, 0.45, 0.5, 0.55,
            0.6, 0.7, 0.8,
        ]),
        primary: true,
        ..key("eps", "ε", "peak-radius", "0.25")
    },
    Key {
        format: Format::Number(Range::new(-1e6, 1e6)),
        widget: Widget::Slider(&[
            0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0,
        ]),
        primary: true,
        ..key("eta", "η", "peak-height", "10")
    },
    Key {
        format: Format::Groups {
            range: ANYWHERE,
            names: &["x0", "x1", "y0", "y1"],
            most: MAX_PATCHES,
            word: Some("none"),
        },
        ..key("patch", "", "patch", "-0.25,0.25,-0.25,0.25")
    },
    Key {
        format: Format::Groups {
            range: Range::new(-360.0, 360.0),
            names: &["angle"],
            most: MAX_PATCHES,
            word: None,
        },
        widget: Widget::Slider(&[
            -90.0, -75.0, -60.0, -45.0, -30.0, -15.0, 0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0,
        ]),
        ..key("angle", "", "patch-angle", "0")
    },
    Key {
        format: Format::Groups { range: ANYWHERE, names: &["x", "y"], most: MAX_PEAKS, word: None },
        ..key("peak", "", "peak", "0,0")
    },
    Key { format: Format::Number(Range::new(0.0, 32.0)), ..key("k", "k", "wave-number", "0.5") },
    Key {
        format: Format::Pair(Range::whole(1.0, 4096.0), Some("auto")),
        ..key("cells", "", "cells", "auto")
    },
    Key {
        widget: Widget::Select(&["structured", "unstructured", "conforming"]),
        ..key("mesh", "", "mesh", "structured")
    },
    Key { widget: Widget::Select(&["accurate", "paper"]), ..key("quadrature", "", "quadrature", "accurate") },
];

const SPLIT: Key = Key { widget: Widget::Select(&["peak", "none"]), ..key("split", "", "split", "peak") };

pub const PROJECTION: Key =
    Key { widget: Widget::Select(&["l2", "paper"]), ..key("projection", "", "projection", "l2") };

const DEGREE: Key = Key {
    format: Format::Pair(Range::whole(1.0, 2.0), None),
    widget: Widget::Select(&["1,1", "1,2", "2,1", "2,2"]),
    ..key("degree", "", "degree", "1,1")
};

const STOPPING: Key =
    Key { widget: Widget::Select(&["exact", "nodal"]), ..key("stopping", "", "stopping", "exact") };

pub const OMEGA: Key = Key {
    format: Format::NumberOr(Range::new(0.01, 1.999), "optimal"),
    widget: Widget::Slider(&[1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.75, 1.8, 1.85, 1.9, 1.95]),
    primary: true,
    ..key("omega", "ω", "relaxation", "optimal")
};

pub const M1: &[Key] = &[SPLIT, STOPPING, tolerance("tolerance-m1", "1e-3")];
pub const M2: &[Key] = &[SPLIT, STOPPING, tolerance("tolerance-m2", "1e-8")];
pub const SWEEPS: &[Key] = &[DEGREE, STOPPING, tolerance("tolerance-sweeps", "1e-4")];
