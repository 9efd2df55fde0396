//! The DG upscaling of Chaumont-Frelet, with Barucq, Gout, Diaz and Péron (a poster).
//!
//! The symmetric interior penalty form of a fine grid is solved on V_H ⊕ V_{H,h}: bilinear functions on the coarse
//! cells, and fine ones that vanish on their edges. The second block is block diagonal, and is eliminated:
//!
//! ```text
//! (K_cc − K_cf K_ff⁻¹ K_cfᵀ) U_c = F_c − K_cf K_ff⁻¹ F_f
//!                            U_f = K_ff⁻¹ (F_f − K_cfᵀ U_c)
//! ```
//!
//! The problem is −Δu = f with the solution sin(kπx) sin(kπy), or in a medium −div(A ∇u) = 1.

mod form;
mod system;

use std::cell::OnceCell;
use std::f64::consts::PI;
use std::rc::Rc;

use nalgebra::DMatrix;

pub use form::{SAFE_ANISOTROPIC_PENALTY, SAFE_PENALTY, least_penalty};
pub use system::{Discretisation, System};

use super::{Cache, ErrorKind, Iterate, Iteration, Method, Preparation, once};
use crate::fem::quads::{CORNERS, Quads};
use crate::fem::{Jet, norms::Norms};
use crate::iteration::Monitor;
use crate::linalg::Vector;
use crate::mesh::{Point, point};
use crate::words::{grouped, say};
use crate::{Error, Result};

pub struct Upscaling {
    pub system: System,
    /// DG on the whole fine grid, and its solution.
    full: Rc<OnceCell<(System, Vector)>>,
}

/// ū + û, or either alone.
#[derive(Clone, Copy)]
pub struct Sum<'a> {
    pub system: &'a System,
    pub coarse: Option<&'a Vector>,
    /// The columns of the fine unknowns, end to end.
    pub fine: Option<&'a Vector>,
}

impl Sum<'_> {
    pub fn grid(&self) -> Quads {
        self.system.discretisation.fine_grid()
    }

    /// The values at a fine cell's corners.
    pub fn corners(&self, cell: [usize; 2]) -> [f64; 4] {
        let discretisation = &self.system.discretisation;
        let (parent @ [i, j], local) =
            (cell.map(|i| i / discretisation.ratio), self.system.fine_load.nrows());
        let mut values = self.fine.map_or([0.0; 4], |u| {
            let column = &u.as_slice()[(j * discretisation.coarse + i) * local..][..local];
            discretisation.fine_space(parent).corner_values(column, cell)
        });
        if let Some(u) = self.coarse {
            let space = discretisation.coarse_space();
            let on_parent = space.corner_values(u.as_slice(), parent);
            for (value, [a, b]) in values.iter_mut().zip(CORNERS) {
                *value += space
                    .grid
                    .evaluate(parent, on_parent, self.grid().position([cell[0] + a, cell[1] + b]))
                    .value;
            }
        }
        values
    }

    /// At `p`, in this fine cell.
    pub fn jet(&self, cell: [usize; 2], p: Point) -> Jet {
        self.grid().evaluate(cell, self.corners(cell), p)
    }
}

pub fn flattened(fine: &DMatrix<f64>) -> Vector {
    Vector::from_column_slice(fine.as_slice())
}

pub fn exact(k: f64, p: Point) -> Jet {
    let ((sin_x, cos_x), (sin_y, cos_y)) = ((k * PI * p.x).sin_cos(), (k * PI * p.y).sin_cos());
    Jet { value: sin_x * sin_y, gradient: point(cos_x * sin_y, sin_x * cos_y) * (k * PI) }
}

impl Upscaling {
    pub fn new(discretisation: Discretisation, cache: &Cache) -> Result<Self> {
        let full = cache.get("full-dg", discretisation.full(), || Ok(OnceCell::new()))?;
        Ok(Self { system: System::new(discretisation), full })
    }

    /// The solution of DG on the whole fine grid.
    pub fn full(&self) -> Result<Sum<'_>> {
        let discretisation = self.system.discretisation.full();
        if 4.0 * (discretisation.coarse as f64).powi(2) > MAX_FULL_UNKNOWNS {
            return Err(Error::new(say!("failure.large-full-dg", most = grouped(MAX_FULL_UNKNOWNS))));
        }
        let (system, solution) = once(&self.full, || {
            let system = System::new(discretisation);
            let solution = system.coarse_solution(&system.local_solutions()?)?;
            Ok((system, solution))
        })?;
        Ok(Sum { system, coarse: Some(solution), fine: None })
    }

    /// An iterate holds U_c and U_f.
    pub fn sum<'a>(&'a self, iterate: &'a Iterate) -> Sum<'a> {
        Sum { system: &self.system, coarse: Some(&iterate.vectors[0]), fine: Some(&iterate.vectors[1]) }
    }
}

impl Method for Upscaling {
    fn prepare(&mut self) -> Result<Option<Preparation>> {
        Ok(self.system.prepare()?)
    }

    fn iterate(&mut self) -> Result<Iteration> {
        let system = &self.system;
        let local = system.local_solutions()?;
        let coarse = system.coarse_solution(&local)?;
        let fine = &local + system.induced(&coarse);
        // A load that the grid does not see at all has the solution zero, and no relative residual.
        let residual = system.residual(&coarse, &fine)?
            / system.coarse_load.norm().hypot(system.fine_load.norm()).max(1e-9);
        let stages = [
            ("upscaling-local", &coarse * 0.0, &local),
            ("upscaling-schur", coarse.clone(), &local),
            ("upscaling-back", coarse, &fine),
        ];
        let iterates =
            stages.map(|(stage, coarse, fine)| Iterate { stage, vectors: vec![coarse, flattened(fine)] });
        Ok(Iteration { step: Monitor::judge_direct_solve(residual), iterates: iterates.into() })
    }

    fn errors(&self, iterate: &Iterate, kind: ErrorKind, _: &Cache) -> Result<Option<Norms>> {
        let (sum, discretisation) = (self.sum(iterate), self.system.discretisation);
        let (grid, computed) = (sum.grid(), |cell| sum.corners(cell));
        Ok(match kind {
            ErrorKind::Exact if discretisation.material.is_none() => {
                let parts = 1 + (8.0 * discretisation.k / grid.0 as f64) as usize;
                Some(grid.compare(parts, computed, |_, p| exact(discretisation.k, p)).relative())
            }
            ErrorKind::Exact | ErrorKind::Nodal => None,
            ErrorKind::Reference => {
                let full = self.full()?;
                Some(grid.compare(1, computed, |cell, p| full.jet(cell, p)).relative())
            }
        })
    }

    fn energy(&self, iterate: &Iterate) -> Result<f64> {
        let (rows, columns) = self.system.fine_load.shape();
        let fine = DMatrix::from_column_slice(rows, columns, iterate.vectors[1].as_slice());
        Ok(self.system.energy(&iterate.vectors[0], &fine)?)
    }

    fn unknowns(&self) -> usize {
        self.system.coarse_load.len() + self.system.fine_load.len()
    }
}

/// The most unknowns of one coupled DG system, whose factors are several times denser than those of P1.
pub const MAX_FULL_UNKNOWNS: f64 = 270_000.0;
