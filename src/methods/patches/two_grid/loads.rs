//! The loads ⟨f, φ⟩ = ∫ f φ + ∫ g_N φ of both grids, where g_N is the flux that is given on the free sides.

use super::Grids;
use super::free_sides::{FreeEdges, add_flux_load, add_fluxes};
use super::reuse::with_moments;
use crate::Result;
use crate::fem::Loads;
use crate::linalg::Vector;
use crate::problem::ProblemForm;

impl Grids {
    /// The loads of all basis functions, integrated over the pieces of the grids' intersection.
    pub fn loads(&self) -> Result<Loads> {
        with_moments(&self.shared, &self.discretisation, |moments| {
            let mut loads = self.overlay().loads(&self.discretisation.form(), &mut moments.of_problem);
            self.add_boundary_fluxes(&mut loads);
            loads
        })
    }

    fn add_boundary_fluxes(&self, loads: &mut Loads) {
        let free = FreeEdges::of(&self.coarse.space.mesh, &self.discretisation);
        if free.is_empty() {
            return;
        }
        for piece in self.pieces() {
            let fluxes = free.fluxes(&self.discretisation, piece.coarse, &piece.shape);
            let [on_coarse, on_fine] = loads.on(&piece);
            add_fluxes(on_coarse, &self.coarse.space.element(piece.coarse), &fluxes);
            for t in self.partition.fine_triangles(&piece) {
                add_fluxes(on_fine, &self.fine.element(t), &fluxes);
            }
        }
    }

    /// The loads of the coarse basis functions over the [covered](Self::covered) triangles, with the coarse grid's own
    /// quadrature points. If `smooth`, f is the load of the problem's background, where it has one.
    pub fn covered_load(&self, smooth: bool) -> Result<Vector> {
        let (space, form) = (&self.coarse.space, self.discretisation.form());
        let background = self.problem().background().filter(|_| smooth);
        with_moments(&self.shared, &self.discretisation, |moments| {
            let (form, known) = match &background {
                Some(background) => {
                    (ProblemForm { problem: &**background, ..form }, &mut moments.of_background)
                }
                None => (form, &mut moments.of_problem.coarse),
            };
            let covered = (0..self.covered.len()).filter(|&t| self.covered[t]);
            let mut load = space.load_over(&form, covered, known.reserve(self.covered.len()));
            add_flux_load(&mut load, space, |t| self.covered[t], &self.discretisation);
            load
        })
    }
}
