//! Axes, their grid lines and colour bars.

use plotters::prelude::DrawingBackend;
use serde::Serialize;

use super::canvas::Canvas;
use super::colour::{ColourMap, Palette};
use super::pen::{Drawn, HPos, Pen, VPos};
use super::scale::Warp;
use super::text::power_of_ten;
use super::ticks::ticks;
use super::{Axis, Scale, Tick};
use crate::linalg::sort_by_number;
use crate::mesh::{Point, Rect, point};

/// The least distance between the lines across a chart, in CSS pixels.
pub const ROW_GAP: f64 = 21.0;

impl Axis {
    /// The axis's own ticks, or round ones that stand `gap` apart as a fraction of its length.
    pub fn ticks_on(&self, scale: &Scale, gap: f64) -> Vec<Tick> {
        let round = |gap: f64| ticks(scale, gap, f64::from(u8::from(self.counts)));
        // One tick gives no scale, so a short axis may crowd them a little.
        self.ticks
            .clone()
            .or(Some(round(gap)).filter(|ticks| ticks.len() > 1))
            .unwrap_or_else(|| round(0.62 * gap))
    }
}

/// Where data lands on a canvas.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Layout {
    /// The plotting area in device pixels, with y downwards.
    pub area: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Layout {
    pub fn column(&self, x: f64) -> f64 {
        self.area.x0 + self.x.place(x) * self.area.width()
    }

    pub fn row(&self, y: f64) -> f64 {
        self.area.y1 - self.y.place(y) * self.area.height()
    }

    pub fn pixel(&self, [x, y]: [f64; 2]) -> Point {
        point(self.column(x), self.row(y))
    }

    /// Draws ticks and their labels, and if `ruled` a line across the area at each.
    pub fn draw<B: DrawingBackend>(&self, pen: &Pen<B>, [x, y]: [&Axis; 2], ruled: bool) -> Drawn<B> {
        let (Rect { x0, x1, y0, y1 }, unit) = (self.area, pen.unit);
        let mut columns = x.ticks_on(&self.x, 44.0 * unit / self.area.width());
        sort_by_number(&mut columns, |column| column.value);
        for column in columns.iter().map(|tick| self.column(tick.value)) {
            // The ticks of an axis without a label name stretches of it, not points.
            if !ruled || !x.label.is_empty() {
                pen.rule(point(column, y1), point(column, y1 + 3.0 * unit), pen.theme.axis)?;
            }
            if ruled && !x.label.is_empty() {
                pen.rule(point(column, y0), point(column, y1), pen.theme.grid)?;
            }
        }
        pen.labels(
            columns.iter().map(|tick| (&tick.label[..], point(self.column(tick.value), y1 + 13.0 * unit))),
        )?;
        let spacing = if ruled { ROW_GAP } else { 44.0 };
        for tick in y.ticks_on(&self.y, spacing * unit / self.area.height()) {
            let row = self.row(tick.value);
            if ruled {
                pen.rule(point(x0, row), point(x1, row), pen.theme.grid)?;
            }
            pen.rule(point(x0 - 3.0 * unit, row), point(x0, row), pen.theme.axis)?;
            pen.text(&tick.label, point(x0 - 6.0 * unit, row), HPos::Right, VPos::Center)?;
        }
        self.draw_axis_lines(pen)
    }

    /// The lines along the left and the lower edge of the area.
    pub fn draw_axis_lines<B: DrawingBackend>(&self, pen: &Pen<B>) -> Drawn<B> {
        let Rect { x0, x1, y0, y1 } = self.area;
        pen.rule(point(x0, y0), point(x0, y1), pen.theme.axis)?;
        pen.rule(point(x0, y1), point(x1, y1), pen.theme.axis)
    }
}

pub struct ColourBar {
    /// The bar's rectangle in device pixels, with y downwards.
    pub rect: Rect,
    /// Long labels have no room, so a power of ten that they share stands once, below the bar.
    pub exponent: Option<i32>,
    /// The scale of the labels, divided by that power of ten.
    scale: Scale,
}

impl ColourBar {
    /// The colour bar to the right of `area`.
    pub fn beside(area: &Rect, unit: f64, scale: &Scale) -> Self {
        let mut rect = Rect { x0: area.x1 + 7.0 * unit, x1: area.x1 + 17.0 * unit, ..*area };
        let exponent = scale.max.abs().max(scale.min.abs()).log10().floor() as i32;
        if scale.warp != Warp::Linear || (-2..4).contains(&exponent) {
            return Self { rect, exponent: None, scale: *scale };
        }
        rect.y1 -= (22.0 * unit).min(area.height() / 2.0);
        let scale = Scale::linear(scale.min / 10f64.powi(exponent), scale.max / 10f64.powi(exponent));
        Self { rect, exponent: Some(exponent), scale }
    }

    fn row(&self, place: f64) -> f64 {
        self.rect.y1 - place * self.rect.height()
    }

    /// Draws the colours, and the power of ten below them. `bottom` is the lower edge of the area that the bar stands beside.
    pub fn draw_colours<B: DrawingBackend>(&self, pen: &Pen<B>, bottom: f64, palette: Palette) -> Drawn<B> {
        const STEPS: usize = 128;
        if let Some(power) = self.exponent.map(power_of_ten) {
            pen.text(&format!("× {power}"), point(self.rect.x0, bottom), HPos::Left, VPos::Bottom)?;
        }
        (0..STEPS).try_for_each(|step| {
            let [low, middle, high] = [0.0, 0.5, 1.0].map(|part| (step as f64 + part) / STEPS as f64);
            let band = Rect { y0: self.row(high), y1: self.row(low), ..self.rect };
            pen.fill(&band, ColourMap::of(palette).at(middle as f32))
        })
    }

    pub fn draw_ticks<B: DrawingBackend>(&self, pen: &Pen<B>) -> Drawn<B> {
        for tick in ticks(&self.scale, 32.0 * pen.unit / self.rect.height(), 0.0) {
            let at = point(self.rect.x1 + 4.0 * pen.unit, self.row(self.scale.place(tick.value)));
            pen.rule(point(self.rect.x1 + pen.unit, at.y), at, pen.theme.axis)?;
            pen.text(&tick.label, at + point(pen.unit, 0.0), HPos::Left, VPos::Center)?;
        }
        Ok(())
    }

    /// The part of a canvas that holds the ticks and their labels, and nothing else.
    pub fn room_of_ticks(&self, canvas: Canvas) -> Rect {
        Rect::new(self.rect.x1.round(), canvas.width.into(), 0.0, (self.rect.y1 + 7.0 * canvas.unit).round())
    }
}
