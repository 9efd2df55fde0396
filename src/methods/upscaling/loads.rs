//! The right side of the interior penalty method, in which boundary values are imposed weakly, as by Nitsche:
//!
//! ```text
//! F(v) = ∫ f v + ∫_{free sides} g_N v + ∫_{fixed sides} g (γ (n·An) v − A∇v·n)
//! ```

use std::collections::BTreeMap;
use std::f64::consts::PI;

use nalgebra::{DMatrix, Matrix4, Vector4};

use super::form::Form;
use super::grids::{Grids, Sum};
use crate::Result;
use crate::fem::quadrature::gauss;
use crate::fem::{Bilinear, Jet};
use crate::linalg::Vector;
use crate::mesh::{Point, point};
use crate::methods::rectangle::Data;
use crate::problem::Problem;

#[derive(Debug, Clone, PartialEq)]
pub enum Source {
    /// The load of −Δu = f on the unit square for the solution sin(kπx) sin(kπy), with this k.
    Wave(f64),
    Stated(Data),
}

/// The solution of [`Source::Wave`].
pub fn exact(k: f64, p: Point) -> Jet {
    let ((sin_x, cos_x), (sin_y, cos_y)) = ((k * PI * p.x).sin_cos(), (k * PI * p.y).sin_cos());
    Jet { value: sin_x * sin_y, gradient: point(cos_x * sin_y, sin_x * cos_y) * (k * PI) }
}

pub struct Loads {
    /// F_c.
    pub coarse: Vector,
    /// F_f, with a column for each coarse cell.
    pub fine: DMatrix<f64>,
    /// The loads are those for u less this constant, which is the middle of the range of g.
    pub level: f64,
    /// The terms of F that hold g, for the four functions of each fine cell at a fixed side.
    of_boundary: BTreeMap<[usize; 2], Vector4<f64>>,
    /// ∫ γ (n·An) g² over the fixed sides.
    penalty_of_g: f64,
}

impl Loads {
    pub fn new(grids: Grids, form: &Form, source: &Source) -> Result<Self> {
        match source {
            Source::Wave(k) => Ok(Self::of_wave(grids, *k)),
            Source::Stated(data) => Self::of_data(grids, form, data),
        }
    }

    fn of_data(grids: Grids, form: &Form, data: &Data) -> Result<Self> {
        let grid = grids.fine();
        let (integrals, level) =
            (data.integrals(grid, form.fixed)?, data.boundary_values(grid, form.fixed)?.level);
        let (mut of_boundary, mut penalty_of_g) = (BTreeMap::new(), 0.0);
        data.evaluate(grid, |formulas| {
            for edge in grid.edges_on(form.fixed) {
                for (local, weight) in
                    gauss(1).map(|(t, weight)| (edge.local(t), weight / grid.density as f64))
                {
                    let g = formulas.solution(grid.place(edge.cell, local)).value - level;
                    *of_boundary.entry(edge.cell).or_insert_with(Vector4::zeros) +=
                        form.boundary_terms(edge, local) * (weight * g);
                    penalty_of_g += weight * form.penalty_on(edge) * g * g;
                }
            }
        })?;
        let on_fine =
            |cell| integrals.at(cell) + of_boundary.get(&cell).copied().unwrap_or_else(Vector4::zeros);
        let mut fine = grids.no_fine_part();
        for (mut column, parent) in fine.column_iter_mut().zip(grids.coarse.cells()) {
            column.copy_from(&grids.fine_space(parent).assemble(|cell| on_fine(cell).into()));
        }
        // A coarse function is a combination of the fine ones.
        let coarse = grids.coarse_space().assemble(|parent| {
            let share = |cell| Matrix4::from(grids.coarse_shapes(cell)) * on_fine(cell);
            grids.fine_space(parent).block.cells().map(share).sum::<Vector4<f64>>().into()
        });
        Ok(Self { coarse, fine, level, of_boundary, penalty_of_g })
    }

    /// The wave's load is a product, so it is integrated along one axis, and there finely enough for any k.
    fn of_wave(grids: Grids, k: f64) -> Self {
        let (frequency, parts) = (k * PI, 2 + (16.0 * k / grids.fine().density as f64) as usize);
        let along = |space: Bilinear| space.line_load(0, |x| 2f64.sqrt() * frequency * (frequency * x).sin());
        let coarse = along(grids.coarse_space().integrated_in(parts * grids.ratio));
        let lines = (0..grids.coarse.size[0]).map(|i| along(grids.fine_space([i, 0]).integrated_in(parts)));
        let (lines, mut fine) = (Vec::from_iter(lines), grids.no_fine_part());
        for (mut column, [i, j]) in fine.column_iter_mut().zip(grids.coarse.cells()) {
            column.copy_from(&lines[j].kronecker(&lines[i]));
        }
        Self {
            coarse: coarse.kronecker(&coarse),
            fine,
            level: 0.0,
            of_boundary: BTreeMap::new(),
            penalty_of_g: 0.0,
        }
    }

    /// What a_h(u, u) gains when u − g takes the place of u in the jumps on the fixed sides.
    pub fn boundary_energy(&self, u: Sum) -> f64 {
        let terms = self.of_boundary.iter().map(|(&cell, load)| load.dot(&Vector4::from(u.corners(cell))));
        self.penalty_of_g - 2.0 * terms.sum::<f64>()
    }
}
