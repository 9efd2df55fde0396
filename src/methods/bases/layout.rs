//! Which cells a local problem covers, which of those problems are the same, and how large it all is.

use std::collections::HashMap;

use crate::fem::quads::{Block, CORNERS};
use crate::fem::{QuadGrid, Sides};
use crate::linalg::sort_by_number;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Plain,
    /// MsFEM, oversampled by so many rings of coarse cells round each local problem.
    Msfem {
        oversampling: usize,
    },
    Lod {
        layers: usize,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub kind: Kind,
    pub coarse: QuadGrid,
    /// H/h.
    pub ratio: usize,
    /// The sides on which u is given.
    pub fixed: Sides,
    /// The coefficient repeats after this many fine cells, along x and y.
    pub repeat: [usize; 2],
}

/// Coarse cells whose corrections are translates of each other.
pub struct LocalProblem {
    /// Problems with the same number have the same matrix.
    pub neighbourhood: usize,
    pub cells: Vec<[usize; 2]>,
}

/// Along one axis: the first cell with a given neighbourhood, and the cells that lie at one place in equal neighbourhoods.
type EquivalentCells = (usize, Vec<usize>);

impl Layout {
    pub fn fine(&self) -> QuadGrid {
        self.coarse.refined(self.ratio)
    }

    pub fn is_lod(&self) -> bool {
        matches!(self.kind, Kind::Lod { .. })
    }

    /// The number of values by which a fine function is kept: those at all fine nodes of each coarse cell in turn.
    pub fn values(&self) -> usize {
        self.coarse.whole().len() * (self.ratio + 1).pow(2)
    }

    /// Where a coarse cell's values start among the [`values`](Self::values).
    pub fn first_value(&self, cell: [usize; 2]) -> usize {
        self.coarse.whole().index_of(cell) * (self.ratio + 1).pow(2)
    }

    /// Where the values at a fine cell's corners stand among the [`values`](Self::values).
    pub fn corners(&self, cell: [usize; 2]) -> [usize; 4] {
        let (first, [i, j]) = (self.first_value(cell.map(|i| i / self.ratio)), cell.map(|i| i % self.ratio));
        CORNERS.map(|[a, b]| first + (j + b) * (self.ratio + 1) + i + a)
    }

    /// A function's values at the corners of a fine cell.
    pub fn corner_values(&self, function: &[f64], cell: [usize; 2]) -> [f64; 4] {
        self.corners(cell).map(|place| function[place])
    }

    /// The rings of coarse cells by which a correction reaches beyond its own.
    pub fn reach(&self) -> usize {
        if let Kind::Lod { layers } = self.kind { layers } else { 0 }
    }

    fn around(&self, cell: [usize; 2], rings: usize) -> Block {
        Block::of_cell(cell, 1).widened(rings).within(self.coarse.whole())
    }

    /// The coarse cells on which a cell's local problem is solved.
    pub fn neighbourhood(&self, cell: [usize; 2]) -> Block {
        self.around(
            cell,
            if let Kind::Msfem { oversampling } = self.kind { oversampling } else { self.reach() },
        )
    }

    /// The coarse cells on which a cell's corrections live.
    pub fn reached(&self, cell: [usize; 2]) -> Block {
        self.around(cell, self.reach())
    }

    /// The coarse nodes that have an unknown.
    pub fn free_nodes(&self) -> Block {
        self.coarse.nodes_off(self.fixed)
    }

    /// The coarse nodes whose basis functions live on a cell.
    pub fn nodes_on(&self, cell: [usize; 2]) -> Block {
        self.reached(cell).nodes()
    }

    /// The free ones among the [nodes on a cell](Self::nodes_on).
    pub fn free_nodes_on(&self, cell: [usize; 2]) -> Block {
        self.nodes_on(cell).within(self.free_nodes())
    }

    /// The coarse cells on which a node's basis function lives.
    pub fn support(&self, node: [usize; 2]) -> Block {
        Block::around_node(node, 1).widened(self.reach()).within(self.coarse.whole())
    }

    /// The fine cells within some coarse ones.
    pub fn refined(&self, Block { start, end }: Block) -> Block {
        Block { start: start.map(|i| i * self.ratio), end: end.map(|i| i * self.ratio) }
    }

    /// At a fine node, the bilinear function that is 1 at one corner of a coarse cell and 0 at the other three.
    pub fn shape(&self, cell: [usize; 2], corner: [usize; 2], node: [usize; 2]) -> f64 {
        let along = |axis: usize| {
            let t = node[axis] as f64 / self.ratio as f64 - cell[axis] as f64;
            if corner[axis] == 0 { 1.0 - t } else { t }
        };
        along(0) * along(1)
    }

    fn alike(&self, axis: usize) -> Vec<EquivalentCells> {
        let (mut classes, mut firsts, mut numbers) =
            (Vec::<EquivalentCells>::new(), HashMap::new(), HashMap::new());
        for i in (0..self.coarse.size[axis]).filter(|_| self.kind != Kind::Plain) {
            let around = self.neighbourhood([i, i]);
            // On ∂Ω, LOD has fewer constraints or more unknowns.
            let sides = self.coarse.sides_of(around)[axis].map(|touches| touches && self.is_lod());
            let looks = (around.start[axis] * self.ratio % self.repeat[axis], around.size()[axis], sides);
            let first = *firsts.entry(looks).or_insert(i);
            let number = *numbers.entry((looks, i - around.start[axis])).or_insert(classes.len());
            match classes.get_mut(number) {
                Some((_, cells)) => cells.push(i),
                None => classes.push((first, vec![i])),
            }
        }
        classes
    }

    /// The distinct local problems, ordered by their neighbourhoods.
    pub fn problems(&self) -> Vec<LocalProblem> {
        let [across, up] = [0, 1].map(|axis| self.alike(axis));
        let problem = |[a, b]: [usize; 2]| {
            let ((left, columns), (bottom, rows)) = (&across[a], &up[b]);
            let cells = rows.iter().flat_map(|&j| columns.iter().map(move |&i| [i, j])).collect();
            LocalProblem { neighbourhood: self.coarse.whole().index_of([*left, *bottom]), cells }
        };
        let mut problems =
            Vec::from_iter(Block { start: [0; 2], end: [across.len(), up.len()] }.cells().map(problem));
        sort_by_number(&mut problems, |problem| problem.neighbourhood as f64);
        problems
    }

    /// How many numbers the basis and the coarse matrix hold.
    pub fn storage(&self) -> f64 {
        let [across, up] = [0, 1].map(|axis| {
            let (cells, free) = (0..self.coarse.size[axis], self.free_nodes());
            let basis: usize = cells.map(|i| self.nodes_on([i, i]).size()[axis] * (self.ratio + 1)).sum();
            let matrix: usize =
                (free.start[axis]..free.end[axis]).map(|i| self.partners([i, i]).size()[axis]).sum();
            [basis as f64, matrix as f64]
        });
        // The matrix has its indices, a copy and a factor.
        across[0] * up[0] + 6.0 * across[1] * up[1]
    }

    /// The free coarse nodes whose basis functions meet that of this one.
    pub fn partners(&self, node: [usize; 2]) -> Block {
        self.support(node).widened(self.reach()).nodes().within(self.free_nodes())
    }

    pub fn local_work(&self) -> LocalWork {
        // Each sum over the rectangle is the product of two sums along its sides.
        let along = |axis: usize| {
            let (mut problems, mut neighbourhoods, mut constraints) = (0.0, 0.0, 0.0);
            for (first, cells) in self.alike(axis) {
                let side = (self.neighbourhood([cells[0]; 2]).size()[axis] * self.ratio) as f64;
                problems += side;
                if first == cells[0] {
                    neighbourhoods += side;
                    constraints += side * self.free_nodes_on([first; 2]).size()[axis] as f64;
                }
            }
            [problems, neighbourhoods, if self.is_lod() { constraints } else { 0.0 }]
        };
        let (across, up) = (along(0), along(1));
        let [problems, neighbourhoods, constraints] = [0, 1, 2].map(|k| across[k] * up[k]);
        LocalWork { factored: neighbourhoods, solved: 4.0 * problems + constraints }
    }
}

/// The unknowns of the local problems, summed over all factorisations and over all right-hand sides.
pub struct LocalWork {
    pub factored: f64,
    pub solved: f64,
}
