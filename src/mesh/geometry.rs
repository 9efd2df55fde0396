//! Points, rectangles and triangles in the plane.

use serde::{Deserialize, Serialize};

pub type Point = nalgebra::Vector2<f64>;

/// In a domain of about unit size, lines closer than this count as the same line. [`Rect::tolerance`] is for any other.
pub const GEOMETRIC_TOLERANCE: f64 = 1e-10;

pub const fn point(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

/// The lesser and the greater number. A plain comparison is much quicker in wasm than `min` and `max`, which care for NaN.
#[inline(always)]
pub fn ordered(a: f64, b: f64) -> [f64; 2] {
    if a < b { [a, b] } else { [b, a] }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Rect {
    pub x0: f64,
    pub x1: f64,
    pub y0: f64,
    pub y1: f64,
}

impl Rect {
    pub const fn new(x0: f64, x1: f64, y0: f64, y1: f64) -> Self {
        Self { x0, x1, y0, y1 }
    }

    /// The smallest rectangle that holds the points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self::new(f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY, f64::NEG_INFINITY);
        let (low, high) = (|x, known| ordered(x, known)[0], |x, known| if x > known { x } else { known });
        let grown =
            |r: Self, p: Point| Self::new(low(p.x, r.x0), high(p.x, r.x1), low(p.y, r.y0), high(p.y, r.y1));
        points.into_iter().fold(empty, grown)
    }

    pub fn width(&self) -> f64 {
        self.x1 - self.x0
    }

    pub fn height(&self) -> f64 {
        self.y1 - self.y0
    }

    pub fn centre(&self) -> Point {
        point(self.x0 + self.x1, self.y0 + self.y1) / 2.0
    }

    /// The largest absolute value of a coordinate in the rectangle.
    pub fn reach(&self) -> f64 {
        let larger = |a: f64, b: f64| ordered(a, b)[1];
        larger(larger(-self.x0, self.x1), larger(-self.y0, self.y1))
    }

    /// A few units of round-off in a coordinate of the rectangle.
    pub fn round_off(&self) -> f64 {
        4e-15 * self.reach()
    }

    /// The length that plays the part of 1 in a domain with these bounds.
    pub fn unit(&self) -> f64 {
        self.width().max(self.height()) / 2.0
    }

    /// [`GEOMETRIC_TOLERANCE`] for a domain with these bounds. Far from the origin, it stays well above round-off.
    pub fn tolerance(&self) -> f64 {
        GEOMETRIC_TOLERANCE * self.unit().max(self.reach() / 1000.0)
    }

    /// The rectangle with its coordinates rounded to remove the round-off of a sum, so that links stay short.
    pub fn tidied(&self) -> Self {
        let decimals = 12 - (self.reach().log10().floor() as i32);
        let tidy = |x: f64| format!("{x:.*}", decimals.max(0) as usize).parse().map_or(x, |x: f64| x + 0.0);
        Self::new(tidy(self.x0), tidy(self.x1), tidy(self.y0), tidy(self.y1))
    }

    /// The corners, anticlockwise from the lower left.
    pub fn corners(&self) -> [Point; 4] {
        [point(self.x0, self.y0), point(self.x1, self.y0), point(self.x1, self.y1), point(self.x0, self.y1)]
    }

    /// The sides: bottom, right, top and left, each running anticlockwise.
    pub fn sides(&self) -> [[Point; 2]; 4] {
        let corners = self.corners();
        [0, 1, 2, 3].map(|i| [corners[i], corners[(i + 1) % 4]])
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self::new(self.x0 - margin, self.x1 + margin, self.y0 - margin, self.y1 + margin)
    }

    /// The intersection with a rectangle that this one meets.
    pub fn within(&self, other: &Self) -> Self {
        Self::new(self.x0.max(other.x0), self.x1.min(other.x1), self.y0.max(other.y0), self.y1.min(other.y1))
    }

    /// Whether `p` lies in the closed rectangle.
    pub fn contains(&self, p: Point) -> bool {
        self.x0 <= p.x && p.x <= self.x1 && self.y0 <= p.y && p.y <= self.y1
    }

    /// Whether the interiors meet.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.x0 < other.x1) & (other.x0 < self.x1) & (self.y0 < other.y1) & (other.y0 < self.y1)
    }

    /// The distance from `p` to the rectangle, which is zero for a point inside.
    pub fn distance(&self, p: Point) -> f64 {
        let beyond = |below, above| ordered(ordered(below, above)[1], 0.0)[1];
        point(beyond(self.x0 - p.x, p.x - self.x1), beyond(self.y0 - p.y, p.y - self.y1)).norm()
    }

    /// The part of a segment that lies in the rectangle (Liang–Barsky).
    pub fn cut(&self, [a, b]: [Point; 2]) -> Option<[Point; 2]> {
        if self.contains(a) && self.contains(b) {
            return Some([a, b]);
        }
        let (mut enter, mut leave) = (0f64, 1f64);
        for (axis, low, high) in [(0, self.x0, self.x1), (1, self.y0, self.y1)] {
            let step = b[axis] - a[axis];
            if step != 0.0 {
                let (s, t) = ((low - a[axis]) / step, (high - a[axis]) / step);
                (enter, leave) = (enter.max(s.min(t)), leave.min(s.max(t)));
            } else if !(low..=high).contains(&a[axis]) {
                return None;
            }
        }
        (enter < leave).then(|| [a.lerp(&b, enter), a.lerp(&b, leave)])
    }

    /// Whether `other` meets the outline, to within `tolerance`.
    pub fn straddled_by(&self, other: &Self, tolerance: f64) -> bool {
        let inner = self.grown(-tolerance);
        self.grown(tolerance).overlaps(other)
            && !(inner.contains(point(other.x0, other.y0)) && inner.contains(point(other.x1, other.y1)))
    }

    /// Whether `p` lies on the outline, to within `tolerance`.
    pub fn borders(&self, p: Point, tolerance: f64) -> bool {
        self.grown(tolerance).contains(p) && !self.grown(-tolerance).contains(p)
    }
}

/// A triangle by its corners, anticlockwise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Triangle(pub [Point; 3]);

impl Triangle {
    pub fn area(&self) -> f64 {
        let [a, b, c] = self.0;
        (b - a).perp(&(c - a)) / 2.0
    }

    pub fn centroid(&self) -> Point {
        (self.0[0] + self.0[1] + self.0[2]) / 3.0
    }

    pub fn bounds(&self) -> Rect {
        let span = |a: f64, b: f64, c: f64| {
            let [low, high] = ordered(a, b);
            (ordered(c, low)[0], ordered(high, c)[1])
        };
        let [a, b, c] = self.0;
        let ((x0, x1), (y0, y1)) = (span(a.x, b.x, c.x), span(a.y, b.y, c.y));
        Rect { x0, x1, y0, y1 }
    }

    /// The edges. Edge `i` lies opposite corner `i`.
    pub fn edges(&self) -> [[Point; 2]; 3] {
        let [a, b, c] = self.0;
        [[b, c], [c, a], [a, b]]
    }

    pub fn diameter(&self) -> f64 {
        self.edges().iter().map(|[a, b]| (b - a).norm_squared()).fold(0.0, |a, b| ordered(a, b)[1]).sqrt()
    }

    /// The point with these barycentric coordinates.
    pub fn at(&self, weights: [f64; 3]) -> Point {
        self.0[0] * weights[0] + self.0[1] * weights[1] + self.0[2] * weights[2]
    }

    pub fn barycentric(&self, p: Point) -> [f64; 3] {
        let ([a, b, c], scale) = (self.0, 0.5 / self.area());
        [(c - b).perp(&(p - b)) * scale, (a - c).perp(&(p - c)) * scale, (b - a).perp(&(p - a)) * scale]
    }

    /// Gradients of the barycentric coordinates.
    pub fn gradients(&self) -> [Point; 3] {
        let ([a, b, c], scale) = (self.0, 0.5 / self.area());
        [
            point(b.y - c.y, c.x - b.x) * scale,
            point(c.y - a.y, a.x - c.x) * scale,
            point(a.y - b.y, b.x - a.x) * scale,
        ]
    }

    /// The least barycentric coordinate of `p`: positive inside, negative outside.
    pub fn depth(&self, p: Point) -> f64 {
        self.barycentric(p).into_iter().fold(f64::INFINITY, f64::min)
    }

    /// For each edge of `part`, whether it lies on the line of one of this triangle's.
    pub fn shares_edges(&self, part: &Self) -> [bool; 3] {
        if self == part {
            return [true; 3];
        }
        let on_lines =
            |p| self.barycentric(p).iter().fold(0u8, |bits, weight| 2 * bits + u8::from(weight.abs() < 1e-8));
        let (a, b, c) = (on_lines(part.0[0]), on_lines(part.0[1]), on_lines(part.0[2]));
        [b & c != 0, c & a != 0, a & b != 0]
    }

    /// The four halved copies that tile this triangle.
    pub fn quarters(&self) -> [Self; 4] {
        let [a, b, c] = self.0;
        let [bc, ca, ab] = self.edges().map(|[p, q]| (p + q) / 2.0);
        [Self([a, ab, ca]), Self([ab, b, bc]), Self([ca, bc, c]), Self([bc, ca, ab])]
    }
}
