//! A rectangle that may be rotated about its centre.

use super::{Point, Rect, point};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    /// The rectangle before it is rotated.
    pub rect: Rect,
    /// The direction of the rectangle's x axis, unless it is upright.
    axis: Option<Point>,
}

impl Frame {
    pub fn upright(rect: Rect) -> Self {
        Self { rect, axis: None }
    }

    /// The rectangle rotated anticlockwise. Half a turn maps a rectangle, and a grid on it, to itself.
    pub fn new(rect: Rect, degrees: f64) -> Self {
        let axis = match degrees.rem_euclid(180.0) {
            0.0 | 180.0 => None,
            90.0 => Some(point(0.0, 1.0)),
            angle => Some(point(libm::cos(angle.to_radians()), libm::sin(angle.to_radians()))),
        };
        Self { rect, axis }
    }

    pub fn is_upright(&self) -> bool {
        self.axis.is_none()
    }

    /// The image of a point under the rotation.
    pub fn rotated(&self, p: Point) -> Point {
        let (centre, offset) = (self.rect.centre(), p - self.rect.centre());
        self.axis.map_or(p, |axis| centre + axis * offset.x + point(-axis.y, axis.x) * offset.y)
    }

    /// The inverse of [`rotated`](Self::rotated).
    #[inline]
    pub fn local(&self, p: Point) -> Point {
        let Some(axis) = self.axis else { return p };
        let offset = p - self.rect.centre();
        self.rect.centre() + point(axis.dot(&offset), axis.perp(&offset))
    }

    /// The corners, anticlockwise.
    pub fn corners(&self) -> [Point; 4] {
        self.rect.corners().map(|p| self.rotated(p))
    }

    /// The sides, in the order of [`Rect::sides`].
    pub fn sides(&self) -> [[Point; 2]; 4] {
        self.rect.sides().map(|ends| ends.map(|p| self.rotated(p)))
    }

    pub fn bounds(&self) -> Rect {
        if self.is_upright() { self.rect } else { Rect::around(self.corners()) }
    }

    /// Whether `p` lies in the frame, once that is grown by `margin`.
    #[inline]
    pub fn contains(&self, p: Point, margin: f64) -> bool {
        self.rect.grown(margin).contains(self.local(p))
    }

    /// Whether `p` lies on the outline, to within `tolerance`.
    pub fn borders(&self, p: Point, tolerance: f64) -> bool {
        self.rect.borders(self.local(p), tolerance)
    }

    /// False if `other` is clear of the outline, by more than `tolerance`.
    pub fn may_be_straddled_by(&self, other: &Rect, tolerance: f64) -> bool {
        let local =
            if self.is_upright() { *other } else { Rect::around(other.corners().map(|p| self.local(p))) };
        self.rect.straddled_by(&local, tolerance)
    }

    /// Whether the two frames are at least `gap` apart.
    pub fn is_apart_from(&self, other: &Self, gap: f64) -> bool {
        let clears =
            |a: &Self, b: &Self| !a.rect.grown(gap).overlaps(&Rect::around(b.corners().map(|p| a.local(p))));
        clears(self, other) || clears(other, self)
    }
}
