//! A canvas as a backend for plotters.
//!
//! plotters-canvas writes out its colour for every shape and its font for every label, which takes longer than drawing them.
//! This one sets only what changes, and keeps the colours as the browser's strings.

use std::cell::RefCell;
use std::collections::HashMap;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontTransform,
};
use wasm_bindgen::prelude::*;

use crate::plot::canvas::Canvas;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(extends = web_sys::CanvasRenderingContext2d)]
    pub type Context;

    #[wasm_bindgen(method, setter = fillStyle)]
    fn fill_with(this: &Context, colour: &JsValue);

    #[wasm_bindgen(method, setter = strokeStyle)]
    fn stroke_with(this: &Context, colour: &JsValue);
}

type Rgb = (u8, u8, u8);

thread_local! {
    /// Those of the colour maps and the themes.
    static COLOURS: RefCell<HashMap<Rgb, JsValue>> = RefCell::default();
}

fn with_colour(rgb @ (r, g, b): Rgb, set: impl FnOnce(&JsValue)) {
    COLOURS
        .with_borrow_mut(|known| set(known.entry(rgb).or_insert_with(|| format!("rgb({r},{g},{b})").into())));
}

/// Notes the value, and says whether it is new.
fn changes<T: PartialEq>(known: &mut Option<T>, value: T) -> bool {
    known.replace(value) != *known
}

/// For opaque colours and one family of type, which is all that a `Pen` has.
pub struct Backend {
    context: Context,
    size: Canvas,
    fill: Option<Rgb>,
    stroke: Option<(Rgb, u32)>,
    type_size: Option<f64>,
    anchor: Option<[&'static str; 2]>,
}

type Drawn = Result<(), DrawingErrorKind<std::fmt::Error>>;

/// A canvas refuses only a negative radius, and nothing else that is asked of it here.
fn checked(result: Result<(), JsValue>) -> Drawn {
    result.or(Err(DrawingErrorKind::DrawingError(std::fmt::Error)))
}

impl Backend {
    pub fn new(context: Context, size: Canvas) -> Self {
        Self { context, size, fill: None, stroke: None, type_size: None, anchor: None }
    }

    fn filling(&mut self, colour: BackendColor) -> &Context {
        if changes(&mut self.fill, colour.rgb) {
            with_colour(colour.rgb, |colour| self.context.fill_with(colour));
        }
        &self.context
    }

    fn stroking(&mut self, style: &impl BackendStyle) -> &Context {
        if changes(&mut self.stroke, (style.color().rgb, style.stroke_width())) {
            with_colour(style.color().rgb, |colour| self.context.stroke_with(colour));
            self.context.set_line_width(style.stroke_width().into());
        }
        &self.context
    }
}

impl DrawingBackend for Backend {
    type ErrorType = std::fmt::Error;

    fn get_size(&self) -> (u32, u32) {
        (self.size.width, self.size.height)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        let [x, y, width, height] = [from.0, from.1, to.0 - from.0, to.1 - from.1].map(f64::from);
        if fill {
            self.filling(style.color()).fill_rect(x, y, width, height);
        } else {
            self.stroking(style).stroke_rect(x, y, width, height);
        }
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let context = self.stroking(style);
        context.begin_path();
        path.into_iter().for_each(|(x, y)| context.line_to(x.into(), y.into()));
        context.stroke();
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.context.begin_path();
        checked(self.context.arc(x.into(), y.into(), radius.into(), 0.0, std::f64::consts::TAU))?;
        if fill {
            self.filling(style.color()).fill();
        } else {
            self.stroking(style).stroke();
        }
        Ok(())
    }

    /// Text reads from left to right, or else upwards.
    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): BackendCoord) -> Drawn {
        if changes(&mut self.type_size, style.size()) {
            self.context.set_font(&format!("{}px {}", style.size(), style.family().as_str()));
        }
        let align = match style.anchor().h_pos {
            HPos::Left => "start",
            HPos::Center => "center",
            HPos::Right => "end",
        };
        let baseline = match style.anchor().v_pos {
            VPos::Top => "top",
            VPos::Center => "middle",
            VPos::Bottom => "bottom",
        };
        if changes(&mut self.anchor, [align, baseline]) {
            self.context.set_text_align(align);
            self.context.set_text_baseline(baseline);
        }
        let (context, [x, y]) = (self.filling(style.color()), [x, y].map(f64::from));
        if matches!(style.transform(), FontTransform::None) {
            return checked(context.fill_text(text, x, y));
        }
        checked(context.set_transform(0.0, -1.0, 1.0, 0.0, x, y))?;
        checked(context.fill_text(text, 0.0, 0.0).and(context.reset_transform()))
    }
}
