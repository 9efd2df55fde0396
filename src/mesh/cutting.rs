//! Cutting triangles along the edges of a mesh.
//!
//! Polygons are clipped against half planes (Sutherland–Hodgman). A sliver does no harm, because basis
//! functions and their gradients come from the parent triangles and a piece only adds its area.

use super::{Locator, Mesh, Point, Rect, Triangle};

/// A convex polygon. Cutting a triangle by a triangle leaves at most six corners, and each patch adds one at most.
pub type Polygon = arrayvec::ArrayVec<Point, 24>;

/// The part of a convex polygon to the left of the line from `a` to `b`; empty if that has no area. A corner within
/// `round_off` of the line lies on it.
pub fn clip(polygon: &[Point], [a, b]: [Point; 2], round_off: f64) -> Polygon {
    let direction = (b - a) * (1.0 / (b - a).norm());
    let side = |p: Point| Some(direction.perp(&(p - a))).filter(|d| d.abs() > round_off).unwrap_or(0.0);
    let mut kept = Polygon::new();
    if polygon.iter().all(|&p| side(p) <= 0.0) {
        return kept;
    }
    let first = polygon[0];
    let (mut p, mut at_p) = (first, side(first));
    for &q in polygon[1..].iter().chain([&first]) {
        let at_q = side(q);
        if at_p >= 0.0 {
            kept.push(p);
        }
        if at_p * at_q < 0.0 {
            kept.push(p + (q - p) * (at_p / (at_p - at_q)));
        }
        (p, at_p) = (q, at_q);
    }
    kept
}

pub fn fan(polygon: &[Point]) -> impl Iterator<Item = Triangle> + '_ {
    (2..polygon.len()).map(|i| Triangle([polygon[0], polygon[i - 1], polygon[i]])).filter(|t| t.area() > 0.0)
}

pub(super) fn holds(outer: &Triangle, inner: &Triangle) -> bool {
    let least = -2e-13 * outer.area();
    outer.edges().iter().all(|&[a, b]| inner.0.iter().all(|&p| (b - a).perp(&(p - a)) >= least))
}

/// Cuts `shape` along the edges of `mesh`, and visits each part with the triangle that holds it.
pub fn intersect(shape: &Triangle, mesh: &Mesh, locator: &Locator, mut visit: impl FnMut(Triangle, usize)) {
    if let Some(parent) =
        locator.near(Rect::around([shape.centroid()])).find(|&t| holds(&mesh.triangle(t), shape))
    {
        return visit(*shape, parent);
    }
    let bounds = shape.bounds();
    let sides = |[a, b]: [Point; 2]| shape.0.map(|p| (b - a).perp(&(p - a)));
    // Clipping is the dear part, so neighbours that an edge separates from the shape are sifted out first.
    let may_meet = |&t: &usize| {
        let other = mesh.triangle(t);
        other.bounds().overlaps(&bounds)
            && other.edges().into_iter().all(|edge| sides(edge).iter().any(|&side| side > 0.0))
    };
    let mut candidates: Vec<usize> = locator.near(bounds).filter(may_meet).collect();
    candidates.sort_unstable();
    candidates.dedup();
    for t in candidates {
        let mut common = Polygon::from_iter(shape.0);
        for edge in mesh.triangle(t).edges() {
            if sides(edge).iter().any(|&side| side < 0.0) {
                common = clip(&common, edge, locator.bounds().round_off());
            }
        }
        fan(&common).for_each(|part| visit(part, t));
    }
}
