//! The keys of many subdomains.

use crate::lab::prelude::*;
use crate::lab::problems::unit_square::{OVERLAP, StatedProblem, cell_size};
use crate::methods::subdomains::many::{
    Boxes, CoarseSpace, Krylov, ManySubdomains, Overlapping, Scheme, Substructures,
};

pub const MAX_CELLS: usize = 512;
const MAX_BARS: usize = 64;

choices!(Variant:
    "additive" => Additive, "restricted" => Restricted, "multiplicative" => Multiplicative,
    "bddc" => Bddc, "feti-dp" => FetiDp,
);
choices!(CoarseSpace: "none" => None, "nicolaides" => Nicolaides, "grid" => Grid, "geneo" => Geneo(0.0));
choices!(Krylov: "none" => None, "gmres" => Gmres);

pub const LAYOUT: &[Key] = &[
    key("layout", "", "boxes", "4x4")
        .format(Format::Layout(Range::whole(1.0, 32.0)))
        .slider(&[2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
    cell_size(MAX_CELLS as f64),
];

pub const SCHWARZ: &[Key] = &[
    OVERLAP,
    key("coarse", "", "coarse-functions", "grid").menu(CoarseSpace::NAMES).primary(true),
    key("threshold", "", "threshold", "0.5")
        .number(1e-6, 0.9)
        .slider(&[0.001, 0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
];

pub const KRYLOV: &[Key] = &[key("krylov", "", "krylov", "none").menu(Krylov::NAMES).primary(true)];

pub const OTHERS: &[Key] = &[
    key("contrast", "", "paint-contrast", "10000")
        .number(1e-6, 1e6)
        .slider(&[1e-4, 0.01, 1.0, 10.0, 100.0, 1e3, 1e4, 1e5, 1e6]),
    key("paint", "", "paint", "none").rects(Range::new(0.0, 1.0), MAX_BARS),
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
    pub problem: StatedProblem,
    pub variant: Variant,
    pub boxes: Boxes,
    /// `None` for the methods without overlap, which bring their own coarse space.
    pub coarse: Option<CoarseSpace>,
    pub krylov: Krylov,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl Settings {
    pub fn build(&self, cache: &Cache) -> Result<ManySubdomains> {
        let Self { ref problem, variant, boxes, coarse, krylov, solver, stopping } = *self;
        let (model, key) = (problem.model(cache)?, (problem.clone(), boxes, coarse, solver));
        let space = coarse.unwrap_or(CoarseSpace::None);
        let overlapping =
            || cache.get("boxes", key.clone(), || Overlapping::new(&model, boxes, space, solver));
        let substructures =
            || cache.get("boxes", key.clone(), || Ok(Substructures::new(&model, boxes, solver)?));
        let scheme = match variant {
            Variant::Additive => Scheme::Additive(overlapping()?),
            Variant::Restricted => Scheme::Restricted(overlapping()?, krylov),
            Variant::Multiplicative => Scheme::Multiplicative(overlapping()?, krylov),
            Variant::Bddc => Scheme::Bddc(substructures()?),
            Variant::FetiDp => Scheme::FetiDp(substructures()?),
        };
        ManySubdomains::new(model, boxes, scheme, stopping)
    }

    /// A value for `paint`: two thin channels through each of up to four rows of boxes, which stop short of ∂Ω.
    /// One channel alone would not defeat Nicolaides's constants.
    pub fn channels(&self) -> String {
        let (problem, [width, height], rows) = (&self.problem, self.boxes.size(), self.boxes.counts[1]);
        let (margin, thickness) = ((width / 4).max(1), (height / 8).max(1));
        let bottoms = |row: usize| [row * height + height / 4, (row + 1) * height - height / 4 - thickness];
        let channel = |bottom: usize| {
            [margin, problem.cells - margin, bottom, bottom + thickness]
                .map(|line| problem.length(line))
                .join(",")
        };
        (0..rows).step_by(rows.div_ceil(4)).flat_map(bottoms).map(channel).collect::<Vec<_>>().join(";")
    }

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

pub fn settings(of: &impl Keyed) -> Settings {
    let (keys, problem) = (of.values(), StatedProblem::read(of.values()));
    let counts = [0, 1].map(|axis| keys.numbers("layout")[axis] as usize);
    let overlap = keys.optional_number("overlap").unwrap_or(0.0) as usize;
    Settings {
        variant: keys.choice("algorithm"),
        boxes: Boxes { grid: problem.grid(), counts, overlap },
        coarse: match keys.optional_choice("coarse") {
            Some(CoarseSpace::Geneo(_)) => Some(CoarseSpace::Geneo(keys.number("threshold"))),
            other => other,
        },
        krylov: keys.optional_choice("krylov").unwrap_or(Krylov::None),
        solver: keys.choice("solver"),
        stopping: keys.stopping(),
        problem,
    }
}
