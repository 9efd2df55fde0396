//! Pieces of P1 functions as a field to draw, and their graphs along a horizontal line.

use crate::fem::field::{Function, Line, Swatch};
use crate::lab::prelude::*;
use crate::linalg::{Complex, ComplexVector, sort_by_number};
use crate::mesh::{Triangle, ordered};
use crate::methods::subdomains::many::Decomposition;
use crate::methods::subdomains::{LinkedMesh, Model, Piece};

/// The interfaces of more subdomains than this in a square would hide the field, and are drawn as thin lines.
const MAX_BOLD_SUBDOMAINS: usize = 64;
/// So few are bold on any domain.
const ALWAYS_BOLD_SUBDOMAINS: usize = 16;

enum Source<'a> {
    /// Each piece with the number of its first triangle in the field.
    Pieces(Vec<(usize, Piece)>),
    /// One value for each triangle of the mesh.
    Constants(Box<dyn Fn(usize) -> Option<f64> + 'a>),
}

/// The lines between subdomains.
pub struct Interfaces<'a> {
    pub subdomains: usize,
    /// A label for each triangle of the mesh. An interface runs between triangles with different labels.
    pub label: Box<dyn Fn(usize) -> usize + 'a>,
    /// The same lines, as segments.
    pub segments: Rc<[[Point; 2]]>,
}

impl<'a> Interfaces<'a> {
    pub fn of(decomposition: &'a Decomposition) -> Self {
        let label = Box::new(|t| decomposition.parts[t]);
        Self { subdomains: decomposition.occupied(), label, segments: decomposition.cut.clone() }
    }

    /// For a domain that is not cut.
    pub fn none() -> Self {
        Self { subdomains: 1, label: Box::new(|_| 0), segments: Rc::new([]) }
    }
}

pub struct MeshField<'a> {
    mesh: &'a LinkedMesh,
    source: Source<'a>,
    interfaces: Interfaces<'a>,
    /// The colour of each triangle of the mesh, if the values are only labels.
    swatch: Option<Box<dyn Fn(usize) -> Swatch + 'a>>,
    /// For a wave: u at each node of the mesh.
    wave: Option<ComplexVector>,
}

impl<'a> MeshField<'a> {
    /// The field that consists of these pieces, which must not overlap.
    pub fn of(mesh: &'a LinkedMesh, pieces: Vec<Piece>, interfaces: Interfaces<'a>) -> Self {
        let number = |next: &mut usize, piece: Piece| {
            Some((std::mem::replace(next, *next + piece.region.triangles.len()), piece))
        };
        Self {
            mesh,
            source: Source::Pieces(pieces.into_iter().scan(0, number).collect()),
            interfaces,
            swatch: None,
            wave: None,
        }
    }

    /// The real part of u e^(−iωt), for the function u with these values at the nodes.
    pub fn wave(mesh: &'a LinkedMesh, u: ComplexVector, interfaces: Interfaces<'a>) -> Self {
        let field = Self::of(mesh, vec![Piece::new(mesh.whole(), |node| u[node].re)], interfaces);
        Self { wave: Some(u), ..field }
    }

    /// A field that is constant on each triangle.
    pub fn stepwise(
        mesh: &'a LinkedMesh,
        value: impl Fn(usize) -> Option<f64> + 'a,
        interfaces: Interfaces<'a>,
    ) -> Self {
        Self { mesh, source: Source::Constants(Box::new(value)), interfaces, swatch: None, wave: None }
    }

    /// The same field, with a colour for each triangle of the mesh.
    pub fn coloured(self, swatch: impl Fn(usize) -> Swatch + 'a) -> Self {
        Self { swatch: Some(Box::new(swatch)), ..self }
    }

    /// The coefficient a.
    pub fn coefficient(model: &'a Model, interfaces: Interfaces<'a>) -> Self {
        Self::stepwise(&model.mesh, |t| Some(model.coefficients(t)[0]), interfaces)
    }

    /// 0 where the pieces are exactly zero, and 1 elsewhere. The two halves of a square cell go together.
    pub fn support(mesh: &'a LinkedMesh, pieces: &[Piece], interfaces: Interfaces<'a>) -> Self {
        let (mut is_reached, halves) = (vec![false; mesh.len()], if mesh.lattice.is_some() { 2 } else { 1 });
        for (t, values) in pieces.iter().flat_map(Piece::elements) {
            is_reached[t / halves] |= values != [0.0; 3];
        }
        Self::stepwise(mesh, move |t| Some(is_reached[t / halves].into()), interfaces)
    }

    /// The piece that holds a triangle of the field, and the triangle's index in that piece.
    #[inline]
    fn locate(pieces: &[(usize, Piece)], cell: usize) -> (&Piece, usize) {
        let (first, piece) = &pieces[pieces.partition_point(|(first, _)| *first <= cell) - 1];
        (piece, cell - first)
    }

    /// The number in the mesh of a triangle of the field.
    #[inline]
    fn triangle(&self, cell: usize) -> usize {
        let Source::Pieces(pieces) = &self.source else { return cell };
        let (piece, index) = Self::locate(pieces, cell);
        piece.region.triangles[index]
    }

    fn interface_line(&self) -> Line {
        // A long domain is drawn at the scale of the square round it.
        let aspect = self.mesh.bounds.width() / self.mesh.bounds.height();
        let (count, squares) = (self.interfaces.subdomains, aspect.max(1.0 / aspect).round() as usize);
        if count > ALWAYS_BOLD_SUBDOMAINS && count * squares > MAX_BOLD_SUBDOMAINS {
            Line::Coarse
        } else {
            Line::Interface
        }
    }
}

impl Field for MeshField<'_> {
    fn len(&self) -> usize {
        let Source::Pieces(pieces) = &self.source else { return self.mesh.len() };
        pieces.last().map_or(0, |(first, piece)| first + piece.region.triangles.len())
    }

    fn shape(&self, cell: usize) -> Triangle {
        self.mesh.mesh.triangle(self.triangle(cell))
    }

    fn lines(&self, cell: usize) -> [Line; 3] {
        let (t, label) = (self.triangle(cell), &self.interfaces.label);
        let is_interface = |side| self.mesh.neighbour(t, side).is_some_and(|other| label(other) != label(t));
        [0, 1, 2].map(|side| if is_interface(side) { self.interface_line() } else { Line::Fine })
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        let (shape, values) = (self.shape(cell), self.corner_values(cell)?);
        let rise = move |p: Point| {
            let [_, second, third] = shape.barycentric(p);
            second * (values[1] - values[0]) + third * (values[2] - values[0])
        };
        Some(Box::new(move |p| values[0] + rise(p)))
    }

    fn corner_values(&self, cell: usize) -> Option<[f64; 3]> {
        Some(match &self.source {
            Source::Pieces(pieces) => {
                let (piece, index) = Self::locate(pieces, cell);
                piece.region.corners(index).map(|place| piece.values[place])
            }
            Source::Constants(value) => [value(cell)?; 3],
        })
    }

    fn range(&self) -> Option<[f64; 2]> {
        if let Some(u) = &self.wave {
            let amplitude = u.iter().map(Complex::norm_sqr).fold(0.0, f64::max).sqrt();
            return Some([-amplitude, amplitude]);
        }
        let Source::Pieces(pieces) = &self.source else { return None };
        let widened = |[min, max]: [f64; 2], &x: &f64| [ordered(x, min)[0], ordered(max, x)[1]];
        Some(
            pieces
                .iter()
                .flat_map(|(_, piece)| &piece.values)
                .fold([f64::INFINITY, f64::NEG_INFINITY], widened),
        )
    }

    /// Lines may reach beyond the field, since a map shows them only where the field has values.
    fn trace(&self, line: Line, visit: &mut dyn FnMut([Point; 2])) -> bool {
        if line == self.interface_line() {
            let rightwards = |&[a, b]: &[Point; 2]| if (a.x, a.y) <= (b.x, b.y) { [a, b] } else { [b, a] };
            self.interfaces.segments.iter().map(rightwards).for_each(&mut *visit);
        }
        let Some(lattice) = self.mesh.lattice.filter(|_| line == Line::Fine) else {
            return line != Line::Fine;
        };
        let ([across, up], node) = (lattice.cells, |i, j| lattice.node(i, j));
        (0..=across).for_each(|i| visit([node(i, 0), node(i, up)]));
        (0..=up).for_each(|j| visit([node(0, j), node(across, j)]));
        // The cells' diagonals begin on the lower and the left side.
        for [i, j] in (0..across).map(|i| [i, 0]).chain((1..up).map(|j| [0, j])) {
            let steps = (across - i).min(up - j);
            visit([node(i, j), node(i + steps, j + steps)]);
        }
        true
    }

    fn advance_to(&mut self, phase: f64) {
        let (Some(u), Source::Pieces(pieces)) = (&self.wave, &mut self.source) else { return };
        let turn = Complex::cis(-phase);
        pieces[0].1 = Piece::new(self.mesh.whole(), |node| (u[node] * turn).re);
    }

    fn swatch(&self, cell: usize) -> Swatch {
        self.swatch.as_ref().map(|swatch| swatch(self.triangle(cell))).unwrap_or_default()
    }

    fn spacing(&self, line: Line) -> f64 {
        let cells_each = self.mesh.len() as f64 / (2 * self.interfaces.subdomains) as f64;
        // Dense lines would make a wave look grey, so over a wave they fade out as if they were denser still.
        let fine = if self.wave.is_some() { 0.25 } else { 1.0 };
        self.mesh.spacing * if line == Line::Coarse { cells_each.sqrt() } else { fine }
    }
}

/// The part of a horizontal line in one triangle.
pub struct Crossing {
    pub triangle: usize,
    /// At its left and its right end: the distance from the left of Ω's bounding box, and the function's value.
    pub ends: [[f64; 2]; 2],
}

/// A piece along the line at the height `y`, from left to right. Where the line follows edges, the triangles above count.
pub fn crossings(mesh: &LinkedMesh, piece: &Piece, y: f64) -> Vec<Crossing> {
    let crossing = |(triangle, values): (usize, [f64; 3])| {
        let corners = mesh.mesh.triangle(triangle).0;
        let is_above = corners.map(|p| p.y > y + 1e-9 * mesh.spacing);
        let edges = [[0, 1], [1, 2], [2, 0]].into_iter().filter(|&[a, b]| is_above[a] != is_above[b]);
        let mut ends = edges.map(|[a, b]| {
            let t = (y - corners[a].y) / (corners[b].y - corners[a].y);
            [corners[a].lerp(&corners[b], t).x - mesh.bounds.x0, values[a] + t * (values[b] - values[a])]
        });
        let (first, second) = (ends.next()?, ends.next()?);
        let ends = if first[0] < second[0] { [first, second] } else { [second, first] };
        (ends[1][0] - ends[0][0] > 1e-6 * mesh.spacing).then_some(Crossing { triangle, ends })
    };
    let mut crossings = Vec::from_iter(piece.elements().filter_map(crossing));
    sort_by_number(&mut crossings, |crossing| crossing.ends[0][0]);
    crossings
}

/// The graph of a piece along the line at the height `y`, as unbroken runs. There are none if the piece does not reach it.
pub fn graph(mesh: &LinkedMesh, piece: &Piece, y: f64) -> Vec<Vec<[f64; 2]>> {
    let joins = |left: &Crossing, right: &Crossing| {
        let [corners, others] = [left, right].map(|crossing| mesh.mesh.triangles[crossing.triangle]);
        right.ends[0][0] - left.ends[1][0] < 1e-3 * mesh.spacing
            && corners.iter().any(|node| others.contains(node))
    };
    let run = |run: &[Crossing]| {
        [run[0].ends[0]].into_iter().chain(run.iter().map(|crossing| crossing.ends[1])).collect()
    };
    crossings(mesh, piece, y).chunk_by(joins).map(run).collect()
}

/// The part of the line at the height `y` between two distances from the left of Ω's bounding box.
pub fn stretch(mesh: &LinkedMesh, name: String, y: f64, arc: [f64; 2]) -> Stretch {
    Stretch { name, ends: arc.map(|distance| [mesh.bounds.x0 + distance, y]), arc }
}
