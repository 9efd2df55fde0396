//! γ, the part of the patches' outlines that lies inside Ω.

use super::Level;
use crate::linalg::sort_by_number;
use crate::mesh::{Domain, Piece, Point, Rect, point};
use crate::problem::Problem;

/// A part of γ along which the functions of both grids are polynomials.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub ends: [Point; 2],
    pub arc: [f64; 2],
    /// Points out of the patch.
    pub normal: Point,
    /// The coarse triangles on either side, which are one and the same where γ cuts through it.
    pub inside: usize,
    pub outside: usize,
    pub fine: usize,
    /// A distance from γ at which a point is clearly on one side of it.
    touch: f64,
}

impl Segment {
    /// The coefficient a at `p`, just outside the patch or just inside.
    pub fn coefficient(&self, problem: &dyn Problem, p: Point, is_outside: bool) -> f64 {
        problem.coefficients(p + self.normal * if is_outside { self.touch } else { -self.touch })[0]
    }
}

/// A side of a patch that has a part in γ.
pub struct Side {
    pub patch: usize,
    /// Its place in [`Rect::sides`].
    pub index: usize,
    /// Arc length at both ends.
    pub arc: [f64; 2],
}

/// Runs anticlockwise round each patch from its lower left corner.
pub struct Interface {
    pub sides: Vec<Side>,
    pub segments: Vec<Segment>,
    pub(super) touch: f64,
}

impl Interface {
    pub fn new(patches: &[Rect], domain: &Domain, pieces: &[Piece], coarse: &Level) -> Self {
        let (mut sides, mut segments, touch) = (Vec::<Side>::new(), Vec::new(), domain.touch());
        let round_off = 5.0 * domain.bounds().round_off();
        for (number, patch) in patches.iter().enumerate() {
            let on_rim =
                |piece: &&Piece| piece.fine.is_some() && patch.straddled_by(&piece.shape.bounds(), touch);
            let rim: Vec<&Piece> = pieces.iter().filter(on_rim).collect();
            for (index, [a, b]) in patch.sides().into_iter().enumerate() {
                let before = segments.len();
                let start = sides.last().map_or(0.0, |side| side.arc[1]);
                sides.push(Side { patch: number, index, arc: [start, start + (b - a).norm()] });

                let tangent = (b - a).normalize();
                let normal = point(tangent.y, -tangent.x);
                for piece in &rim {
                    for ends in piece.shape.edges() {
                        let arc = ends.map(|p| start + tangent.dot(&(p - a)));
                        let on_side = ends.iter().all(|p| normal.dot(&(p - a)).abs() < round_off);
                        if let (true, Some(fine)) = (
                            on_side && arc[1] - arc[0] > touch && !domain.borders((ends[0] + ends[1]) / 2.0),
                            piece.fine,
                        ) {
                            let [inside, outside] = [-touch, touch].map(|step| {
                                let beside = (ends[0] + ends[1]) / 2.0 + normal * step;
                                coarse.locator.locate(&coarse.space.mesh, beside).unwrap_or(piece.coarse)
                            });
                            segments.push(Segment { ends, arc, normal, inside, outside, fine, touch });
                        }
                    }
                }
                if segments.len() == before {
                    sides.pop();
                }
            }
        }
        sort_by_number(&mut segments, |segment| segment.arc[0]);
        Self { sides, segments, touch }
    }

    /// Whether `p` lies on γ or at one of its ends.
    pub fn holds(&self, p: Point) -> bool {
        self.segments.iter().any(|segment| Rect::around(segment.ends).grown(self.touch).contains(p))
    }
}
