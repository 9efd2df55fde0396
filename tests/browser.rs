//! The solver and the canvas as wasm, in real browsers.

#![cfg(target_arch = "wasm32")]

use patchlab::web::{LiveRun, paint_chart, paint_picture};
use patchlab::{Options, solve};
use serde_json::{Value, json};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

wasm_bindgen_test_configure!(run_in_browser);

const LAST: usize = usize::MAX;

fn to_js(value: &Value) -> JsValue {
    js_sys::JSON::parse(&value.to_string()).unwrap()
}

fn from_js(value: &JsValue) -> Value {
    serde_json::from_str(&String::from(js_sys::JSON::stringify(value).unwrap())).unwrap()
}

fn canvas() -> HtmlCanvasElement {
    web_sys::window().unwrap().document().unwrap().create_element("canvas").unwrap().unchecked_into()
}

fn pixel(canvas: &HtmlCanvasElement, x: f64, y: f64) -> Vec<u8> {
    let context: CanvasRenderingContext2d = canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    context.get_image_data(x.floor(), y.floor(), 1.0, 1.0).unwrap().data().0
}

fn theme() -> JsValue {
    let series = [[255, 0, 0]; 8];
    to_js(
        &json!({"font": "sans-serif", "text": [0, 0, 0], "axis": [9, 9, 9], "grid": [200, 200, 200], "series": series}),
    )
}

fn finished(query: &str) -> LiveRun {
    let mut run = LiveRun::new();
    run.load(query).unwrap();
    while !run.prepare(50.0).unwrap().is_undefined() {}
    while run.advance(50.0).unwrap() {}
    run
}

/// The place on the canvas that lies these fractions across and up `area`.
fn within(area: &Value, across: f64, up: f64) -> (f64, f64) {
    let [x0, x1, y0, y1] = ["x0", "x1", "y0", "y1"].map(|name| area[name].as_f64().unwrap());
    (x0 + across * (x1 - x0), y1 - up * (y1 - y0))
}

#[wasm_bindgen_test]
fn the_solver_agrees_with_the_separate_implementation() {
    let families: Value = serde_json::from_str(include_str!("data/reference.json")).unwrap();
    for case in families.as_object().unwrap().values().flat_map(|cases| cases.as_array().unwrap()) {
        let (query, expected) = (case["scenario"].as_str().unwrap(), case["expect"].as_object().unwrap());
        let needs_reference = expected.keys().any(|path| path.contains("reference"));
        let options = if needs_reference { Options::default().with_reference() } else { Options::default() };
        let report = serde_json::to_value(solve(&query.parse().unwrap(), options).unwrap()).unwrap();
        for (path, expected) in expected {
            let computed = report.pointer(&format!("/{}", path.replace('.', "/"))).unwrap().as_f64().unwrap();
            let deviation = (computed / expected.as_f64().unwrap() - 1.0).abs();
            assert!(deviation <= case["within"].as_f64().unwrap(), "{path} of {query}: {computed}");
        }
    }
}

#[wasm_bindgen_test]
fn a_bad_scenario_is_thrown_as_a_fault() {
    assert_eq!(from_js(&LiveRun::new().load("eps=-1").unwrap_err())["key"], "eps");
}

#[wasm_bindgen_test]
fn the_map_has_the_peak_where_it_was_put() {
    for unit in [1, 2] {
        let view = json!({
            "quantity": "solution", "focus": [0, 0], "projection": {"kind": "map"}, "fit": false,
            "window": {"x0": -1, "x1": 1, "y0": -1, "y1": 1},
            "canvas": {"width": 514 * unit, "height": 434 * unit, "unit": unit},
            "overlays": {"grids": false, "cuts": false, "marked": false},
        });
        let drawn = finished("patch=0.25,0.75,0,0.5&peak=0.5,0.25").draw(LAST, to_js(&view), None).unwrap();
        let drawn: js_sys::Array = drawn.unchecked_into();
        let (canvas, pixels) = (canvas(), js_sys::Uint8Array::new(&drawn.get(1)));
        paint_picture(&canvas, drawn.get(0), &pixels, theme()).unwrap();
        assert_eq!(canvas.width(), 514 * unit);

        let area = &from_js(&drawn.get(0))["area"];
        let at = |across, up| {
            let (x, y) = within(area, across, up);
            pixel(&canvas, x, y)
        };
        let (peak, mirrored, corner) = (at(0.75, 0.625), at(0.75, 0.375), at(0.01, 0.01));
        assert!(peak[0] > 230 && peak[1] > 220 && peak[2] < 60, "yellow at the peak: {peak:?}");
        assert!(mirrored[0] < 80 && corner[1] < 15, "dark elsewhere: {mirrored:?}, {corner:?}");
        assert!(at(1.04, 0.995)[0] > 230, "yellow at the top of the colour bar");
    }
}

#[wasm_bindgen_test]
fn the_convergence_chart_has_a_dot_at_each_residual() {
    let get = |object: JsValue, key: &str| js_sys::Reflect::get(&object, &key.into()).unwrap();
    let status = finished("").status(LAST, 0.0, 0.0, "").unwrap();
    let (chart, canvas) = (get(get(status, "convergence"), "chart"), canvas());
    let size = to_js(&json!({"width": 800, "height": 500, "unit": 2}));
    let layout = from_js(&paint_chart(&canvas, size, chart, theme()).unwrap());
    let range = |axis: &str| ["min", "max"].map(|end| layout[axis][end].as_f64().unwrap());
    let ([left, right], [bottom, top]) = (range("x"), range("y").map(f64::ln));
    let report = solve(&"".parse().unwrap(), Options::default()).unwrap();
    for step in &report.history {
        let height = (step.residual / report.history[0].residual).ln();
        let (x, y) = within(
            &layout["area"],
            (step.iteration as f64 - left) / (right - left),
            (height - bottom) / (top - bottom),
        );
        assert_eq!(pixel(&canvas, x, y), [255, 0, 0, 255], "at iteration {}", step.iteration);
        assert_ne!(pixel(&canvas, x + 30.0, y - 12.0), [255, 0, 0, 255]);
    }
}
