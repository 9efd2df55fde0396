//! The load vectors of both grids. Integrals over whole triangles are kept for the next place of the patch.

use std::cell::RefCell;

use super::free_sides::{FreeEdges, add_fluxes};
use super::{Discretisation, Grids};
use crate::Result;
use crate::fem::{LagrangeElement, Moments, Space};
use crate::linalg::Vector;
use crate::mesh::{Lattice, Patch, Piece};

/// Grids with more triangles are too slow to drag, and keeping their integrals would only cost memory.
const MAX_CACHED_TRIANGLES: usize = 150_000;

/// ∫ f φ, and ∫ g_N φ along the free sides, for the basis functions of all grids, all from the same quadrature points.
pub struct Loads {
    /// Coarse basis functions, over Ω less the patches.
    pub outside: Vector,
    /// Coarse basis functions, over the patches.
    pub inside: Vector,
    pub fine: Vector,
}

/// Each triangle's load moments, once they have been integrated.
#[derive(Default)]
struct MomentCache(Vec<Option<Moments>>);

impl MomentCache {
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

/// The load moments of one problem on one coarse grid and its latest patches.
#[derive(Default)]
struct LoadCache {
    coarse: MomentCache,
    /// Of the problem's background, on the coarse grid.
    background: MomentCache,
    fine: MomentCache,
    /// The patches whose triangles `fine` lists.
    patches: Vec<Lattice>,
}

impl LoadCache {
    /// Renumbers `fine` for these patches. It keeps the cells that a patch shares with its predecessor.
    fn follow(&mut self, patches: &[Lattice]) {
        let count = |patch: &Lattice| 2 * patch.cells[0] * patch.cells[1];
        let (old, mut new) = (std::mem::take(&mut self.fine), MomentCache::default());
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

impl Grids {
    fn with_cache<T>(&self, work: impl FnOnce(&mut LoadCache) -> T) -> Result<T> {
        let Discretisation { problem, coarse, quadrature, .. } = &self.discretisation;
        let kept = self
            .shared
            .get("loads", (problem.clone(), coarse.clone(), *quadrature), || Ok(RefCell::default()))?;
        let mut cache = kept.take();
        let result = work(&mut cache);
        // Moments of an invalid load are not kept: the next run must evaluate it again, and fail too.
        problem.check_values()?;
        kept.replace(cache);
        Ok(result)
    }

    /// Adds the load of the linear coarse elements that no patch comes near.
    fn add_untouched(&self, known: &mut MomentCache, load: &mut [f64]) {
        let (mesh, problem) = (&self.coarse.space.mesh, self.problem());
        if let Some(f) = problem.constant_load() {
            for t in self.partition.untouched() {
                let third = f / 3.0 * mesh.triangle(t).area();
                mesh.triangles[t].iter().for_each(|&node| load[node] += third);
            }
            return;
        }
        for t in self.partition.untouched() {
            let moments = known.get(t, || self.discretisation.quadrature.moments(&mesh.triangle(t), problem));
            moments.give(&mesh.triangle(t), mesh.triangles[t], load);
        }
    }

    pub fn loads(&self) -> Result<Loads> {
        let (discretisation, problem) = (&self.discretisation, self.problem());
        let zero = Vector::zeros(self.coarse.space.len());
        let (mut outside, mut inside, mut on_fine) = (zero.clone(), zero, Vector::zeros(self.fine.len()));
        let free = FreeEdges::of(&self.coarse.space.mesh, discretisation);
        self.with_cache(|cache| {
            let are_lattices = !discretisation.is_notched()
                && discretisation.patches.iter().all(|patch| patch.frame.is_upright());
            cache.follow(&Vec::from_iter(
                discretisation.patches.iter().filter(|_| are_lattices).map(Patch::lattice),
            ));
            cache.coarse.make_room(self.covered.len());
            let is_plain = discretisation.is_linear() && discretisation.coarse.free.is_empty();
            if is_plain {
                self.add_untouched(&mut cache.coarse, outside.as_mut_slice());
            }
            let (mut holder, mut coarse, mut fine) = (0, self.coarse.space.element(0), Vec::new());
            for number in if is_plain { self.partition.touched() } else { 0..self.pieces().len() } {
                let piece @ Piece { shape, .. } = &self.piece(number);
                if piece.coarse != holder {
                    (holder, coarse) = (piece.coarse, self.coarse.space.element(piece.coarse));
                }
                let on_coarse = if piece.fine.is_none() { &mut outside } else { &mut inside };
                let elements = || self.partition.fine_triangles(piece).map(|t| self.fine.element(t));
                if discretisation.is_linear() {
                    let integrate = || discretisation.quadrature.moments(shape, problem);
                    let moments = match piece.fine {
                        _ if !piece.is_whole => integrate(),
                        Some(t) => cache.fine.get(t, integrate),
                        None => cache.coarse.get(piece.coarse, integrate),
                    };
                    moments.spread(shape, &coarse, on_coarse);
                    for outer in self.partition.outer_triangles(piece) {
                        moments.spread(shape, &self.fine.element(outer), &mut on_fine);
                    }
                    if let Some(t) = piece.fine {
                        let (whole, nodes) = (self.fine.mesh.triangle(t), self.fine.mesh.triangles[t]);
                        moments.about(shape, &whole).give(&whole, nodes, on_fine.as_mut_slice());
                    }
                } else {
                    fine.clear();
                    fine.extend(elements());
                    discretisation.add_load(shape, [(&[coarse], on_coarse), (&fine, &mut on_fine)]);
                }
                if !discretisation.coarse.free.is_empty() {
                    let fluxes = free.fluxes(discretisation, piece.coarse, shape);
                    add_fluxes(on_coarse, &coarse, &fluxes);
                    elements().for_each(|element| add_fluxes(&mut on_fine, &element, &fluxes));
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
        self.with_cache(|cache| {
            let (problem, known) = match &background {
                Some(background) => (&**background, &mut cache.background),
                None => (self.problem(), &mut cache.coarse),
            };
            let free = FreeEdges::of(&self.coarse.space.mesh, &self.discretisation);
            known.make_room(self.covered.len());
            for t in (0..self.covered.len()).filter(|&t| self.covered[t]) {
                let element @ LagrangeElement { shape, .. } = self.coarse.space.element(t);
                known
                    .get(t, || self.discretisation.quadrature.moments(&shape, problem))
                    .spread(&shape, &element, &mut load);
                add_fluxes(&mut load, &element, &free.fluxes(&self.discretisation, t, &shape));
            }
        })?;
        Ok(load)
    }
}
