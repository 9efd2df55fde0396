//! Speeds, streamlines and pressures, drawn on the fluid alone.

use crate::fem::field::{Function, Line};
use crate::lab::prelude::*;
use crate::mesh::{GEOMETRIC_TOLERANCE, Triangle};
use crate::methods::stokes::{Holes, PRESSURE, Staggered};

/// The number is even, so that no streamline is the line of symmetry that runs into a disc.
const STREAMLINES: usize = 10;

/// A grid node, or the point where the edge from one node to another meets a rim.
#[derive(Clone, Copy)]
struct Corner {
    position: Point,
    fluid: [usize; 2],
    solid: Option<[usize; 2]>,
}

fn position([i, j]: [usize; 2]) -> Point {
    point(i as f64, j as f64)
}

/// The halves of a period's cells, cut off at the rim.
fn fluid_triangles(holes: Holes) -> Vec<[Corner; 3]> {
    let halves =
        |[i, j]: [usize; 2]| [[[i, j], [i + 1, j], [i + 1, j + 1]], [[i, j], [i + 1, j + 1], [i, j + 1]]];
    let mut triangles = Vec::new();
    for nodes in Quads(holes.cells).cells().flat_map(halves) {
        let mut polygon = Vec::new();
        for edge in (0..3).map(|k| [nodes[k], nodes[(k + 1) % 3]]) {
            let [first, second] = edge.map(|node| holes.is_fluid(position(node)));
            polygon.extend(first.then(|| Corner {
                position: position(edge[0]),
                fluid: edge[0],
                solid: None,
            }));
            if first != second {
                let [fluid, solid] = if first { edge } else { [edge[1], edge[0]] };
                let step = position(solid) - position(fluid);
                let position = position(fluid) + step * holes.reach(position(solid), step);
                polygon.push(Corner { position, fluid, solid: Some(solid) });
            }
        }
        triangles.extend((2..polygon.len()).map(|k| [polygon[0], polygon[k - 1], polygon[k]]));
    }
    triangles.retain(|corners| Triangle(corners.map(|corner| corner.position)).area() > 1e-9);
    triangles
}

/// A function on the fluid that is linear on each triangle, made from its values at the grid's nodes.
pub struct FluidField {
    holes: Holes,
    periods: usize,
    triangles: Vec<[Corner; 3]>,
    values: Vec<f64>,
    /// Whether the function vanishes on the rims of the holes, as a velocity does.
    sticks: bool,
    /// The stream function, scaled so that the streamlines lie at whole values.
    stream: Option<Vec<f64>>,
    outline: Option<Rect>,
}

impl FluidField {
    pub fn new(grid: &Staggered, nodal: impl Fn([usize; 2]) -> f64) -> Self {
        Self {
            holes: grid.holes,
            periods: grid.periods(),
            triangles: fluid_triangles(grid.holes),
            values: Quads(grid.cells + 1).cells().map(nodal).collect(),
            sticks: false,
            stream: None,
            outline: None,
        }
    }

    /// A node gets the mean pressure of the cells round it. Beside a wall or a rim, that value belongs a little off the node.
    pub fn pressure(grid: &Staggered, flow: &Vector) -> Self {
        Self::new(grid, |node| {
            let round = [[0, 0], [-1, 0], [0, -1], [-1, -1]].map(|step| grid.find(PRESSURE, node, step));
            let (sum, count) = round.iter().flatten().fold((0.0, 0), |(sum, n), &k| (sum + flow[k], n + 1));
            sum / f64::from(count.max(1)) / grid.cells as f64
        })
    }

    pub fn speed(grid: &Staggered, flow: &Vector) -> Self {
        Self::of_velocity(grid, flow, |velocity| velocity.norm())
    }

    /// A function of the velocity that vanishes with it. At a node, that is the mean over the sides that meet there.
    pub fn of_velocity(grid: &Staggered, flow: &Vector, function: impl Fn(Point) -> f64) -> Self {
        let nodal = |node| {
            let mean = |kind, step| {
                (velocity(grid, flow, kind, node, [0, 0]) + velocity(grid, flow, kind, node, step)) / 2.0
            };
            if grid.is_on_wall(node) { 0.0 } else { function(point(mean(0, [0, -1]), mean(1, [-1, 0]))) }
        };
        Self { sticks: true, ..Self::new(grid, |node| nodal(node) / (grid.holes.cells as f64).powi(2)) }
    }

    /// The speed, with lines between which equal amounts flow.
    pub fn flow(grid: &Staggered, flow: &Vector) -> Self {
        let (side, mut stream) = (grid.cells + 1, Vec::new());
        for node in Quads(side).cells() {
            stream.push(match node {
                [0, 0] => 0.0,
                [i, 0] => stream[i - 1] - velocity(grid, flow, 1, node, [-1, 0]),
                _ => stream[stream.len() - side] + velocity(grid, flow, 0, node, [0, -1]),
            });
        }
        let (low, high) = stream.iter().fold((0.0f64, 0.0f64), |(low, high), &x| (low.min(x), high.max(x)));
        let level = |x: &f64| (x - low) / (high - low) * STREAMLINES as f64 + 0.5;
        Self { stream: (high > low).then(|| stream.iter().map(level).collect()), ..Self::speed(grid, flow) }
    }

    pub fn outlined(self, outline: Rect) -> Self {
        Self { outline: Some(outline), ..self }
    }

    fn cells(&self) -> usize {
        self.periods * self.holes.cells
    }

    /// A triangle's corners in its period, and that period's first node.
    fn split(&self, cell: usize) -> (&[Corner; 3], [usize; 2]) {
        let period = cell / self.triangles.len();
        let origin = [period % self.periods, period / self.periods].map(|k| k * self.holes.cells);
        (&self.triangles[cell % self.triangles.len()], origin)
    }

    fn number(&self, origin: [usize; 2], [i, j]: [usize; 2]) -> usize {
        (origin[1] + j) * (self.cells() + 1) + origin[0] + i
    }
}

fn velocity(grid: &Staggered, flow: &Vector, kind: usize, cell: [usize; 2], step: [isize; 2]) -> f64 {
    grid.find(kind, cell, step).map_or(0.0, |k| flow[k])
}

impl Field for FluidField {
    fn len(&self) -> usize {
        self.periods * self.periods * self.triangles.len()
    }

    fn shape(&self, cell: usize) -> Triangle {
        let (corners, origin) = self.split(cell);
        Triangle(corners.map(|corner| (position(origin) + corner.position) / self.cells() as f64))
    }

    fn lines(&self, cell: usize) -> [Line; 3] {
        let (corners, shape) = (self.split(cell).0, self.shape(cell));
        [[1, 2], [2, 0], [0, 1]].map(|[a, b]| {
            let (from, to) = (corners[a].position, corners[b].position);
            let Some(axis) = (0..2).find(|&axis| from[axis] == to[axis] && from[axis].fract() == 0.0) else {
                return Line::None;
            };
            if self
                .outline
                .is_some_and(|outline| outline.borders((shape.0[a] + shape.0[b]) / 2.0, GEOMETRIC_TOLERANCE))
            {
                Line::Interface
            } else if (from[axis] as usize).is_multiple_of(self.holes.cells) {
                Line::Coarse
            } else {
                Line::Fine
            }
        })
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        let (shape, values) = (self.shape(cell), self.corner_values(cell)?);
        Some(Box::new(move |p| shape.barycentric(p).iter().zip(values).map(|(weight, x)| weight * x).sum()))
    }

    fn corner_values(&self, cell: usize) -> Option<[f64; 3]> {
        let (corners, origin) = self.split(cell);
        let is_still = |corner: &Corner| self.sticks && corner.solid.is_some();
        Some(corners.map(|c| if is_still(&c) { 0.0 } else { self.values[self.number(origin, c.fluid)] }))
    }

    fn stream_function(&self, cell: usize) -> Option<[f64; 3]> {
        let (stream, (corners, origin)) = (self.stream.as_ref()?, self.split(cell));
        Some(corners.map(|corner| stream[self.number(origin, corner.solid.unwrap_or(corner.fluid))]))
    }

    fn may_have_interface(&self, _: &Rect) -> bool {
        self.outline.is_some() || self.stream.is_some()
    }

    fn spacing(&self, line: Line) -> f64 {
        1.0 / (if line == Line::Coarse { self.periods } else { self.cells() }) as f64
    }
}
