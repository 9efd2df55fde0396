//! Pieces of P1 functions as a field to draw, and their graphs along a grid line.

use crate::fem::field::{Function, Line};
use crate::lab::prelude::*;
use crate::mesh::{Triangle, ordered};
use crate::methods::subdomains::Piece;

/// More interfaces than this would hide the field, and are drawn as thin lines.
const MAX_INTERFACES: usize = 14;

type CellValue<'a> = Box<dyn Fn([usize; 2], usize) -> Option<f64> + 'a>;

enum Source<'a> {
    Pieces(Vec<Piece>),
    /// One value for each half of each cell.
    Constants(CellValue<'a>),
}

pub struct GridField<'a> {
    grid: Quads,
    source: Source<'a>,
    /// The blocks of cells on which the field lives, each with the number of its first triangle.
    blocks: Vec<(usize, Block)>,
    /// The vertical and the horizontal grid lines between subdomains.
    interfaces: [Vec<usize>; 2],
}

impl<'a> GridField<'a> {
    /// The field that consists of these pieces, which must not overlap.
    pub fn of(grid: Quads, pieces: Vec<Piece>) -> Self {
        let number = |next: &mut usize, piece: &Piece| {
            Some((std::mem::replace(next, *next + 2 * piece.block.len()), piece.block))
        };
        let blocks = pieces.iter().scan(0, number).collect();
        Self { grid, blocks, source: Source::Pieces(pieces), interfaces: Default::default() }
    }

    /// A field that is constant on each half of each cell.
    pub fn stepwise(grid: Quads, value: impl Fn([usize; 2], usize) -> Option<f64> + 'a) -> Self {
        Self {
            blocks: vec![(0, grid.whole())],
            source: Source::Constants(Box::new(value)),
            ..Self::of(grid, Vec::new())
        }
    }

    pub fn cut_at(self, interfaces: [Vec<usize>; 2]) -> Self {
        Self { interfaces, ..self }
    }

    /// 0 on the cells where the pieces are exactly zero, and 1 elsewhere.
    pub fn support(grid: Quads, pieces: &[Piece]) -> Self {
        let mut is_reached = vec![false; grid.whole().len()];
        for piece in pieces {
            for cell in piece.block.cells() {
                let mut corners = Block::of_cell(cell, 1).nodes().cells();
                is_reached[grid.whole().index_of(cell)] = corners.any(|node| piece.at(node) != 0.0);
            }
        }
        Self::stepwise(grid, move |cell, _| Some(is_reached[grid.whole().index_of(cell)].into()))
    }

    /// A triangle's block, cell and half.
    fn locate(&self, triangle: usize) -> (usize, [usize; 2], usize) {
        let index = self.blocks.partition_point(|&(first, _)| first <= triangle) - 1;
        let (first, block) = self.blocks[index];
        let (number, width) = ((triangle - first) / 2, block.size()[0]);
        (index, [block.start[0] + number % width, block.start[1] + number / width], triangle % 2)
    }

    fn interface_line(&self) -> Line {
        if self.interfaces.iter().map(Vec::len).sum::<usize>() > MAX_INTERFACES {
            Line::Coarse
        } else {
            Line::Interface
        }
    }
}

impl Field for GridField<'_> {
    fn len(&self) -> usize {
        self.blocks.last().map_or(0, |(first, block)| first + 2 * block.len())
    }

    fn shape(&self, triangle: usize) -> Triangle {
        let (_, cell, half) = self.locate(triangle);
        self.grid.triangle(cell, half)
    }

    fn lines(&self, triangle: usize) -> [Line; 3] {
        let (_, cell, half) = self.locate(triangle);
        let [a, b, c] = Quads::corners(cell, half);
        [[b, c], [c, a], [a, b]].map(|[from, to]| {
            let is_interface =
                |axis: usize| from[axis] == to[axis] && self.interfaces[axis].contains(&from[axis]);
            if is_interface(0) || is_interface(1) { self.interface_line() } else { Line::Fine }
        })
    }

    fn on(&self, triangle: usize) -> Option<Function<'_>> {
        let (shape, values) = (self.shape(triangle), self.corner_values(triangle)?);
        let rise = move |p: Point| {
            let [_, second, third] = shape.barycentric(p);
            second * (values[1] - values[0]) + third * (values[2] - values[0])
        };
        Some(Box::new(move |p| values[0] + rise(p)))
    }

    fn corner_values(&self, triangle: usize) -> Option<[f64; 3]> {
        let (index, cell, half) = self.locate(triangle);
        Some(match &self.source {
            Source::Pieces(pieces) => Quads::corners(cell, half).map(|node| pieces[index].at(node)),
            Source::Constants(value) => [value(cell, half)?; 3],
        })
    }

    fn range(&self) -> Option<[f64; 2]> {
        let Source::Pieces(pieces) = &self.source else { return None };
        let widened = |[min, max]: [f64; 2], &x: &f64| [ordered(x, min)[0], ordered(max, x)[1]];
        let filled = pieces.iter().filter(|piece| piece.block.len() > 0);
        Some(filled.flat_map(|piece| &piece.values).fold([f64::INFINITY, f64::NEG_INFINITY], widened))
    }

    fn trace(&self, line: Line, visit: &mut dyn FnMut([Point; 2])) -> bool {
        for &(_, block @ Block { start, end }) in self.blocks.iter().filter(|(_, block)| block.len() > 0) {
            let mut draw = |from, to| visit([self.grid.position(from), self.grid.position(to)]);
            let is_wanted = |axis: usize, index: usize| {
                line == if self.interfaces[axis].contains(&index) {
                    self.interface_line()
                } else {
                    Line::Fine
                }
            };
            (start[0]..=end[0]).filter(|&i| is_wanted(0, i)).for_each(|i| draw([i, start[1]], [i, end[1]]));
            (start[1]..=end[1]).filter(|&j| is_wanted(1, j)).for_each(|j| draw([start[0], j], [end[0], j]));
            // The cells' diagonals begin on the block's lower and left sides.
            for [i, j] in
                block.cells().filter(|&[i, j]| line == Line::Fine && (i == start[0] || j == start[1]))
            {
                let steps = (end[0] - i).min(end[1] - j);
                draw([i, j], [i + steps, j + steps]);
            }
        }
        true
    }

    fn may_have_interface(&self, bounds: &Rect) -> bool {
        let (n, spans) = (self.grid.0 as f64, [[bounds.x0, bounds.x1], [bounds.y0, bounds.y1]]);
        let meets = |axis: usize, line: usize| {
            (n * spans[axis][0] - 0.5..n * spans[axis][1] + 0.5).contains(&(line as f64))
        };
        (0..2).any(|axis| self.interfaces[axis].iter().any(|&line| meets(axis, line)))
    }

    fn spacing(&self, line: Line) -> f64 {
        1.0 / if line == Line::Coarse { self.interfaces[0].len() + 1 } else { self.grid.0 } as f64
    }
}

/// A piece's graph along a row of nodes, over x. It is empty if the piece does not reach that row.
pub fn graph(piece: &Piece, row: usize) -> Vec<[f64; 2]> {
    let line = Block { start: [0, row], end: [usize::MAX, row + 1] };
    piece
        .block
        .nodes()
        .within(line)
        .cells()
        .map(|node| [piece.grid.position(node).x, piece.at(node)])
        .collect()
}

/// The part of a row of nodes between two grid lines.
pub fn stretch(grid: Quads, name: String, row: usize, lines: [usize; 2]) -> Stretch {
    let ends = lines.map(|line| grid.position([line, row]));
    Stretch { name, ends: ends.map(Into::into), arc: ends.map(|end| end.x) }
}
