//! What the page says of a scenario in plain words: what is solved, by which idea, and what the things on the
//! figure are called. Each laboratory tells its own story in these terms.

use serde::Serialize;

use crate::fem::quads::{Block, Quads, UNIT_SQUARE};
use crate::mesh::{Point, Rect};
use crate::problem::Formula;
use crate::words::{say, text};

/// A formula of more characters than this is cut short. Its control shows all of it.
const MAX_CHARACTERS: usize = 60;

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Story {
    /// The equation, its domain and its boundary condition, as pieces between which a line may break.
    pub statement: Vec<String>,
    /// What the equation's data are.
    pub data: String,
    /// The method's idea, in one sentence.
    pub idea: &'static str,
    pub terms: Terms,
}

impl Story {
    /// The story of an equation on the unit square, with u = `boundary` on ∂Ω. `idea` is the id of its sentence.
    pub fn on_unit_square(equation: &str, boundary: &str, data: String, idea: &str) -> Self {
        let conditions =
            [say!("statement.in", domain = "(0, 1)²"), say!("statement.boundary", value = boundary)];
        let statement = [equation.to_owned()].into_iter().chain(conditions).collect();
        Self { statement, data, idea: text(idea), terms: Terms::default() }
    }
}

/// Which of the optional terms in `www/equations.json` the scenario has.
#[derive(Debug, Clone, Copy, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Terms {
    pub coefficient: bool,
    pub reaction: bool,
    pub coarse: bool,
}

impl Terms {
    /// The left side of the equation, such as −Δu + c u.
    pub fn operator(self) -> String {
        let diffusion = if self.coefficient { "−div(a ∇u)" } else { "−Δu" };
        format!("{diffusion}{}", if self.reaction { " + c u" } else { "" })
    }
}

/// Where a name stands, relative to what it names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Above,
    Below,
    Right,
    /// Inside, at the top left.
    Corner,
    Centre,
}

/// A thing on the figure, which can be named there and lit up from the glossary.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Landmark {
    /// The id of its term in the glossary.
    pub term: &'static str,
    /// The name on the figure. A landmark that is only ever lit up has none.
    pub name: String,
    pub bounds: Rect,
    pub side: Side,
    pub lines: Vec<Vec<[f64; 2]>>,
    /// Whether the landmark is the area within its lines, as a subdomain is, and not the lines themselves.
    pub area: bool,
    /// Whether its lines are drawn at all times, because the picture does not show them.
    pub drawn: bool,
}

impl Landmark {
    pub fn lines(term: &'static str, lines: impl IntoIterator<Item = Vec<Point>>) -> Self {
        let lines: Vec<Vec<Point>> = lines.into_iter().collect();
        Self {
            term,
            name: String::new(),
            bounds: Rect::around(lines.iter().flatten().copied()),
            side: Side::Centre,
            lines: lines.into_iter().map(|line| line.into_iter().map(Into::into).collect()).collect(),
            area: false,
            drawn: false,
        }
    }

    /// The region within a polygon.
    pub fn area(term: &'static str, corners: &[Point]) -> Self {
        Self { area: true, ..Self::lines(term, [[corners, &corners[..1]].concat()]) }
    }

    pub fn rect(term: &'static str, rect: Rect) -> Self {
        Self::area(term, &rect.corners())
    }

    /// One cell of a grid on the unit square.
    pub fn cell(term: &'static str, grid: Quads, cell: [usize; 2]) -> Self {
        Self::rect(term, grid.rect(Block::of_cell(cell, 1)))
    }

    /// Ω and its boundary, for a polygon.
    pub fn domain(corners: &[Point]) -> [Self; 2] {
        let domain = Self::area("domain", corners);
        [domain.clone().named("Ω", Side::Corner), Self { term: "boundary", area: false, ..domain }]
    }

    /// These landmarks, followed by Ω = (0, 1)² and its boundary.
    pub fn on_unit_square(marks: impl IntoIterator<Item = Self>) -> Vec<Self> {
        marks.into_iter().chain(Self::domain(&UNIT_SQUARE.corners())).collect()
    }

    pub fn named(self, name: impl Into<String>, side: Side) -> Self {
        Self { name: name.into(), side, ..self }
    }

    pub fn drawn(self) -> Self {
        Self { drawn: true, ..self }
    }

    /// The point of the plane over which its name stands on a surface.
    pub fn spot(&self) -> Point {
        let [across, up] = match self.side {
            Side::Above => [0.5, 1.0],
            Side::Below => [0.5, 0.0],
            Side::Right => [1.0, 0.5],
            Side::Corner => [0.04, 0.96],
            Side::Centre => [0.5, 0.5],
        };
        let Rect { x0, y0, .. } = self.bounds;
        Point::new(x0 + across * self.bounds.width(), y0 + up * self.bounds.height())
    }
}

pub fn disc(centre: Point, radius: f64) -> Vec<Point> {
    let angles = (0..32).map(|i| f64::from(i) * std::f64::consts::TAU / 32.0);
    angles.map(|angle| centre + Point::new(angle.cos(), angle.sin()) * radius).collect()
}

/// A formula as it stands in a sentence, where TeX is no way to show it.
pub fn written(formula: &Formula) -> String {
    let text =
        if formula.text.contains('\\') { formula.reading() } else { formula.text.clone() }.replace('-', "−");
    let end = text.char_indices().nth(MAX_CHARACTERS).map(|(end, _)| end);
    end.map_or(text.clone(), |end| format!("{}…", &text[..end]))
}

/// The sentence that gives the formulas, such as "f = 1, a = 1 + x". Each comes with its symbol and whether to name it.
pub fn formulas_in_words(formulas: &[(&str, &Formula, bool)]) -> Option<String> {
    let named = formulas.iter().filter(|(.., is_named)| *is_named);
    let values = Vec::from_iter(named.map(|(symbol, formula, _)| format!("{symbol} = {}", written(formula))));
    (!values.is_empty()).then(|| say!("data.values", values = values.join(", ")))
}
