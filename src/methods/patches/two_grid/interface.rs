//! γ, the part of the patches' outlines that lies inside Ω.

use super::GlobalGrid;
use crate::linalg::sort_by_number;
use crate::mesh::{Domain, Mesh, Nest, Partition, Patch, Piece, Point, lies_on, point};
use crate::problem::Problem;

/// A part of γ along which the functions of both grids are polynomials.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub ends: [Point; 2],
    pub arc: [f64; 2],
    /// The normal that points out of the patch.
    pub normal: Point,
    /// The coarse triangles on either side, which are one and the same where γ cuts through it.
    pub inside: usize,
    pub outside: usize,
    /// The fine triangle beside the segment, in the segment's own patch.
    pub fine: usize,
    pub patch: usize,
    /// The piece just inside.
    pub piece: usize,
    /// A distance from γ at which a point is clearly on one side of it.
    tolerance: f64,
}

impl Segment {
    /// The coefficient a at `p`, just outside the patch or just inside.
    pub fn coefficient(&self, problem: &dyn Problem, p: Point, is_outside: bool) -> f64 {
        problem.coefficients(p + self.normal * if is_outside { self.tolerance } else { -self.tolerance })[0]
    }
}

/// A side of a patch that has a part in γ.
pub struct Side {
    pub patch: usize,
    /// The side's index in [`Rect::sides`](crate::mesh::Rect::sides).
    pub index: usize,
    /// Arc length at both ends.
    pub arc: [f64; 2],
}

/// γ runs anticlockwise round each patch from its lower left corner. Where patches are nested, each has the same arc length.
pub struct Interface {
    pub sides: Vec<Side>,
    pub segments: Vec<Segment>,
    pub(super) tolerance: f64,
}

impl Interface {
    pub fn new(
        nest: &Nest,
        domain: &Domain,
        partition: &Partition,
        coarse: &GlobalGrid,
        fine: &Mesh,
    ) -> Self {
        let (mut sides, mut segments, tolerance) = (Vec::<Side>::new(), Vec::new(), domain.tolerance());
        let round_off = 5.0 * domain.bounds().round_off();
        for (patch, Patch { frame, level, .. }) in nest.patches.iter().enumerate() {
            let mut known = vec![None; coarse.space.mesh.triangles.len()];
            let is_near = |&number: &usize| {
                let t = partition.coarse_triangle(number);
                *known[t].get_or_insert_with(|| {
                    frame.may_be_straddled_by(&coarse.space.mesh.triangle(t).bounds(), 2.0 * tolerance)
                })
            };
            let on_rim = |number: usize| {
                let piece = partition.piece(number, [&coarse.space.mesh, fine]);
                piece.fine.filter(|_| frame.may_be_straddled_by(&piece.shape.bounds(), tolerance))?;
                let own = partition
                    .fine_triangles(&piece)
                    .nth(level - 1)
                    .filter(|t| nest.spans[patch].contains(t))?;
                Some((number, piece, own))
            };
            let rim: Vec<_> = partition.inner().filter(is_near).filter_map(on_rim).collect();
            let scale = if nest.depth() > 1 { 1.0 / (frame.rect.width() + frame.rect.height()) } else { 1.0 };
            for (index, [a, b]) in frame.sides().into_iter().enumerate() {
                let before = segments.len();
                let start = sides.last().map_or(0.0, |side| side.arc[1]);
                sides.push(Side { patch, index, arc: [start, start + scale * (b - a).norm()] });

                let tangent = (b - a).normalize();
                let normal = point(tangent.y, -tangent.x);
                for &(piece, Piece { shape, coarse: holder, .. }, fine) in &rim {
                    for ends in shape
                        .edges()
                        .into_iter()
                        .filter(|ends| ends.iter().all(|p| normal.dot(&(p - a)).abs() < round_off))
                    {
                        let (along, middle) =
                            (ends.map(|p| tangent.dot(&(p - a))), (ends[0] + ends[1]) / 2.0);
                        if along[1] - along[0] > tolerance && !domain.borders(middle) {
                            let [inside, outside] = [-tolerance, tolerance].map(|step| {
                                coarse
                                    .locator
                                    .locate(&coarse.space.mesh, middle + normal * step)
                                    .unwrap_or(holder)
                            });
                            let arc = along.map(|along| start + scale * along);
                            segments.push(Segment {
                                ends,
                                arc,
                                normal,
                                inside,
                                outside,
                                fine,
                                patch,
                                piece,
                                tolerance,
                            });
                        }
                    }
                }
                if segments.len() == before {
                    sides.pop();
                }
            }
        }
        sort_by_number(&mut segments, |segment| segment.arc[0]);
        Self { sides, segments, tolerance }
    }

    /// Whether `p` lies on this patch's part of γ, or at one of its ends.
    pub fn holds(&self, patch: usize, p: Point) -> bool {
        self.segments.iter().any(|segment| segment.patch == patch && lies_on(segment.ends, p, self.tolerance))
    }
}
