//! The coarse space V_H on Ω and the fine space V_h on the patches, with a(·, ·) on each and between them.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Discretisation, GlobalGrid, Indicator, Interface, SingleGridSolution, reuse};
use crate::Result;
use crate::fem::{Dirichlet, Jet, Lagrange, Overlay, Space};
use crate::linalg::{Matrix, Symmetric, Vector, from_entries};
use crate::mesh::{Nest, Partition, Piece, Point};
use crate::methods::Cache;
use crate::problem::Problem;

pub struct Grids {
    pub discretisation: Discretisation,
    /// V_H.
    pub coarse: Rc<GlobalGrid>,
    pub nest: Nest,
    /// V_h, one space for all the patches. Their grids overlap where one patch holds another.
    pub fine: Lagrange,
    /// a(·, ·) on V_H, with its solver.
    pub on_domain: Rc<Dirichlet>,
    /// a(·, ·) on each level of patches, with its solver. The nodes are numbered as in `fine`.
    pub on_patches: Vec<Rc<Dirichlet>>,
    /// The intersection of all the grids.
    pub partition: Partition,
    /// For each coarse triangle, whether it lies wholly in a patch. The union of those that do is Λ_H.
    pub covered: Vec<bool>,
    pub interface: Interface,
    /// Results that do not depend on the patches, and so stay valid when they move.
    pub(super) shared: Rc<Cache>,
    pub(super) reference: OnceCell<Rc<SingleGridSolution>>,
    pub(super) indicator: OnceCell<Rc<Indicator>>,
    pub(super) exact_values: OnceCell<[Vector; 2]>,
}

impl Grids {
    pub fn new(mut discretisation: Discretisation, cache: &Cache) -> Result<Self> {
        reuse::problem(cache, &mut discretisation)?;
        let Discretisation { problem, coarse: grid, patches, degrees, solver, .. } = &discretisation;

        let coarse = reuse::coarse_grid(cache, &discretisation)?;
        let (nest, mesh) = Nest::new(&grid.domain, patches);
        let fine = Lagrange::on_patches(&nest, mesh, degrees[1], &grid.free);
        let partition = Partition::new(&coarse.space.mesh, &coarse.locator, &fine.mesh, &nest);

        let overlay = Overlay { coarse: &coarse.space, fine: &fine, nest: &nest, partition: &partition };
        let form = discretisation.form();
        let on_domain = reuse::coarse_problem(cache, &discretisation, || {
            let matrix = overlay.coarse_matrix(&form);
            problem.check_values()?;
            Ok(Dirichlet::on_space(&coarse.space, matrix, *solver)?)
        })?;
        let on_patches = reuse::patch_problems(cache, &discretisation, &fine, || {
            let matrices = overlay.level_matrices(&form);
            problem.check_values()?;
            let on_level =
                |(matrix, level)| Ok(Rc::new(Dirichlet::new(matrix, overlay.free_nodes(level), *solver)?));
            matrices.into_iter().zip(1..).map(on_level).collect()
        })?;

        Ok(Self {
            covered: partition.covered(&coarse.space.mesh, &nest),
            interface: Interface::new(&nest, &grid.domain, &partition, &coarse, &fine.mesh),
            shared: cache.get("shared", (), || Ok(Cache::default()))?,
            reference: OnceCell::new(),
            indicator: OnceCell::new(),
            exact_values: OnceCell::new(),
            discretisation,
            coarse,
            nest,
            fine,
            on_domain,
            on_patches,
            partition,
        })
    }

    /// Both spaces, for the assembler.
    pub(super) fn overlay(&self) -> Overlay<'_> {
        Overlay { coarse: &self.coarse.space, fine: &self.fine, nest: &self.nest, partition: &self.partition }
    }

    /// The mixed terms a(φ_H, φ_h) over the `wanted` coarse triangles, with a row for each coarse node.
    pub fn coupling(&self, wanted: impl Fn(usize) -> bool) -> Matrix {
        self.overlay().coupling(&self.discretisation.form(), &wanted)
    }

    /// a(φ_h, ψ_h) for all fine nodes: the levels' own matrices, and the terms between the levels.
    pub fn fine_matrix(&self) -> Symmetric {
        if let [only] = &self.on_patches[..] {
            return only.matrix.clone();
        }
        let mixed = self.overlay().terms_between_levels(&self.discretisation.form());
        let levels = Vec::from_iter(self.on_patches.iter().map(|level| level.matrix.entries()));
        let levels = levels.iter().flat_map(|level| level.triplet_iter());
        let both = mixed.triplet_iter().flat_map(|(i, j, entry)| [(i, j, entry), (j, i, entry)]);
        let len = self.fine.len();
        Symmetric::from(from_entries(len, len, levels.chain(both).map(|(i, j, &entry)| (i, j, entry))))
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

    /// The pieces under a patch.
    pub fn inner_pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.partition.inner().map(|number| self.piece(number))
    }
}
