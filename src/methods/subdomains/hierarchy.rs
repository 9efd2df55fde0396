//! The coarser grids from which the model's grid comes by halving, and P1 interpolation from each to the next.

use super::Model;
use super::stencil_levels::stencil_levels;
use crate::fem::ABSENT;
use crate::iteration::Level;
use crate::linalg::{Stiffness, from_entries};
use crate::mesh::{Domain, Point};

/// How often the grid can be halved, given its cells to a unit of length, or for a mesh file the parts of each edge.
///
/// A structured grid is halved while it has an even number of cells, more than two, along each side. On the L-shape that
/// holds for the short sides too. A mesh file's own triangles are never joined.
pub fn halvings(domain: &Domain, cells: usize) -> usize {
    let (bounds, along) = (domain.bounds(), |side: f64| (side * cells as f64).round() as usize);
    let (sides, least) = match domain {
        Domain::File(_) => ([cells; 2], 1),
        Domain::LShape => ([cells; 2], 2),
        Domain::Square(_) => ([along(bounds.width()), along(bounds.height())], 2),
    };
    (0..).take_while(|&k| sides.iter().all(|side| (side >> k) % 2 == 0 && side >> k > least)).count()
}

/// The mesh's nodes, with whole coordinates (i, j) in which every edge has the direction (1, 0), (0, 1) or (1, 1).
/// A structured grid is one such chart, and a refined mesh file has a chart for each triangle of the file.
pub struct NestedGrids {
    /// The number of the finest level.
    pub finest: usize,
    /// The greatest i and the greatest j.
    pub sides: [usize; 2],
    /// Chart by chart and row by row: the node at each place, or [`ABSENT`].
    nodes: Vec<usize>,
}

/// A node of a level, and the two nodes of the level below that it lies between. Both are the node itself if it belongs to
/// that level too.
struct Descent {
    node: usize,
    parents: [usize; 2],
    /// Whether i + j is even, in the level's own coordinates.
    is_red: bool,
}

impl NestedGrids {
    pub fn new(model: &Model, domain: &Domain, cells: usize) -> Self {
        let (mesh, finest) = (&model.mesh.mesh, halvings(domain, cells));
        let sides = model.mesh.lattice.map_or([cells; 2], |lattice| lattice.cells);
        let (width, size) = (sides[0] + 1, (sides[0] + 1) * (sides[1] + 1));
        let place = |[i, j]: [f64; 2]| j.round() as usize * width + i.round() as usize;
        let mut nodes = vec![ABSENT; size];
        if let Domain::File(file) = domain {
            nodes.resize(size * file.mesh.triangles.len(), ABSENT);
            // Refining puts the children of each triangle one after the other.
            for (chart, children) in mesh.triangles.chunks(cells * cells).enumerate() {
                let parent = file.mesh.triangle(chart);
                for &node in children.as_flattened() {
                    let [_, s, t] = parent.barycentric(mesh.nodes[node]).map(|share| share * cells as f64);
                    nodes[chart * size + place([s + t, t])] = node;
                }
            }
        } else if model.mesh.rectangle().is_some() {
            nodes.iter_mut().zip(0..).for_each(|(place, node)| *place = node);
        } else {
            let corner = model.mesh.bounds.corners()[0];
            for (node, p) in mesh.nodes.iter().enumerate() {
                nodes[place(((p - corner) * cells as f64).into())] = node;
            }
        }
        Self { finest, sides, nodes }
    }

    /// The nodes of a level. A node that several charts share comes once for each. Level 0 has no level below it.
    fn descents(&self, level: usize) -> impl Iterator<Item = Descent> + '_ {
        let (stride, width) = (1 << (self.finest - level), self.sides[0] + 1);
        let [columns, rows] = self.sides.map(|side| side / stride + 1);
        self.nodes.chunks(width * (self.sides[1] + 1)).flat_map(move |chart| {
            let at = move |i: usize, j: usize| chart[(j * width + i) * stride];
            let places = (0..rows).flat_map(move |j| (0..columns).map(move |i| (i, j)));
            places.filter(move |&(i, j)| at(i, j) != ABSENT).map(move |(i, j)| {
                let [right, up] = if level > 0 { [i % 2, j % 2] } else { [0; 2] };
                let parents = [at(i - right, j - up), at(i + right, j + up)];
                Descent { node: at(i, j), parents, is_red: (i + j) % 2 == 0 }
            })
        })
    }

    /// The nodes of a level, ascending.
    pub fn nodes(&self, level: usize) -> Vec<usize> {
        let mut nodes = Vec::from_iter(self.descents(level).map(|descent| descent.node));
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// The edges of a level below the finest.
    pub fn edges(&self, model: &Model, level: usize) -> Vec<[Point; 2]> {
        let ends = self.descents(level + 1).map(|descent| descent.parents).filter(|[a, b]| a != b);
        ends.map(|ends| ends.map(|node| model.mesh.mesh.nodes[node])).collect()
    }

    /// For each node of the mesh, the number of its unknown on a level or [`ABSENT`], and the count of those unknowns.
    /// A node of a coarser level is free if it is free on the finest.
    fn unknowns(&self, model: &Model, level: usize) -> (Vec<usize>, usize) {
        let (mut numbers, mut count) = (vec![ABSENT; model.mesh.mesh.nodes.len()], 0);
        for node in self.nodes(level).into_iter().filter(|&node| model.unknown(node).is_some()) {
            (numbers[node], count) = (count, count + 1);
        }
        (numbers, count)
    }

    /// The prolongations and the Galerkin matrices, from the coarsest level.
    pub fn levels(&self, model: &Model) -> Vec<Level> {
        match &*model.operator {
            Stiffness::Stencil(stencil) => {
                stencil_levels(stencil.clone(), &model.conductivities, self.finest)
            }
            Stiffness::Stored(_) => self.stored_levels(model),
        }
    }

    /// The levels on any mesh, with each Galerkin matrix as a product of stored matrices.
    pub fn stored_levels(&self, model: &Model) -> Vec<Level> {
        let mut own = self.unknowns(model, self.finest);
        let grid = |level: usize| {
            let below = level.checked_sub(1).map_or((Vec::new(), 0), |below| self.unknowns(model, below));
            let ((rows, len), mut entries) = (std::mem::take(&mut own), Vec::new());
            let (mut is_red, mut is_done) = (vec![false; len], vec![false; len]);
            for Descent { node, parents, is_red: red } in self.descents(level) {
                let row = rows[node];
                if row != ABSENT && !std::mem::replace(&mut is_done[row], true) {
                    is_red[row] = red;
                    let columns = parents.into_iter().filter_map(|parent| below.0.get(parent).copied());
                    entries
                        .extend(columns.filter(|&column| column != ABSENT).map(|column| (row, column, 0.5)));
                }
            }
            own = below;
            (from_entries(len, own.1, entries), is_red)
        };
        Level::under(model.stiffness().clone(), (0..=self.finest).rev().map(grid))
    }
}
