//! Both grids, with their intersection and their operators.

use std::cell::OnceCell;
use std::rc::Rc;

use serde::Serialize;

use super::{Discretisation, Indicator, Interface, Level, Plain, Reference};
use crate::fem::assembly::Assembler;
use crate::fem::{Dirichlet, Lagrange, LagrangeElement, Space};
use crate::linalg::Matrix;
use crate::mesh::{Lattice, Piece, Rect, Triangle, partition};
use crate::methods::{Cache, MAX_UNKNOWNS, once};
use crate::problem::{Jump, Problem, find_jump};
use crate::words::say;
use crate::{Error, Result};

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
    pub discretisation: Discretisation,
    pub coarse: Rc<Level>,
    pub fine: Lagrange,
    pub on_domain: Rc<Dirichlet>,
    pub on_patch: Rc<Dirichlet>,
    pub pieces: Vec<Piece>,
    /// For each coarse triangle, whether it lies wholly in a patch. Their union is Λ_H.
    pub covered: Vec<bool>,
    pub interface: Interface,
    /// What does not depend on the patches, and so stays valid when they move.
    pub(super) shared: Rc<Cache>,
    reference: OnceCell<Rc<Plain>>,
    indicator: OnceCell<Rc<Indicator>>,
}

impl Grids {
    pub fn new(mut discretisation: Discretisation, cache: &Cache) -> Result<Self> {
        // Finding where typed formulas vary quickly takes time, so an equal problem from an earlier run is reused.
        let problem = cache.get("problem", &discretisation.problem, || Ok(discretisation.problem.clone()))?;
        if problem.check_values().is_ok() {
            discretisation.problem = Rc::clone(&problem);
        }
        let (domain, solver, [coarse_degree, fine_degree]) =
            (&discretisation.coarse.domain, discretisation.solver, discretisation.degrees);
        let coarse = cache.get("coarse-grid", (&discretisation.coarse, coarse_degree), || {
            Level::new(&discretisation.coarse, coarse_degree)
        })?;
        let (fine, mesh) = (discretisation.fine_space(), &coarse.space.mesh);
        let rects: Vec<Rect> = discretisation.patches.iter().map(|patch| patch.rect).collect();
        let pieces = partition(mesh, &coarse.locator, &fine.mesh, &rects);

        let (on_domain, on_patch) = if discretisation.problem.is_laplace() {
            let whole = |space: &Lagrange| discretisation.operator(space, space.mesh.shapes().enumerate());
            // In the plane the Laplacian's matrix depends on the cells' shape, not on their size or place.
            let shape = |patch: &Lattice| {
                let cut = domain.notch_under(&patch.rect).map(|_| patch.rect);
                (patch.cells, format!("{:.12e}", patch.spacing()[0] / patch.spacing()[1]), cut)
            };
            let shapes: Vec<_> = discretisation.patches.iter().map(shape).collect();
            (
                cache.get("coarse", (&discretisation.coarse, coarse_degree, solver), || {
                    whole(&coarse.space)
                })?,
                cache.get("fine", (shapes, fine_degree, solver), || whole(&fine))?,
            )
        } else {
            // All blocks share their quadrature points, or the system that they make up could be indefinite.
            (
                Rc::new(
                    discretisation
                        .operator(&coarse.space, pieces.iter().map(|piece| (piece.coarse, piece.shape)))?,
                ),
                Rc::new(
                    discretisation.operator(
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
            discretisation,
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
        let (Discretisation { problem, quadrature, solver, .. }, reference) =
            (&self.discretisation, Reference::of(&self.discretisation));
        if reference.unknowns() > MAX_UNKNOWNS {
            let unknowns = reference.unknowns().round();
            return Err(Error::new(say!("failure.large-reference", unknowns, most = MAX_UNKNOWNS)));
        }
        let build = || {
            let inputs = (&reference.grid, reference.degree, problem, quadrature, solver);
            self.shared.get("reference", inputs, || {
                Plain::new(&reference.grid, reference.degree, &self.discretisation)
            })
        };
        Ok(once(&self.reference, build)?)
    }

    pub fn indicator(&self) -> Result<&Indicator> {
        let Discretisation { problem, coarse, quadrature, .. } = &self.discretisation;
        let inputs = (&coarse.domain, coarse.cells, coarse.outlines.is_some(), problem, quadrature);
        Ok(once(&self.indicator, || {
            self.shared.get("indicator", inputs, || Indicator::new(&self.discretisation))
        })?)
    }

    /// A place that shows that the given u does not solve the problem.
    pub fn jump(&self) -> Result<Option<Jump>> {
        let (problem, domain) = (&self.discretisation.problem, &self.discretisation.coarse.domain);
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
        &*self.discretisation.problem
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
                self.discretisation.add_form(&mut assembler, &coarse, &fine, &piece.shape);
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
