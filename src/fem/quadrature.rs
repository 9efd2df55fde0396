//! Quadrature on triangles and segments.

use crate::mesh::{Point, Rect, Triangle};

/// A quadrature rule on triangles: barycentric coordinates, and weights that sum to one.
pub struct Rule(&'static [([f64; 3], f64)]);

/// Lists the centroid, orbits (1 − 2a, a, a) and orbits (a, b, 1 − a − b), each with its weight.
macro_rules! symmetric_rule {
    ([$($w0:expr)?], [$(($a:expr, $w1:expr)),*], [$(($p:expr, $q:expr, $w2:expr)),*]) => {
        Rule(&[
            $(([1.0 / 3.0; 3], $w0),)?
            $(([1.0 - 2.0 * $a, $a, $a], $w1), ([$a, 1.0 - 2.0 * $a, $a], $w1), ([$a, $a, 1.0 - 2.0 * $a], $w1),)*
            $(([$p, $q, 1.0 - $p - $q], $w2), ([$q, $p, 1.0 - $p - $q], $w2), ([$p, 1.0 - $p - $q, $q], $w2),
              ([$q, 1.0 - $p - $q, $p], $w2), ([1.0 - $p - $q, $p, $q], $w2), ([1.0 - $p - $q, $q, $p], $w2),)*
        ])
    };
}

/// The most points of any rule here.
pub const MAX_POINTS: usize = DEGREE_8.0.len();

pub const DEGREE_1: Rule = symmetric_rule!([1.0], [], []);
pub const DEGREE_2: Rule = symmetric_rule!([], [(1.0 / 6.0, 1.0 / 3.0)], []);
/// Radon's seven points.
pub const DEGREE_5: Rule = symmetric_rule!(
    [0.225],
    [
        (0.470_142_064_105_115_1, 0.132_394_152_788_506_2),
        (0.101_286_507_323_456_34, 0.125_939_180_544_827_15)
    ],
    []
);
/// Dunavant's sixteen points.
pub const DEGREE_8: Rule = symmetric_rule!(
    [0.144_315_607_677_787],
    [
        (0.459_292_588_292_723, 0.095_091_634_267_285),
        (0.170_569_307_751_760, 0.103_217_370_534_718),
        (0.050_547_228_317_031, 0.032_458_497_623_198)
    ],
    [(0.008_394_777_409_958, 0.263_112_829_634_638, 0.027_230_314_174_435)]
);

impl Rule {
    /// Points and weights on `shape`.
    pub fn on(&self, shape: &Triangle) -> impl Iterator<Item = (Point, f64)> + use<> {
        let (shape, area) = (*shape, shape.area());
        self.0.iter().map(move |&(coordinates, weight)| (shape.at(coordinates), weight * area))
    }
}

/// Visits the points and weights of a rule that is accurate however fast the integrand varies.
///
/// `resolution` gives the size of triangle on which [`DEGREE_8`] suffices within a rectangle;
/// larger triangles are subdivided.
pub fn adaptive(shape: &Triangle, resolution: &impl Fn(&Rect) -> f64, visit: &mut impl FnMut(Point, f64)) {
    resolve(shape, resolution, &mut |part, rule| rule.on(part).for_each(|(p, weight)| visit(p, weight)));
}

/// Subdivides a triangle as [`adaptive`] does, and visits each part with its rule.
pub fn resolve(
    shape: &Triangle,
    resolution: &impl Fn(&Rect) -> f64,
    visit: &mut impl FnMut(&Triangle, &Rule),
) {
    let size = shape.diameter() / resolution(&shape.bounds());
    if size > 1.0 {
        shape.quarters().iter().for_each(|quarter| resolve(quarter, resolution, visit));
    } else {
        visit(shape, if size < 0.2 { &DEGREE_5 } else { &DEGREE_8 });
    }
}

/// Gauss's two points on a segment, exact to degree 3.
pub fn on_segment([a, b]: [Point; 2]) -> [(Point, f64); 2] {
    let (middle, offset) = ((a + b) / 2.0, (b - a) / 12f64.sqrt());
    [middle - offset, middle + offset].map(|p| (p, (b - a).norm() / 2.0))
}

/// Gauss's three points, exact to degree 5, in each of `parts` equal parts of (0, 1).
pub fn gauss(parts: usize) -> impl Iterator<Item = (f64, f64)> {
    let offset = 0.15f64.sqrt();
    let rule = [(0.5 - offset, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + offset, 5.0 / 18.0)];
    (0..parts).flat_map(move |part| {
        rule.map(|(t, weight)| ((part as f64 + t) / parts as f64, weight / parts as f64))
    })
}
