//! What drives the wave: small sources, a plane wave that enters through the absorbing sides, or the user's load f.

use std::f64::consts::PI;

use super::Helmholtz;
use crate::fem::Jet;
use crate::fem::quadrature::{adaptive, gauss};
use crate::linalg::{Complex, ComplexVector, Vector};
use crate::mesh::{Point, Rect, point};

/// At so many radii from its centre, a source has fallen to 10⁻¹¹ of its peak and is cut off.
const REACH: f64 = 5.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Excitation {
    /// Round each of these places, f = exp(−r²/ρ²) / (πρ²), whose integral is 1. ρ is the [`source_radius`].
    Sources(Vec<Point>),
    /// A plane wave that travels in this direction, which is a unit vector.
    PlaneWave(Point),
    /// The formula f of the stated problem.
    Load,
}

/// ρ = 1/k, or a tenth of the domain if that is less. A source as wide as a wavelength would hardly radiate, and one
/// that shrinks with h would have no limit of finite energy.
fn source_radius(k: f64, bounds: &Rect) -> f64 {
    k.recip().min(0.1 * bounds.width().min(bounds.height()))
}

/// u = exp(i w·x), with the wave vector w.
#[derive(Debug, Clone, Copy)]
pub struct PlaneWave(Point);

impl PlaneWave {
    /// The wave with the mean speed √a of the absorbing sides, through which it enters.
    pub fn new(Helmholtz { model, k, absorbing, .. }: &Helmholtz, direction: Point) -> Self {
        let speeds = absorbing.iter().map(|&(triangle, _)| model.coefficients(triangle)[0].sqrt());
        Self(direction * (k * absorbing.len() as f64 / speeds.sum::<f64>()))
    }

    pub fn at(&self, p: Point) -> Complex {
        Complex::cis(self.0.dot(&p))
    }

    /// The real and the imaginary part, each with its gradient.
    pub fn jets(&self, p: Point) -> [Jet; 2] {
        let Complex { re, im } = self.at(p);
        [Jet { value: re, gradient: self.0 * -im }, Jet { value: im, gradient: self.0 * re }]
    }

    /// ∫ g φ along the absorbing sides, where g = a ∂u/∂ν − ik √a u is the plane wave's impedance data.
    fn load(&self, Helmholtz { model, k, absorbing, .. }: &Helmholtz) -> ComplexVector {
        let (mesh, mut load) = (&model.mesh, ComplexVector::zeros(model.len()));
        for &(triangle, side) in absorbing {
            let (ends, a) = (mesh.ends(triangle, side), model.coefficients(triangle)[0]);
            let [from, to] = ends.map(|node| mesh.mesh.nodes[node]);
            let (length, normal) = ((to - from).norm(), point(to.y - from.y, from.x - to.x).normalize());
            let factor = Complex::i() * (a * self.0.dot(&normal) - k * a.sqrt());
            for (t, weight) in gauss(2) {
                let g = factor * self.at(from.lerp(&to, t)) * (weight * length);
                load[ends[0]] += g * (1.0 - t);
                load[ends[1]] += g * t;
            }
        }
        load
    }
}

impl Excitation {
    /// The right-hand side b.
    pub fn load(&self, helmholtz: &Helmholtz) -> ComplexVector {
        match self {
            Self::Sources(places) => load_of_sources(helmholtz, places).map(Complex::from),
            Self::PlaneWave(direction) => PlaneWave::new(helmholtz, *direction).load(helmholtz),
            Self::Load => helmholtz.model.load.map(Complex::from),
        }
    }
}

/// ∫ f φ for the sources at these places.
fn load_of_sources(Helmholtz { model, k, .. }: &Helmholtz, places: &[Point]) -> Vector {
    let (mesh, radius) = (&model.mesh.mesh, source_radius(*k, &model.mesh.bounds));
    let mut load = Vector::zeros(model.len());
    for &place in places {
        let support = Rect::around([place]).grown(REACH * radius);
        let resolution = |part: &Rect| if part.overlaps(&support) { 3.0 * radius } else { f64::INFINITY };
        for (shape, corners) in
            mesh.shapes().zip(&mesh.triangles).filter(|(shape, _)| shape.bounds().overlaps(&support))
        {
            adaptive(&shape, &resolution, &mut |p, weight| {
                let f = (-(p - place).norm_squared() / radius.powi(2)).exp() / (PI * radius.powi(2));
                corners
                    .iter()
                    .zip(shape.barycentric(p))
                    .for_each(|(&node, hat)| load[node] += weight * f * hat);
            });
        }
    }
    load
}
