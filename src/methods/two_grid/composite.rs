//! A function with a coarse and a fine part, and the fields that show it.

use super::{Grids, Plain, Settings};
use crate::Result;
use crate::fem::field::{Field, Function, Line};
use crate::fem::quadrature::{DEGREE_1, DEGREE_2};
use crate::fem::{Degree, Jet, Quadratic};
use crate::linalg::Vector;
use crate::mesh::{Piece, Point, Rect, Triangle};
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
    #[inline]
    pub fn polynomial(&self, piece: &Piece) -> Quadratic {
        let coarse = || self.grids.coarse.space.element(piece.coarse).polynomial(self.coarse);
        match piece.fine.zip(self.fine).map(|(t, values)| self.grids.fine.element(t).polynomial(values)) {
            None => coarse(),
            Some(fine) if self.additive => fine.plus(&coarse()),
            Some(fine) => fine,
        }
    }

    pub fn on(&self, piece: &Piece) -> impl Fn(Point) -> Jet + use<> {
        let polynomial = self.polynomial(piece);
        move |p| polynomial.at(p)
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
        let (shape, bounds) = (&piece.shape, piece.shape.bounds());
        let on_coarse = grids.coarse.space.mesh.triangle(piece.coarse).shares_edges(shape);
        let on_fine = piece.fine.map(|t| grids.fine.mesh.triangle(t).shares_edges(shape));
        let mut lines = [0, 1, 2].map(|i| match on_fine {
            _ if on_coarse[i] => Line::Coarse,
            Some(on_fine) if on_fine[i] => Line::Fine,
            Some(_) => Line::Cut,
            None => Line::None,
        });
        for rect in
            grids.settings.patches.iter().map(|patch| patch.rect).filter(|rect| rect.straddled_by(&bounds))
        {
            for (line, [a, b]) in lines.iter_mut().zip(shape.edges()) {
                *line = if rect.borders(a) && rect.borders((a + b) / 2.0) { Line::Interface } else { *line };
            }
        }
        lines
    }

    fn may_have_interface(&self, bounds: &Rect) -> bool {
        self.composite.grids.settings.patches.iter().any(|patch| patch.rect.straddled_by(bounds))
    }

    fn corner_values(&self, cell: usize) -> Option<[f64; 3]> {
        let grids = self.composite.grids;
        let piece = &grids.pieces[cell];
        let polynomial = (self.shown == Shown::Whole && grids.settings.degrees == [Degree::P1; 2])
            .then(|| self.composite.polynomial(piece))?;
        let [a, b, c] = piece.shape.0;
        Some([polynomial.at(a).value, polynomial.at(b).value, polynomial.at(c).value])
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
