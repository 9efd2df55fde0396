//! The staggered (MAC) grid between periodic discs, and the Stokes matrix on it.
//!
//! Lengths are in cells. In that unit the matrix of a period does not depend on ε.

use std::f64::consts::PI;

use crate::fem::quads::{Block, Quads};
use crate::linalg::{Matrix, from_entries};
use crate::mesh::{Point, point};

/// The kind of a pressure unknown, at a cell's centre. Kinds 0 and 1 are the velocity's components, on its sides.
pub const PRESSURE: usize = 2;

/// A velocity nearer to a rim than this counts as this far away, which keeps the matrix's entries bounded.
const NEAREST: f64 = 0.05;

/// A disc at the centre of each period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Holes {
    /// The number of cells along a side of a period.
    pub cells: usize,
    /// The share of the area that the discs cover.
    pub fraction: f64,
}

impl Holes {
    pub fn radius(self) -> f64 {
        (self.fraction / PI).sqrt() * self.cells as f64
    }

    /// The width of the channel between two discs.
    pub fn gap(self) -> f64 {
        self.cells as f64 - 2.0 * self.radius()
    }

    fn offset(self, p: Point) -> Point {
        p.map(|x| x.rem_euclid(self.cells as f64) - self.cells as f64 / 2.0)
    }

    pub fn is_fluid(self, p: Point) -> bool {
        self.offset(p).norm() > self.radius() + 1e-9
    }

    /// The fraction of `step` that lies in the fluid, for a step that ends at `inside`, within a disc.
    pub fn reach(self, inside: Point, step: Point) -> f64 {
        let start = self.offset(inside) - step;
        let (a, b, c) = (step.norm_squared(), start.dot(&step), start.norm_squared() - self.radius().powi(2));
        ((-b - (b * b - a * c).max(0.0).sqrt()) / a).clamp(0.0, 1.0)
    }
}

/// An unknown's kind, and the cell in whose middle, or on whose left or lower side, it lies.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub kind: usize,
    pub cell: [usize; 2],
}

impl Place {
    pub fn position(self) -> Point {
        let [x, y] = [0, 1].map(|axis| self.cell[axis] as f64 + if axis == self.kind { 0.0 } else { 0.5 });
        point(x, y)
    }
}

pub struct Staggered {
    pub holes: Holes,
    /// The number of cells along a side of the domain.
    pub cells: usize,
    /// Each unknown's place, ordered by kind, and then row by row.
    pub places: Vec<Place>,
    /// How many of the unknowns are velocities.
    pub velocities: usize,
    is_periodic: bool,
    numbers: Vec<Option<u32>>,
}

impl Staggered {
    /// One period, whose opposite sides are joined.
    pub fn periodic(holes: Holes) -> Self {
        Self::new(holes, holes.cells, true)
    }

    /// A square of periods within no-slip walls.
    pub fn walled(holes: Holes, periods: usize) -> Self {
        Self::new(holes, periods * holes.cells, false)
    }

    fn new(holes: Holes, cells: usize, is_periodic: bool) -> Self {
        let numbers = vec![None; 3 * cells * cells];
        let mut grid = Self { holes, cells, places: Vec::new(), velocities: 0, is_periodic, numbers };
        for place in (0..3).flat_map(|kind| Quads(cells).cells().map(move |cell| Place { kind, cell })) {
            let Place { kind, cell: [i, j] } = place;
            let exists = if kind == PRESSURE {
                grid.sides(place.cell).next().is_some()
            } else {
                (is_periodic || place.cell[kind] > 0) && holes.is_fluid(place.position())
            };
            if exists {
                grid.numbers[(kind * cells + j) * cells + i] = Some(grid.places.len() as u32);
                grid.places.push(place);
                grid.velocities += usize::from(kind != PRESSURE);
            }
        }
        grid
    }

    pub fn periods(&self) -> usize {
        self.cells / self.holes.cells
    }

    pub fn is_on_wall(&self, node: [usize; 2]) -> bool {
        !self.is_periodic && node.iter().any(|k| k.is_multiple_of(self.cells))
    }

    /// The number of the unknown of this kind, in the cell that lies `step` away from `cell`.
    pub fn find(&self, kind: usize, cell: [usize; 2], step: [isize; 2]) -> Option<usize> {
        let n = self.cells as isize;
        let moved = [0, 1].map(|axis| cell[axis] as isize + step[axis]);
        let [i, j] = if self.is_periodic { moved.map(|k| k.rem_euclid(n)) } else { moved };
        let is_within = (0..n).contains(&i) && (0..n).contains(&j);
        is_within
            .then(|| self.numbers[((kind as isize * n + j) * n + i) as usize])
            .flatten()
            .map(|k| k as usize)
    }

    /// The unknowns of the square that reaches this many cells from a vertex, ascending. The velocities across its
    /// outline belong to it, so that fluid can pass and the pressure is unique.
    pub fn around(&self, vertex: [usize; 2], reach: usize) -> Vec<usize> {
        let of_kind = |kind: usize| {
            let end = [0, 1].map(|axis| vertex[axis] + reach + usize::from(axis == kind));
            Block { start: vertex.map(|k| k - reach), end }
                .cells()
                .filter_map(move |cell| self.find(kind, cell, [0, 0]))
        };
        (0..3).flat_map(of_kind).collect()
    }

    /// The velocities on a cell's sides, with the signs that add up to its inflow.
    fn sides(&self, cell: [usize; 2]) -> impl Iterator<Item = (usize, f64)> {
        [(0, [0, 0], 1.0), (0, [1, 0], -1.0), (1, [0, 0], 1.0), (1, [0, 1], -1.0)]
            .into_iter()
            .filter_map(move |(kind, step, sign)| Some((self.find(kind, cell, step)?, sign)))
    }

    /// [−Δ ∇; −div 0]. A neighbour that is missing is replaced by the zero on the rim or wall, at its true distance.
    pub fn matrix(&self) -> Matrix {
        let mut entries = Vec::with_capacity(9 * self.velocities);
        for (k, &place) in self.places.iter().enumerate() {
            if place.kind == PRESSURE {
                entries.extend(self.sides(place.cell).flat_map(|(l, sign)| [(k, l, sign), (l, k, sign)]));
                continue;
            }
            let mut diagonal = 0.0;
            for step in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
                let neighbour = self.find(place.kind, place.cell, step);
                let towards = point(step[0] as f64, step[1] as f64);
                let beyond = place.position() + towards;
                let distance = match neighbour {
                    Some(_) => 1.0,
                    None if !self.holes.is_fluid(beyond) => self.holes.reach(beyond, towards).max(NEAREST),
                    None if step[place.kind] == 0 => 0.5,
                    None => 1.0,
                };
                diagonal += 1.0 / distance;
                entries.extend(neighbour.map(|l| (k, l, -1.0)));
            }
            entries.push((k, k, diagonal));
        }
        from_entries(self.places.len(), self.places.len(), entries)
    }
}
