//! What the multiplier method and the patch iterators share: a coarse grid on Ω, a fine grid on the patches,
//! and functions that have a part on each.

mod composite;
mod errors;
mod indicator;
mod interface;
mod level;
mod loads;
mod reference;

use std::cell::OnceCell;
use std::rc::Rc;

use serde::Serialize;

pub use composite::Composite;
pub use indicator::Indicator;
pub use interface::{Interface, Segment, Side};
pub use level::{Level, Plain};
pub use loads::Loads;
pub use reference::Reference;

use super::{Cache, Iterate, MAX_UNKNOWNS, once};
use crate::fem::assembly::Assembler;
use crate::fem::{Degree, Dirichlet, Lagrange, LagrangeElement, Space};
use crate::linalg::{Matrix, SolverKind};
use crate::mesh::{CoarseGrid, Lattice, Mesh, Piece, Rect, Triangle, partition};
use crate::problem::{Jump, Problem, Quadrature, find_jump};
use crate::words::say;
use crate::{Error, Result};

/// How a stopping rule measures a function.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gauge {
    Exact,
    /// By its values at the nodes, as the counts of both papers on patches imply.
    Nodal,
}

/// What lets the methods on two grids be compared with each other.
pub trait TwoGrid {
    fn grids(&self) -> &Grids;

    fn composite<'a>(&'a self, iterate: &'a Iterate) -> Composite<'a>;

    /// Sparse systems solved so far.
    fn solves(&self) -> usize;
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub problem: Rc<dyn Problem>,
    pub coarse: CoarseGrid,
    /// Disjoint, and inside the domain.
    pub patches: Vec<Lattice>,
    /// H/h, which sizes the reference grid where there is no patch.
    pub ratio: f64,
    /// On the coarse grid and on the fine one.
    pub degrees: [Degree; 2],
    pub quadrature: Quadrature,
    pub solver: SolverKind,
}

impl Settings {
    /// The shortest side of a cell.
    pub fn finest(&self) -> f64 {
        self.patches.iter().flat_map(Lattice::spacing).fold(self.coarse.spacing(), f64::min)
    }

    /// Whether the L-shape's notch takes triangles from a patch, and stretches the rest.
    fn is_notched(&self) -> bool {
        self.patches.iter().any(|patch| self.coarse.domain.notch_under(&patch.rect).is_some())
    }

    /// Whether both grids have P1 elements.
    pub fn is_linear(&self) -> bool {
        self.degrees == [Degree::P1; 2]
    }

    fn fine_space(&self) -> Lagrange {
        let mut mesh = Mesh::default();
        self.patches.iter().for_each(|patch| mesh.append(self.coarse.domain.patch_mesh(patch)));
        if self.degrees[1] == Degree::P1 && !self.is_notched() {
            Lagrange::with_boundary(mesh, self.patches.iter().flat_map(Lattice::on_outline).collect())
        } else {
            Lagrange::new(mesh, self.degrees[1])
        }
    }

    /// A uniform grid with cells of the patches' finest size over all of Ω.
    pub fn uniform_grid(&self) -> CoarseGrid {
        let finest = |axis: usize| self.patches.iter().map(|patch| patch.spacing()[axis]).reduce(f64::min);
        CoarseGrid::plain(
            self.coarse.domain.clone(),
            [0, 1].map(|axis| finest(axis).unwrap_or(self.coarse.spacing() / self.ratio)),
        )
    }
}

/// How the fine grid lies on the coarse one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Nesting {
    /// The patch is a union of coarse triangles, and each of those a union of fine ones.
    Nested,
    /// The patch is a union of coarse triangles.
    Conforming,
    /// The patch's outline cuts coarse triangles.
    Neither,
}

pub struct Grids {
    pub settings: Settings,
    pub coarse: Rc<Level>,
    pub fine: Lagrange,
    pub on_domain: Rc<Dirichlet>,
    pub on_patch: Rc<Dirichlet>,
    pub pieces: Vec<Piece>,
    /// For each coarse triangle, whether it lies wholly in a patch. Their union is Λ_H.
    pub covered: Vec<bool>,
    pub interface: Interface,
    /// Holds what does not depend on the patches, for the grids that come after these.
    shared: Rc<Cache>,
    reference: OnceCell<Rc<Plain>>,
    indicator: OnceCell<Rc<Indicator>>,
}

impl Grids {
    pub fn new(mut settings: Settings, cache: &Cache) -> Result<Self> {
        // An equal problem from an earlier run may already have surveyed itself.
        let problem = cache.get("problem", &settings.problem, || Ok(settings.problem.clone()))?;
        if problem.verdict().is_ok() {
            settings.problem = Rc::clone(&problem);
        }
        let (domain, solver, [coarse_degree, fine_degree]) =
            (&settings.coarse.domain, settings.solver, settings.degrees);
        let coarse = cache.get("coarse-grid", (&settings.coarse, coarse_degree), || {
            Level::new(&settings.coarse, coarse_degree)
        })?;
        let (fine, mesh) = (settings.fine_space(), &coarse.space.mesh);
        let rects: Vec<Rect> = settings.patches.iter().map(|patch| patch.rect).collect();
        let pieces = partition(mesh, &coarse.locator, &fine.mesh, &rects);

        let (on_domain, on_patch) = if settings.problem.is_laplace() {
            let whole = |space: &Lagrange| settings.operator(space, space.mesh.shapes().enumerate());
            // In the plane the Laplacian's matrix depends on the cells' shape, not on their size or place.
            let shape = |patch: &Lattice| {
                let cut = domain.notch_under(&patch.rect).map(|_| patch.rect);
                (patch.cells, format!("{:.12e}", patch.spacing()[0] / patch.spacing()[1]), cut)
            };
            let shapes: Vec<_> = settings.patches.iter().map(shape).collect();
            (
                cache.get("coarse", (&settings.coarse, coarse_degree, solver), || whole(&coarse.space))?,
                cache.get("fine", (shapes, fine_degree, solver), || whole(&fine))?,
            )
        } else {
            // All blocks share their quadrature points, or the system that they make up could be indefinite.
            (
                Rc::new(
                    settings
                        .operator(&coarse.space, pieces.iter().map(|piece| (piece.coarse, piece.shape)))?,
                ),
                Rc::new(
                    settings.operator(
                        &fine,
                        pieces.iter().filter_map(|piece| Some((piece.fine?, piece.shape))),
                    )?,
                ),
            )
        };
        let touch = domain.touch();
        let is_covered =
            |shape: Triangle| rects.iter().any(|r| shape.0.iter().all(|&p| r.grown(touch).contains(p)));
        let covered = mesh.shapes().map(is_covered).collect();
        let interface = Interface::new(&rects, domain, &pieces, &coarse);
        let (shared, (reference, indicator)) =
            (cache.get("shared", (), || Ok(Cache::default()))?, Default::default());
        Ok(Self {
            settings,
            coarse,
            fine,
            on_domain,
            on_patch,
            pieces,
            covered,
            interface,
            shared,
            reference,
            indicator,
        })
    }

    pub fn reference(&self) -> Result<&Plain> {
        let (Settings { problem, quadrature, solver, .. }, reference) =
            (&self.settings, Reference::of(&self.settings));
        if reference.unknowns() > MAX_UNKNOWNS {
            let unknowns = reference.unknowns().round();
            return Err(Error::new(say!("failure.large-reference", unknowns, most = MAX_UNKNOWNS)));
        }
        let build = || {
            let inputs = (&reference.grid, reference.degree, problem, quadrature, solver);
            self.shared
                .get("reference", inputs, || Plain::new(&reference.grid, reference.degree, &self.settings))
        };
        Ok(once(&self.reference, build)?)
    }

    pub fn indicator(&self) -> Result<&Indicator> {
        let Settings { problem, coarse, quadrature, .. } = &self.settings;
        let inputs = (&coarse.domain, coarse.cells, coarse.outlines.is_some(), problem, quadrature);
        Ok(once(&self.indicator, || self.shared.get("indicator", inputs, || Indicator::new(&self.settings)))?)
    }

    /// A place that shows that the given u does not solve the problem.
    pub fn jump(&self) -> Result<Option<Jump>> {
        let (problem, domain) = (&self.settings.problem, &self.settings.coarse.domain);
        let search = || {
            Ok((problem.is_solved() && !problem.is_smooth()).then(|| find_jump(&**problem, domain)).flatten())
        };
        self.shared.get("jump", (problem, domain), search).map(|jump| *jump)
    }

    /// Lines closer than this count as the same line.
    pub fn touch(&self) -> f64 {
        self.interface.touch
    }

    pub fn problem(&self) -> &dyn Problem {
        &*self.settings.problem
    }

    pub fn unknowns(&self) -> usize {
        self.on_domain.free.len() + self.on_patch.free.len()
    }

    /// The coarse and, under a patch, the fine element that hold a piece.
    pub fn elements(&self, piece: &Piece) -> (LagrangeElement, Option<LagrangeElement>) {
        (self.coarse.space.element(piece.coarse), piece.fine.map(|t| self.fine.element(t)))
    }

    /// The mixed terms a(φ_H, φ_h), with a row for each coarse node and a column for each fine one.
    /// Pieces in coarse triangles that are not `wanted` are left out.
    pub fn coupling(&self, wanted: impl Fn(usize) -> bool) -> Matrix {
        let mut assembler = Assembler::mixed(self.coarse.space.len(), self.fine.len());
        for piece in self.pieces.iter().filter(|piece| piece.fine.is_some() && wanted(piece.coarse)) {
            if let (coarse, Some(fine)) = self.elements(piece) {
                self.settings.add_form(&mut assembler, &coarse, &fine, &piece.shape);
            }
        }
        assembler.finish()
    }

    pub fn nesting(&self) -> Nesting {
        let is_solid = |piece: &Piece| piece.shape.area() > self.touch() * piece.shape.diameter();
        let inside = || self.pieces.iter().filter_map(|piece| Some((piece, piece.fine?)));
        let is_nested = |(piece, fine): (&Piece, usize)| {
            let holds = |&p| self.coarse.space.mesh.triangle(piece.coarse).depth(p) > -1e-8;
            piece.is_whole || !is_solid(piece) || self.fine.mesh.triangle(fine).0.iter().all(holds)
        };
        if inside().any(|(piece, _)| !self.covered[piece.coarse] && is_solid(piece)) {
            Nesting::Neither
        } else if inside().all(is_nested) {
            Nesting::Nested
        } else {
            Nesting::Conforming
        }
    }
}
