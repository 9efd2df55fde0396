//! The Galerkin equations on V_H + V_h as a system of two blocks.

use crate::fem::{Dirichlet, Element, Space};
use crate::linalg::{Matrix, Result, Vector, apply, apply_transpose, eigen::largest_below, gather, scatter};
use crate::methods::two_grid::Grids;

/// An eigenvalue above this is 1 but for round-off. Its function lies in both spaces, and γ̃ leaves it out.
const SHARED: f64 = 1.0 - 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CoarseSpace {
    /// V_H: Algorithm 1.
    Whole,
    /// V̄_H, orthogonal to the coarse functions that live under the patch: Algorithm 2.
    Harmonic,
}

/// The nodal values of u_H and u_h.
#[derive(Debug, Clone)]
pub struct Pair {
    pub coarse: Vector,
    pub fine: Vector,
}

/// The error that a sweep shrinks least.
pub struct SlowMode {
    /// γ̃².
    pub rate: f64,
    /// Scaled so that the largest nodal value of the coarse part is 1.
    pub parts: Pair,
}

pub struct System {
    pub grids: Grids,
    /// a(φ_H, φ_h), with coarse rows.
    coupling: Matrix,
    /// The Laplacian on V_H⁰, for Algorithm 2.
    under_patch: Option<Dirichlet>,
    load: Pair,
    /// The values on ∂Ω.
    boundary: Pair,
}

impl System {
    pub fn new(grids: Grids, space: CoarseSpace) -> crate::Result<Self> {
        let under_patch = (space == CoarseSpace::Harmonic)
            .then(|| {
                Dirichlet::new(
                    grids.on_domain.matrix.clone(),
                    nodes_under_patch(&grids),
                    grids.settings.solver,
                )
            })
            .transpose()?;
        let loads = grids.loads()?;
        let load = Pair { coarse: loads.outside + loads.inside, fine: loads.fine };
        Ok(Self {
            coupling: grids.coupling(|_| true),
            boundary: boundary_values(&grids),
            under_patch,
            load,
            grids,
        })
    }

    pub fn is_harmonic(&self) -> bool {
        self.under_patch.is_some()
    }

    pub fn zero(&self) -> Pair {
        Pair { coarse: Vector::zeros(self.load.coarse.len()), fine: Vector::zeros(self.load.fine.len()) }
    }

    /// Problems (a) and (b) of the paper: takes from `solution` the part of the response to `load` that is in V_H⁰.
    fn keep_harmonic(&self, solution: Vector, load: &Vector) -> Result<Vector> {
        match &self.under_patch {
            Some(under_patch) => Ok(solution - under_patch.solve(load)?),
            None => Ok(solution),
        }
    }

    /// The u_H that goes with this u_h.
    pub fn coarse_solve(&self, fine: &Vector) -> Result<Vector> {
        let load = &self.load.coarse - apply(&self.coupling, fine);
        self.keep_harmonic(self.grids.on_domain.solve_with(&load, &self.boundary.coarse)?, &load)
    }

    /// The u_h that goes with this u_H.
    pub fn fine_solve(&self, coarse: &Vector) -> Result<Vector> {
        let load = &self.load.fine - apply_transpose(&self.coupling, coarse);
        self.grids.on_patch.solve_with(&load, &self.boundary.fine)
    }

    /// The function in the coarse space that answers a residual.
    fn coarse_correction(&self, residual: &Vector) -> Result<Vector> {
        self.keep_harmonic(self.grids.on_domain.solve(residual)?, residual)
    }

    /// The residual that acts like this one on the coarse space, and vanishes on V_H⁰ if that is left out.
    ///
    /// Algorithm 2 never reduces the residual on V_H⁰. Left in, its round-off would soon drown the rest.
    pub fn restricted(&self, residual: &Vector) -> Result<Vector> {
        match &self.under_patch {
            Some(under_patch) => Ok(residual - apply(&under_patch.matrix, &under_patch.solve(residual)?)),
            None => Ok(residual.clone()),
        }
    }

    /// A coarse function with the fine part that makes their sum orthogonal to V_h.
    pub fn completed(&self, coarse: Vector) -> Result<Pair> {
        Ok(Pair { fine: -self.grids.on_patch.solve(&apply_transpose(&self.coupling, &coarse))?, coarse })
    }

    /// a(u, φ) for each coarse basis function.
    pub fn coarse_image(&self, u: &Pair) -> Vector {
        apply(&self.grids.on_domain.matrix, &u.coarse) + apply(&self.coupling, &u.fine)
    }

    pub fn coarse_residual(&self, u: &Pair) -> Vector {
        &self.load.coarse - self.coarse_image(u)
    }

    /// |u_H + u_h|₁².
    pub fn energy(&self, u: &Pair) -> f64 {
        let fine_image =
            apply(&self.grids.on_patch.matrix, &u.fine) + apply_transpose(&self.coupling, &u.coarse);
        (u.coarse.dot(&self.coarse_image(u)) + u.fine.dot(&fine_image)).max(0.0)
    }

    /// A sweep takes the fine part e of an error to P_h P_H e. That map is self-adjoint in a(·, ·), and
    /// γ̃² is its largest eigenvalue below 1. Its rank is at most the number of coarse nodes at the patch,
    /// which bounds the steps that Lanczos's method needs.
    pub fn slow_mode(&self) -> Result<Option<SlowMode>> {
        let on_patch = &self.grids.on_patch;
        let (free, len) = (&on_patch.free, self.load.fine.len());
        let half_sweep =
            |fine: &Vector| self.coarse_correction(&-apply(&self.coupling, &scatter(fine, free, len)));
        let sweep = |fine: &Vector| Ok(gather(&self.completed(half_sweep(fine)?)?.fine, free));
        let Some(pair) = largest_below(&sweep, &on_patch.reduced(), free.len(), SHARED)? else {
            return Ok(None);
        };
        if pair.value < 1e-12 {
            return Ok(Some(SlowMode { rate: 0.0, parts: self.zero() }));
        }
        let coarse = half_sweep(&pair.vector)?;
        let height = coarse[coarse.iamax()];
        Ok(Some(SlowMode { rate: pair.value, parts: self.completed(coarse / height)? }))
    }
}

/// The nodes of V_H⁰: those whose basis functions vanish outside Λ_H.
fn nodes_under_patch(grids: &Grids) -> Vec<usize> {
    let mut under = vec![true; grids.coarse.space.len()];
    for t in (0..grids.covered.len()).filter(|&t| !grids.covered[t]) {
        grids.coarse.space.element(t).nodes().iter().for_each(|&node| under[node] = false);
    }
    grids.on_domain.free.iter().copied().filter(|&node| under[node]).collect()
}

/// Where a patch lies along ∂Ω, u_h makes up what u_H misses of the boundary values. On γ it is zero.
fn boundary_values(grids: &Grids) -> Pair {
    let (level, exact) = (&grids.coarse, |p| grids.problem().solution(p).value);
    let coarse = level.space.boundary_values(exact);
    let fine = grids.fine.boundary_values(|p| {
        let is_outer = grids.settings.coarse.domain.borders(p) && !grids.interface.holds(p);
        is_outer
            .then(|| level.element_at(p))
            .flatten()
            .map_or(0.0, |element| exact(p) - element.evaluate(&coarse, p).value)
    });
    Pair { coarse, fine }
}
