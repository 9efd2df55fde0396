//! The keys of many subdomains.

use crate::lab::prelude::*;
use crate::lab::problems::unit_square::{OVERLAP, Stated, cell_size};
use crate::methods::subdomains::many::{Boxes, CoarseSpace, Krylov};

pub const MAX_CELLS: usize = 512;
const MAX_BARS: usize = 64;

pub const LAYOUT: &[Key] = &[
    Key {
        format: Format::Layout(Range::whole(1.0, 32.0)),
        widget: Widget::Slider(&[2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
        primary: true,
        ..key("layout", "", "boxes", "4x4")
    },
    cell_size(MAX_CELLS as f64),
];

pub const SCHWARZ: &[Key] = &[
    OVERLAP,
    Key {
        widget: Widget::Select(&["none", "nicolaides", "grid", "geneo"]),
        primary: true,
        ..key("coarse", "", "coarse-functions", "grid")
    },
    Key {
        format: Format::Number(Range::new(1e-6, 0.9)),
        widget: Widget::Slider(&[0.001, 0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
        primary: true,
        ..key("threshold", "", "threshold", "0.5")
    },
];

pub const KRYLOV: &[Key] = &[Key {
    widget: Widget::Select(&["none", "gmres"]),
    primary: true,
    ..key("krylov", "", "krylov", "none")
}];

pub const OTHERS: &[Key] = &[
    Key {
        format: Format::Number(Range::new(1e-6, 1e6)),
        widget: Widget::Slider(&[1e-4, 0.01, 1.0, 10.0, 100.0, 1e3, 1e4, 1e5, 1e6]),
        primary: true,
        ..key("contrast", "", "paint-contrast", "10000")
    },
    Key {
        format: Format::Groups {
            range: Range::new(0.0, 1.0),
            names: &["x0", "x1", "y0", "y1"],
            most: MAX_BARS,
            word: Some("none"),
        },
        ..key("paint", "", "paint", "none")
    },
    tolerance("tolerance-residual", "1e-8"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    Additive,
    Restricted,
    Multiplicative,
    Bddc,
    FetiDp,
}

pub struct Settings {
    pub stated: Stated,
    pub variant: Variant,
    pub boxes: Boxes,
    /// `None` for the methods without overlap, which bring their own.
    pub coarse: Option<CoarseSpace>,
    pub krylov: Krylov,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl Settings {
    pub fn is_geneo(&self) -> bool {
        matches!(self.coarse, Some(CoarseSpace::Geneo(_)))
    }

    /// The widest overlap that leaves each neighbour a part of its own.
    pub fn most_overlap(&self) -> usize {
        let Boxes { grid, counts, .. } = self.boxes;
        (grid.0 / counts[0].max(counts[1])).saturating_sub(1)
    }

    /// The least number of cells a side that the layout divides.
    pub fn grain(&self) -> usize {
        let [columns, rows] = self.boxes.counts;
        (1..=rows).map(|times| times * columns).find(|cells| cells.is_multiple_of(rows)).unwrap_or(1)
    }

    /// The number of cells a side that suits the layout and is nearest to `cells`.
    pub fn fitting(&self, cells: usize) -> usize {
        let (grain, [columns, rows]) = (self.grain(), self.boxes.counts);
        let nearest = ((cells + grain / 2) / grain).min(MAX_CELLS / grain);
        nearest.max((2 * columns.max(rows)).div_ceil(grain)) * grain
    }
}

pub fn settings(of: &impl Keyed) -> Rc<Settings> {
    of.values().settings(|keys| {
        let stated = Stated::read(keys);
        let overlap = keys.numbers("overlap").first().map_or(0, |&cells| cells as usize);
        Settings {
            variant: match keys.choice("algorithm") {
                "additive" => Variant::Additive,
                "restricted" => Variant::Restricted,
                "multiplicative" => Variant::Multiplicative,
                "bddc" => Variant::Bddc,
                _ => Variant::FetiDp,
            },
            boxes: Boxes {
                grid: stated.grid(),
                counts: [0, 1].map(|axis| keys.numbers("layout")[axis] as usize),
                overlap,
            },
            coarse: match keys.word("coarse") {
                "none" => Some(CoarseSpace::None),
                "nicolaides" => Some(CoarseSpace::Nicolaides),
                "grid" => Some(CoarseSpace::Grid),
                "geneo" => Some(CoarseSpace::Geneo(keys.number("threshold"))),
                _ => None,
            },
            krylov: if keys.word("krylov") == "gmres" { Krylov::Gmres } else { Krylov::None },
            solver: keys.solver(),
            stopping: keys.stopping(),
            stated,
        }
    })
}
