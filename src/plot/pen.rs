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

/// Positions are in device pixels, with y downwards.
pub struct Pen<'a, B: DrawingBackend> {
    pub area: &'a DrawingArea<B, Shift>,
    pub theme: &'a Theme,
    /// Device pixels per CSS pixel.
    pub unit: f64,
    /// What makes up for a backend that shrinks its text.
    pub text_scale: f64,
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

    /// An estimate in device pixels. Measuring would tie the layout to one backend.
    pub fn text_width(&self, text: &str) -> f64 {
        0.58 * FONT_SIZE * self.unit * text.chars().count() as f64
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
