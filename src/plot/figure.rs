//! A chart that stands alone, with its title and legend.

use plotters::prelude::{DrawingBackend, IntoDrawingArea, SVGBackend};

use super::pen::{Drawn, HPos, Pen, Theme, VPos};
use super::render::{self, Layout};
use super::{Chart, Scale, Series, Stroke};
use crate::mesh::{Rect, point};

/// The figure's width and height, in CSS pixels.
pub const SIZE: [u32; 2] = [640, 460];

pub fn draw<B: DrawingBackend>(pen: &Pen<B>, title: &str, chart: &Chart) -> Drawn<B> {
    let ([width, height], unit) = (SIZE.map(|side| f64::from(side) * pen.unit), pen.unit);
    pen.fill(&Rect::new(0.0, width, 0.0, height), [255; 3])?;
    pen.text(title, point(width / 2.0, 14.0 * unit), HPos::Center, VPos::Center)?;
    let mut at = point(20.0 * unit, 36.0 * unit);
    for series in &chart.series {
        let length = 42.0 * unit + pen.text_width(&series.label);
        if at.x + length > width && at.x > 20.0 * unit {
            at = point(20.0 * unit, at.y + 18.0 * unit);
        }
        let area = Rect::new(at.x, at.x + 24.0 * unit, at.y - unit, at.y + unit);
        let sample =
            if series.stroke == Stroke::Rings { vec![[0.5, 0.5]] } else { vec![[0.0, 0.5], [1.0, 0.5]] };
        let swatch = Series::line("", series.colour, series.stroke, sample);
        render::series(
            pen,
            &Layout { area, x: Scale::linear(0.0, 1.0), y: Scale::linear(0.0, 1.0) },
            &swatch,
        )?;
        pen.text(&series.label, at + point(29.0 * unit, 0.0), HPos::Left, VPos::Center)?;
        at.x += length;
    }
    let margin = (8.0 * unit) as u32;
    let area = pen.area.margin((at.y + 14.0 * unit) as u32, margin, margin, margin);
    render::chart(&Pen { area: &area, ..*pen }, chart).map(|_| ())
}

pub fn svg(
    title: &str,
    chart: &Chart,
    theme: &Theme,
) -> std::result::Result<String, impl std::fmt::Display + use<>> {
    // plotters rounds to whole units, so it draws large and the result is scaled down.
    const UNIT: u32 = 10;
    let ([width, height], mut text) = (SIZE, String::new());
    {
        let area = SVGBackend::with_string(&mut text, (UNIT * width, UNIT * height)).into_drawing_area();
        draw(&Pen { area: &area, theme, unit: UNIT.into(), text_scale: 1.24 }, title, chart)?;
        area.present()?;
    }
    let size = |factor: u32| format!(r#"width="{}" height="{}""#, factor * width, factor * height);
    Ok::<_, plotters::prelude::DrawingAreaErrorKind<std::io::Error>>(text.replacen(&size(UNIT), &size(1), 1))
}
