//! The intersection of a coarse grid and fine ones: triangles on which the functions of all are polynomials.

use super::cutting::holds;
use super::{Cutter, Frame, Locator, Mesh, Nest, Polygon, Rect, Triangle, clip, fan};

/// A triangle that lies in one coarse triangle, and in one fine triangle of each patch that holds it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Piece {
    pub shape: Triangle,
    pub coarse: usize,
    /// The piece's triangle in the innermost patch, if it lies in a patch.
    pub fine: Option<usize>,
    /// The first of the piece's [`Partition::links`].
    link: u32,
    /// Whether the piece is all of its fine triangle or, outside the patches, of its coarse one.
    pub is_whole: bool,
}

const NONE: u32 = u32::MAX;

/// A piece as it is kept. Most pieces are whole triangles of a mesh, and need no corners of their own.
#[derive(Clone, Copy)]
struct Entry {
    coarse: u32,
    fine: u32,
    link: u32,
    /// The piece's index in [`Partition::shapes`].
    shape: u32,
}

/// Tiles the coarse grid's domain. The pieces outside the patches come first.
pub struct Partition {
    /// The coarse triangles that no patch comes near. They are the first pieces.
    untouched: Vec<u32>,
    /// The other pieces.
    entries: Vec<Entry>,
    /// The corners of the pieces that are not whole.
    shapes: Vec<Triangle>,
    /// Linked lists of the triangles of outer patches: a triangle, and the index of the next link.
    links: Vec<[u32; 2]>,
}

/// Convex polygons that tile what a patch leaves of `polygon`.
fn subtract(mut polygon: Polygon, patch: &Frame, round_off: f64) -> Vec<Polygon> {
    let clip = |polygon: &Polygon, line| clip(polygon, line, round_off);
    if patch.sides().into_iter().fold(polygon.clone(), |part, side| clip(&part, side)).is_empty() {
        return vec![polygon];
    }
    let mut parts = Vec::new();
    for [a, b] in patch.sides() {
        parts.push(clip(&polygon, [b, a]));
        polygon = clip(&polygon, [a, b]);
    }
    parts
}

/// Visits triangles that tile what these disjoint patches leave of `shape`.
#[inline]
fn uncovered(shape: Triangle, patches: &[(Frame, Rect)], round_off: f64, mut visit: impl FnMut(Triangle)) {
    let bounds = shape.bounds();
    let mut cutting =
        patches.iter().filter(|(_, patch)| patch.overlaps(&bounds)).map(|patch| &patch.0).peekable();
    match cutting.peek() {
        None => visit(shape),
        Some(patch) if shape.0.iter().all(|&p| patch.contains(p, 0.0)) => {}
        Some(_) => {
            let outside = cutting.fold(vec![Polygon::from_iter(shape.0)], |parts, patch| {
                parts.into_iter().flat_map(|part| subtract(part, patch, round_off)).collect()
            });
            outside.iter().flat_map(|part| fan(part)).for_each(visit);
        }
    }
}

/// Cuts triangles along the grids of the patches round theirs, and adds a link for each cut. Each of these `outers` is the
/// number of its first triangle, and its cutter.
///
/// Splitting a polygon into triangles adds edges that the next grid cuts again, which in a deep nest multiplies the
/// pieces many times over. So there the parts stay polygons until the end. In a shallow nest they are split after each cut,
/// because the results of `quadrature=paper` depend on the pieces.
fn cut_by_outer_patches(
    parts: &mut Vec<(Triangle, u32)>,
    outers: &mut [(usize, Cutter)],
    links: &mut Vec<[u32; 2]>,
) {
    let most_corners = if outers.len() < 4 { 3 } else { Polygon::new().capacity() - 6 };
    let mut polygons =
        Vec::from_iter(parts.drain(..).map(|(shape, link)| (Polygon::from_iter(shape.0), link)));
    for (start, cutter) in outers {
        for (polygon, link) in std::mem::take(&mut polygons) {
            cutter.cut_polygon(&polygon, |part, holder| {
                let own_link = links.len() as u32;
                links.push([(*start + holder) as u32, link]);
                if part.len() > most_corners {
                    polygons.extend(fan(part).map(|shape| (Polygon::from_iter(shape.0), own_link)));
                } else {
                    polygons.push((part.iter().copied().collect(), own_link));
                }
            });
        }
    }
    parts.extend(polygons.iter().flat_map(|(polygon, link)| fan(polygon).map(|shape| (shape, *link))));
}

impl Partition {
    /// Intersects the grids. `fine` is the mesh of the `nest`, whose patches are apart unless one holds the other.
    pub fn new(coarse: &Mesh, locator: &Locator, fine: &Mesh, nest: &Nest) -> Self {
        let mut entries = Vec::with_capacity(fine.triangles.len() + fine.triangles.len() / 16);
        let (mut shapes, mut links) = (Vec::new(), Vec::new());
        let mut add = |shape: Triangle, whole: Triangle, coarse: usize, fine: u32, link: u32| {
            let place = if shape == whole { NONE } else { shapes.len() as u32 };
            if place != NONE {
                shapes.push(shape);
            }
            entries.push(Entry { coarse: coarse as u32, fine, link, shape: place });
        };
        let round_off = locator.bounds().round_off();
        let children =
            |parent| Vec::from_iter(nest.children(parent).into_iter().map(|child| (child, child.bounds())));
        let outermost = children(None);
        let mut untouched = Vec::with_capacity(coarse.triangles.len());
        for t in 0..coarse.triangles.len() {
            if outermost.iter().any(|(_, patch)| patch.overlaps(&coarse.triangle(t).bounds())) {
                let shape = coarse.triangle(t);
                uncovered(shape, &outermost, round_off, |part| add(part, shape, t, NONE, NONE));
            } else {
                untouched.push(t as u32);
            }
        }
        let (mut likely, mut parts) = (0, Vec::new());
        let mut cutter = Cutter::new(coarse, locator);
        for (patch, span) in nest.spans.iter().enumerate() {
            let own = children(Some(patch));
            let outers =
                std::iter::successors(nest.patches[patch].parent, |&outer| nest.patches[outer].parent);
            let mut outers = Vec::from_iter(outers.map(|outer| {
                let (mesh, locator) = nest.searchable(outer);
                (nest.spans[outer].start, Cutter::new(mesh, locator))
            }));
            for t in span.clone() {
                let whole = fine.triangle(t);
                uncovered(whole, &own, round_off, |part| parts.push((part, NONE)));
                if !outers.is_empty() {
                    cut_by_outer_patches(&mut parts, &mut outers, &mut links);
                }
                for (shape, link) in parts.drain(..) {
                    // Most fine triangles lie in the same coarse one as their predecessor.
                    if holds(&coarse.triangle(likely), &shape) {
                        add(shape, whole, likely, t as u32, link);
                        continue;
                    }
                    cutter.cut(&shape, |part, parent| {
                        likely = parent;
                        add(part, whole, parent, t as u32, link);
                    });
                }
            }
        }
        Self { untouched, entries, shapes, links }
    }

    pub fn untouched(&self) -> impl Iterator<Item = usize> + '_ {
        self.untouched.iter().map(|&t| t as usize)
    }

    /// For each triangle of the coarse mesh, whether it lies wholly in a patch.
    pub fn covered(&self, coarse: &Mesh, nest: &Nest) -> Vec<bool> {
        let (mut covered, is_covered) = (vec![true; coarse.triangles.len()], nest.cover_test(None));
        self.untouched().for_each(|t| covered[t] = false);
        for (t, covered) in covered.iter_mut().enumerate().filter(|(_, covered)| **covered) {
            *covered = is_covered(&coarse.triangle(t));
        }
        covered
    }

    fn len(&self) -> usize {
        self.untouched.len() + self.entries.len()
    }

    /// The piece with this number. `meshes` are those that the partition was made from, the coarse one first.
    #[inline(always)]
    pub fn piece(&self, number: usize, meshes: [&Mesh; 2]) -> Piece {
        let Entry { coarse, fine, link, shape } = match self.untouched.get(number) {
            Some(&coarse) => Entry { coarse, fine: NONE, link: NONE, shape: NONE },
            None => self.entries[number - self.untouched.len()],
        };
        let (coarse, fine, is_whole) =
            (coarse as usize, (fine != NONE).then_some(fine as usize), shape == NONE);
        let shape = match fine {
            _ if !is_whole => self.shapes[shape as usize],
            Some(t) => meshes[1].triangle(t),
            None => meshes[0].triangle(coarse),
        };
        Piece { shape, coarse, fine, link, is_whole }
    }

    /// The coarse triangle that holds one of the [touched](Self::touched) pieces.
    pub fn coarse_triangle(&self, number: usize) -> usize {
        self.entries[number - self.untouched.len()].coarse as usize
    }

    pub fn pieces<'a>(&'a self, meshes: [&'a Mesh; 2]) -> impl ExactSizeIterator<Item = Piece> + 'a {
        (0..self.len()).map(move |number| self.piece(number, meshes))
    }

    /// The numbers of the pieces that are not [untouched](Self::untouched).
    pub fn touched(&self) -> std::ops::Range<usize> {
        self.untouched.len()..self.len()
    }

    /// The numbers of the pieces under a patch.
    pub fn inner(&self) -> std::ops::Range<usize> {
        self.untouched.len() + self.entries.partition_point(|entry| entry.fine == NONE)..self.len()
    }

    /// The triangles that hold a piece in the patches round its innermost one, from the outermost inwards.
    #[inline]
    pub fn outer_triangles(&self, piece: &Piece) -> impl Iterator<Item = usize> + Clone + use<'_> {
        let link = |place: u32| self.links.get(place as usize);
        std::iter::successors(link(piece.link), move |[_, next]| link(*next)).map(|[t, _]| *t as usize)
    }

    /// The triangles that hold a piece in all its patches, from the outermost to the innermost.
    #[inline]
    pub fn fine_triangles(&self, piece: &Piece) -> impl Iterator<Item = usize> + Clone + use<'_> {
        self.outer_triangles(piece).chain(piece.fine)
    }
}
