//! The keys of the multiplier method and the patch iterators. A default can never change: links rely on it.

use super::settings::{MeshKind, ProblemName, Projection};
use crate::lab::prelude::*;
use crate::lab::problems::domain::{DOMAIN, FREE_SIDES, MESH_FILE, SEAMS};
use crate::lab::problems::stated::{BOUNDARY_VALUES, COEFFICIENT, FLUX, REACTION};
use crate::mesh::FARTHEST;
use crate::methods::patches::multiplier::Split;
use crate::methods::patches::two_grid::StoppingNorm;
use crate::problem::Quadrature;

/// The most patches, and the most peaks, in one scenario.
pub const MAX_PATCHES: usize = 16;
pub const MAX_PEAKS: usize = 8;

const ANYWHERE: Range = Range::new(-FARTHEST, FARTHEST);

const ANGLES: Format =
    Format::Groups { range: Range::new(-360.0, 360.0), names: &["angle"], most: MAX_PATCHES, word: None };
const PEAKS: Format = Format::Groups { range: ANYWHERE, names: &["x", "y"], most: MAX_PEAKS, word: None };

pub const SHARED: &[Key] = &[
    key("problem", "", "problem", "peak").menu(ProblemName::NAMES),
    formula("u", "u", "exact-solution", ""),
    formula("f", "f", "load", ""),
    BOUNDARY_VALUES,
    COEFFICIENT,
    REACTION,
    Key { default: "square", ..DOMAIN },
    FREE_SIDES,
    FLUX,
    MESH_FILE,
    SEAMS,
    key("H", "H", "coarse-size", "1/8")
        .fraction(1e-18, FARTHEST)
        .slider(&one_over([64.0, 48.0, 40.0, 32.0, 24.0, 20.0, 16.0, 12.0, 8.0, 4.0])),
    key("ratio", "H/h", "refinement", "4")
        .number(1.0, 1024.0)
        .slider(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 12.0, 16.0]),
    key("eps", "ε", "peak-radius", "0.25").number(0.01, 2.0).slider(&[
        0.1, 0.125, 0.15, 0.175, 0.2, 0.225, 0.25, 0.275, 0.3, 0.325, 0.35, 0.375, 0.4, 0.45, 0.5, 0.55, 0.6,
        0.7, 0.8,
    ]),
    key("eta", "η", "peak-height", "10").number(-1e6, 1e6).slider(&[
        0.0, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0,
    ]),
    key("patch", "", "patch", "-0.25,0.25,-0.25,0.25").rects(ANYWHERE, MAX_PATCHES),
    key("angle", "", "patch-angle", "0")
        .format(ANGLES)
        .slider(&[-90.0, -75.0, -60.0, -45.0, -30.0, -15.0, 0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0])
        .primary(false),
    key("peak", "", "peak", "0,0").format(PEAKS),
    key("k", "k", "wave-number", "0.5").number(0.0, 32.0),
    key("cells", "", "cells", "auto").format(Format::Pair(Range::whole(1.0, 4096.0), Some("auto"))),
    key("mesh", "", "mesh", "structured").menu(MeshKind::NAMES),
    key("quadrature", "", "quadrature", "accurate").menu(Quadrature::NAMES),
];

const SPLIT: Key = key("split", "", "split", "peak").menu(Split::NAMES);

pub const PROJECTION: Key = key("projection", "", "projection", "l2").menu(Projection::NAMES);

const DEGREE: Key = key("degree", "", "degree", "1,1")
    .format(Format::Pair(Range::whole(1.0, 2.0), None))
    .menu(&["1,1", "1,2", "2,1", "2,2"]);

const STOPPING: Key = key("stopping", "", "stopping", "exact").menu(StoppingNorm::NAMES);

pub const OMEGA: Key = key("omega", "ω", "relaxation", "optimal")
    .number(0.01, 1.999)
    .or("optimal")
    .slider(&[1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.75, 1.8, 1.85, 1.9, 1.95]);

pub const M1: &[Key] = &[SPLIT, STOPPING, tolerance("tolerance-m1", "1e-3")];
pub const M2: &[Key] = &[SPLIT, STOPPING, tolerance("tolerance-m2", "1e-8")];
pub const SWEEPS: &[Key] = &[DEGREE, STOPPING, tolerance("tolerance-sweeps", "1e-4")];
