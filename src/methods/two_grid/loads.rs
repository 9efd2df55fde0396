//! The load vectors of both grids. Integrals over whole triangles are kept for the next place of the patch.

use std::cell::RefCell;

use super::{Grids, Settings};
use crate::Result;
use crate::fem::assembly::add_load;
use crate::fem::{Element, LagrangeElement, Space};
use crate::linalg::Vector;
use crate::mesh::{Lattice, Piece, Point, Triangle};
use crate::problem::Problem;

/// Grids with more triangles are too slow to drag, and keeping their integrals would only cost memory.
const MAX_CACHED_TRIANGLES: usize = 150_000;

/// ∫ f φ for the basis functions of both grids, all from the same quadrature points.
pub struct Loads {
    /// Coarse basis functions, over Ω less the patches.
    pub outside: Vector,
    /// Coarse basis functions, over the patches.
    pub inside: Vector,
    pub fine: Vector,
}

/// All that a linear function sees of the load on a triangle.
#[derive(Clone, Copy)]
struct Moments {
    sum: f64,
    /// About the triangle's first corner.
    first: Point,
}

impl Moments {
    /// Adds the load on `shape` to the nodes of a linear element that holds it.
    #[inline(always)]
    fn spread(self, shape: &Triangle, element: &LagrangeElement, load: &mut Vector) {
        let (Some(gradients), nodes) = (element.constant_gradients(), element.nodes()) else { return };
        let moment = self.first + (shape.0[0] - element.shape.0[0]) * self.sum;
        (0..3).for_each(|k| load[nodes[k]] += gradients[k].dot(&moment));
        load[nodes[0]] += self.sum;
    }
}

/// By triangle, the moments that are known.
#[derive(Default)]
struct Known(Vec<Option<Moments>>);

impl Known {
    fn make_room(&mut self, triangles: usize) {
        self.0.resize(if triangles <= MAX_CACHED_TRIANGLES { triangles } else { 0 }, None);
    }

    #[inline]
    fn get(&mut self, triangle: usize, integrate: impl FnOnce() -> Moments) -> Moments {
        match self.0.get_mut(triangle) {
            Some(slot) => *slot.get_or_insert_with(integrate),
            None => integrate(),
        }
    }
}

/// What is known of one problem on one coarse grid.
#[derive(Default)]
struct Ledger {
    coarse: Known,
    /// Of the problem's background, on the coarse grid.
    background: Known,
    fine: Known,
    /// The lattices that number `fine`.
    patches: Vec<Lattice>,
}

impl Ledger {
    /// Renumbers `fine` for these patches. It keeps the cells that a patch shares with its predecessor.
    fn follow(&mut self, patches: &[Lattice]) {
        let count = |patch: &Lattice| 2 * patch.cells[0] * patch.cells[1];
        let (old, mut new) = (std::mem::take(&mut self.fine), Known::default());
        new.make_room(patches.iter().map(count).sum());
        let (mut from, mut to) = (0, 0);
        for (patch, before) in patches.iter().zip(&self.patches) {
            let offset = patch.offset_from(before).filter(|_| !old.0.is_empty() && !new.0.is_empty());
            if let Some(offset) = offset {
                let shared = |axis: usize| {
                    (0..patch.cells[axis]).filter_map(move |i| {
                        Some((i, i.checked_add_signed(offset[axis]).filter(|&i| i < before.cells[axis])?))
                    })
                };
                for ((j, old_j), (i, old_i)) in shared(1).flat_map(|row| shared(0).map(move |at| (row, at))) {
                    let (at, old_at) =
                        (to + 2 * (j * patch.cells[0] + i), from + 2 * (old_j * before.cells[0] + old_i));
                    new.0[at..at + 2].copy_from_slice(&old.0[old_at..old_at + 2]);
                }
            }
            (from, to) = (from + count(before), to + count(patch));
        }
        (self.fine, self.patches) = (new, patches.to_vec());
    }
}

impl Settings {
    fn moments(&self, problem: &dyn Problem, shape: &Triangle) -> Moments {
        let (mut sum, mut first) = (0.0, Point::zeros());
        self.quadrature.over(shape, problem, |p, weight| {
            let mass = weight * problem.load(p);
            (sum, first) = (sum + mass, first + (p - shape.0[0]) * mass);
        });
        Moments { sum, first }
    }

    /// Adds ∫ f φ over `shape` to each load, for the basis functions of the element beside it.
    pub fn add_load<const N: usize>(
        &self,
        problem: &dyn Problem,
        shape: &Triangle,
        mut targets: [(&LagrangeElement, &mut Vector); N],
    ) {
        if targets.iter().all(|(element, _)| element.constant_gradients().is_some()) {
            let moments = self.moments(problem, shape);
            return targets.into_iter().for_each(|(element, load)| moments.spread(shape, element, load));
        }
        self.quadrature.over(shape, problem, |x, weight| {
            let f = problem.load(x);
            for (element, load) in &mut targets {
                add_load(load, *element, [(x, weight)], |_| |v| f * v.value);
            }
        });
    }
}

impl Grids {
    fn with_ledger<T>(&self, work: impl FnOnce(&mut Ledger) -> T) -> Result<T> {
        let Settings { problem, coarse, quadrature, .. } = &self.settings;
        let kept = self.shared.get("loads", (problem, coarse, quadrature), || Ok(RefCell::default()))?;
        let mut ledger = kept.take();
        let result = work(&mut ledger);
        // A value that was refused must be asked for again, or the next run would not hear of it.
        problem.verdict()?;
        kept.replace(ledger);
        Ok(result)
    }

    pub fn loads(&self) -> Result<Loads> {
        let (settings, problem) = (&self.settings, self.problem());
        let zero = Vector::zeros(self.coarse.space.len());
        let (mut outside, mut inside, mut on_fine) = (zero.clone(), zero, Vector::zeros(self.fine.len()));
        self.with_ledger(|ledger| {
            ledger.follow(if settings.is_notched() { &[] } else { &settings.patches });
            ledger.coarse.make_room(self.covered.len());
            for run in self.pieces.chunk_by(|p, q| p.coarse == q.coarse) {
                let coarse = self.coarse.space.element(run[0].coarse);
                for piece @ Piece { shape, .. } in run {
                    let (is_kept, integrate) =
                        (settings.is_linear() && piece.is_whole, || settings.moments(problem, shape));
                    match piece.fine.map(|t| (t, self.fine.element(t))) {
                        None if is_kept => {
                            ledger.coarse.get(piece.coarse, integrate).spread(shape, &coarse, &mut outside)
                        }
                        None => settings.add_load(problem, shape, [(&coarse, &mut outside)]),
                        Some((t, fine)) if is_kept => {
                            let moments = ledger.fine.get(t, integrate);
                            moments.spread(shape, &coarse, &mut inside);
                            moments.spread(shape, &fine, &mut on_fine);
                        }
                        Some((_, fine)) => {
                            settings.add_load(problem, shape, [(&coarse, &mut inside), (&fine, &mut on_fine)])
                        }
                    }
                }
            }
        })?;
        Ok(Loads { outside, inside, fine: on_fine })
    }

    /// ∫ f φ over Λ_H for the linear coarse basis functions, with the coarse grid's own quadrature points.
    /// If `smooth`, f is the load of the problem's background, where it knows one.
    pub fn covered_load(&self, smooth: bool) -> Result<Vector> {
        let (background, mut load) =
            (self.problem().background().filter(|_| smooth), Vector::zeros(self.coarse.space.len()));
        self.with_ledger(|ledger| {
            let (problem, known) = match &background {
                Some(background) => (&**background, &mut ledger.background),
                None => (self.problem(), &mut ledger.coarse),
            };
            known.make_room(self.covered.len());
            for t in (0..self.covered.len()).filter(|&t| self.covered[t]) {
                let element @ LagrangeElement { shape, .. } = self.coarse.space.element(t);
                known.get(t, || self.settings.moments(problem, &shape)).spread(&shape, &element, &mut load);
            }
        })?;
        Ok(load)
    }
}
