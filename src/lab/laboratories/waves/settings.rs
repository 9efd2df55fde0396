//! The keys of waves.

use crate::lab::laboratories::subdomains::grid::{GridProblem, OVERLAP};
use crate::lab::laboratories::subdomains::many::settings as many;
use crate::lab::prelude::*;
use crate::lab::problems::domain::{DOMAIN, MESH_FILE, REFLECTING_SIDES, SEAMS, StatedDomain, WIDTH};
use crate::lab::problems::periodic::{CELL, PERIOD, SEED};
use crate::lab::problems::stated::{COEFFICIENT, LOAD, OPTIONAL_MEDIUM, PAINT, TABLE};
use crate::mesh::FARTHEST;
use crate::methods::subdomains::many::CoarseSpace;
use crate::methods::waves::{Excitation, Helmholtz, RestrictedSchwarz, Transmission, WaveSchwarz};
use crate::problem::Formula;

pub const MAX_SOURCES: usize = 8;

choices!(Transmission: "dirichlet" => Dirichlet, "impedance" => Impedance);
choices!(ExcitationName: "source" => Source, "plane" => Plane, "load" => Load);

#[derive(Clone, Copy, PartialEq)]
pub enum ExcitationName {
    Source,
    Plane,
    Load,
}

const PLACES: Format = Format::Groups {
    range: Range::new(-FARTHEST, FARTHEST),
    names: &["x", "y"],
    most: MAX_SOURCES,
    word: None,
};

pub const KEYS: &[&[Key]] = &[
    &[
        key("k", "k", "wavenumber", "20")
            .number(0.01, 1000.0)
            .slider(&[2.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0, 60.0, 80.0]),
        key("transmission", "", "transmission", "impedance").menu(Transmission::NAMES).primary(true),
        key("excitation", "", "excitation", "source").menu(ExcitationName::NAMES).primary(true),
        key("angle", "", "wave-angle", "0")
            .number(-360.0, 360.0)
            .slider(&[0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0]),
        key("source", "", "wave-source", "0.37,0.62").format(PLACES),
    ],
    many::PARTITION,
    &[
        Key { default: "1/64", ..many::CELL_SIZE },
        // Without an overlap, the weights D would mix the two sides of a border before any data have crossed it.
        OVERLAP.whole(1.0, 256.0),
        Key { default: "gmres", ..many::KRYLOV[0] },
        many::BLOCK_JACOBI[0].primary(false),
        OPTIONAL_MEDIUM.primary(false),
        CELL,
        SEED,
        PERIOD,
        // Paint slows the wave by default, and so makes a lens or a waveguide.
        key("contrast", "", "paint-contrast", "0.5")
            .number(1e-6, 1e6)
            .or("auto")
            .slider(&[0.25, 0.5, 0.75, 1.0, 2.0, 4.0, 100.0, 1e4]),
        PAINT,
        TABLE,
        tolerance("tolerance-residual", "1e-6"),
        Key { default: "", ..LOAD },
        COEFFICIENT,
        DOMAIN,
        WIDTH,
        MESH_FILE,
        SEAMS,
        REFLECTING_SIDES,
    ],
];

#[derive(Clone)]
pub struct Settings {
    /// The domain, the medium, the grid, the subdomains and the iteration.
    pub subdomains: many::Settings,
    pub k: f64,
    pub transmission: Transmission,
    pub excitation: Excitation,
}

impl Settings {
    pub fn problem(&self) -> &GridProblem {
        &self.subdomains.problem
    }

    pub fn domain(&self) -> &StatedDomain {
        &self.problem().stated.domain
    }

    pub fn coarse(&self) -> CoarseSpace {
        self.subdomains.coarse.unwrap_or(CoarseSpace::None)
    }

    /// The places of the sources. There are none if something else drives the wave.
    pub fn sources(&self) -> &[Point] {
        if let Excitation::Sources(places) = &self.excitation { places } else { &[] }
    }

    /// Whether every side reflects.
    pub fn is_closed(&self) -> bool {
        !self.domain().neumann.is_empty() && self.domain().free_sides().fixed.is_empty()
    }

    /// A plane wave solves the problem if a is constant and the wave runs along every reflecting side.
    pub fn has_exact_solution(&self) -> bool {
        let Excitation::PlaneWave(direction) = self.excitation else { return false };
        let runs_along = |[from, to]: &[Point; 2]| (to - from).normalize().perp(&direction).abs() < 1e-12;
        self.problem().stated.is_uniform() && self.domain().free_sides().free.iter().all(runs_along)
    }

    /// The same problem on a grid with so many cells to a unit of length.
    pub fn with_cells(&self, cells: usize) -> Self {
        let (mut settings, problem) = (self.clone(), self.problem());
        settings.subdomains.problem =
            GridProblem { h: problem.h * problem.cells as f64 / cells as f64, cells, ..problem.clone() };
        settings
    }

    pub fn helmholtz(&self, cache: &Cache) -> Result<Rc<Helmholtz>> {
        cache.get("helmholtz", (self.problem().clone(), self.k), || {
            Ok(Helmholtz::new(self.problem().model(cache)?, self.k, &self.domain().free_sides()))
        })
    }

    /// The factors do not depend on the sources or the plane wave, and so stay in the cache while those change.
    pub fn build(&self, cache: &Cache) -> Result<WaveSchwarz> {
        let Self { ref subdomains, k, transmission, .. } = *self;
        let key = (
            self.problem().clone(),
            k,
            subdomains.layout().clone(),
            subdomains.overlap,
            transmission,
            self.coarse(),
        );
        let schwarz = cache.get("local-problems", key, || {
            let helmholtz = self.helmholtz(cache)?;
            let decomposition = subdomains.decomposition(&helmholtz.model, cache)?;
            RestrictedSchwarz::new(helmholtz, decomposition, transmission, self.coarse())
        })?;
        let (excitation, is_exact) = (self.excitation.clone(), self.has_exact_solution());
        Ok(WaveSchwarz::new(schwarz, excitation, is_exact, subdomains.krylov, subdomains.stopping))
    }
}

pub fn settings(of: &impl Keyed) -> Settings {
    let (keys, mut subdomains) = (of.values(), many::settings(of));
    let excitation = match keys.choice("excitation") {
        ExcitationName::Source => {
            Excitation::Sources(keys.numbers("source").chunks(2).map(|xy| point(xy[0], xy[1])).collect())
        }
        ExcitationName::Plane => {
            let (sin, cos) = keys.number("angle").to_radians().sin_cos();
            Excitation::PlaneWave(point(cos, sin))
        }
        ExcitationName::Load => Excitation::Load,
    };
    if keys.optional_formula("f").is_none() {
        subdomains.problem.stated.load = Rc::new(Formula::of_number(0.0));
    }
    Settings { subdomains, k: keys.number("k"), transmission: keys.choice("transmission"), excitation }
}
