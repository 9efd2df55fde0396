//! A P1 function on a block of cells. Several pieces side by side make up a function that may jump between them.

use nalgebra::Vector3;

use super::Model;
use crate::Result;
use crate::fem::Jet;
use crate::fem::forms::diffusion_reaction;
use crate::fem::norms::{Comparison, Norms};
use crate::fem::quadrature::DEGREE_2;
use crate::fem::quads::{Block, Quads};
use crate::linalg::Vector;
use crate::mesh::{Point, Triangle};
use crate::methods::ErrorKind;
use crate::problem::Quadrature;

pub struct Piece {
    pub grid: Quads,
    pub block: Block,
    /// The values at all the block's nodes, row by row.
    pub values: Vec<f64>,
}

impl Piece {
    pub fn new(grid: Quads, block: Block, value: impl Fn([usize; 2]) -> f64) -> Self {
        let (nodes, mut values) = (block.nodes(), Vec::with_capacity(block.nodes().len()));
        for j in nodes.start[1]..nodes.end[1] {
            values.extend((nodes.start[0]..nodes.end[0]).map(|i| value([i, j])));
        }
        Self { grid, block, values }
    }

    /// The piece with these values at a block of nodes, and zero at the others.
    pub fn spread(grid: Quads, block: Block, nodes: Block, values: &[f64]) -> Self {
        Self::new(grid, block, |node| if nodes.contains(node) { values[nodes.index_of(node)] } else { 0.0 })
    }

    pub fn at(&self, node: [usize; 2]) -> f64 {
        self.values[self.block.nodes().index_of(node)]
    }

    /// The piece with a function of the node added to each value.
    pub fn plus(&self, change: impl Fn([usize; 2]) -> f64) -> Self {
        Self::new(self.grid, self.block, |node| self.at(node) + change(node))
    }

    /// `truth` minus this piece, on its own block.
    pub fn error(&self, truth: &Self) -> Self {
        Self::new(self.grid, self.block, |node| truth.at(node) - self.at(node))
    }

    /// The function on a cell's lower (0) or upper (1) triangle.
    pub fn on(&self, cell: [usize; 2], half: usize) -> impl Fn(Point) -> Jet + use<> {
        let (shape, values) =
            (self.grid.triangle(cell, half), Quads::corners(cell, half).map(|node| self.at(node)));
        let [_, first, second] = shape.gradients();
        let gradient = first * (values[1] - values[0]) + second * (values[2] - values[0]);
        move |p| Jet { value: values[0] + gradient.dot(&(p - shape.0[0])), gradient }
    }

    /// Each triangle by its cell and its half.
    fn triangles(&self) -> impl Iterator<Item = ([usize; 2], usize, Triangle)> {
        self.block
            .cells()
            .flat_map(move |cell| [0, 1].map(|half| (cell, half, self.grid.triangle(cell, half))))
    }
}

impl Model {
    /// On a block, the function with these unknowns that vanishes on ∂Ω.
    pub fn piece(&self, block: Block, unknowns: &Vector) -> Piece {
        Piece::spread(self.grid, block, self.grid.whole().inner_nodes(), unknowns.as_slice())
    }

    /// Like [`piece`](Self::piece), with the problem's values on ∂Ω.
    pub fn solution(&self, block: Block, unknowns: &Vector) -> Piece {
        let inner = self.grid.whole().inner_nodes();
        Piece::new(self.grid, block, |node| {
            if inner.contains(node) { unknowns[inner.index_of(node)] } else { self.given(node) }
        })
    }

    /// The single-domain solution.
    pub fn single(&self) -> Result<Piece> {
        Ok(self.solution(self.grid.whole(), self.direct()?))
    }

    /// The single-domain solution minus each piece.
    pub fn errors_of(&self, pieces: &[Piece]) -> Result<Vec<Piece>> {
        let single = self.single()?;
        Ok(pieces.iter().map(|piece| piece.error(&single)).collect())
    }

    /// a(u, u), summed over pieces that do not overlap.
    pub fn energy(&self, pieces: &[Piece]) -> f64 {
        let of_piece = |piece: &Piece| -> f64 {
            let of_triangle = |(cell, half, shape): ([usize; 2], usize, Triangle)| -> f64 {
                let (form, u) = (diffusion_reaction(self.coefficients(cell)[half]), piece.on(cell, half));
                let density = |u: Jet| form(u, u);
                let corners = Vector3::from(Quads::corners(cell, half).map(|node| piece.at(node)));
                let uneven = self.uneven_mass(cell, half).map_or(0.0, |mass| corners.dot(&(mass * corners)));
                DEGREE_2.on(&shape).map(|(p, weight)| weight * density(u(p))).sum::<f64>() + uneven
            };
            piece.triangles().map(of_triangle).sum()
        };
        pieces.iter().map(of_piece).sum()
    }

    /// The relative errors of pieces that do not overlap.
    pub fn errors(&self, pieces: &[Piece], kind: ErrorKind) -> Result<Option<Norms>> {
        Ok(match kind {
            ErrorKind::Reference => Some(distance(pieces, &self.single()?)),
            ErrorKind::Exact if self.problem().has_exact_solution() => Some(self.exact_errors(pieces)),
            _ => None,
        })
    }

    fn exact_errors(&self, pieces: &[Piece]) -> Norms {
        let (mut comparison, problem) = (Comparison::default(), self.problem());
        for piece in pieces {
            for (cell, half, shape) in piece.triangles() {
                let u = piece.on(cell, half);
                let mut add = |p, weight| comparison.add(weight, u(p), problem.solution(p));
                shape.0.into_iter().for_each(|corner| add(corner, 0.0));
                Quadrature::Accurate.over(&shape, problem, add);
            }
        }
        comparison.relative()
    }

    /// How far the single-domain solution is from that on a grid with half the cell size, relatively and in H¹.
    pub fn change_on_refining(&self, finer: &Self) -> Result<f64> {
        let own = self.single()?;
        // A new node is the middle of an edge, which may be a cell's diagonal.
        let between =
            |[i, j]: [usize; 2]| (own.at([i / 2, j / 2]) + own.at([i.div_ceil(2), j.div_ceil(2)])) / 2.0;
        Ok(distance(&[Piece::new(finer.grid, finer.grid.whole(), between)], &finer.single()?).h1)
    }
}

/// The pieces' errors relative to `truth`, which covers all the pieces.
fn distance(pieces: &[Piece], truth: &Piece) -> Norms {
    let mut comparison = Comparison::default();
    for piece in pieces {
        for (cell, half, shape) in piece.triangles() {
            let (u, truth) = (piece.on(cell, half), truth.on(cell, half));
            let points = DEGREE_2.on(&shape).chain(shape.0.map(|corner| (corner, 0.0)));
            points.for_each(|(p, weight)| comparison.add(weight, u(p), truth(p)));
        }
    }
    comparison.relative()
}
