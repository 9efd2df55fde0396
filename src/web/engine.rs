//! The solver's side of the page: a run and a study that advance in slices of time.

use std::cell::Cell;
use std::hint::black_box;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::{Js, from_js, memory_used, to_js};
use crate::lab::session::live::Session;
use crate::lab::session::running_study::RunningStudy;
use crate::mesh::point;

/// Says yes once, and then until `milliseconds` have passed.
fn time_slice(milliseconds: f64) -> impl FnMut() -> bool {
    let (end, mut is_first) = (js_sys::Date::now() + milliseconds, true);
    move || std::mem::take(&mut is_first) || js_sys::Date::now() < end
}

/// Makes the instance's memory grow by a large piece, if it has grown at all since the last call.
///
/// The allocator asks for no more than it needs, and each request may set off the browser's garbage collector. For a
/// run that keeps many small iterates, those requests took half of the time.
fn grow_memory_ahead() {
    const PIECE: usize = 4 << 20;
    thread_local!(static KNOWN_SIZE: Cell<f64> = const { Cell::new(0.0) });
    if memory_used() > KNOWN_SIZE.get() {
        let mut room = Vec::<u8>::new();
        // If there is no such room, the allocation that truly needs it will say so.
        black_box((room.try_reserve_exact(PIECE).is_ok(), room));
        KNOWN_SIZE.set(memory_used());
    }
}

/// The run on show. It keeps factorisations from one scenario to the next.
#[wasm_bindgen]
#[derive(Default)]
pub struct LiveRun(Session);

#[wasm_bindgen]
impl LiveRun {
    /// A session with nothing loaded.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes up a scenario.
    pub fn load(&mut self, scenario: &str) -> Js<()> {
        Ok(self.0.load(&scenario.parse()?)?)
    }

    /// Solves its local problems for about this long. Returns how far it is, or nothing once the run has started.
    #[wasm_bindgen(unchecked_return_type = "Preparation | undefined")]
    pub fn prepare(&mut self, milliseconds: f64) -> Js {
        self.0.prepare(time_slice(milliseconds))?.map_or(Ok(JsValue::UNDEFINED), |progress| to_js(&progress))
    }

    /// Iterates for about this long. Returns whether there was anything to do.
    pub fn advance(&mut self, milliseconds: f64) -> Js<bool> {
        let mut has_time = time_slice(milliseconds);
        Ok(self.0.advance(|| {
            grow_memory_ahead();
            has_time()
        })?)
    }

    /// The state of the run and of one frame.
    #[wasm_bindgen(unchecked_return_type = "Status")]
    pub fn status(&mut self, frame: usize, focus_x: f64, focus_y: f64, trace: &str) -> Js {
        to_js(&self.0.status(frame, [focus_x, focus_y], trace)?)
    }

    /// A frame's errors, and the predicted rate.
    #[wasm_bindgen(unchecked_return_type = "Analysis")]
    pub fn analyse(
        &mut self,
        frame: usize,
        #[wasm_bindgen(unchecked_param_type = "ErrorKind")] kind: JsValue,
    ) -> Js {
        to_js(&self.0.analyse(frame, from_js(kind)?)?)
    }

    /// The verdict on the finished run.
    #[wasm_bindgen(unchecked_return_type = "Verdict")]
    pub fn judge(&self) -> Js {
        to_js(&self.0.judge()?)
    }

    /// The frame at which to draw a quantity.
    #[wasm_bindgen(unchecked_return_type = "Depiction")]
    pub fn depiction(&self, frame: usize, quantity: &str) -> Js {
        to_js(&self.0.depiction(frame, quantity)?)
    }

    /// Sets the phase ωt at which a wave is drawn and read off.
    #[wasm_bindgen(js_name = setPhase)]
    pub fn set_phase(&mut self, phase: f64) {
        self.0.phase = phase;
    }

    /// A frame's field, and its pixels if it is a picture. They go into `spare` if that has their size.
    #[wasm_bindgen(unchecked_return_type = "[Drawing, Uint8Array<ArrayBuffer>]")]
    pub fn draw(
        &mut self,
        frame: usize,
        #[wasm_bindgen(unchecked_param_type = "FieldView")] view: JsValue,
        spare: Option<Uint8Array>,
    ) -> Js {
        let (drawing, pixels) = self.0.draw(frame, &from_js(view)?)?;
        let spare = spare.filter(|spare| spare.length() as usize == pixels.len());
        let room = spare.unwrap_or_else(|| Uint8Array::new_with_length(pixels.len() as u32));
        room.copy_from(&pixels);
        Ok(js_sys::Array::of2(&to_js(&drawing)?, &room).into())
    }

    /// The matrix in blocks, and the pixels of its picture, which is a square with this side.
    #[wasm_bindgen(js_name = drawMatrix, unchecked_return_type = "[MatrixLegend, Uint8Array<ArrayBuffer>]")]
    pub fn draw_matrix(&self, side: usize, unit: f64, focus_x: f64, focus_y: f64) -> Js {
        let (legend, pixels) = self.0.draw_matrix(side, unit, point(focus_x, focus_y))?;
        Ok(js_sys::Array::of2(&to_js(&legend)?, &Uint8Array::from(&pixels[..])).into())
    }

    /// What a name in a typed preconditioner stands for.
    #[wasm_bindgen(unchecked_return_type = "Inspection")]
    pub fn inspect(&self, source: &str, name: &str, focus_x: f64, focus_y: f64) -> Js {
        to_js(&self.0.inspect(source, name, point(focus_x, focus_y))?)
    }

    /// A value for the key `patch`.
    pub fn propose(&self) -> Js<String> {
        Ok(self.0.propose()?)
    }

    /// The next step of refinement by patches.
    #[wasm_bindgen(unchecked_return_type = "Refinement")]
    pub fn refine(&self, target: f64) -> Js {
        to_js(&self.0.refine(target)?)
    }

    /// A part as VTU.
    #[wasm_bindgen(js_name = exportField)]
    pub fn export_field(&self, frame: usize, part: &str) -> Js<String> {
        Ok(self.0.export_field(frame, part)?)
    }

    /// A matrix in Matrix Market format.
    #[wasm_bindgen(js_name = exportMatrix)]
    pub fn export_matrix(&self, name: &str) -> Js<String> {
        Ok(self.0.export_matrix(name)?)
    }

    /// The name and the text of a file for every array from which the method can be rebuilt.
    #[wasm_bindgen(js_name = exportArrays, unchecked_return_type = "[name: string, text: string][]")]
    pub fn export_arrays(&self) -> Js {
        to_js(&self.0.export_arrays()?)
    }

    /// A part's value at a point.
    pub fn probe(&self, frame: usize, part: &str, x: f64, y: f64) -> Js<Option<f64>> {
        Ok(self.0.probe(frame, part, point(x, y))?)
    }
}

/// A study under way.
#[wasm_bindgen]
pub struct LiveStudy(RunningStudy);

#[wasm_bindgen]
impl LiveStudy {
    /// Plans one of the studies that the scenario's description lists.
    #[wasm_bindgen(constructor)]
    pub fn new(
        name: &str,
        scenario: &str,
        #[wasm_bindgen(unchecked_param_type = "ErrorKind")] kind: JsValue,
    ) -> Js<Self> {
        Ok(Self(RunningStudy::new(name, &scenario.parse()?, from_js(kind)?)?))
    }

    /// Works for about this long, or not at all if that is zero.
    #[wasm_bindgen(unchecked_return_type = "Progress")]
    pub fn advance(&mut self, milliseconds: f64) -> Js {
        let mut has_time = time_slice(milliseconds);
        to_js(&self.0.advance(|| milliseconds > 0.0 && has_time())?)
    }
}
