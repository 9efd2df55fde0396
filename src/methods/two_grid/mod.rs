//! What the multiplier method and the patch iterators share: a coarse grid on Ω, a fine grid on the patches,
//! and functions that have a part on each.

mod composite;
mod errors;
mod interface;

use std::rc::Rc;

use serde::Serialize;

pub use composite::{Composite, Shown, quantities};
pub use interface::{Interface, Segment};

use super::{Cache, Iterate};
use crate::Result;
use crate::fem::assembly::{Assembler, stiffness};
use crate::fem::{Degree, Dirichlet, Element, Space};
use crate::linalg::{Matrix, SolverKind, Vector, submatrix};
use crate::mesh::{Lattice, Locator, Mesh, Piece, Rect, TOUCH, Triangle, delaunay, partition};
use crate::problem::{Problem, Quadrature};

pub const MATRICES: [&str; 3] = ["coarse stiffness", "fine stiffness", "mixed terms"];

/// What lets the methods on two grids be compared with each other.
pub trait TwoGrid {
    fn grids(&self) -> &Grids;

    fn composite<'a>(&'a self, iterate: &'a Iterate) -> Composite<'a>;

    /// Sparse systems solved so far.
    fn solves(&self) -> usize;
}

#[derive(Debug, Clone, PartialEq)]
pub enum CoarseGrid {
    Structured(Lattice),
    /// Unstructured, with edges along each of `outlines`.
    Delaunay {
        domain: Rect,
        spacing: f64,
        outlines: Vec<Rect>,
    },
}

impl CoarseGrid {
    pub fn domain(&self) -> Rect {
        match self {
            Self::Structured(lattice) => lattice.rect,
            Self::Delaunay { domain, .. } => *domain,
        }
    }

    /// H.
    pub fn spacing(&self) -> f64 {
        match self {
            Self::Structured(lattice) => lattice.spacing()[0],
            Self::Delaunay { spacing, .. } => *spacing,
        }
    }

    fn mesh(&self) -> Mesh {
        match self {
            Self::Structured(lattice) => Mesh::structured(&[*lattice]),
            Self::Delaunay { domain, spacing, outlines } => delaunay(domain, *spacing, outlines),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Settings {
    pub problem: Rc<dyn Problem>,
    pub coarse: CoarseGrid,
    /// Disjoint, and inside the domain.
    pub patches: Vec<Lattice>,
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

    /// The uniform grid of the reference solution: cells of the patches' finest size over all of Ω.
    pub fn reference_lattice(&self) -> Lattice {
        let rect = self.coarse.domain();
        let cells = |axis: usize, length: f64| {
            let finest = self.patches.iter().map(|patch| patch.spacing()[axis]).fold(length, f64::min);
            (length / finest).round() as usize
        };
        Lattice { rect, cells: [cells(0, rect.width()), cells(1, rect.height())] }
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

/// A grid over all of Ω with its Laplacian.
pub struct Level {
    pub space: Space,
    pub locator: Locator,
    pub laplace: Dirichlet,
}

impl Level {
    fn new(mesh: Mesh, degree: Degree, solver: SolverKind) -> Result<Self> {
        let (locator, space) = (Locator::new(&mesh), Space::new(mesh, degree));
        Ok(Self { laplace: laplace(&space, solver)?, locator, space })
    }
}

fn laplace(space: &Space, solver: SolverKind) -> Result<Dirichlet> {
    Ok(Dirichlet::new(stiffness(space, 0..space.mesh.triangles.len()), space.interior(), solver)?)
}

/// ∫ f φ for the basis functions of both grids, all from the same quadrature points.
pub struct Loads {
    /// Coarse basis functions, over Ω less the patches.
    pub outside: Vector,
    /// Coarse basis functions, over the patches.
    pub inside: Vector,
    pub fine: Vector,
}

pub struct Grids {
    pub settings: Settings,
    pub coarse: Rc<Level>,
    pub fine: Space,
    pub on_patch: Rc<Dirichlet>,
    pub pieces: Vec<Piece>,
    /// For each coarse triangle, whether it lies wholly in a patch. Their union is Λ_H.
    pub covered: Vec<bool>,
    pub interface: Interface,
}

impl Grids {
    pub fn new(settings: Settings, cache: &Cache) -> Result<Self> {
        let (solver, [coarse_degree, fine_degree]) = (settings.solver, settings.degrees);
        let coarse = cache.get("coarse", (&settings.coarse, coarse_degree, solver), || {
            Level::new(settings.coarse.mesh(), coarse_degree, solver)
        })?;
        let fine = Space::new(Mesh::structured(&settings.patches), fine_degree);
        // In the plane the Laplacian's matrix depends on the cells' shape, not on their size or place.
        let shape =
            |patch: &Lattice| (patch.cells, format!("{:.12e}", patch.spacing()[0] / patch.spacing()[1]));
        let shapes: Vec<_> = settings.patches.iter().map(shape).collect();
        let on_patch = cache.get("fine", (shapes, fine_degree, solver), || laplace(&fine, solver))?;

        let rects: Vec<Rect> = settings.patches.iter().map(|patch| patch.rect).collect();
        let mesh = &coarse.space.mesh;
        let pieces = partition(mesh, &coarse.locator, &fine.mesh, &rects);
        let is_covered =
            |t| rects.iter().any(|r| mesh.triangle(t).0.iter().all(|&p| r.grown(TOUCH).contains(p)));
        let covered = (0..mesh.triangles.len()).map(is_covered).collect();
        let interface = Interface::new(&rects, &settings.coarse.domain(), &pieces, &coarse);
        Ok(Self { settings, coarse, fine, on_patch, pieces, covered, interface })
    }

    pub fn problem(&self) -> &dyn Problem {
        &*self.settings.problem
    }

    pub fn unknowns(&self) -> usize {
        self.coarse.laplace.free.len() + self.on_patch.free.len()
    }

    /// The coarse and, under a patch, the fine element that hold a piece.
    pub fn elements(&self, piece: &Piece) -> (Element, Option<Element>) {
        (self.coarse.space.element(piece.coarse), piece.fine.map(|t| self.fine.element(t)))
    }

    /// The mixed terms a(φ_H, φ_h), with a row for each coarse node and a column for each fine one.
    pub fn coupling(&self) -> Matrix {
        let mut assembler = Assembler::new(&self.coarse.space, &self.fine);
        for piece in self.pieces.iter().filter(|piece| piece.fine.is_some()) {
            if let (coarse, Some(fine)) = self.elements(piece) {
                assembler.add_laplace(&coarse, &fine, &piece.shape);
            }
        }
        assembler.finish()
    }

    /// One of [`MATRICES`].
    pub fn matrix(&self, name: &str) -> Option<Matrix> {
        match name {
            "coarse stiffness" => Some(self.coarse.laplace.reduced()),
            "fine stiffness" => Some(self.on_patch.reduced()),
            "mixed terms" => {
                Some(submatrix(&self.coupling(), &self.coarse.laplace.free, &self.on_patch.free))
            }
            _ => None,
        }
    }

    pub fn loads(&self) -> Loads {
        let zero = Vector::zeros(self.coarse.space.len());
        let mut loads = Loads { outside: zero.clone(), inside: zero, fine: Vector::zeros(self.fine.len()) };
        for piece in &self.pieces {
            let (problem, shape) = (self.problem(), &piece.shape);
            match self.elements(piece) {
                (coarse, None) => self.add_load(problem, shape, [(&coarse, &mut loads.outside)]),
                (coarse, Some(fine)) => {
                    self.add_load(problem, shape, [(&coarse, &mut loads.inside), (&fine, &mut loads.fine)]);
                }
            }
        }
        loads
    }

    /// Adds ∫ f φ over `shape` to each load, for the basis functions of the element beside it.
    pub fn add_load<const N: usize>(
        &self,
        problem: &dyn Problem,
        shape: &Triangle,
        mut targets: [(&Element, &mut Vector); N],
    ) {
        self.settings.quadrature.over(shape, problem, |p, weight| {
            let mass = weight * problem.load(p);
            for (element, load) in &mut targets {
                element
                    .nodes()
                    .iter()
                    .zip(element.basis(p))
                    .for_each(|(&i, phi)| load[i] += mass * phi.value);
            }
        });
    }

    pub fn nesting(&self) -> Nesting {
        let mesh = &self.coarse.space.mesh;
        let inside =
            || self.pieces.iter().filter_map(|piece| Some((piece, self.fine.mesh.triangle(piece.fine?))));
        let is_sliver = |shape: &Triangle| shape.area() <= TOUCH * shape.diameter();
        let solid = || inside().filter(|(piece, _)| !is_sliver(&piece.shape));
        if solid().any(|(piece, _)| !self.covered[piece.coarse]) {
            Nesting::Neither
        } else if solid()
            .all(|(piece, fine)| fine.0.iter().all(|&p| mesh.triangle(piece.coarse).depth(p) > -1e-8))
        {
            Nesting::Nested
        } else {
            Nesting::Conforming
        }
    }
}
