//! The two grids of DG upscaling, their spaces, and the functions in the sum of those.

use nalgebra::DMatrix;

use crate::fem::quads::{Block, CORNERS, basis};
use crate::fem::{Bilinear, Jet, QuadGrid, Space};
use crate::linalg::Vector;
use crate::mesh::{Point, point};

/// The most unknowns of one coupled DG system, whose factors are several times denser than those of P1.
pub const MAX_FULL_UNKNOWNS: f64 = 270_000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Grids {
    pub coarse: QuadGrid,
    /// M, the fine cells along a side of a coarse one.
    pub ratio: usize,
}

impl Grids {
    pub fn fine(self) -> QuadGrid {
        self.coarse.refined(self.ratio)
    }

    /// Whether DG on the whole fine grid is small enough to be solved.
    pub fn allow_full_dg(self) -> bool {
        4.0 * self.fine().count() <= MAX_FULL_UNKNOWNS
    }

    /// The coarse space V_H.
    pub fn coarse_space(self) -> Bilinear {
        Bilinear::broken(self.coarse)
    }

    /// The part of V_{H,h} on one coarse cell.
    pub fn fine_space(self, cell: [usize; 2]) -> Bilinear {
        Bilinear::broken(self.fine()).on(Block::of_cell(cell, self.ratio)).clamped()
    }

    /// The number of fine unknowns of each coarse cell.
    pub fn local_unknowns(self) -> usize {
        self.fine_space([0, 0]).len()
    }

    /// Zero in V_{H,h}, with a column for each coarse cell.
    pub fn no_fine_part(self) -> DMatrix<f64> {
        DMatrix::zeros(self.local_unknowns(), self.coarse.whole().len())
    }

    /// For each corner of a fine cell, the values there of the four functions of the coarse cell round it.
    pub fn coarse_shapes(self, cell: [usize; 2]) -> [[f64; 4]; 4] {
        let [i, j] = cell.map(|i| i % self.ratio);
        CORNERS.map(|[a, b]| {
            basis(point((i + a) as f64, (j + b) as f64) / self.ratio as f64).map(|phi| phi.value)
        })
    }
}

/// ū + û, or either alone.
#[derive(Clone, Copy)]
pub struct Sum<'a> {
    pub grids: Grids,
    pub coarse: Option<&'a Vector>,
    /// The columns of the fine unknowns, end to end.
    pub fine: Option<&'a [f64]>,
}

impl Sum<'_> {
    pub fn grid(&self) -> QuadGrid {
        self.grids.fine()
    }

    /// The values at a fine cell's corners.
    pub fn corners(&self, cell: [usize; 2]) -> [f64; 4] {
        let (grids, parent) = (self.grids, cell.map(|i| i / self.grids.ratio));
        let mut values = self.fine.map_or([0.0; 4], |u| {
            let space = grids.fine_space(parent);
            space
                .corner_values(&u[grids.coarse.whole().index_of(parent) * space.len()..][..space.len()], cell)
        });
        if let Some(u) = self.coarse {
            let on_parent = grids.coarse_space().corner_values(u.as_slice(), parent);
            for (value, shapes) in values.iter_mut().zip(grids.coarse_shapes(cell)) {
                *value += shapes.iter().zip(on_parent).map(|(phi, u)| phi * u).sum::<f64>();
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
