//! Functions on a grid of squares, as plots see them.

use super::QuadGrid;
use super::field::{Field, Function, Line};
use super::quads::{Block, UNIT_SQUARE};
use crate::mesh::{Point, Rect, Triangle};

/// A function that is smooth on each cell of a grid, drawn on two triangles per cell.
pub struct QuadField<'a> {
    grid: QuadGrid,
    /// The number of cells from one coarse line to the next.
    period: usize,
    /// Cells whose outline is drawn as an interface.
    outline: Option<Block>,
    detail: f64,
    function: Box<dyn Fn([usize; 2]) -> Option<Function<'a>> + 'a>,
}

impl<'a> QuadField<'a> {
    pub fn new(
        grid: impl Into<QuadGrid>,
        period: usize,
        function: impl Fn([usize; 2]) -> Option<Function<'a>> + 'a,
    ) -> Self {
        let grid: QuadGrid = grid.into();
        Self { grid, period, outline: None, detail: 0.5 / grid.density as f64, function: Box::new(function) }
    }

    /// The bilinear field with these values at each cell's corners.
    pub fn bilinear(
        grid: impl Into<QuadGrid>,
        period: usize,
        corners: impl Fn([usize; 2]) -> [f64; 4] + 'a,
    ) -> Self {
        let grid: QuadGrid = grid.into();
        Self::new(grid, period, move |cell| {
            let values = corners(cell);
            Some(Box::new(move |p| grid.evaluate(cell, values, p).value))
        })
    }

    /// Marks the field as curved within a cell. It looks linear on triangles of size `detail`.
    pub fn curved(self, detail: f64) -> Self {
        Self { detail: detail.min(self.detail / 2.0), ..self }
    }

    pub fn outlined(self, outline: Block) -> Self {
        Self { outline: Some(outline), ..self }
    }

    fn cell(&self, triangle: usize) -> [usize; 2] {
        [triangle / 2 % self.grid.size[0], triangle / 2 / self.grid.size[0]]
    }

    /// The kind of the grid line `index` across `axis`, where it passes the cell.
    fn line(&self, axis: usize, index: usize, cell: [usize; 2]) -> Line {
        let is_outline = self.outline.is_some_and(|Block { start, end }| {
            [start[axis], end[axis]].contains(&index)
                && (start[1 - axis]..end[1 - axis]).contains(&cell[1 - axis])
        });
        if is_outline {
            Line::Interface
        } else if index.is_multiple_of(self.period) {
            Line::Coarse
        } else {
            Line::Fine
        }
    }
}

impl Field for QuadField<'_> {
    fn len(&self) -> usize {
        2 * self.grid.whole().len()
    }

    fn shape(&self, triangle: usize) -> Triangle {
        let [a, b, c, d] = UNIT_SQUARE.corners().map(|local| self.grid.place(self.cell(triangle), local));
        Triangle(if triangle.is_multiple_of(2) { [a, b, c] } else { [a, c, d] })
    }

    fn lines(&self, triangle: usize) -> [Line; 3] {
        let cell @ [i, j] = self.cell(triangle);
        if triangle.is_multiple_of(2) {
            [self.line(0, i + 1, cell), Line::None, self.line(1, j, cell)]
        } else {
            [self.line(1, j + 1, cell), self.line(0, i, cell), Line::None]
        }
    }

    fn on(&self, triangle: usize) -> Option<Function<'_>> {
        (self.function)(self.cell(triangle))
    }

    fn may_have_interface(&self, _: &Rect) -> bool {
        self.outline.is_some()
    }

    fn detail(&self, _: usize) -> f64 {
        self.detail
    }

    fn spacing(&self, line: Line) -> f64 {
        (if line == Line::Coarse { self.period } else { 1 }) as f64 / self.grid.density as f64
    }

    fn at(&self, p: Point) -> Option<f64> {
        (self.function)(self.grid.locate(p))
            .filter(|_| self.grid.bounds().contains(p))
            .map(|function| function(p))
    }
}
