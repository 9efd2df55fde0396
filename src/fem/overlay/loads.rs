//! ∫ f φ for the basis functions of all grids.

use super::Overlay;
use crate::fem::lagrange::add_load_by_quadrature;
use crate::fem::{MomentCache, Space, WeakForm};
use crate::linalg::Vector;
use crate::mesh::{Lattice, Piece};

/// The load vectors of all grids, from the same quadrature points.
pub struct Loads {
    /// The loads of the coarse basis functions, over the part of Ω outside the patches.
    pub outside: Vector,
    /// The loads of the coarse basis functions, over the patches.
    pub inside: Vector,
    pub fine: Vector,
}

impl Loads {
    /// The vector to which a piece adds for the coarse basis functions, and that for the fine ones.
    #[inline(always)]
    pub fn on(&mut self, piece: &Piece) -> [&mut Vector; 2] {
        [if piece.fine.is_none() { &mut self.outside } else { &mut self.inside }, &mut self.fine]
    }
}

/// The moments of one load over the whole triangles of one coarse grid and of its latest patches.
#[derive(Default)]
pub struct KnownMoments {
    pub coarse: MomentCache,
    fine: MomentCache,
    /// The lattices whose triangles `fine` lists.
    lattices: Vec<Lattice>,
}

impl Overlay<'_> {
    /// `known` must come from the same form and coarse grid, or be new. The patches may have moved.
    pub fn loads(&self, form: &impl WeakForm, known: &mut KnownMoments) -> Loads {
        known.coarse.reserve(self.coarse.mesh.triangles.len());
        let mut loads = Loads {
            outside: self.coarse.load_over(form, self.partition.untouched(), &mut known.coarse),
            inside: Vector::zeros(self.coarse.len()),
            fine: Vector::zeros(self.fine.len()),
        };
        if self.is_linear() {
            self.add_by_moments(form, known, &mut loads);
        } else {
            self.add_by_quadrature(form, &mut loads);
        }
        loads
    }

    /// Adds the pieces near and under the patches, for any elements.
    fn add_by_quadrature(&self, form: &impl WeakForm, loads: &mut Loads) {
        let mut fine = Vec::new();
        for piece in self.partition.touched().map(|number| self.piece(number)) {
            fine.clear();
            fine.extend(self.partition.fine_triangles(&piece).map(|t| self.fine.element(t)));
            let ([on_coarse, on_fine], coarse) = (loads.on(&piece), self.coarse.element(piece.coarse));
            add_load_by_quadrature(form, &piece.shape, [(&[coarse], on_coarse), (&fine, on_fine)]);
        }
    }

    /// Adds the same pieces for linear elements. One set of moments serves every grid, and that of a whole triangle is kept.
    fn add_by_moments(&self, form: &impl WeakForm, known: &mut KnownMoments, loads: &mut Loads) {
        let lattices = self.nest.lattices().filter(|_| self.nest.is_upright()).unwrap_or_default();
        known.fine.follow(&known.lattices, &lattices);
        known.lattices = lattices;
        let (mut holder, mut coarse) = (0, self.coarse.element(0));
        for number in self.partition.touched() {
            let piece @ Piece { shape, .. } = &self.piece(number);
            if piece.coarse != holder {
                (holder, coarse) = (piece.coarse, self.coarse.element(piece.coarse));
            }
            let integrate = || form.moments(shape);
            let moments = match piece.fine {
                _ if !piece.is_whole => integrate(),
                Some(t) => known.fine.get(t, integrate),
                None => known.coarse.get(piece.coarse, integrate),
            };
            let [on_coarse, on_fine] = loads.on(piece);
            moments.add_to_element(shape, &coarse, on_coarse);
            for outer in self.partition.outer_triangles(piece) {
                moments.add_to_element(shape, &self.fine.element(outer), on_fine);
            }
            if let Some(t) = piece.fine {
                let (whole, nodes) = (self.fine.mesh.triangle(t), self.fine.mesh.triangles[t]);
                moments.about(shape, &whole).add_to_corners(&whole, nodes, on_fine.as_mut_slice());
            }
        }
    }
}
