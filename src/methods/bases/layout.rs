//! Which cells a local problem covers, which of those problems are the same, and how large it all is.

use crate::fem::quads::{Block, Quads};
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
    pub coarse: Quads,
    /// H/h.
    pub ratio: usize,
    /// The medium repeats after this many fine cells.
    pub repeat: usize,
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
    pub fn fine(&self) -> Quads {
        Quads(self.coarse.0 * self.ratio)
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

    /// The coarse nodes that have a basis function.
    pub fn inner_nodes(&self) -> Block {
        self.coarse.whole().inner_nodes()
    }

    /// The coarse nodes whose basis functions live on a cell.
    pub fn nodes_on(&self, cell: [usize; 2]) -> Block {
        self.reached(cell).nodes().within(self.inner_nodes())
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

    fn alike(&self) -> Vec<EquivalentCells> {
        let looks = |i: usize| {
            let Block { start: [start, _], end: [end, _] } = self.neighbourhood([i, 0]);
            // I_H has no value on ∂Ω, so there LOD has fewer constraints.
            let sides = matches!(self.kind, Kind::Lod { .. }).then_some([start == 0, end == self.coarse.0]);
            ((start * self.ratio % self.repeat, end - start, sides), i - start)
        };
        let mut classes: Vec<EquivalentCells> = Vec::new();
        for i in (0..self.coarse.0).filter(|_| self.kind != Kind::Plain) {
            let first = (0..i).find(|&other| looks(other).0 == looks(i).0).unwrap_or(i);
            match classes.iter_mut().find(|(_, cells)| looks(cells[0]) == looks(i)) {
                Some((_, cells)) => cells.push(i),
                None => classes.push((first, vec![i])),
            }
        }
        classes
    }

    /// The distinct local problems, ordered by their neighbourhoods.
    pub fn problems(&self) -> Vec<LocalProblem> {
        let alike = self.alike();
        let problem = |[a, b]: [usize; 2]| {
            let ((left, columns), (bottom, rows)) = (&alike[a], &alike[b]);
            let cells = rows.iter().flat_map(|&j| columns.iter().map(move |&i| [i, j])).collect();
            LocalProblem { neighbourhood: bottom * self.coarse.0 + left, cells }
        };
        let mut problems: Vec<_> = Quads(alike.len()).cells().map(problem).collect();
        sort_by_number(&mut problems, |problem| problem.neighbourhood as f64);
        problems
    }

    /// How many numbers the basis and the coarse matrix hold.
    pub fn storage(&self) -> f64 {
        let n = self.coarse.0;
        let basis: usize = (0..n).map(|i| self.nodes_on([i, 0]).size()[0] * (self.ratio + 1)).sum();
        let matrix: usize = (1..n).map(|i| self.partners([i, 1]).size()[0]).sum();
        // The matrix has its indices, a copy and a factor.
        (basis as f64).powi(2) + 6.0 * (matrix as f64).powi(2)
    }

    /// The coarse nodes whose basis functions meet that of this one.
    pub fn partners(&self, node: [usize; 2]) -> Block {
        self.support(node).widened(self.reach()).nodes().within(self.inner_nodes())
    }

    pub fn local_work(&self) -> LocalWork {
        // Each sum over the square is the square of a sum along one side.
        let (mut problems, mut neighbourhoods, mut constraints) = (0.0, 0.0, 0.0);
        for (first, cells) in self.alike() {
            let side = (self.neighbourhood([cells[0], 0]).size()[0] * self.ratio) as f64;
            problems += side;
            if first == cells[0] {
                neighbourhoods += side;
                constraints += side * self.nodes_on([first, 0]).size()[0] as f64;
            }
        }
        let constraints = if matches!(self.kind, Kind::Lod { .. }) { constraints } else { 0.0 };
        LocalWork {
            factored: neighbourhoods * neighbourhoods,
            solved: 4.0 * problems * problems + constraints * constraints,
        }
    }
}

/// The unknowns of the local problems, summed over all factorisations and over all right-hand sides.
pub struct LocalWork {
    pub factored: f64,
    pub solved: f64,
}
