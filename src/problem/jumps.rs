//! Finds where a given u is no solution, because it or its flux jumps across a curve.
//!
//! The load is worked out from u point by point, and so lacks the line source that such a jump needs.

use super::Problem;
use crate::mesh::{Domain, Point, point};

/// The number of lines along each axis that are searched, and of intervals on each.
const LINES: usize = 64;

/// A jump below this share of the mean size is ignored.
const SLIGHT: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Jump {
    Value(Point),
    /// A jump of a ∂u/∂n. Along the curve, a ∇u may jump freely.
    Flux(Point),
}

struct Search<'a> {
    problem: &'a dyn Problem,
    domain: &'a Domain,
    /// The mean variation of u, and the mean size of a ∇u.
    sizes: [f64; 2],
}

/// u and a ∇u at a place.
#[derive(Clone, Copy)]
struct Sample {
    place: Point,
    value: f64,
    flux: Point,
}

impl Search<'_> {
    fn sample(&self, place: Point) -> Option<Sample> {
        let u = self.domain.contains(place).then(|| self.problem.solution(place))?;
        Some(Sample { place, value: u.value, flux: u.gradient * self.problem.coefficients(place)[0] })
    }

    /// The sample between two, and how far it is from their mean. That is half of a jump, and little for a smooth function.
    fn bend(&self, [a, b]: [Sample; 2]) -> Option<(Sample, f64)> {
        let middle = self.sample(a.place.lerp(&b.place, 0.5))?;
        let value = (middle.value - (a.value + b.value) / 2.0).abs() / self.sizes[0];
        Some((middle, value.max((middle.flux - (a.flux + b.flux) / 2.0).norm() / self.sizes[1])))
    }

    /// The two sides of a discontinuity between these samples, by bisection.
    fn bisect(&self, mut ends: [Sample; 2]) -> Option<[Sample; 2]> {
        let ((mut middle, mut bend), mut earlier) = (self.bend(ends)?, 0.0);
        for level in 0..36 {
            if bend < SLIGHT / 2.0 {
                return None;
            }
            earlier = if level == 18 { bend } else { earlier };
            let halves = [[ends[0], middle], [middle, ends[1]]];
            let bends = [self.bend(halves[0])?, self.bend(halves[1])?];
            let half = usize::from(bends[1].1 > bends[0].1);
            (ends, (middle, bend)) = (halves[half], bends[half]);
        }
        // At a cusp the bend keeps falling, however slowly.
        (bend > 0.9 * earlier).then_some(ends)
    }

    fn jump(&self, ends: [Sample; 2]) -> Option<Jump> {
        let [a, b] = self.bisect(ends)?;
        // The same curve, a little to either side, gives its direction. A singular point has none.
        let along = (ends[1].place - ends[0].place) * 1e-3;
        let beside = |side: f64| {
            let middle = a.place + point(-along.y, along.x) * (0.02 * side);
            Some(self.bisect([self.sample(middle - along)?, self.sample(middle + along)?])?[0].place)
        };
        let tangent = (beside(1.0)? - beside(-1.0)?).normalize();
        let (change, normal) = (b.flux - a.flux, point(tangent.y, -tangent.x));
        if (a.value - b.value).abs() > SLIGHT * self.sizes[0] {
            return Some(Jump::Value(a.place));
        }
        (change.dot(&normal).abs() > SLIGHT * change.norm().max(self.sizes[1])).then_some(Jump::Flux(a.place))
    }
}

/// Searches for a jump. A curve is found if it crosses one of the lines that are searched.
pub fn find_jump(problem: &dyn Problem, domain: &Domain) -> Option<Jump> {
    let (bounds, mut search) = (domain.bounds(), Search { problem, domain, sizes: [1.0; 2] });
    // The offsets keep the samples off round numbers, where singular points tend to be.
    let place = |i: usize, j: usize| {
        let [s, t] = [i as f64 + 0.004_142, j as f64 + 0.005_772].map(|k| k / (LINES as f64 - 0.99));
        point(bounds.x0 + s * bounds.width(), bounds.y0 + t * bounds.height())
    };
    let samples: Vec<_> = (0..LINES * LINES).map(|k| search.sample(place(k % LINES, k / LINES))).collect();
    let inside = || samples.iter().flatten();
    let mean = |size: &dyn Fn(&Sample) -> f64| inside().map(size).sum::<f64>() / inside().count() as f64;
    let level = mean(&|at| at.value);
    let variation = mean(&|at| (at.value - level).abs()) + 1e-9 * level.abs();
    search.sizes = [variation, mean(&|at| at.flux.norm())].map(|size| size.max(1e-100));
    let neighbours = (0..LINES * LINES).flat_map(|k| [[k, k + 1], [k, k + LINES]]);
    neighbours
        .filter(|&[k, next]| next % LINES >= k % LINES)
        .find_map(|[k, next]| search.jump([samples[k]?, (*samples.get(next)?)?]))
}
