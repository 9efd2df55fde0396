//! The keys of many subdomains.

use crate::iteration::Krylov;
use crate::lab::laboratories::subdomains::grid::{GridProblem, OVERLAP, cell_size};
use crate::lab::prelude::*;
use crate::lab::problems::domain::{DOMAIN, DomainKind, FREE_SIDES, MESH_FILE, SEAMS, WIDTH};
use crate::lab::problems::stated::FLUX;
use crate::mesh::{Domain, FARTHEST};
use crate::methods::subdomains::Model;
use crate::methods::subdomains::many::{
    CoarseSpace, Decomposition, Layout, ManySubdomains, Overlapping, Scheme, Substructures, Weights,
};

/// The most subdomains that are not boxes.
pub const MAX_PARTS: usize = 256;

choices!(Variant:
    "additive" => Additive, "restricted" => Restricted, "multiplicative" => Multiplicative,
    "block-jacobi" => BlockJacobi, "bddc" => Bddc, "feti-dp" => FetiDp,
);
choices!(CoarseSpace: "none" => None, "nicolaides" => Nicolaides, "grid" => Grid, "geneo" => Geneo(0.0));
choices!(Krylov: "none" => None, "cg" => Cg, "gmres" => Gmres);
choices!(Weights: "half" => Half, "coefficient" => Coefficient);
choices!(LayoutName: "boxes" => Boxes, "centres" => Centres, "auto" => Automatic, "file" => File);

/// The words that the key `layout` takes in place of columns and rows.
#[derive(Clone, Copy, PartialEq)]
pub enum LayoutName {
    /// Boxes, in as many columns and rows as suit the domain.
    Boxes,
    Centres,
    Automatic,
    File,
}

const CENTRES: Format = Format::Groups {
    range: Range::new(-FARTHEST, FARTHEST),
    names: &["x", "y"],
    most: MAX_PARTS,
    word: None,
};

pub const PARTITION: &[Key] = &[
    key("layout", "", "boxes", "4x4")
        .format(Format::Layout(Range::whole(1.0, 64.0), LayoutName::NAMES))
        .slider(&[2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0]),
    key("parts", "", "parts", "8")
        .whole(2.0, MAX_PARTS as f64)
        .slider(&[2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0, 24.0, 32.0, 48.0, 64.0, 128.0, 256.0]),
    key("centres", "", "centres", "0.21,0.23;0.77,0.19;0.52,0.56;0.18,0.81;0.83,0.79").format(CENTRES),
];

pub const CELL_SIZE: Key = cell_size(1e-18, FARTHEST);

const COARSE: Key = key("coarse", "", "coarse-functions", "grid").menu(CoarseSpace::NAMES).primary(true);

pub const SCHWARZ: &[Key] = &[
    OVERLAP,
    COARSE,
    key("threshold", "", "threshold", "0.5")
        .number(1e-6, 0.9)
        .slider(&[0.001, 0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]),
];

/// GenEO, the last of the coarse spaces, needs an overlap.
pub const BLOCK_JACOBI: &[Key] = &[Key { default: "none", ..COARSE.menu(CoarseSpace::NAMES.split_at(3).0) }];

pub const ANY_KRYLOV: Key = key("krylov", "", "krylov", "none").menu(Krylov::NAMES).primary(true);

/// The unsymmetric methods cannot use CG.
pub const KRYLOV: &[Key] = &[ANY_KRYLOV.menu(&["none", "gmres"])];

pub const WEIGHTS: &[Key] = &[key("weights", "", "interface-weights", "half").menu(Weights::NAMES)];

pub const TOLERANCE: &[Key] = &[tolerance("tolerance-residual", "1e-8")];

pub const DOMAIN_KEYS: &[Key] = &[DOMAIN, WIDTH, MESH_FILE, SEAMS, FREE_SIDES, FLUX];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    Additive,
    Restricted,
    Multiplicative,
    /// The additive method without overlap.
    BlockJacobi,
    Bddc,
    FetiDp,
}

#[derive(Clone)]
pub struct Settings {
    pub problem: GridProblem,
    pub variant: Variant,
    /// `None` if the key names the parts of a mesh file that is not there, or boxes that have not been counted yet.
    pub given_layout: Option<Layout>,
    /// False for a typed preconditioner that uses no subdomains. Its grid need not suit them.
    pub is_cut: bool,
    pub overlap: usize,
    /// `None` for BDDC and FETI-DP, which bring their own coarse space.
    pub coarse: Option<CoarseSpace>,
    pub krylov: Krylov,
    pub weights: Weights,
    pub solver: SolverKind,
    pub stopping: Stopping,
}

impl Settings {
    pub fn layout(&self) -> &Layout {
        self.given_layout.as_ref().unwrap_or(&Layout::Automatic(1))
    }

    /// The columns and the rows, if the subdomains are boxes.
    pub fn boxes(&self) -> Option<[usize; 2]> {
        if let Layout::Boxes(counts) = *self.layout() { Some(counts) } else { None }
    }

    /// The columns and the rows, if the subdomains are boxes on the unit square.
    pub fn boxes_on_unit_square(&self) -> Option<[usize; 2]> {
        self.boxes().filter(|_| self.problem.stated.domain.kind == DomainKind::UnitSquare)
    }

    /// The cells along the shorter and the longer side of a box, or along a square with the size of an average subdomain.
    pub fn cells_of_a_subdomain(&self) -> [f64; 2] {
        match self.boxes().filter(|_| !self.problem.stated.domain.is_file()) {
            Some(counts) => {
                let cells = self.problem.counts_with(self.problem.cells);
                let [across, up] = [0, 1].map(|axis| cells[axis].round() / counts[axis] as f64);
                crate::mesh::ordered(across, up)
            }
            None => [(self.problem.size() / self.layout().count() as f64).sqrt(); 2],
        }
    }

    /// The widest overlap that leaves each neighbour a part of its own. Subdomains of any shape may have 2.
    pub fn most_overlap(&self) -> usize {
        let most = (self.cells_of_a_subdomain()[0] as usize).saturating_sub(1);
        if self.boxes().is_some() && !self.problem.stated.domain.is_file() { most } else { most.max(2) }
    }

    pub fn is_geneo(&self) -> bool {
        matches!(self.coarse, Some(CoarseSpace::Geneo(_)))
    }

    pub fn decomposition(&self, model: &Model, cache: &Cache) -> Result<Rc<Decomposition>> {
        let key =
            (self.problem.stated.domain.clone(), self.problem.cells, self.layout().clone(), self.overlap);
        cache.get("decomposition", key, || Ok(Decomposition::new(model, self.layout(), self.overlap)))
    }

    pub fn build(&self, cache: &Cache) -> Result<ManySubdomains> {
        let Self { ref problem, variant, overlap, coarse, krylov, weights, solver, stopping, .. } = *self;
        let model = problem.model(cache)?;
        let (decomposition, key) = (self.decomposition(&model, cache)?, (self.layout().clone(), overlap));
        let (key, space) =
            ((key, problem.clone(), coarse, weights, solver), coarse.unwrap_or(CoarseSpace::None));
        let overlapping = || {
            cache.get("local-problems", key.clone(), || {
                Overlapping::new(&model, decomposition.clone(), space, solver)
            })
        };
        let substructures = || {
            cache.get("local-problems", key.clone(), || {
                Ok(Substructures::new(&model, decomposition.clone(), weights, solver)?)
            })
        };
        let scheme = match variant {
            Variant::Additive | Variant::BlockJacobi => Scheme::Additive(overlapping()?),
            Variant::Restricted => Scheme::Restricted(overlapping()?, krylov),
            Variant::Multiplicative => Scheme::Multiplicative(overlapping()?, krylov),
            Variant::Bddc => Scheme::Bddc(substructures()?),
            Variant::FetiDp => Scheme::FetiDp(substructures()?),
        };
        ManySubdomains::new(model, decomposition, scheme, stopping)
    }

    /// For boxes on the unit square, a value for `paint`: two thin channels through each of up to four rows of boxes, which
    /// stop short of ∂Ω. One channel alone would not defeat Nicolaides's constants.
    pub fn channels(&self) -> Option<String> {
        let (problem, counts @ [_, rows]) = (&self.problem, self.boxes_on_unit_square()?);
        let [width, height] = counts.map(|count| problem.cells / count);
        let (margin, thickness) = ((width / 4).max(1), (height / 8).max(1));
        let bottoms = |row: usize| [row * height + height / 4, (row + 1) * height - height / 4 - thickness];
        let channel = |bottom: usize| {
            [margin, problem.cells - margin, bottom, bottom + thickness]
                .map(|line| problem.length(line))
                .join(",")
        };
        Some((0..rows).step_by(rows.div_ceil(4)).flat_map(bottoms).map(channel).collect::<Vec<_>>().join(";"))
    }
}

pub fn settings(of: &impl Keyed) -> Settings {
    let (keys, problem) = (of.values(), GridProblem::read(of.values()));
    let given_layout = match (keys.optional_choice("layout"), problem.stated.domain.shape()) {
        (None, _) => Some(Layout::Boxes([0, 1].map(|axis| keys.numbers("layout")[axis] as usize))),
        (Some(LayoutName::Centres), _) => {
            Some(Layout::Centres(keys.numbers("centres").chunks(2).map(|xy| point(xy[0], xy[1])).collect()))
        }
        (Some(LayoutName::Automatic), _) => Some(Layout::Automatic(keys.number("parts") as usize)),
        (Some(LayoutName::File), Domain::File(file)) => Some(Layout::File(file)),
        (Some(LayoutName::File | LayoutName::Boxes), _) => None,
    };
    Settings {
        variant: keys.optional_choice("algorithm").unwrap_or(Variant::Additive),
        is_cut: keys.script().is_none_or(|script| script.program.uses_subdomains()),
        overlap: keys.optional_number("overlap").unwrap_or(0.0) as usize,
        coarse: match keys.optional_choice("coarse") {
            Some(CoarseSpace::Geneo(_)) => Some(CoarseSpace::Geneo(keys.number("threshold"))),
            other => other,
        },
        krylov: keys.optional_choice("krylov").unwrap_or(Krylov::None),
        weights: keys.optional_choice("weights").unwrap_or(Weights::Half),
        solver: keys.choice("solver"),
        stopping: keys.stopping(),
        given_layout,
        problem,
    }
}
