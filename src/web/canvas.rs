//! Painting on a canvas whose backing store has one pixel for each of the screen's.

use js_sys::{Reflect, Uint8Array, Uint8ClampedArray};
use plotters::coord::Shift;
use plotters::prelude::{DrawingArea, IntoDrawingArea};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

use super::{Js, from_js, to_js};
use crate::Error;
use crate::plot::canvas::Canvas;
use crate::plot::pen::{Pen, Theme};
use crate::plot::picture::Picture;
use crate::plot::{figure, render};
use crate::words::say;

/// The property of a canvas that says which axes and colour bar it still shows.
const KEPT: &str = "patchlabKept";

fn no_canvas() -> Error {
    Error::new(say!("failure.no-canvas"))
}

fn context_of(canvas: &HtmlCanvasElement) -> Js<CanvasRenderingContext2d> {
    Ok(canvas.get_context("2d")?.ok_or_else(no_canvas)?.unchecked_into())
}

fn drawing_area(canvas: &HtmlCanvasElement) -> Js<DrawingArea<CanvasBackend, Shift>> {
    Ok(CanvasBackend::with_canvas_object(canvas.clone()).ok_or_else(no_canvas)?.into_drawing_area())
}

/// Sizes and clears the canvas.
fn blank(canvas: &HtmlCanvasElement, size: Canvas) -> Js<DrawingArea<CanvasBackend, Shift>> {
    if (canvas.width(), canvas.height()) != (size.width, size.height) {
        canvas.set_width(size.width);
        canvas.set_height(size.height);
    }
    let context = context_of(canvas)?;
    context.clear_rect(0.0, 0.0, size.width.into(), size.height.into());
    context.set_line_join("round");
    Reflect::set(canvas, &KEPT.into(), &JsValue::UNDEFINED)?;
    drawing_area(canvas)
}

fn failed(error: impl std::fmt::Display) -> Error {
    Error::new(say!("failure.drawing", error))
}

/// Draws a chart, and says where its data landed.
#[wasm_bindgen(js_name = paintChart, unchecked_return_type = "Layout")]
pub fn paint_chart(
    canvas: &HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "Picture['canvas']")] size: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Theme")] theme: JsValue,
) -> Js {
    let (size, chart, theme): (Canvas, _, _) = (from_js(size)?, from_js(chart)?, from_js(theme)?);
    let area = blank(canvas, size)?;
    to_js(
        &render::chart(&Pen { area: &area, theme: &theme, unit: size.unit, text_scale: 1.0 }, &chart)
            .map_err(failed)?,
    )
}

/// Draws a rasterised field with its axes and colour bar. plotters-canvas sets a colour for every shape and a font for
/// every label, which is slow, so axes and colours that the canvas already shows are not drawn again.
#[wasm_bindgen(js_name = paintPicture)]
pub fn paint_picture(
    canvas: &HtmlCanvasElement,
    #[wasm_bindgen(unchecked_param_type = "Picture")] picture: JsValue,
    pixels: &Uint8Array,
    #[wasm_bindgen(unchecked_param_type = "Theme")] theme: JsValue,
) -> Js<()> {
    let (picture, theme): (Picture, Theme) = (from_js(picture)?, from_js(theme)?);
    let bytes = Uint8ClampedArray::new_with_byte_offset_and_length(
        &pixels.buffer(),
        pixels.byte_offset(),
        pixels.length(),
    );
    let image = ImageData::new_with_js_u8_clamped_array(&bytes, picture.area.width() as u32)?;
    let (annotations, context) = (render::Annotations::of(&picture), context_of(canvas)?);
    let key = annotations.lasting_key().map(|key| format!("{key} {theme:?}"));
    // A canvas that was resized, or whose memory the browser took back, is blank and has forgotten its line join too.
    let is_kept = key.is_some()
        && Reflect::get(canvas, &KEPT.into())?.as_string() == key
        && context.line_join() == "round";
    let area = if is_kept { drawing_area(canvas)? } else { blank(canvas, picture.canvas)? };
    let pen = Pen { area: &area, theme: &theme, unit: picture.canvas.unit, text_scale: 1.0 };
    if is_kept {
        if let Some(ticks) = annotations.bar.as_ref().map(|bar| bar.room_of_ticks(picture.canvas)) {
            context.clear_rect(ticks.x0, ticks.y0, ticks.width(), ticks.height());
        }
    } else {
        annotations.draw_lasting(&pen).map_err(failed)?;
        Reflect::set(canvas, &KEPT.into(), &key.into())?;
    }
    context.put_image_data(&image, picture.area.x0, picture.area.y0)?;
    Ok(annotations.draw_changing(&pen).map_err(failed)?)
}

/// Draws a chart with its title and legend, for a slide or a page.
#[wasm_bindgen(js_name = paintFigure)]
pub fn paint_figure(
    canvas: &HtmlCanvasElement,
    title: &str,
    #[wasm_bindgen(unchecked_param_type = "Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Theme")] theme: JsValue,
) -> Js<()> {
    let [width, height] = figure::SIZE.map(|side| 3 * side);
    let area = blank(canvas, Canvas { width, height, unit: 3.0 })?;
    let pen = Pen { area: &area, theme: &from_js(theme)?, unit: 3.0, text_scale: 1.0 };
    Ok(figure::draw(&pen, title, &from_js(chart)?).map_err(failed)?)
}

/// The same as SVG.
#[wasm_bindgen(js_name = figureSvg)]
pub fn figure_svg(
    title: &str,
    #[wasm_bindgen(unchecked_param_type = "Chart")] chart: JsValue,
    #[wasm_bindgen(unchecked_param_type = "Theme")] theme: JsValue,
) -> Js<String> {
    Ok(figure::svg(title, &from_js(chart)?, &from_js(theme)?).map_err(failed)?)
}
