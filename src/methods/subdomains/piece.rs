//! A P1 function on a region of the mesh. Several pieces side by side make up a function that may jump between them.

use std::rc::Rc;

use super::{Model, Region};
use crate::Result;
use crate::fem::Jet;
use crate::fem::norms::{Comparison, Norms};
use crate::fem::quadrature::DEGREE_2;
use crate::linalg::Vector;
use crate::mesh::{Locator, Point, Triangle};
use crate::methods::ErrorKind;
use crate::problem::Quadrature;

pub struct Piece {
    pub region: Rc<Region>,
    /// The value at each of the region's nodes.
    pub values: Vec<f64>,
}

impl Piece {
    /// `value` gets a node's number in the mesh.
    pub fn new(region: &Rc<Region>, value: impl Fn(usize) -> f64) -> Self {
        Self { region: region.clone(), values: region.nodes.iter().map(|&node| value(node)).collect() }
    }

    /// The piece with a function of the node added to each value.
    pub fn plus(mut self, change: impl Fn(usize) -> f64) -> Self {
        self.values.iter_mut().zip(&self.region.nodes).for_each(|(value, &node)| *value += change(node));
        self
    }

    /// `truth`, which is a piece on the whole mesh, minus this piece.
    pub fn error(&self, truth: &Self) -> Self {
        let values =
            self.region.nodes.iter().zip(&self.values).map(|(&node, value)| truth.values[node] - value);
        Self { region: self.region.clone(), values: values.collect() }
    }

    /// Each triangle's number in the mesh, with the values at its corners.
    pub fn elements(&self) -> impl Iterator<Item = (usize, [f64; 3])> + '_ {
        self.region.elements().map(|(t, corners)| (t, corners.map(|place| self.values[place])))
    }
}

/// The linear function with these values at a triangle's corners.
pub fn linear(shape: &Triangle, values: [f64; 3]) -> impl Fn(Point) -> Jet + use<> {
    let ([_, second, third], corner) = (shape.gradients(), shape.0[0]);
    let gradient = second * (values[1] - values[0]) + third * (values[2] - values[0]);
    move |p| Jet { value: values[0] + gradient.dot(&(p - corner)), gradient }
}

impl Model {
    /// On a region, the function with these unknowns that vanishes where u is given.
    pub fn piece(&self, region: &Rc<Region>, unknowns: &Vector) -> Piece {
        Piece::new(region, |node| self.unknown(node).map_or(0.0, |number| unknowns[number]))
    }

    /// Like [`piece`](Self::piece), with the problem's values where u is given.
    pub fn solution(&self, region: &Rc<Region>, unknowns: &Vector) -> Piece {
        self.piece(region, unknowns).plus(|node| self.given(node))
    }

    /// The single-domain solution.
    pub fn single(&self) -> Result<Piece> {
        Ok(self.solution(self.mesh.whole(), self.direct()?))
    }

    /// The single-domain solution minus each piece.
    pub fn errors_of(&self, pieces: &[Piece]) -> Result<Vec<Piece>> {
        let single = self.single()?;
        Ok(pieces.iter().map(|piece| piece.error(&single)).collect())
    }

    /// a(u, u), summed over pieces that do not overlap.
    pub fn energy(&self, pieces: &[Piece]) -> f64 {
        pieces.iter().flat_map(Piece::elements).map(|(t, values)| self.energy_on(t, values)).sum()
    }

    /// a(u, u) for the function with these unknowns, and with the problem's values where u is given.
    pub fn energy_of_unknowns(&self, unknowns: &Vector) -> f64 {
        let value =
            |node| self.unknown(node).map_or_else(|| self.given(node), |number| unknowns.as_slice()[number]);
        let triangles = self.mesh.mesh.triangles.iter().enumerate();
        triangles.map(|(t, &[a, b, c])| self.energy_on(t, [value(a), value(b), value(c)])).sum()
    }

    /// a(u, u) on one triangle. The gradient comes from differences, so large boundary values cancel before they are squared.
    #[inline]
    fn energy_on(&self, triangle: usize, values @ [first, second, third]: [f64; 3]) -> f64 {
        let [a, c] = self.coefficients(triangle);
        let laplacian = if self.mesh.lattice.is_some() {
            // The right angle is at the second corner of a cell's lower triangle, and at the third of its upper one.
            let other_leg = first - if triangle.is_multiple_of(2) { second } else { third };
            ((third - second).powi(2) + other_leg.powi(2)) / 2.0
        } else {
            let shape = self.mesh.mesh.triangle(triangle);
            shape.area() * linear(&shape, values)(shape.0[0]).gradient.norm_squared()
        };
        a * laplacian + if c > 0.0 { self.reaction_energy(triangle, values) } else { 0.0 }
    }

    /// The relative errors of pieces that do not overlap.
    pub fn errors(&self, pieces: &[Piece], kind: ErrorKind) -> Result<Option<Norms>> {
        Ok(match kind {
            ErrorKind::Reference => Some(self.distance(pieces, &self.single()?)),
            ErrorKind::Exact if self.problem().has_exact_solution() => Some(self.exact_errors(pieces)),
            _ => None,
        })
    }

    fn exact_errors(&self, pieces: &[Piece]) -> Norms {
        let (mut comparison, problem) = (Comparison::default(), self.problem());
        for (t, values) in pieces.iter().flat_map(Piece::elements) {
            let shape = self.mesh.mesh.triangle(t);
            let u = linear(&shape, values);
            let mut add = |p, weight| comparison.add(weight, u(p), problem.solution(p));
            shape.0.into_iter().for_each(|corner| add(corner, 0.0));
            Quadrature::Accurate.over(&shape, problem, add);
        }
        comparison.relative()
    }

    /// A piece on the whole mesh, on one of its triangles.
    fn on_triangle(&self, whole: &Piece, triangle: usize) -> impl Fn(Point) -> Jet + use<> {
        let mesh = &self.mesh.mesh;
        linear(&mesh.triangle(triangle), mesh.triangles[triangle].map(|node| whole.values[node]))
    }

    /// The pieces' errors relative to `truth`, which is a piece on the whole mesh.
    fn distance(&self, pieces: &[Piece], truth: &Piece) -> Norms {
        let mut comparison = Comparison::default();
        for (t, values) in pieces.iter().flat_map(Piece::elements) {
            let shape = self.mesh.mesh.triangle(t);
            compare(&mut comparison, &shape, linear(&shape, values), self.on_triangle(truth, t));
        }
        comparison.relative()
    }

    /// How far the single-domain solution is from that on a refinement of the mesh, relatively and in H¹.
    pub fn change_on_refining(&self, finer: &Self) -> Result<f64> {
        let (own, refined, locator) = (self.single()?, finer.single()?, Locator::new(&self.mesh.mesh));
        let mut comparison = Comparison::default();
        for (t, shape) in finer.mesh.mesh.shapes().enumerate() {
            let parent = self.mesh.triangle_at(&locator, shape.centroid());
            compare(&mut comparison, &shape, self.on_triangle(&own, parent), finer.on_triangle(&refined, t));
        }
        Ok(comparison.relative().h1)
    }
}

/// Compares two linear functions on a triangle.
fn compare(sums: &mut Comparison, shape: &Triangle, u: impl Fn(Point) -> Jet, truth: impl Fn(Point) -> Jet) {
    let points = DEGREE_2.on(shape).chain(shape.0.map(|corner| (corner, 0.0)));
    points.for_each(|(p, weight)| sums.add(weight, u(p), truth(p)));
}
