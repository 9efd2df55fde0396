//! The coefficient A as the cells of a grid see it.

use std::rc::Rc;

use crate::Result;
use crate::fem::QuadGrid;
use crate::fem::quads::Block;
use crate::mesh::Point;
use crate::problem::{Context, Factors, Formula, FormulaProblem, Material, Problem, Tensor};

/// The product of a formula, a medium, a painting and a table.
#[derive(Debug, Clone, PartialEq)]
pub struct Coefficient {
    pub formula: Rc<Formula>,
    pub factors: Factors,
}

impl Coefficient {
    /// The medium, if nothing else multiplies it.
    pub fn sole_medium(&self) -> Option<Material> {
        let Factors { material, bars, table, .. } = &self.factors;
        material.filter(|_| self.formula.is_constant(1.0) && bars.is_empty() && table.is_none())
    }

    /// Along each axis, the number of a grid's cells after which A repeats.
    pub fn repeat(&self, grid: QuadGrid) -> [usize; 2] {
        let Factors { material, bars, table, .. } = &self.factors;
        [0, 1].map(|axis| {
            let varies_freely =
                [["x", "y"][axis], "r", "theta"].iter().any(|name| self.formula.mentions(name))
                    || table.as_ref().is_some_and(|table| table.size()[axis] > 1)
                    || material.is_some_and(|material| material.period().is_none())
                    || !bars.is_empty();
            let period = material.map_or(1, |material| material.repeat(grid.density));
            if varies_freely { grid.size[axis] } else { period.min(grid.size[axis]) }
        })
    }

    /// A within one cell. The painting and the table take their values at its centre.
    pub fn on_cell(&self, grid: QuadGrid, cell: [usize; 2]) -> impl Fn(Point) -> Tensor {
        let factors = self.factors_on(grid, cell);
        move |p| factors(p) * self.formula.at(p, &Context::default()).value
    }

    fn factors_on(&self, grid: QuadGrid, cell: [usize; 2]) -> impl Fn(Point) -> Tensor {
        let (factors, centre) = (&self.factors, grid.centre(cell));
        let scale = factors.of_paint(centre) * factors.of_table(centre);
        // A medium without a period is constant on each square of side ε.
        let is_constant =
            |medium: Material| medium.period().is_none() && grid.density.is_multiple_of(medium.periods);
        let constant = factors.material.is_none_or(is_constant).then(|| factors.of_medium(centre));
        move |p| constant.unwrap_or_else(|| factors.of_medium(p)) * scale
    }

    /// Integrates A on each cell, as far as A does not [repeat](Self::repeat). `integral` gets A as a function on the unit
    /// cell. It is an error if the formula is not positive at one of the points.
    pub fn tabulate<T>(
        &self,
        grid: QuadGrid,
        integral: impl Fn(&dyn Fn(Point) -> Tensor) -> T,
    ) -> Result<Periodic<T>> {
        let formula = FormulaProblem::of_coefficient(self.formula.clone(), self.factors.bounds);
        let of_cell = |cell| {
            let factors = self.factors_on(grid, cell);
            integral(&|local| {
                let p = grid.place(cell, local);
                factors(p) * formula.coefficients(p)[0]
            })
        };
        let repeat = self.repeat(grid);
        let values = Block { start: [0; 2], end: repeat }.cells().map(of_cell).collect();
        formula.check_values().map(|()| Periodic { repeat, values })
    }
}

/// A value for each cell of a grid, of which only one period is stored.
pub struct Periodic<T> {
    /// The number of cells of a period, along x and y.
    pub repeat: [usize; 2],
    values: Vec<T>,
}

impl<T> Periodic<T> {
    pub fn uniform(value: T) -> Self {
        Self { repeat: [1; 2], values: vec![value] }
    }

    #[inline]
    pub fn at(&self, [i, j]: [usize; 2]) -> &T {
        &self.values[j % self.repeat[1] * self.repeat[0] + i % self.repeat[0]]
    }
}
