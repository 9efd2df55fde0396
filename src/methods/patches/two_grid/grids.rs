//! Both grids, with their intersection and their operators.

use std::cell::OnceCell;
use std::rc::Rc;

use serde::Serialize;

use super::{Discretisation, GlobalGrid, Indicator, Interface, Reference, SingleGridSolution};
use crate::fem::{Degree, Dirichlet, Jet, Lagrange, Space, five_point};
use crate::linalg::Vector;
use crate::mesh::{Frame, Nest, Partition, Patch, Piece, Point, Triangle};
use crate::methods::{Cache, MAX_UNKNOWNS, once};
use crate::problem::{Jump, Problem, find_jump};
use crate::words::{grouped, say};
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
    pub coarse: Rc<GlobalGrid>,
    pub nest: Nest,
    /// On all the patches.
    pub fine: Lagrange,
    pub on_domain: Rc<Dirichlet>,
    /// For each level of patches, with the nodes numbered as in `fine`.
    pub on_patches: Vec<Rc<Dirichlet>>,
    pub partition: Partition,
    /// For each coarse triangle, whether it lies wholly in a patch. Their union is Λ_H.
    pub covered: Vec<bool>,
    pub interface: Interface,
    /// What does not depend on the patches, and so stays valid when they move.
    pub(super) shared: Rc<Cache>,
    reference: OnceCell<Rc<SingleGridSolution>>,
    indicator: OnceCell<Rc<Indicator>>,
    exact_values: OnceCell<[Vector; 2]>,
}

/// Those of one level.
fn free_nodes(fine: &Lagrange, nest: &Nest, level: usize) -> Vec<usize> {
    let mut is_own = vec![nest.depth() == 1; fine.len()];
    for t in nest.triangles_of(level).take_while(|_| nest.depth() > 1) {
        fine.nodes_of(t).for_each(|&node| is_own[node] = true);
    }
    (0..fine.len()).filter(|&node| is_own[node] && !fine.on_boundary[node]).collect()
}

/// Which nodes are fixed, in brief.
fn fixed_runs(space: &Lagrange) -> Vec<(bool, usize)> {
    space.on_boundary.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
}

/// A positive number to about twelve digits, so that round-off does not tell two keys apart.
fn rounded(x: f64) -> u64 {
    (x.to_bits() + (1 << 11)) >> 12
}

fn is_covered(shape: &Triangle, patches: &[Frame], tolerance: f64) -> bool {
    patches.iter().any(|patch| shape.0.iter().all(|&p| patch.contains(p, tolerance)))
}

impl Grids {
    pub fn new(mut discretisation: Discretisation, cache: &Cache) -> Result<Self> {
        // Finding where typed formulas vary quickly takes time, so an equal problem from an earlier run is reused.
        let problem =
            cache.get("problem", discretisation.problem.clone(), || Ok(discretisation.problem.clone()))?;
        if problem.check_values().is_ok() {
            discretisation.problem = Rc::clone(&problem);
        }
        let (domain, solver, [coarse_degree, fine_degree]) =
            (&discretisation.coarse.domain, discretisation.solver, discretisation.degrees);
        let coarse = cache.get("coarse-grid", (discretisation.coarse.clone(), coarse_degree), || {
            GlobalGrid::new(&discretisation.coarse, coarse_degree)
        })?;
        let ((nest, fine), mesh) = (discretisation.fine_space(), &coarse.space.mesh);
        let partition = Partition::new(mesh, &coarse.locator, &fine.mesh, &nest);
        let on_level =
            |space: &Lagrange, level: usize, parts: &mut dyn Iterator<Item = (usize, Triangle)>| {
                discretisation.operator(space, free_nodes(&fine, &nest, level), parts).map(Rc::new)
            };
        let (on_domain, on_patches) = if discretisation.problem.is_laplace() {
            // In the plane the Laplacian's matrix depends on the cells' shape, not on their size, place or direction.
            let shape = |patch: &Patch| {
                let cut = discretisation.notch_under(patch).map(|_| patch.frame.rect);
                (patch.cells, patch.level, rounded(patch.spacing()[0] / patch.spacing()[1]), cut)
            };
            let shapes: Vec<_> = discretisation.patches.iter().map(shape).collect();
            let fixed = (!discretisation.coarse.free.is_empty()).then(|| fixed_runs(&fine));
            let on_patches = || {
                if let (Some(&[lattice]), Degree::P1) =
                    (discretisation.clamped_patches().as_deref(), fine_degree)
                {
                    return Ok(vec![Rc::new(five_point(lattice, fine.interior(), solver)?)]);
                }
                // Turned coordinates would leave round-off where the matrix has zeros.
                let upright = nest.upright_mesh().map(|mesh| Lagrange::new(mesh, fine_degree));
                let space = upright.as_ref().unwrap_or(&fine);
                let operator = |level| {
                    on_level(space, level, &mut nest.triangles_of(level).map(|t| (t, space.mesh.triangle(t))))
                };
                (1..=nest.depth()).map(operator).collect::<Result<Vec<_>>>()
            };
            (
                cache.get("coarse", (discretisation.coarse.clone(), coarse_degree, solver), || {
                    discretisation.whole_operator(
                        &coarse.space,
                        &discretisation.coarse,
                        mesh.shapes().enumerate(),
                    )
                })?,
                cache.get("fine", (shapes, fixed, fine_degree, solver), on_patches)?.to_vec(),
            )
        } else {
            // All blocks share their quadrature points, or the system that they make up could be indefinite.
            let pieces = || partition.pieces([mesh, &fine.mesh]);
            let parts = pieces().map(|piece| (piece.coarse, piece.shape));
            let operator = |level: usize| {
                let part =
                    |piece: Piece| Some((partition.fine_triangles(&piece).nth(level - 1)?, piece.shape));
                on_level(&fine, level, &mut pieces().filter_map(part))
            };
            (
                Rc::new(discretisation.whole_operator(&coarse.space, &discretisation.coarse, parts)?),
                (1..=nest.depth()).map(operator).collect::<Result<_>>()?,
            )
        };
        let outermost = nest.children(None);
        let mut covered = vec![true; mesh.triangles.len()];
        partition.untouched().for_each(|t| covered[t] = false);
        for (t, covered) in covered.iter_mut().enumerate().filter(|(_, covered)| **covered) {
            *covered = is_covered(&mesh.triangle(t), &outermost, domain.tolerance());
        }
        let interface = Interface::new(&nest, domain, &partition, &coarse, &fine.mesh);
        let (shared, (reference, indicator, exact_values)) =
            (cache.get("shared", (), || Ok(Cache::default()))?, Default::default());
        Ok(Self {
            discretisation,
            coarse,
            fine,
            on_domain,
            nest,
            on_patches,
            partition,
            covered,
            interface,
            shared,
            reference,
            indicator,
            exact_values,
        })
    }

    pub fn reference(&self) -> Result<&SingleGridSolution> {
        let (Discretisation { problem, quadrature, .. }, reference) =
            (&self.discretisation, Reference::of(&self.discretisation));
        if !reference.is_possible() {
            let unknowns = grouped(reference.unknowns());
            return Err(Error::new(say!("failure.large-reference", unknowns, most = grouped(MAX_UNKNOWNS))));
        }
        let build = || {
            let inputs = (reference.grid.clone(), reference.degree, problem.clone(), *quadrature);
            self.shared.get("reference", inputs, || {
                SingleGridSolution::new(&reference.grid, reference.degree, &self.discretisation)
            })
        };
        Ok(once(&self.reference, build)?)
    }

    /// Whether the reference solution stands in for an unknown exact one, on a grid that does not resolve the coefficient.
    pub fn has_unresolved_reference(&self) -> Result<bool> {
        let (problem, reference) = (&self.discretisation.problem, Reference::of(&self.discretisation));
        if problem.has_exact_solution() || problem.is_laplace() || !reference.is_possible() {
            return Ok(false);
        }
        let inputs = (reference.grid.clone(), reference.degree, problem.clone());
        Ok(!*self.shared.get("resolves", inputs, || reference.resolves(&**problem))?)
    }

    pub fn indicator(&self) -> Result<&Indicator> {
        let Discretisation { problem, coarse, quadrature, .. } = &self.discretisation;
        let grid = (coarse.domain.clone(), coarse.cells, coarse.outlines.is_some(), coarse.free.clone());
        let inputs = (grid, problem.clone(), *quadrature);
        Ok(once(&self.indicator, || {
            self.shared.get("indicator", inputs, || Indicator::new(&self.discretisation))
        })?)
    }

    /// The exact solution at the coarse and at the fine nodes.
    pub fn exact_values(&self) -> &[Vector; 2] {
        let at_nodes = |space: &Lagrange| {
            let (nodes, mut values) =
                (Vec::from_iter((0..space.len()).map(|i| space.node(i))), Vector::zeros(space.len()));
            self.problem().values(&nodes, values.as_mut_slice());
            values
        };
        self.exact_values.get_or_init(|| [&self.coarse.space, &self.fine].map(at_nodes))
    }

    /// A place that shows that the given u does not solve the problem.
    pub fn jump(&self) -> Result<Option<Jump>> {
        let (problem, domain) = (&self.discretisation.problem, &self.discretisation.coarse.domain);
        let search = || {
            Ok((problem.has_exact_solution() && !problem.is_smooth())
                .then(|| find_jump(&**problem, domain))
                .flatten())
        };
        self.shared.get("jump", (problem.clone(), domain.clone()), search).map(|jump| *jump)
    }

    /// Lines closer than this count as the same line.
    pub fn tolerance(&self) -> f64 {
        self.interface.tolerance
    }

    pub fn problem(&self) -> &dyn Problem {
        &*self.discretisation.problem
    }

    pub fn unknowns(&self) -> usize {
        self.on_domain.free.len() + self.on_patches.iter().map(|level| level.free.len()).sum::<usize>()
    }

    /// The operator on the outermost patches, which without nesting are all.
    pub fn on_patch(&self) -> &Rc<Dirichlet> {
        &self.on_patches[0]
    }

    /// For each fine triangle, whether it lies wholly in a patch of the next level.
    pub fn covered_fine(&self) -> Vec<bool> {
        let of_patch = |(patch, span): (usize, &std::ops::Range<usize>)| {
            let children = self.nest.children(Some(patch));
            span.clone().map(move |t| is_covered(&self.fine.mesh.triangle(t), &children, self.tolerance()))
        };
        self.nest.spans.iter().enumerate().flat_map(of_patch).collect()
    }

    /// At a point, the sum of the fine parts of the levels below `end`.
    pub fn fine_part_at(&self, values: &Vector, p: Point, end: usize) -> Jet {
        let parts = self.nest.triangles_at(p, end).map(|t| self.fine.element(t).evaluate(values, p));
        parts.fold(Jet::default(), |sum, part| sum + part)
    }

    #[inline(always)]
    pub fn piece(&self, number: usize) -> Piece {
        self.partition.piece(number, [&self.coarse.space.mesh, &self.fine.mesh])
    }

    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Piece> + '_ {
        self.partition.pieces([&self.coarse.space.mesh, &self.fine.mesh])
    }

    /// Those under a patch.
    pub fn inner_pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.partition.inner().map(|number| self.piece(number))
    }

    pub fn nesting(&self) -> Nesting {
        let is_solid = |piece: &Piece| piece.shape.area() > self.tolerance() * piece.shape.diameter();
        let is_nested = self.discretisation.is_nested();
        let covered_fine = if is_nested { self.covered_fine() } else { Vec::new() };
        let is_cut = |&number: &usize| {
            !self.covered[self.partition.coarse_triangle(number)]
                || is_nested && self.partition.outer_triangles(&self.piece(number)).any(|t| !covered_fine[t])
        };
        let sticks_out = |piece: &Piece| {
            let mut outer = self.coarse.space.mesh.triangle(piece.coarse);
            self.partition.fine_triangles(piece).map(|t| self.fine.mesh.triangle(t)).any(|inner| {
                let outer = std::mem::replace(&mut outer, inner);
                inner.0.iter().any(|&p| outer.depth(p) <= -1e-8)
            })
        };
        let may_stick_out = |piece: &Piece| !piece.is_whole || is_nested;
        if self.partition.inner().filter(is_cut).any(|number| is_solid(&self.piece(number))) {
            Nesting::Neither
        } else if self.inner_pieces().filter(may_stick_out).filter(is_solid).any(|piece| sticks_out(&piece)) {
            Nesting::Conforming
        } else {
            Nesting::Nested
        }
    }
}
