//! Lines, marks and text on a plotters drawing area, sized in CSS pixels.

use plotters::coord::Shift;
use plotters::element::{Circle, PathElement, Rectangle, Text};
use plotters::prelude::{Color, DrawingArea, DrawingAreaErrorKind, DrawingBackend, IntoFont, RGBColor};
use plotters::style::FontTransform;
pub use plotters::style::text_anchor::{HPos, VPos};
use serde::Deserialize;

use super::colour::Rgb;
use crate::mesh::{Point, Rect};

pub const FONT_SIZE: f64 = 12.0;
pub const LINE_HEIGHT: f64 = 14.0;

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Theme {
    pub font: String,
    pub text: Rgb,
    pub axis: Rgb,
    pub grid: Rgb,
    pub series: [Rgb; 8],
}

pub type Drawn<B> = Result<(), DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>>;

/// Draws on a backend. Positions are in device pixels, with y downwards.
pub struct Pen<'a, B: DrawingBackend> {
    pub area: &'a DrawingArea<B, Shift>,
    pub theme: &'a Theme,
    /// Device pixels per CSS pixel.
    pub unit: f64,
    /// The factor on font sizes that makes up for a backend that shrinks its text.
    pub text_scale: f64,
}

/// A generous estimate of a text's width, in CSS pixels. Measuring would tie the layout to one backend.
pub fn text_width(text: &str) -> f64 {
    let width = |c| match c {
        ' ' | '.' | ',' | '/' | 'i' | 'j' | 'l' | 'f' | 't' | 'r' => 0.38,
        '−' | '=' | '+' | '×' | 'm' | 'w' | 'A'..='Z' => 0.85,
        _ => 0.65,
    };
    FONT_SIZE * text.chars().map(width).sum::<f64>()
}

fn pixel(p: Point) -> (i32, i32) {
    (p.x.round() as i32, p.y.round() as i32)
}

fn paint([r, g, b]: Rgb) -> RGBColor {
    RGBColor(r, g, b)
}

impl<B: DrawingBackend> Pen<'_, B> {
    fn pixels(&self, length: f64) -> u32 {
        (length * self.unit).round().max(1.0) as u32
    }

    /// The estimated width of a text, in device pixels.
    pub fn text_width(&self, text: &str) -> f64 {
        self.unit * text_width(text)
    }

    /// The room that a text takes if it is centred on `at`, or as near to that as the drawing area allows.
    pub fn text_box(&self, text: &str, at: Point) -> Rect {
        let (width, height) = self.area.dim_in_pixel();
        let half = Point::new(self.text_width(text), FONT_SIZE * self.unit) / 2.0;
        let centre = at.inf(&(Point::new(width.into(), height.into()) - half)).sup(&half);
        Rect::around([centre - half, centre + half])
    }

    /// Writes each text centred on its place, or nearby so that it is not cut off. One that would run into an
    /// earlier one is left out.
    pub fn labels<'t>(&self, labels: impl IntoIterator<Item = (&'t str, Point)>) -> Drawn<B> {
        let mut taken: Vec<Rect> = Vec::new();
        for (text, at) in labels.into_iter().filter(|(text, _)| !text.is_empty()) {
            let room = self.text_box(text, at);
            if !taken.iter().any(|other| other.grown(self.unit).overlaps(&room)) {
                self.text(text, room.centre(), HPos::Center, VPos::Center)?;
                taken.push(room);
            }
        }
        Ok(())
    }

    /// The text broken at spaces into lines that are at most this long, where its words allow.
    pub fn lines(&self, text: &str, length: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut().filter(|line| self.text_width(&format!("{line} {word}")) <= length) {
                Some(line) => *line = format!("{line} {word}"),
                None => lines.push(word.to_owned()),
            }
        }
        lines
    }

    pub fn path(&self, points: &[Point], colour: Rgb, width: f64) -> Drawn<B> {
        let mut pixels: Vec<_> = points.iter().map(|&p| pixel(p)).collect();
        pixels.dedup();
        self.area.draw(&PathElement::new(pixels, paint(colour).stroke_width(self.pixels(width))))
    }

    /// A horizontal or vertical line, as a filled rectangle so that its edges are sharp.
    pub fn rule(&self, from: Point, to: Point, colour: Rgb) -> Drawn<B> {
        let (rect, width) =
            (Rect::around([from, to].map(|p| p.map(f64::round))), f64::from(self.pixels(1.0)));
        let (x0, y0) = (rect.x0 - (width / 2.0).floor(), rect.y0 - (width / 2.0).floor());
        self.fill(&Rect::new(x0, x0 + rect.width() + width, y0, y0 + rect.height() + width), colour)
    }

    pub fn fill(&self, rect: &Rect, colour: Rgb) -> Drawn<B> {
        let corners = rect.corners();
        self.area.draw(&Rectangle::new([pixel(corners[0]), pixel(corners[2])], paint(colour).filled()))
    }

    pub fn dot(&self, centre: Point, radius: f64, colour: Rgb) -> Drawn<B> {
        self.area.draw(&Circle::new(pixel(centre), self.pixels(radius), paint(colour).filled()))
    }

    pub fn ring(&self, centre: Point, radius: f64, colour: Rgb) -> Drawn<B> {
        self.area.draw(&Circle::new(
            pixel(centre),
            self.pixels(radius),
            paint(colour).stroke_width(self.pixels(1.5)),
        ))
    }

    pub fn text(&self, text: &str, at: Point, horizontal: HPos, vertical: VPos) -> Drawn<B> {
        self.write(text, at, horizontal, vertical, FontTransform::None)
    }

    /// Text that reads upwards, centred on `at`.
    pub fn text_upwards(&self, text: &str, at: Point) -> Drawn<B> {
        self.write(text, at, HPos::Center, VPos::Center, FontTransform::Rotate270)
    }

    fn write(
        &self,
        text: &str,
        at: Point,
        horizontal: HPos,
        vertical: VPos,
        turn: FontTransform,
    ) -> Drawn<B> {
        let font =
            (self.theme.font.as_str(), FONT_SIZE * self.unit * self.text_scale).into_font().transform(turn);
        let anchor = plotters::style::text_anchor::Pos::new(horizontal, vertical);
        self.area.draw(&Text::new(text, pixel(at), font.color(&paint(self.theme.text)).pos(anchor)))
    }
}
