//! Cutting triangles along the edges of a mesh.
//!
//! Polygons are clipped against half planes (Sutherland–Hodgman). A sliver does no harm, because basis
//! functions and their gradients come from the parent triangles and a piece only adds its area.

use super::{Locator, Mesh, Point, Rect, Triangle, ordered, point};

/// A triangle still counts as holding another that sticks out by half this share of its height.
const SLACK: f64 = 2e-13;

/// A convex polygon. Cutting it by a triangle adds at most three corners, and taking a patch away adds one at most.
pub type Polygon = arrayvec::ArrayVec<Point, 24>;

/// The part of a convex polygon to the left of the line from `a` to `b`; empty if that has no area. A corner within
/// `round_off` of the line lies on it.
pub fn clip(polygon: &[Point], line: [Point; 2], round_off: f64) -> Polygon {
    let mut kept = Polygon::new();
    clip_into(&mut kept, polygon, line, round_off);
    kept
}

/// Like [`clip`], but overwrites `kept`, since a polygon is large to copy.
fn clip_into(kept: &mut Polygon, polygon: &[Point], [a, b]: [Point; 2], round_off: f64) {
    let (direction, least) = (b - a, round_off * round_off * (b - a).norm_squared());
    let side = |p: Point| Some(direction.perp(&(p - a))).filter(|d| d * d > least).unwrap_or(0.0);
    kept.clear();
    if polygon.iter().all(|&p| side(p) <= 0.0) {
        return;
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
}

pub fn fan(polygon: &[Point]) -> impl Iterator<Item = Triangle> + '_ {
    (2..polygon.len()).map(|i| Triangle([polygon[0], polygon[i - 1], polygon[i]])).filter(|t| t.area() > 0.0)
}

/// For each edge of `outer`, how far the corners of `inner` lie to its left at the least and at the most, times its length.
#[inline(always)]
fn reaches(outer: &Triangle, &Triangle([p, q, r]): &Triangle) -> [[f64; 2]; 3] {
    let of_edge = |a: Point, b: Point| {
        let side = |p: Point| (b - a).perp(&(p - a));
        let [low, high] = ordered(side(p), side(q));
        [ordered(side(r), low)[0], ordered(high, side(r))[1]]
    };
    let [a, b, c] = outer.0;
    [of_edge(b, c), of_edge(c, a), of_edge(a, b)]
}

#[inline(always)]
pub(super) fn holds(outer: &Triangle, inner: &Triangle) -> bool {
    let [[a, _], [b, _], [c, _]] = reaches(outer, inner);
    smallest([a, b, c]) >= -SLACK * outer.area()
}

#[inline(always)]
fn smallest([a, b, c]: [f64; 3]) -> f64 {
    ordered(ordered(a, b)[0], c)[0]
}

/// Cuts shapes along the edges of a mesh. It is quickest for shapes that follow each other from left to right.
pub struct Cutter<'a> {
    mesh: &'a Mesh,
    locator: &'a Locator,
    /// The surroundings of a recent shape, and in order the triangles that may meet them, with their bounds.
    region: Rect,
    near: Vec<(usize, Triangle, Rect)>,
    /// The indices of the nearby triangles that the shape meets, each with whether its edges cross the shape.
    met: Vec<(usize, [bool; 3])>,
    polygons: [Polygon; 2],
}

impl<'a> Cutter<'a> {
    pub fn new(mesh: &'a Mesh, locator: &'a Locator) -> Self {
        Self {
            mesh,
            locator,
            region: Rect::around([]),
            near: Vec::new(),
            met: Vec::new(),
            polygons: Default::default(),
        }
    }

    #[inline(never)]
    fn look_around(&mut self, bounds: Rect) {
        let ahead = self.near.iter().map(|(.., known)| known.width()).reduce(f64::min).unwrap_or(0.0);
        self.region = Rect { x1: bounds.x1 + 2.0 * ahead, ..bounds }.grown(self.locator.bounds().round_off());
        let mut numbers = Vec::with_capacity(32);
        self.locator.near(self.region).for_each(|t| {
            numbers.extend(self.mesh.triangle(t).bounds().overlaps(&self.region).then_some(t));
        });
        numbers.sort_unstable();
        numbers.dedup();
        self.near.clear();
        let shapes = numbers.into_iter().map(|t| (t, self.mesh.triangle(t)));
        self.near.extend(shapes.map(|(t, shape)| (t, shape, shape.bounds())));
    }

    /// Visits each part of `shape` with the triangle that holds it.
    pub fn cut(&mut self, shape: &Triangle, mut visit: impl FnMut(Triangle, usize)) {
        let split = |part: &[Point], t| fan(part).for_each(|triangle| visit(triangle, t));
        self.cut_convex(&shape.0, shape.bounds(), |other| reaches(other, shape), split);
    }

    /// Like [`cut`](Self::cut) for a convex polygon, whose parts stay polygons.
    pub fn cut_polygon(&mut self, corners: &[Point], visit: impl FnMut(&[Point], usize)) {
        let reaches_of_all = |other: &Triangle| {
            let [a, b, c] = other.0;
            [[b, c], [c, a], [a, b]].map(|[from, to]| {
                let sides = corners.iter().map(|p| (to - from).perp(&(p - from)));
                sides.fold([f64::MAX, f64::MIN], |[low, high], side| {
                    [ordered(side, low)[0], ordered(high, side)[1]]
                })
            })
        };
        self.cut_convex(corners, Rect::around(corners.iter().copied()), reaches_of_all, visit);
    }

    /// Cuts a convex shape. `reaches` gives what [`reaches`] does, for the shape's corners and a triangle of the mesh.
    #[inline(always)]
    fn cut_convex(
        &mut self,
        corners: &[Point],
        bounds: Rect,
        reaches: impl Fn(&Triangle) -> [[f64; 2]; 3],
        mut visit: impl FnMut(&[Point], usize),
    ) {
        let round_off = self.locator.bounds().round_off();
        if !(self.region.contains(point(bounds.x0, bounds.y0))
            && self.region.contains(point(bounds.x1, bounds.y1)))
        {
            self.look_around(bounds);
        }
        let reach = bounds.grown(round_off);
        self.met.clear();
        for (place, (t, other, own)) in
            self.near.iter().enumerate().filter(|(_, (.., own))| own.overlaps(&reach))
        {
            let [a, b, c] = reaches(other);
            if smallest([a[0], b[0], c[0]]) >= -SLACK * other.area() {
                return visit(corners, *t);
            }
            // Clipping is the expensive part, so a neighbour that an edge separates from the shape is left out.
            if (smallest([a[1], b[1], c[1]]) > 0.0) & own.overlaps(&bounds) {
                self.met.push((place, [a, b, c].map(|[least, _]| least < 0.0)));
            }
        }
        let [common, spare] = &mut self.polygons;
        let (mut common, mut spare) = (common, spare);
        for &(place, crossing) in &self.met {
            let (t, other, _) = &self.near[place];
            common.clear();
            common.extend(corners.iter().copied());
            for (edge, crosses) in other.edges().into_iter().zip(crossing) {
                if crosses {
                    clip_into(spare, common, edge, round_off);
                    std::mem::swap(&mut common, &mut spare);
                }
            }
            if common.len() > 2 {
                visit(common, *t);
            }
        }
    }
}
