//! A function with a coarse and a fine part, and the fields that show it.

use super::{Grids, Plain, Settings};
use crate::Result;
use crate::fem::field::{Field, Function, Line};
use crate::fem::quadrature::{DEGREE_1, DEGREE_2};
use crate::fem::{Degree, Jet};
use crate::linalg::Vector;
use crate::mesh::{Piece, Point, Triangle};
use crate::methods::{Part, Quantity, Scaling, part};

/// Solution, error, coarse part and fine part, given the parts of those names under a paper's symbols.
pub const fn quantities([solution, error, coarse, fine]: &'static [[Part; 1]; 4]) -> [Quantity; 5] {
    const EXACT: &[Part] = &[part("exact", "u")];
    const INDICATOR: &[Part] = &[part("indicator", "η_K")];
    [
        Quantity::new("solution", solution, Scaling::Steady).beside(EXACT),
        Quantity::new("error", error, Scaling::Steady).signed(),
        Quantity::new("coarse part", coarse, Scaling::Steady),
        Quantity::new("fine part", fine, Scaling::Steady),
        Quantity::new("indicator", INDICATOR, Scaling::Constant),
    ]
}

#[derive(Clone, Copy)]
pub struct Composite<'a> {
    pub grids: &'a Grids,
    pub coarse: &'a Vector,
    /// `None` before the first fine solve.
    pub fine: Option<&'a Vector>,
    /// Whether, under a patch, the fine part is added to the coarse one or stands in its place.
    pub additive: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Whole,
    Exact,
    Error,
    Coarse,
    Fine,
    Indicator,
}

impl Shown {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "solution" => Some(Self::Whole),
            "exact" => Some(Self::Exact),
            "error" => Some(Self::Error),
            "coarse" => Some(Self::Coarse),
            "fine" => Some(Self::Fine),
            "indicator" => Some(Self::Indicator),
            _ => None,
        }
    }
}

impl<'a> Composite<'a> {
    /// The polynomial that the function is on `piece`.
    pub fn on(&self, piece: &Piece) -> impl Fn(Point) -> Jet + use<'a> {
        let (coarse, fine) = self.grids.elements(piece);
        let (values, fine, additive) = (self.coarse, fine.zip(self.fine), self.additive);
        move |p| match &fine {
            None => coarse.evaluate(values, p),
            Some((fine, fine_values)) if additive => {
                coarse.evaluate(values, p) + fine.evaluate(fine_values, p)
            }
            Some((fine, fine_values)) => fine.evaluate(fine_values, p),
        }
    }

    /// a(u, u).
    pub fn energy(&self) -> f64 {
        let (Settings { problem, quadrature, .. }, mut energy) = (&self.grids.settings, 0.0);
        if problem.is_laplace() {
            return self.distance_squared(None);
        }
        for (piece, u) in self.grids.pieces.iter().map(|piece| (piece, self.on(piece))) {
            quadrature.over(&piece.shape, &**problem, |p, weight| {
                let ([a, c], Jet { value, gradient }) = (problem.coefficients(p), u(p));
                energy += weight * (a * gradient.norm_squared() + c * value * value);
            });
        }
        energy
    }

    /// ∫ |∇u|², or ∫ |∇(u − `from`)|², summed over the pieces.
    pub fn distance_squared(&self, from: Option<Composite>) -> f64 {
        let rule = if self.grids.settings.degrees == [Degree::P1; 2] { DEGREE_1 } else { DEGREE_2 };
        let on_piece = |piece: &Piece| {
            let (u, other) = (self.on(piece), from.map(|from| from.on(piece)));
            let gradient =
                |p| u(p).gradient - other.as_ref().map_or(Point::zeros(), |other| other(p).gradient);
            rule.on(&piece.shape).map(|(p, weight)| weight * gradient(p).norm_squared()).sum::<f64>()
        };
        self.grids.pieces.iter().map(on_piece).sum()
    }

    pub fn field(self, shown: Shown) -> Result<Box<dyn Field + 'a>> {
        let needs_reference =
            matches!(shown, Shown::Error | Shown::Exact) && !self.grids.problem().is_solved();
        let reference = needs_reference.then(|| self.grids.reference()).transpose()?;
        Ok(if shown == Shown::Indicator {
            Box::new(self.grids.indicator()?)
        } else {
            Box::new(View { composite: self, shown, reference })
        })
    }
}

struct View<'a> {
    composite: Composite<'a>,
    shown: Shown,
    /// What stands in for an exact solution that is not known.
    reference: Option<&'a Plain>,
}

impl Field for View<'_> {
    fn len(&self) -> usize {
        self.composite.grids.pieces.len()
    }

    fn shape(&self, cell: usize) -> Triangle {
        self.composite.grids.pieces[cell].shape
    }

    fn lines(&self, cell: usize) -> [Line; 3] {
        let grids = self.composite.grids;
        let piece = &grids.pieces[cell];
        let coarse = grids.coarse.space.mesh.triangle(piece.coarse);
        piece.shape.edges().map(|[a, b]| {
            let on_outline =
                |patch: &crate::mesh::Lattice| patch.rect.borders(a) && patch.rect.borders((a + b) / 2.0);
            if grids.settings.patches.iter().any(on_outline) {
                Line::Interface
            } else if coarse.has_on_edge([a, b]) {
                Line::Coarse
            } else if piece.fine.is_some_and(|t| grids.fine.mesh.triangle(t).has_on_edge([a, b])) {
                Line::Fine
            } else if piece.fine.is_some() {
                Line::Cut
            } else {
                Line::None
            }
        })
    }

    fn on(&self, cell: usize) -> Option<Function<'_>> {
        let Composite { grids, coarse, fine, .. } = self.composite;
        let piece = &grids.pieces[cell];
        let whole = self.composite.on(piece);
        let truth = move |p| match self.reference {
            Some(Plain { level, values }) => {
                level.element_at(p).map_or(0.0, |element| element.evaluate(values, p).value)
            }
            None => grids.problem().solution(p).value,
        };
        Some(match self.shown {
            Shown::Whole | Shown::Indicator => Box::new(move |p| whole(p).value),
            Shown::Exact => Box::new(truth),
            Shown::Error => Box::new(move |p| whole(p).value - truth(p)),
            Shown::Coarse => {
                let element = grids.coarse.space.element(piece.coarse);
                Box::new(move |p| element.evaluate(coarse, p).value)
            }
            Shown::Fine => {
                let (element, values) = (grids.fine.element(piece.fine?), fine?);
                Box::new(move |p| element.evaluate(values, p).value)
            }
        })
    }

    fn detail(&self, cell: usize) -> f64 {
        let grids = self.composite.grids;
        let piece = &grids.pieces[cell];
        let finest = piece
            .fine
            .map_or(grids.coarse.space.mesh.triangle(piece.coarse), |t| grids.fine.mesh.triangle(t));
        if matches!(self.shown, Shown::Error | Shown::Exact) {
            finest.diameter().min(grids.problem().resolution(&piece.shape.bounds())) / 7.0
        } else if grids.settings.degrees.contains(&Degree::P2) {
            finest.diameter() / 3.0
        } else {
            f64::INFINITY
        }
    }

    fn spacing(&self, line: Line) -> f64 {
        let settings = &self.composite.grids.settings;
        match line {
            Line::Coarse => settings.coarse.spacing(),
            _ => settings.finest(),
        }
    }

    fn is_marked(&self, cell: usize) -> bool {
        let grids = self.composite.grids;
        grids.covered[grids.pieces[cell].coarse]
    }
}
